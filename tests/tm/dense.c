/* Every operation on dense models, in every kernel, against MPFR. */
#include <math.h>
#include <stdlib.h>

#include "tests/support/test.h"
#include "tests/tm/dense_oracle.h"

/* Enough bits that the oracle's own rounding is far below the least double, even beside the greatest. */
enum { WIDE_PRECISION = 2560, NARROW_PRECISION = 320 };

typedef enum sample_kind {
    SMOOTH,   /* a narrow box, inside the domain of the function */
    ROUNDING, /* of low degree and with no remainder, so that only rounding errors are left */
    WIDE,     /* across zeros, poles and edges of domains */
    EXTREME   /* huge, tiny and subnormal */
} sample_kind;

static const int SHAPES[][2] = {{1, 0}, {3, 0}, {1, 1}, {1, 7}, {2, 1}, {2, 2}, {2, 5}, {3, 2}, {3, 4}, {3, 6}, {4, 3}};
enum { SHAPE_COUNT = sizeof SHAPES / sizeof *SHAPES };

static double signed_unit(tmgo_random *random)
{
    return (tmgo_random_below(random, 2) ? 1 : -1) * (0.25 + 0.75 * tmgo_random_unit(random));
}

static double extreme_scale(tmgo_random *random)
{
    static const int EXPONENTS[] = {-1074, -1060, -1022, -970, -530, -200, -60, 0, 0, 9, 60, 200, 511, 1000, 1023};
    return ldexp(1, EXPONENTS[tmgo_random_below(random, sizeof EXPONENTS / sizeof *EXPONENTS)]);
}

static tmgo_interval ordered(double a, double b)
{
    return (tmgo_interval){fmin(a, b), fmax(a, b)};
}

static void draw_sample(dense_sample *sample, const tmgo_tm_space *space, sample_kind kind, tmgo_random *random)
{
    double scale = kind == EXTREME ? extreme_scale(random) : kind == WIDE ? 2 : 1;
    double width = kind == SMOOTH ? 0x1p-8 : ldexp(1, -tmgo_random_below(random, 8));
    bool scattered = kind == EXTREME && tmgo_random_below(random, 3) == 0;
    bool sparse = kind >= WIDE && tmgo_random_below(random, 2);
    for (int term = 0; term < space->terms; term++) {
        int degree = space->degree[term];
        bool absent = (sparse && tmgo_random_below(random, 2)) || (kind == ROUNDING && 2 * degree > space->order);
        double size = scattered ? extreme_scale(random) : scale * pow(width, degree);
        sample->coefficients[term] = absent ? 0 : size * signed_unit(random);
    }
    double remainder = kind == ROUNDING || tmgo_random_below(random, 2) ? 0 : scale * pow(width, space->order + 1);
    sample->remainder = ordered(remainder * signed_unit(random), remainder * signed_unit(random));
    if (kind == SMOOTH)
        sample->coefficients[0] = 0.3 + 0.4 * tmgo_random_unit(random);
}

static tmgo_interval draw_side(sample_kind kind, tmgo_random *random)
{
    double scale = kind == EXTREME ? extreme_scale(random) : 1, end = scale * signed_unit(random);
    int shape = tmgo_random_below(random, 8);
    return ordered(end, shape == 0 ? end : shape == 1 ? end * (1 - 0x1p-51) : scale * signed_unit(random));
}

/* Moves smooth operands to the part of the plane where the operation is smooth, or to each such part. */
static void place_smooth(dense_lane *lane, dense_operation operation, tmgo_random *random)
{
    if (operation == (dense_operation)TMGO_FN_ACOSH || operation == DENSE_MIN || operation == DENSE_MAX)
        lane->a.coefficients[0] += 1;
    if (operation == DENSE_ATAN2 || operation == (dense_operation)TMGO_FN_ABS) {
        lane->a.coefficients[0] *= tmgo_random_below(random, 2) ? 1 : -1;
        lane->b.coefficients[0] *= tmgo_random_below(random, 2) ? 1 : -1;
    }
}

