/* Times sparse Taylor model programs and bounders, beside their counted costs. */
#include "bench/sparse_models.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MAX_TERMS = 128, BUILDS = 20 };

double sparse_cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int affine(tmgo_tm_program *program, double a_weight, int a, double b_weight, int b, double constant)
{
    tmgo_interval weights[] = {{a_weight, a_weight}, {b_weight, b_weight}};
    return tmgo_tm_program_sum(program, 2, (int[]){a, b}, weights, (tmgo_interval){constant, constant}, -1);
}

static int total(tmgo_tm_program *program, int count, const int *terms)
{
    tmgo_interval ones[MAX_TERMS];
    for (int i = 0; i < count; i++)
        ones[i] = (tmgo_interval){1, 1};
    return tmgo_tm_program_sum(program, count, terms, ones, (tmgo_interval){0, 0}, -1);
}

static int squared(tmgo_tm_program *program, int a)
{
    return tmgo_tm_program_mul(program, a, a, -1);
}

/* The least-squares fit of two exponentials to 16 readings. */
static int add_fit(tmgo_tm_program *program, int n, const int *x)
{
    int terms[16];
    for (int i = 0; i < 16; i++) {
        int decays[2];
        for (int j = 0; j < 2; j++) {
            tmgo_interval rate = {-0.25 * i - j, -0.25 * i - j};
            int exponent = tmgo_tm_program_sum(program, 1, &x[n / 2 + j], &rate, (tmgo_interval){0, 0}, -1);
            decays[j] =
                tmgo_tm_program_mul(program, x[j], tmgo_tm_program_function(program, TMGO_FN_EXP, exponent, -1), -1);
        }
        terms[i] = squared(program, affine(program, 1, decays[0], 1, decays[1], -1.0 / (1 + i)));
    }
    return total(program, 16, terms);
}

/* Inverse powers of the squared distances between points in space. */
static int add_cluster(tmgo_tm_program *program, int n, const int *x)
{
    int terms[MAX_TERMS], count = 0;
    for (int i = 0; i < n; i += 3) {
        for (int j = 0; j < i; j += 3) {
            int squares[3];
            for (int k = 0; k < 3; k++)
                squares[k] = squared(program, affine(program, 1, x[i + k], -1, x[j + k], 0.6));
            int distance = total(program, 3, squares);
            terms[count++] = affine(program, 1, tmgo_tm_program_pown(program, distance, -6, -1), -2,
                                    tmgo_tm_program_pown(program, distance, -3, -1), 0);
        }
    }
    return total(program, count, terms);
}

/* A chain of curved valleys. */
static int add_chain(tmgo_tm_program *program, int n, const int *x)
{
    int terms[MAX_TERMS];
    for (int i = 0; i + 1 < n; i++)
        terms[i] = affine(program, 100, squared(program, affine(program, 1, x[i + 1], -1, squared(program, x[i]), 0)),
                          1, squared(program, affine(program, 1, x[i], 0, x[i], -1)), 0);
    return total(program, n - 1, terms);
}

typedef struct problem {
    const char *name;
    int variable_count;
    int (*add)(tmgo_tm_program *program, int n, const int *x);
} problem;

static tmgo_tm_program *build(const problem *p, int order)
{
    tmgo_tm_program *program = tmgo_tm_program_new(p->variable_count, order, 1e9);
    int x[MAX_TERMS];
    if (!program)
        exit(EXIT_FAILURE);
    for (int v = 0; v < p->variable_count; v++)
        x[v] = tmgo_tm_program_variable(program, v, -1);
    tmgo_tm_program_output(program, p->add(program, p->variable_count, x));
    if (tmgo_tm_program_finish(program) != TMGO_TM_PROGRAM_OK)
        exit(EXIT_FAILURE);
    return program;
}

static void report(tmgo_kernel kernel, const problem *p, int order)
{
    double start = sparse_cpu_seconds();
    for (int i = 1; i < BUILDS; i++)
        tmgo_tm_program_free(build(p, order));
    tmgo_tm_program *program = build(p, order);
    printf("%-8s %3d %5d %9d %9.1f", p->name, p->variable_count, order, tmgo_tm_program_support(program, 0)->count,
           1e6 * (sparse_cpu_seconds() - start) / BUILDS);
    sparse_timing timings[SPARSE_STAGES];
    if (!TMGO_FOR_KERNEL(kernel, sparse_timer)->run(timings, program, p->variable_count))
        exit(EXIT_FAILURE);
    for (int stage = 0; stage < SPARSE_STAGES; stage++)
        printf(" %9.2f %9.0f", 1e6 * timings[stage].seconds, timings[stage].cost);
    printf("\n");
    tmgo_tm_program_free(program);
}

int main(void)
{
    static const problem problems[] = {
        {"fit", 4, add_fit}, {"cluster", 12, add_cluster}, {"chain", 2, add_chain}, {"chain", 100, add_chain}};
    tmgo_kernel kernel;
    if (tmgo_kernel_choose(&kernel, NULL) != TMGO_OK) {
        fprintf(stderr, "TMGO_KERNEL names no available kernel\n");
        return EXIT_FAILURE;
    }
    printf("Microseconds and counted operations for %d boxes (%s)\n", tmgo_kernel_lanes(kernel),
           tmgo_kernel_name(kernel));
    printf("%-8s %3s %5s %9s %9s %19s %19s %19s\n", "problem", "n", "order", "monomials", "build", "run", "LDB", "QFB");
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++)
        for (int order = 2; order <= 5; order++)
            report(kernel, &problems[i], order);
    return EXIT_SUCCESS;
}
