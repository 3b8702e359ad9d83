check_PROGRAMS += examples/source_inversion
TESTS += examples/source_inversion
