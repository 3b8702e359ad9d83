pkginclude_HEADERS += include/tmgo/beam.h
library_sources += beam/listing.c beam/map.c beam/map.h beam/map_checks.c
library_sources += beam/eigenbasis.c beam/floquet.c beam/floquet.h
library_sources += beam/normal_form.c beam/normal_form.h beam/series.c beam/series.h
cli_sources += cli/beam.c cli/beam.h cli/normal_form.c
library_sources += beam/defect_nodes.c beam/region.c beam/shell_problem.c beam/write_problem.c
library_sources += beam/barrier.c beam/barrier.h beam/norms.c beam/norms.h beam/polar.c beam/polar.h
library_sources += beam/stability.c beam/stability.h
cli_sources += cli/stability.c cli/stability_result.c cli/stability_result.h
include beam/track/module.mk
include beam/field/module.mk
