benchmarks += bench/linear_programs
bench_linear_programs_SOURCES = bench/linear_programs.c bench/linear_programs.h bench/linear_programs_lanes.c bench/linear_programs_clp.c
bench_linear_programs_LDADD = $(linear_programs_kernels) libcore.la

linear_programs_kernels =
EXTRA_LTLIBRARIES += $(linear_programs_kernels)

if HAVE_AVX2
linear_programs_kernels += bench/liblinear_programs_avx2.la
bench_liblinear_programs_avx2_la_SOURCES = bench/linear_programs_lanes.c
bench_liblinear_programs_avx2_la_CFLAGS = $(libavx2_la_CFLAGS)
endif

if HAVE_AVX512
linear_programs_kernels += bench/liblinear_programs_avx512.la
bench_liblinear_programs_avx512_la_SOURCES = bench/linear_programs_lanes.c
bench_liblinear_programs_avx512_la_CFLAGS = $(libavx512_la_CFLAGS)
endif
