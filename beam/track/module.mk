pkginclude_HEADERS += include/tmgo/track.h
library_sources += beam/track/advance.c beam/track/tracker.c beam/track/tracker.h
library_sources += beam/track/batch.h beam/track/matrix.h beam/track/piece.h
lane_sources += beam/track/batch_lanes.c beam/track/matrix_lanes.c beam/track/piece_lanes.c
lane_sources += beam/track/realign_lanes.c beam/track/wrap_lanes.c
cli_sources += cli/track.c
