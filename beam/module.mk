pkginclude_HEADERS += include/tmgo/beam.h
library_sources += beam/listing.c beam/map.c beam/map.h beam/map_checks.c
library_sources += beam/eigenbasis.c beam/floquet.c beam/floquet.h
library_sources += beam/normal_form.c beam/normal_form.h beam/series.c beam/series.h
cli_sources += cli/beam.c cli/beam.h cli/normal_form.c
