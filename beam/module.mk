pkginclude_HEADERS += include/tmgo/beam.h
library_sources += beam/map.h
