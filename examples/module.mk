check_PROGRAMS += examples/source_inversion
TESTS += examples/source_inversion
check_PROGRAMS += examples/taylor_model
TESTS += examples/taylor_model
