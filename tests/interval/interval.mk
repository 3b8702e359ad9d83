integration_scripts += tests/interval/unsafe_flags.sh
every_kernel_tests += tests/interval/estimates tests/interval/itf1788 tests/interval/properties
tests_interval_itf1788_LDADD = tests/interval/liboracle.la $(LDADD)
tests_interval_properties_LDADD = tests/interval/liboracle.la $(LDADD)

interval_test_kernels =
check_LTLIBRARIES += tests/interval/liboracle.la $(interval_test_kernels)
tests_interval_liboracle_la_SOURCES = tests/interval/support/oracle.c tests/interval/support/oracle.h
tests_interval_liboracle_la_SOURCES += tests/interval/support/operations_lanes.c tests/interval/support/operations.h
tests_interval_liboracle_la_LIBADD = $(interval_test_kernels)

if HAVE_AVX2
interval_test_kernels += tests/interval/libavx2.la
tests_interval_libavx2_la_SOURCES = tests/interval/support/operations_lanes.c
tests_interval_libavx2_la_CFLAGS = $(libavx2_la_CFLAGS)
endif

if HAVE_AVX512
interval_test_kernels += tests/interval/libavx512.la
tests_interval_libavx512_la_SOURCES = tests/interval/support/operations_lanes.c
tests_interval_libavx512_la_CFLAGS = $(libavx512_la_CFLAGS)
endif
