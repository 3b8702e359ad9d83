library_sources += interval/function.h
library_sources += interval/kernel.c interval/kernel.h
library_sources += interval/lanes.h interval/lanes_portable.h interval/lanes_avx2.h interval/lanes_avx512.h
library_sources += interval/rounding.h interval/rounding_avx512.h interval/rounding_residual.h
library_sources += interval/arithmetic.h interval/elementary.h interval/reverse.h
library_sources += interval/decimal.h interval/mpfr_scope.h
pkginclude_HEADERS += include/tmgo/interval.h
