library_sources += parallel/solve.c
library_sources += parallel/threads.c parallel/threads.h
