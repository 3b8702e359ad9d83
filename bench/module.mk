# `make bench` runs each of these programs without arguments, and then the benchmarks of whole solves.
benchmarks =
EXTRA_PROGRAMS += $(benchmarks) bench/peak_memory
CLEANFILES += $(EXTRA_PROGRAMS) $(EXTRA_LTLIBRARIES)
bench_peak_memory_LDADD =

PYTHON = $${TMGO_PYTHON:-python3}
solver_bench = TMGO=$${TMGO:-./tmgo} PEAK_MEMORY=bench/peak_memory $(PYTHON) -B $(srcdir)/bench/solver

.PHONY: bench bench-programs bench-kernels bench-solver bench-scaling
bench-programs: $(benchmarks) bench/peak_memory

# One at a time, so that none is timed beside another or beside the compiler.
bench: all bench-programs
	@for part in kernels solver scaling; do $(MAKE) $(AM_MAKEFLAGS) -s bench-$$part || exit 1; done

bench-kernels: $(benchmarks)
	@for program in $(benchmarks); do printf '\n%s\n' "$$program" && "./$$program" || exit 1; done

bench-solver: all
	@$(solver_bench)/compare.py $(BENCH_FLAGS)

bench-scaling: all bench/peak_memory
	@TMGO_MPI=$${TMGO_MPI:-./tmgo-mpi} MPIRUN='$(MPIRUN)' OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
	    $(solver_bench)/scaling.py $(SCALING_FLAGS)

EXTRA_DIST += bench/solver/compare.py bench/solver/problems.py bench/solver/scaling.py
EXTRA_DIST += bench/solver/scip.py bench/solver/solvers.py


benchmarks += bench/sparse_models
bench_sparse_models_SOURCES = bench/sparse_models.c bench/sparse_models.h bench/sparse_models_lanes.c
sparse_bench_kernels =
bench_sparse_models_LDADD = $(sparse_bench_kernels) libcore.la
if HAVE_AVX2
sparse_bench_kernels += bench/libsparse_avx2.la
bench_libsparse_avx2_la_SOURCES = bench/sparse_models_lanes.c
bench_libsparse_avx2_la_CFLAGS = $(libavx2_la_CFLAGS)
endif
if HAVE_AVX512
sparse_bench_kernels += bench/libsparse_avx512.la
bench_libsparse_avx512_la_SOURCES = bench/sparse_models_lanes.c
bench_libsparse_avx512_la_CFLAGS = $(libavx512_la_CFLAGS)
endif
EXTRA_LTLIBRARIES += $(sparse_bench_kernels)
include bench/products.mk

benchmarks += bench/intervals
bench_intervals_CPPFLAGS = $(AM_CPPFLAGS) $(MPFI_CPPFLAGS)
bench_intervals_LDADD = tests/interval/liboracle.la libcore.la $(MPFI_LIBS)

benchmarks += bench/three_maps bench/defect_samples
noinst_HEADERS += bench/ring.h
bench_three_maps_LDADD = libcore.la
bench_defect_samples_LDADD = libcore.la

benchmarks += bench/integrals bench/fields
bench_integrals_LDADD = libcore.la
bench_fields_SOURCES = bench/fields.c tests/beam/field_oracle.c
bench_fields_CPPFLAGS = $(AM_CPPFLAGS) -DSOURCE_DIR='"$(abs_top_srcdir)"'
bench_fields_LDADD = libcore.la
include bench/linear_programs.mk
include bench/cluster/module.mk
benchmarks += bench/manifold_mapping
bench_manifold_mapping_SOURCES = bench/manifold_mapping.c tests/local/two_models.c tests/local/two_models.h
bench_manifold_mapping_LDADD = libcore.la
EXTRA_DIST += bench/noisy.py bench/noisy_problems.py bench/search_jobs.py
