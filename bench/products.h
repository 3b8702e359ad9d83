/* The product benchmark: what its three parts share. */
#ifndef TMGO_BENCH_PRODUCTS_H
#define TMGO_BENCH_PRODUCTS_H

#include <stdbool.h>

#include "tm/dense_space.h"

/* Something to time. One call of `run` does `items` of it. */
typedef struct bench_job {
    void (*run)(void *state);
    void *state;
    double items;
    double (*coefficient)(void *state, int term); /* of a product's result, to check that all compute the same */
} bench_job;

/* Two dense factors, with a coefficient for each term of the space. */
typedef struct bench_factors {
    const tmgo_tm_space *space;
    const double *a, *b;
} bench_factors;

typedef enum bench_operation {
    BENCH_PRODUCT,
    BENCH_SQUARE,
    BENCH_EXP,
    BENCH_COMPOSE,
    BENCH_OPERATIONS
} bench_operation;

/* Jobs whose memory comes from an arena have no `run` if it fails. */
struct bench_products_kernel {
    bench_job (*operation)(tmgo_arena *arena, const bench_factors *factors, bench_operation operation);
    bench_job (*peak)(tmgo_arena *arena); /* its items are multiply-adds of doubles */
};
TMGO_KERNEL_TABLE(struct bench_products_kernel, bench_products_kernel);

/* These have no `run` unless TMGO_GTPSA or TMGO_DACE names that library. */
bench_job bench_gtpsa_product(tmgo_arena *arena, const bench_factors *factors);
bench_job bench_dace_product(tmgo_arena *arena, const bench_factors *factors);

#endif
