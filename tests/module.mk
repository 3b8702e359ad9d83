# A test program is built from the source file of the same name.
check_LTLIBRARIES += tests/libsupport.la
tests_libsupport_la_SOURCES = $(test_support_sources)
tests_libsupport_la_LIBADD = $(JANSSON_LIBS)
LDADD = tests/libsupport.la libcore.la $(CMOCKA_LIBS)
AM_TESTS_ENVIRONMENT = export TMGO_SOURCE_DIR='$(abs_top_srcdir)' TMGO_BUILD_DIR='$(abs_top_builddir)';

unit_tests =
check_PROGRAMS += $(unit_tests)
TESTS += $(unit_tests)

test_support_sources += tests/support/test.c tests/support/test.h
test_support_sources += tests/support/run.c tests/support/run.h

unit_tests += tests/base/arena
test_support_sources += tests/local/near.h
unit_tests += tests/local/bounded
unit_tests += tests/local/sqp
tests_local_sqp_SOURCES = tests/local/sqp.c tests/local/sqp_problems.c tests/local/sqp_problems.h
