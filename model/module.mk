pkginclude_HEADERS += include/tmgo/model.h
library_sources += model/graph.h
library_sources += model/model.h
library_sources += model/precise.h
library_sources += model/rational.h
library_sources += model/variable_sets.h
library_sources += model/walk.h
library_sources += model/rewrite.h