static void draw_lane(dense_lane *lane, const dense_batch *batch, sample_kind kind, tmgo_random *random)
{
    draw_sample(&lane->a, batch->outer_space, kind, random);
    draw_sample(&lane->b, batch->space, kind, random);
    for (int i = 0; i < batch->outer_space->variables; i++) {
        draw_sample(&lane->inner[i], batch->space, kind == EXTREME && i > 0 ? WIDE : kind, random);
        lane->box[i] = draw_side(kind, random);
        lane->part[i] = ordered(dense_pick(lane->box[i], random), dense_pick(lane->box[i], random));
    }
    lane->from = dense_pick(lane->box[batch->variable], random);
    lane->to = dense_pick(lane->box[batch->variable], random);
    if (kind == SMOOTH)
        place_smooth(lane, batch->operation, random);
}

static void check_tight(const dense_batch *batch, const dense_sample *out)
{
    int order = batch->space->order < batch->outer_space->order ? batch->space->order : batch->outer_space->order;
    double allowed = 400 * pow(0x1p-8 * 10 * batch->space->variables, order + 1) + 1e-12;
    double width = out->remainder.hi - out->remainder.lo;
    if (!out->defined || !(width <= allowed))
        fail_msg("operation %d: defined %d, remainder %g wide", batch->operation, out->defined, width);
}

static void check_batch(dense_batch *batch, tmgo_kernel kernel, sample_kind kind, tmgo_random *random)
{
    int lanes = tmgo_kernel_lanes(kernel);
    double constant = (kind == EXTREME ? extreme_scale(random) : 2) * signed_unit(random);
    batch->constant = ordered(constant, kind >= WIDE && tmgo_random_below(random, 2) ? constant * 0.75 : constant);
    batch->overwritten = tmgo_random_below(random, 3);
    batch->variable = tmgo_random_below(random, batch->outer_space->variables);
    batch->power = kind == SMOOTH ? tmgo_random_below(random, 8) - 2 : tmgo_random_below(random, 15) - 7;
    for (int lane = 0; lane < lanes; lane++)
        draw_lane(&batch->lanes[lane], batch, kind, random);
    assert_true(TMGO_FOR_KERNEL(kernel, dense_batch_kernel)->run(batch));
    for (int check = 0; check < TMGO_MAX_LANES; check++) {
        const dense_lane *lane = &batch->lanes[check % lanes];
        const char *fault = dense_check_point(batch, lane, kind == EXTREME ? WIDE_PRECISION : NARROW_PRECISION, random);
        if (fault)
            fail_msg("%s, operation %d, kind %d, %d variables, order %d: %s", tmgo_kernel_name(kernel),
                     batch->operation, kind, batch->space->variables, batch->space->order, fault);
        if (kind == SMOOTH)
            check_tight(batch, &lane->out);
    }
}

static tmgo_tm_space *new_space(const int *shape, tmgo_kernel kernel)
{
    tmgo_tm_space *space;
    assert_int_equal(tmgo_tm_space_new(&space, shape[0], shape[1], NULL), TMGO_OK);
    space->kernel = kernel;
    return space;
}

static void check_kind(sample_kind kind, int rounds)
{
    static dense_batch batch;
    tmgo_random random = test_random();
    for (tmgo_kernel kernel = 0; kernel < TMGO_KERNEL_COUNT; kernel++) {
        if (!tmgo_kernel_available(kernel))
            continue;
        tmgo_tm_space *spaces[SHAPE_COUNT];
        for (int shape = 0; shape < SHAPE_COUNT; shape++)
            spaces[shape] = new_space(SHAPES[shape], kernel);
        for (int round = 0; round < test_rounds(rounds) * DENSE_OPERATIONS; round++) {
            batch.operation = (dense_operation)(round % DENSE_OPERATIONS);
            batch.space = batch.outer_space = spaces[tmgo_random_below(&random, SHAPE_COUNT)];
            if (batch.operation == DENSE_COMPOSE)
                batch.outer_space = spaces[tmgo_random_below(&random, SHAPE_COUNT)];
            check_batch(&batch, kernel, kind, &random);
        }
        for (int shape = 0; shape < SHAPE_COUNT; shape++)
            tmgo_tm_space_free(spaces[shape]);
    }
}

