/* Times each interval function on the chosen kernel, on the portable one, and in MPFI at 53 bits if that is at hand.
 *
 *     [TMGO_KERNEL=...] bench/intervals
 *
 * All take turns on the same operands, and each figure is the median of its turns. */
#include "tests/interval/support/oracle.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifdef TMGO_HAVE_MPFI
#include <mpfi.h>
typedef int unary_peer(mpfi_ptr, mpfi_srcptr);
typedef int binary_peer(mpfi_ptr, mpfi_srcptr, mpfi_srcptr);
#define PEER(function) function
#else
typedef void unary_peer(void), binary_peer(void);
#define PEER(function) NULL
#endif

enum { TURNS = 11 };
enum { CHOSEN, PORTABLE, MPFI, RUNNERS };
static const double TURN_SECONDS = 0.001;

typedef struct subject {
    const char *name;
    operation op;
    tmgo_interval domain; /* of every operand */
    unary_peer *unary;
    binary_peer *binary;
} subject;

static const subject subjects[] = {
    {"add", {OP_ADD, 0}, {-10, 10}, NULL, PEER(mpfi_add)},
    {"sub", {OP_SUB, 0}, {-10, 10}, NULL, PEER(mpfi_sub)},
    {"mul", {OP_MUL, 0}, {-10, 10}, NULL, PEER(mpfi_mul)},
    {"div", {OP_DIV, 0}, {0.1, 10}, NULL, PEER(mpfi_div)},
    {"sqr", {OP_FUNCTION, TMGO_FN_SQR}, {-10, 10}, PEER(mpfi_sqr), NULL},
    {"recip", {OP_FUNCTION, TMGO_FN_RECIP}, {0.1, 10}, PEER(mpfi_inv), NULL},
    {"sqrt", {OP_FUNCTION, TMGO_FN_SQRT}, {0.1, 10}, PEER(mpfi_sqrt), NULL},
    {"exp", {OP_FUNCTION, TMGO_FN_EXP}, {-10, 10}, PEER(mpfi_exp), NULL},
    {"ln", {OP_FUNCTION, TMGO_FN_LN}, {0.1, 10}, PEER(mpfi_log), NULL},
    {"sin", {OP_FUNCTION, TMGO_FN_SIN}, {-10, 10}, PEER(mpfi_sin), NULL},
    {"cos", {OP_FUNCTION, TMGO_FN_COS}, {-10, 10}, PEER(mpfi_cos), NULL},
    {"tan", {OP_FUNCTION, TMGO_FN_TAN}, {-1.5, 1.5}, PEER(mpfi_tan), NULL},
    {"asin", {OP_FUNCTION, TMGO_FN_ASIN}, {-1, 1}, PEER(mpfi_asin), NULL},
    {"acos", {OP_FUNCTION, TMGO_FN_ACOS}, {-1, 1}, PEER(mpfi_acos), NULL},
    {"atan", {OP_FUNCTION, TMGO_FN_ATAN}, {-10, 10}, PEER(mpfi_atan), NULL},
    {"atan2", {OP_ATAN2, 0}, {0.1, 10}, NULL, PEER(mpfi_atan2)},
    {"sinh", {OP_FUNCTION, TMGO_FN_SINH}, {-10, 10}, PEER(mpfi_sinh), NULL},
    {"cosh", {OP_FUNCTION, TMGO_FN_COSH}, {-10, 10}, PEER(mpfi_cosh), NULL},
    {"tanh", {OP_FUNCTION, TMGO_FN_TANH}, {-10, 10}, PEER(mpfi_tanh), NULL},
    {"asinh", {OP_FUNCTION, TMGO_FN_ASINH}, {-10, 10}, PEER(mpfi_asinh), NULL},
    {"acosh", {OP_FUNCTION, TMGO_FN_ACOSH}, {1, 10}, PEER(mpfi_acosh), NULL},
    {"atanh", {OP_FUNCTION, TMGO_FN_ATANH}, {-1, 1}, PEER(mpfi_atanh), NULL},
    {"x ln x", {OP_FUNCTION, TMGO_FN_XLNX}, {0.1, 10}, NULL, NULL},
    {"x^5", {OP_POWN, 5}, {-10, 10}, NULL, NULL},
    {"x^y", {OP_POW, 0}, {0.1, 10}, NULL, NULL},
};

typedef struct workload {
    batch work;
    const subject *subject;
    tmgo_kernel kernel;
#ifdef TMGO_HAVE_MPFI
    mpfi_t operands[2][BATCH], result;
#endif
} workload;

#ifdef TMGO_HAVE_MPFI

/* Conversions and allocations stay out of MPFI's time. */
static void open_peer(workload *w)
{
    mpfi_init2(w->result, DBL_MANT_DIG);
    for (int i = 0; i < 2; i++) {
        for (int row = 0; row < BATCH; row++) {
            mpfi_init2(w->operands[i][row], DBL_MANT_DIG);
            mpfi_interv_d(w->operands[i][row], w->work.operands[i].lo[row], w->work.operands[i].hi[row]);
        }
    }
}

