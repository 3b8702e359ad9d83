unit_tests += tests/parallel/cluster
tests_parallel_cluster_SOURCES = tests/parallel/cluster.c tests/parallel/cluster.h tests/parallel/thread_team.c \
    tests/parallel/thread_team.h tests/parallel/team.c tests/parallel/conservation.c tests/parallel/meetings.c \
    tests/parallel/checkpoints.c
EXTRA_DIST += tests/parallel/sample.bch
