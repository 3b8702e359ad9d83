/* The jobs of the product benchmark that run on lanes. */
#include "bench/products.h"
#include "tm/dense.h"

enum { CHAINS = 12, PEAK_STEPS = 10000 };

typedef struct operands {
    bench_operation operation;
    vdense *a, *b, *out, *scratch; /* b has a model for each variable */
    vdense_composer *composer;
} operands;

static void run_operation(void *state)
{
    operands *job = state;
    if (job->operation == BENCH_EXP)
        vdense_apply(job->out, TMGO_FN_EXP, job->a, job->scratch);
    else if (job->operation == BENCH_COMPOSE)
        vdense_compose(job->out, job->a, 1, job->b, job->composer);
    else
        vdense_mul(job->out, job->a, job->operation == BENCH_SQUARE ? job->a : job->b);
}

static double result_coefficient(void *state, int term)
{
    return v_get(((operands *)state)->out->coefficients[term], LANES - 1);
}

static void fill(vdense *model, const double *coefficients)
{
    for (int term = 0; term < model->space->terms; term++)
        model->coefficients[term] = v_set(coefficients[term]);
    vdense_set_remainder(model, vi_constant(-1e-9, 1e-9));
}

static bench_job operation_job(tmgo_arena *arena, const bench_factors *factors, bench_operation operation)
{
    const tmgo_tm_space *space = factors->space;
    int inner_count = operation == BENCH_COMPOSE ? space->variables : 1;
    operands job = {.operation = operation};
    job.a = vdense_new(arena, space, 1);
    job.b = vdense_new(arena, space, inner_count);
    job.out = vdense_new(arena, space, 1);
    job.scratch = vdense_new(arena, space, VDENSE_SCRATCH);
    job.composer = operation == BENCH_COMPOSE ? vdense_composer_new(arena, space, space) : NULL;
    void *state = tmgo_arena_copy(arena, &job, 1, sizeof job);
    if (arena->failed)
        return (bench_job){0};
    fill(job.a, factors->a);
    for (int i = 0; i < inner_count; i++)
        fill(&job.b[i], factors->b);
    return (bench_job){run_operation, state, LANES, result_coefficient};
}

/* Independent chains in registers, enough to fill two units of latency five. */
static void run_peak(void *state)
{
    vec *memory = state, chains[CHAINS], factor = memory[CHAINS], term = memory[CHAINS + 1];
#pragma GCC unroll 12
    for (int k = 0; k < CHAINS; k++)
        chains[k] = memory[k];
    for (int step = 0; step < PEAK_STEPS; step++) {
#pragma GCC unroll 12
        for (int k = 0; k < CHAINS; k++)
            chains[k] = v_muladd(chains[k], factor, term);
    }
#pragma GCC unroll 12
    for (int k = 0; k < CHAINS; k++)
        memory[k] = chains[k];
}

static bench_job peak_job(tmgo_arena *arena)
{
    vec *memory = TMGO_ARENA_NEW(arena, vec, CHAINS + 2);
    if (!memory)
        return (bench_job){0};
    memory[CHAINS] = memory[CHAINS + 1] = v_set(0.5);
    return (bench_job){run_peak, memory, (double)LANES * CHAINS * PEAK_STEPS, NULL};
}

const struct bench_products_kernel TMGO_THIS_KERNEL(bench_products_kernel) = {operation_job, peak_job};
