benchmarks += bench/products
bench_products_SOURCES = bench/products.c bench/products.h bench/products_lanes.c bench/products_peers.c
bench_products_LDADD = $(products_kernels) libcore.la

products_kernels =
EXTRA_LTLIBRARIES += $(products_kernels)

if HAVE_AVX2
products_kernels += bench/libproducts_avx2.la
bench_libproducts_avx2_la_SOURCES = bench/products_lanes.c
bench_libproducts_avx2_la_CFLAGS = $(libavx2_la_CFLAGS)
endif

if HAVE_AVX512
products_kernels += bench/libproducts_avx512.la
bench_libproducts_avx512_la_SOURCES = bench/products_lanes.c
bench_libproducts_avx512_la_CFLAGS = $(libavx512_la_CFLAGS)
endif
