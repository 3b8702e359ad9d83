pkginclude_HEADERS += include/tmgo/error.h
library_sources += base/arena.c base/arena.h
library_sources += base/array.c base/array.h
library_sources += base/clock.h
library_sources += base/error.c base/error.h
library_sources += base/fp_checks.c base/fp_mode.h
library_sources += base/random.h
library_sources += base/workers.h
