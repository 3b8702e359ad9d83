include go/structure/module.mk
pkginclude_HEADERS += include/tmgo/solve.h
library_sources += go/balance.c
library_sources += go/bounder.c go/bounder.h
library_sources += go/box_list.c go/box_list.h
library_sources += go/checkpoint/file.h go/checkpoint/read.c go/checkpoint/write.c
library_sources += go/checkpoint/record.c go/checkpoint/record.h
library_sources += go/cutoff.c go/cutoff.h
library_sources += go/fit.c go/fit.h
library_sources += go/leftover.c go/leftover.h
library_sources += go/growth.c go/growth.h
library_sources += go/options.c go/options.h
library_sources += go/problem.c go/problem.h
library_sources += go/result.c go/result.h
library_sources += go/schedule.c go/schedule.h
library_sources += go/scout.c go/scout.h
library_sources += go/search.c go/search.h go/search_state.h
library_sources += go/share.c go/share.h go/roster.c go/roster.h
library_sources += go/solver.c go/solver.h
library_sources += go/split.c go/split.h
library_sources += go/worker.c go/worker.h
lane_sources += go/ladder_lanes.c go/ladder.h
lane_sources += go/observer_lanes.c go/observer.h
lane_sources += go/stage_gradient_lanes.c
lane_sources += go/stage_intervals_lanes.c
lane_sources += go/stage_lanes.c go/stage.h
lane_sources += go/stage_squares_lanes.c
lane_sources += go/stage_taylor_lanes.c
lane_sources += go/step_lanes.c go/step.h
lane_sources += go/stage_shaving_lanes.c
include go/integral/module.mk
include go/constraints/module.mk
include go/minimizers/module.mk
