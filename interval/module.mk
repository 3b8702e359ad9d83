library_sources += interval/function.h
library_sources += interval/kernel.c interval/kernel.h
