library_sources += tm/series.h
library_sources += tm/series_function.h
library_sources += tm/support.h
library_sources += tm/program.h
library_sources += tm/program_lanes.h
library_sources += tm/bound_costs.h
library_sources += tm/bounders.h
library_sources += tm/bound_qp.h
