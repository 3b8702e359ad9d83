library_sources += parallel/solve.c
library_sources += parallel/threads.c parallel/threads.h
library_sources += parallel/team.c parallel/team.h parallel/batch.c
library_sources += parallel/integrate.c