static void narrow_boxes_give_tight_enclosures(void **state)
{
    (void)state;
    check_kind(SMOOTH, 4);
}

static void rounding_errors_are_enclosed(void **state)
{
    (void)state;
    check_kind(ROUNDING, 4);
}

static void wide_boxes_are_enclosed(void **state)
{
    (void)state;
    check_kind(WIDE, 8);
}

static void extreme_sizes_are_enclosed(void **state)
{
    (void)state;
    check_kind(EXTREME, 4);
}

/* With small whole coefficients the product is exact, so each term must equal the schoolbook's. */
static void check_schoolbook(const tmgo_tm_space *space, const dense_sample *a, const dense_sample *b,
                             const dense_sample *out)
{
    double expected[DENSE_MOST_TERMS] = {0};
    for (int i = 0; i < space->terms; i++) {
        for (int k = 0; k < space->degree_start[space->order - space->degree[i] + 1]; k++) {
            int j = space->graded[k], exponents[DENSE_MOST_VARIABLES];
            for (int variable = 0; variable < space->variables; variable++)
                exponents[variable] =
                    tmgo_space_exponents(space, i)[variable] + tmgo_space_exponents(space, j)[variable];
            expected[tmgo_space_find(space, exponents)] += a->coefficients[i] * b->coefficients[j];
        }
    }
    for (int term = 0; term < space->terms; term++)
        assert_true(out->coefficients[term] == expected[term]);
}

static void check_blocks(const int *shape, tmgo_kernel kernel, tmgo_kernel single_kernel, tmgo_random *random)
{
    static dense_batch batch;
    tmgo_tm_space *space = new_space(shape, single_kernel);
    dense_lane *lane = &batch.lanes[tmgo_kernel_lanes(kernel) - 1];
    batch = (dense_batch){.space = space, .outer_space = space};
    for (int term = 0; term < space->terms; term++) {
        lane->a.coefficients[term] = 1 + tmgo_random_below(random, 999);
        lane->b.coefficients[term] = 1 + tmgo_random_below(random, 999);
    }
    for (int form = 0; form < 4; form++) {
        batch.operation = form < 3 ? DENSE_MUL : (dense_operation)TMGO_FN_SQR;
        batch.overwritten = form < 3 ? form : 1;
        assert_true(TMGO_FOR_KERNEL(kernel, dense_batch_kernel)->run(&batch));
        check_schoolbook(space, &lane->a, form < 3 ? &lane->b : &lane->a, &lane->out);
        /* At the corner where every term is positive, all that was swept counts in full. */
        double a = 0, b = 0, kept = 0;
        for (int term = 0; term < space->terms; term++) {
            a += lane->a.coefficients[term];
            b += (form < 3 ? lane->b : lane->a).coefficients[term];
            kept += lane->out.coefficients[term];
        }
        assert_true(lane->out.remainder.hi >= a * b - kept && lane->out.remainder.hi < a * b - kept + 1);
    }
    tmgo_tm_space_free(space);
}

static void every_size_of_block_multiplies_exactly(void **state)
{
    (void)state;
    static const int LARGE_SHAPES[][2] = {{1, 40}, {2, 13}, {2, 25}, {3, 5}, {3, 11}, {4, 7}, {6, 5}};
    tmgo_random random = test_random();
    for (tmgo_kernel kernel = 0; kernel < TMGO_KERNEL_COUNT; kernel++) {
        for (size_t k = 0; tmgo_kernel_available(kernel) && k < sizeof LARGE_SHAPES / sizeof *LARGE_SHAPES; k++) {
            check_blocks(LARGE_SHAPES[k], kernel, kernel, &random);
            check_blocks(LARGE_SHAPES[k], TMGO_KERNEL_PORTABLE, kernel, &random);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_size_of_block_multiplies_exactly),
        cmocka_unit_test(narrow_boxes_give_tight_enclosures),
        cmocka_unit_test(rounding_errors_are_enclosed),
        cmocka_unit_test(wide_boxes_are_enclosed),
        cmocka_unit_test(extreme_sizes_are_enclosed),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failures;
}
