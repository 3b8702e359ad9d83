# A test program is built from the source file of the same name.
check_LTLIBRARIES += tests/libsupport.la
tests_libsupport_la_SOURCES = $(test_support_sources)
tests_libsupport_la_LIBADD = $(JANSSON_LIBS)
LDADD = tests/libsupport.la libcore.la $(CMOCKA_LIBS)
AM_TESTS_ENVIRONMENT = export TMGO_SOURCE_DIR='$(abs_top_srcdir)' TMGO_BUILD_DIR='$(abs_top_builddir)' \
                       MAKE='$(MAKE)' CC='$(CC)' CFLAGS='$(CFLAGS)' PKG_CONFIG='$(PKG_CONFIG)';

# Unit tests are worth repeating on each kernel; every_kernel_tests go through them all, or use none. Integration
# tests start MPI, Python or a compiler; those that are scripts end in .sh, and exit with 77 to skip.
unit_tests =
every_kernel_tests =
integration_tests =
integration_scripts =
check_PROGRAMS += $(unit_tests) $(every_kernel_tests) $(integration_tests)
TESTS += $(integration_scripts) $(integration_tests) $(every_kernel_tests) $(unit_tests)
EXTRA_DIST += $(integration_scripts)
TEST_EXTENSIONS = .sh

.PHONY: check-units
check-units:
	@$(MAKE) $(AM_MAKEFLAGS) check TESTS='$(unit_tests)'

test_support_sources += tests/support/test.c tests/support/test.h
test_support_sources += tests/support/run.c tests/support/run.h

unit_tests += tests/base/arena
include tests/interval/interval.mk

unit_tests += tests/cli/commands
unit_tests += tests/cli/insight
tests_cli_insight_LDADD = libcli.la $(LDADD)
unit_tests += tests/go/minimizers
tests_go_minimizers_SOURCES = tests/go/minimizers.c tests/go/minimizers_proofs.c tests/go/minimizers.h
integration_tests += tests/cli/usage
tests_cli_commands_LDADD = libcli.la $(LDADD)
tests_cli_usage_LDADD = libcli.la $(LDADD)
integration_scripts += tests/install/install.sh

test_support_sources += tests/local/near.h
every_kernel_tests += tests/local/bounded tests/local/sqp
tests_local_sqp_SOURCES = tests/local/sqp.c tests/local/sqp_problems.c tests/local/sqp_problems.h

# The tests of sparse models are lane sources themselves.
every_kernel_tests += tests/tm/sparse
sparse_test_lanes = tests/tm/sparse_series_lanes.c tests/tm/sparse_program_lanes.c tests/tm/sparse_expression_lanes.c
sparse_test_lanes += tests/tm/sparse_bounder_lanes.c tests/tm/sparse_quadratic_lanes.c
tests_tm_sparse_SOURCES = tests/tm/sparse.c tests/tm/sparse.h $(sparse_test_lanes)
sparse_test_kernels =
tests_tm_sparse_LDADD = $(sparse_test_kernels) $(LDADD)
if HAVE_AVX2
sparse_test_kernels += tests/tm/libsparse_avx2.la
tests_tm_libsparse_avx2_la_SOURCES = $(sparse_test_lanes)
tests_tm_libsparse_avx2_la_CFLAGS = $(libavx2_la_CFLAGS)
endif
if HAVE_AVX512
sparse_test_kernels += tests/tm/libsparse_avx512.la
tests_tm_libsparse_avx512_la_SOURCES = $(sparse_test_lanes)
tests_tm_libsparse_avx512_la_CFLAGS = $(libavx512_la_CFLAGS)
endif
check_LTLIBRARIES += $(sparse_test_kernels)
test_support_sources += tests/support/formula.c tests/support/formula.h
test_support_sources += tests/support/puzzle.c tests/support/puzzle.h
unit_tests += tests/go/random_models
unit_tests += tests/go/structure
tests_go_structure_SOURCES = tests/go/structure.c tests/go/structure.h tests/go/structure_grid.c \
    tests/go/structure_limits.c
unit_tests += tests/go/constraints tests/go/random_constraints
unit_tests += tests/go/solve
unit_tests += tests/go/growth
unit_tests += tests/go/step
include tests/tm/dense.mk
unit_tests += tests/model/rewrite
unit_tests += tests/beam/normal_form tests/beam/stability
integration_scripts += tests/beam/mpi.sh
test_support_sources += tests/beam/maps.h tests/beam/samples.h
include tests/fuzz/module.mk
unit_tests += tests/beam/track
tests_beam_track_SOURCES = tests/beam/track.c tests/beam/track.h tests/beam/track_pieces.c
include tests/model/suite.mk
include tests/parallel/module.mk

unit_tests += tests/go/integrate tests/beam/field
tests_go_integrate_SOURCES = tests/go/integrate.c tests/go/known_integrals.h
tests_beam_field_SOURCES = tests/beam/field.c tests/beam/field.h tests/beam/field_check.c tests/beam/field_tables.c
tests_beam_field_SOURCES += tests/beam/field_oracle.c tests/beam/field_oracle.h
integration_scripts += tests/beam/field_mpi.sh
every_kernel_tests += tests/local/unproved
tests_local_unproved_SOURCES = tests/local/unproved.c tests/local/two_models.c tests/local/two_models.h
integration_tests += tests/cli/programs
tests_cli_programs_LDADD = libcli.la $(LDADD)
EXTRA_DIST += tests/cli/journal-1.jsonl