static void run_peer(workload *w)
{
    for (int row = 0; row < BATCH; row++) {
        if (w->subject->unary)
            w->subject->unary(w->result, w->operands[0][row]);
        else
            w->subject->binary(w->result, w->operands[0][row], w->operands[1][row]);
    }
}

static void close_peer(workload *w)
{
    mpfi_clear(w->result);
    for (int i = 0; i < 2; i++)
        for (int row = 0; row < BATCH; row++)
            mpfi_clear(w->operands[i][row]);
}

#else

static void no_peer(workload *w)
{
    (void)w;
}

static void (*const open_peer)(workload *) = no_peer, (*const run_peer)(workload *) = no_peer,
                                        (*const close_peer)(workload *) = no_peer;

#endif

static void run(workload *w, int runner)
{
    tmgo_kernel kernel = runner == CHOSEN ? w->kernel : TMGO_KERNEL_PORTABLE;
    if (runner == MPFI)
        run_peer(w);
    else
        TMGO_FOR_KERNEL(kernel, operations_kernel)->run(&w->work, w->subject->op, BATCH);
}

static double seconds_for(workload *w, int runner, long calls)
{
    clock_t start = clock();
    for (long call = 0; call < calls; call++)
        run(w, runner);
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(double *nanoseconds, workload *w, int runners)
{
    long calls[RUNNERS];
    double turns[RUNNERS][TURNS];
    for (int runner = 0; runner < runners; runner++)
        for (calls[runner] = 1; seconds_for(w, runner, calls[runner]) < TURN_SECONDS;)
            calls[runner] *= 2;
    for (int turn = 0; turn < TURNS; turn++)
        for (int runner = 0; runner < runners; runner++)
            turns[runner][turn] = seconds_for(w, runner, calls[runner]);
    for (int runner = 0; runner < runners; runner++) {
        qsort(turns[runner], TURNS, sizeof(double), by_value);
        nanoseconds[runner] = 1e9 * turns[runner][TURNS / 2] / (double)calls[runner] / BATCH;
    }
}

/* Each operand spans up to a hundredth of the domain. */
static void draw_operands(workload *w, tmgo_random *random)
{
    tmgo_interval domain = w->subject->domain;
    double hundredth = (domain.hi - domain.lo) / 100;
    for (int i = 0; i < 2; i++) {
        for (int row = 0; row < BATCH; row++) {
            double lo = domain.lo + 99 * hundredth * tmgo_random_unit(random);
            column_put(&w->work.operands[i], row, (tmgo_interval){lo, lo + hundredth * tmgo_random_unit(random)});
        }
    }
}

/* The most doubles by which an end lies beyond the tightest; negative if some result is false. */
static double worst_excess(workload *w)
{
    double worst = 0;
    run(w, CHOSEN);
    for (int row = 0; row < BATCH && worst >= 0; row++) {
        const column *operands = w->work.operands;
        tmgo_interval tightest = oracle_range(w->subject->op, column_get(operands, row), column_get(operands + 1, row));
        double excess = excess_ulps(column_get(&w->work.result, row), tightest);
        worst = excess < 0 ? excess : fmax(worst, excess);
    }
    return worst;
}

static bool report(workload *w)
{
    bool has_peer = w->subject->unary || w->subject->binary;
    double nanoseconds[RUNNERS], excess = worst_excess(w);
    open_peer(w);
    measure(nanoseconds, w, has_peer ? RUNNERS : MPFI);
    close_peer(w);
    printf("%-8s %9.2f %9.1f", w->subject->name, nanoseconds[CHOSEN], nanoseconds[PORTABLE]);
    if (has_peer)
        printf(" %9.0f %9.0f", nanoseconds[MPFI], nanoseconds[MPFI] / nanoseconds[CHOSEN]);
    else
        printf(" %9s %9s", "-", "-");
    printf(" %5.0f%s\n", excess, excess < 0 ? "  FALSE" : "");
    return excess >= 0;
}

int main(void)
{
    static workload w;
    tmgo_error *error = NULL;
    if (tmgo_kernel_choose(&w.kernel, &error) != TMGO_OK) {
        fprintf(stderr, "intervals: %s\n", tmgo_error_message(error));
        tmgo_error_free(error);
        return 2;
    }
    printf("nanoseconds of CPU time for each interval\n%-8s %9s %9s %9s %9s %5s\n", "", tmgo_kernel_name(w.kernel),
           "portable", "MPFI", "ratio", "ulps");
    tmgo_random random = {1};
    bool all_true = true;
    for (size_t i = 0; i < sizeof subjects / sizeof *subjects; i++) {
        w.subject = &subjects[i];
        draw_operands(&w, &random);
        all_true &= report(&w);
    }
    mpfr_free_cache();
    return all_true ? 0 : 1;
}
