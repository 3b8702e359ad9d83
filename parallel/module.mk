library_sources += parallel/solve.c
library_sources += parallel/threads.c parallel/threads.h
library_sources += parallel/team.c parallel/team.h parallel/batch.c
library_sources += parallel/integrate.c
pkginclude_HEADERS += include/tmgo/checkpoint.h
library_sources += parallel/checkpoint.c parallel/checkpoint.h parallel/checkpoint_load.c parallel/checkpoint_save.c
library_sources += parallel/meeting.c parallel/meeting.h parallel/summary.c
library_sources += parallel/pace.c parallel/pace.h
library_sources += parallel/short_list.c parallel/short_list.h

# libtmgo-mpi is all of libtmgo and two calls more, so that libtmgo need export nothing for its sake.
if HAVE_MPI
noinst_LTLIBRARIES += libmpiteam.la
libmpiteam_la_SOURCES = parallel/mpi_solve.c parallel/mpi_team.c parallel/mpi_team.h
libmpiteam_la_CFLAGS = $(AM_CFLAGS) $(MPI_CFLAGS)
libmpiteam_la_LIBADD = $(MPI_LIBS)

lib_LTLIBRARIES += libtmgo-mpi.la
libtmgo_mpi_la_SOURCES =
libtmgo_mpi_la_LIBADD = libmpiteam.la libcore.la
libtmgo_mpi_la_LDFLAGS = $(libtmgo_la_LDFLAGS)
pkginclude_HEADERS += include/tmgo/mpi.h
pkgconfig_DATA += tmgo-mpi.pc
lint_flags += $(MPI_CFLAGS)
endif
