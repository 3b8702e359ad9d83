unit_tests += tests/parallel/cluster
tests_parallel_cluster_SOURCES = tests/parallel/cluster.c tests/parallel/cluster.h tests/parallel/thread_team.c \
    tests/parallel/thread_team.h tests/parallel/team.c tests/parallel/conservation.c tests/parallel/meetings.c \
    tests/parallel/checkpoints.c
tests_parallel_cluster_SOURCES += tests/parallel/constrained.c
EXTRA_DIST += tests/parallel/sample.bch
test_support_sources += tests/parallel/rugged.h

if HAVE_MPI
integration_tests += tests/parallel/mpirun
tests_parallel_mpirun_SOURCES = tests/parallel/mpirun.c tests/parallel/launch.c tests/parallel/launch.h
AM_TESTS_ENVIRONMENT += export MPIRUN='$(MPIRUN)';
check_PROGRAMS += tests/parallel/communicator
tests_parallel_communicator_CFLAGS = $(AM_CFLAGS) $(MPI_CFLAGS)
tests_parallel_communicator_LDADD = libtmgo-mpi.la $(MPI_LIBS)
endif
