pkginclude_HEADERS += include/tmgo/integrate.h
library_sources += go/integral/cut.c go/integral/cut.h
library_sources += go/integral/integrand.c go/integral/integrand.h
library_sources += go/integral/limits.c go/integral/limits.h
library_sources += go/integral/pieces.c go/integral/pieces.h
library_sources += go/integral/quadrature.c go/integral/quadrature.h
library_sources += go/integral/sum.h
lane_sources += go/integral/rule_lanes.c go/integral/rule.h
