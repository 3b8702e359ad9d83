/* Times dense Taylor model products, remainder included, beside the FMA peak of this core and the peers at hand.
 *
 *     [TMGO_GTPSA=libgtpsa.so] [TMGO_DACE=libdace.so] [TMGO_KERNEL=...] bench/products [VARIABLES ORDER]
 *
 * The jobs take turns, so that all meet the same machine, and each figure is the best of many short turns, since
 * whatever shares the core can only slow one down. */
#include "bench/products.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/random.h"

enum { TURNS = 200 };
enum { BATCH = 0, SINGLE = BENCH_OPERATIONS, PEAK = 2 * BENCH_OPERATIONS, GTPSA, DACE, JOBS };
static const double TURN_SECONDS = 0.0003;

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double seconds_for(const bench_job *job, long calls)
{
    double start = cpu_seconds();
    for (long call = 0; call < calls; call++)
        job->run(job->state);
    return cpu_seconds() - start;
}

/* Nanoseconds for one item of each job; NaN for a job that is absent. A job whose one call is long takes fewer turns.
 */
static void measure(double *nanoseconds, const bench_job *jobs)
{
    long calls[JOBS], gaps[JOBS];
    for (int k = 0; k < JOBS; k++) {
        double seconds = 0;
        for (calls[k] = 1; jobs[k].run && (seconds = seconds_for(&jobs[k], calls[k])) < TURN_SECONDS;)
            calls[k] *= 2;
        gaps[k] = 1 + (long)(seconds / (4 * TURN_SECONDS));
        nanoseconds[k] = NAN;
    }
    for (int turn = 0; turn < TURNS; turn++)
        for (int k = 0; k < JOBS; k++) {
            if (!jobs[k].run || turn % gaps[k] != 0)
                continue;
            jobs[k].run(jobs[k].state); /* brings its operands back into the cache */
            nanoseconds[k] =
                fmin(nanoseconds[k], 1e9 * seconds_for(&jobs[k], calls[k]) / (double)calls[k] / jobs[k].items);
        }
}

static bool same_product(const bench_job *job, const bench_job *reference, int terms)
{
    for (int term = 0; job->run && term < terms; term++) {
        double expected = reference->coefficient(reference->state, term);
        if (!(fabs(job->coefficient(job->state, term) - expected) <= 1e-12 * expected))
            return false;
    }
    return true;
}

static void print_form(const char *form, const double *own, const double *all, double multiplications)
{
    double product = own[BENCH_PRODUCT];
    printf("  %-6s product %9.0f ns %5.1f%% of peak", form, product, 100 * multiplications * all[PEAK] / product);
    if (!isnan(all[GTPSA]))
        printf(" %5.1fx GTPSA", all[GTPSA] / product);
    if (!isnan(all[DACE]))
        printf(" %5.1fx DACE", all[DACE] / product);
    printf(";  in products: square %.2f, exp %.1f, composition %.0f\n", own[BENCH_SQUARE] / product,
           own[BENCH_EXP] / product, own[BENCH_COMPOSE] / product);
}

static void print_figures(const tmgo_tm_space *space, const double *nanoseconds)
{
    printf("%d variables, order %d: %d terms, %.0f multiplications; %s peak %.1f multiply-adds/ns\n", space->variables,
           space->order, space->terms, space->multiplications, tmgo_kernel_name(space->kernel), 1 / nanoseconds[PEAK]);
    print_form("batch", nanoseconds + BATCH, nanoseconds, space->multiplications);
    print_form("single", nanoseconds + SINGLE, nanoseconds, space->multiplications);
    if (!isnan(nanoseconds[GTPSA]))
        printf("  GTPSA  product %9.0f ns\n", nanoseconds[GTPSA]);
    if (!isnan(nanoseconds[DACE]))
        printf("  DACE   product %9.0f ns\n", nanoseconds[DACE]);
}

/* Positive, so that no peer can skip a term, and falling with the degree as on a small box. */
static const double *random_factor(tmgo_arena *arena, const tmgo_tm_space *space, tmgo_random *random)
{
    double *coefficients = TMGO_ARENA_NEW(arena, double, space->terms);
    for (int term = 0; coefficients && term < space->terms; term++)
        coefficients[term] = ldexp(0.5 + tmgo_random_unit(random), -3 * space->degree[term]);
    return coefficients;
}

/* Returns what went wrong, or NULL. */
static const char *compare(tmgo_arena *arena, const tmgo_tm_space *space)
{
    tmgo_random random = {1};
    bench_factors factors = {.space = space, .a = random_factor(arena, space, &random)};
    factors.b = random_factor(arena, space, &random);
    if (arena->failed)
        return "out of memory";
    const struct bench_products_kernel *kernel = TMGO_FOR_KERNEL(space->kernel, bench_products_kernel);
    bench_job jobs[JOBS];
    for (bench_operation operation = 0; operation < BENCH_OPERATIONS; operation++) {
        jobs[BATCH + operation] = kernel->operation(arena, &factors, operation);
        jobs[SINGLE + operation] = bench_products_kernel_portable.operation(arena, &factors, operation);
    }
    jobs[PEAK] = kernel->peak(arena);
    jobs[GTPSA] = bench_gtpsa_product(arena, &factors);
    jobs[DACE] = bench_dace_product(arena, &factors);
    if (arena->failed)
        return "out of memory";
    double nanoseconds[JOBS];
    measure(nanoseconds, jobs);
    const int others[] = {SINGLE, GTPSA, DACE};
    for (size_t k = 0; k < sizeof others / sizeof *others; k++)
        if (!same_product(&jobs[others[k]], &jobs[BATCH], space->terms))
            return "the products differ";
    print_figures(space, nanoseconds);
    return NULL;
}

static bool run_case(int variables, int order)
{
    tmgo_tm_space *space = NULL;
    tmgo_error *error = NULL;
    tmgo_arena arena = {0};
    bool made = tmgo_tm_space_new(&space, variables, order, &error) == TMGO_OK;
    const char *failure = made ? compare(&arena, space) : tmgo_error_message(error);
    if (failure)
        fprintf(stderr, "products: %s\n", failure);
    tmgo_arena_clear(&arena);
    tmgo_tm_space_free(space);
    tmgo_error_free(error);
    return !failure;
}

static int small_number(const char *text)
{
    char *end;
    long value = strtol(text, &end, 10);
    return *end == '\0' && value > 0 && value <= TMGO_TM_MAX_VARIABLES ? (int)value : 0;
}

int main(int argc, char **argv)
{
    if (argc == 1)
        return run_case(3, 5) && run_case(6, 5) && run_case(6, 7) && run_case(6, 10) ? 0 : 1;
    if (argc == 3 && small_number(argv[1]) && small_number(argv[2]))
        return run_case(small_number(argv[1]), small_number(argv[2])) ? 0 : 1;
    fprintf(stderr, "usage: products [VARIABLES ORDER]\n");
    return 2;
}
