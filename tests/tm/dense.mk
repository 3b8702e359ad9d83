unit_tests += tests/tm/dense tests/tm/dense_public
tests_tm_dense_SOURCES = tests/tm/dense.c tests/tm/dense_oracle.c tests/tm/dense_oracle.h
tests_tm_dense_SOURCES += tests/tm/dense_batch_lanes.c tests/tm/dense_batch.h
tests_tm_dense_LDADD = $(dense_test_kernels) $(LDADD)

dense_test_kernels =
check_LTLIBRARIES += $(dense_test_kernels)

if HAVE_AVX2
dense_test_kernels += tests/tm/libdense_avx2.la
tests_tm_libdense_avx2_la_SOURCES = tests/tm/dense_batch_lanes.c
tests_tm_libdense_avx2_la_CFLAGS = $(libavx2_la_CFLAGS)
endif

if HAVE_AVX512
dense_test_kernels += tests/tm/libdense_avx512.la
tests_tm_libdense_avx512_la_SOURCES = tests/tm/dense_batch_lanes.c
tests_tm_libdense_avx512_la_CFLAGS = $(libavx512_la_CFLAGS)
endif
