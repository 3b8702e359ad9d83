/* What programs promise besides containment: sharpness, sparsity, small scratch and clean refusals. */
#include "tests/tm/sparse.h"

typedef struct fixture {
    tmgo_tm_program *program;
    tmgo_arena arena;
    vec *scratch;
    int x, y;
} fixture;

static fixture begin(int variable_count, int order)
{
    fixture f = {.program = tmgo_tm_program_new(variable_count, order, INFINITY)};
    f.x = tmgo_tm_program_variable(f.program, 0, -1);
    f.y = tmgo_tm_program_variable(f.program, 1, -1);
    return f;
}

static int combine(fixture *f, double a_weight, int a, double b_weight, int b, double constant)
{
    tmgo_interval weights[] = {{a_weight, a_weight}, {b_weight, b_weight}};
    return tmgo_tm_program_sum(f->program, 2, (int[]){a, b}, weights, (tmgo_interval){constant, constant}, -1);
}

static int apply(fixture *f, tmgo_function function, int a)
{
    return tmgo_tm_program_function(f->program, function, a, -1);
}

static void finish(fixture *f, int result)
{
    assert_int_equal(tmgo_tm_program_output(f->program, result), 0);
    assert_int_equal(tmgo_tm_program_finish(f->program), TMGO_TM_PROGRAM_OK);
    f->scratch = poisoned_vectors(&f->arena, tmgo_tm_program_scratch_size(f->program));
}

static vtm run_on(fixture *f, double x_lo, double x_hi, double y_lo, double y_hi)
{
    vtm_run(f->program, (vinterval[]){vi_constant(x_lo, x_hi), vi_constant(y_lo, y_hi)}, NULL, f->scratch);
    return vtm_output(f->program, 0, f->scratch);
}

static void end(fixture *f)
{
    tmgo_tm_program_free(f->program);
    tmgo_arena_clear(&f->arena);
}

static void check_order(fixture *f, int result, int order)
{
    finish(f, result);
    double radius = ldexp(1, -4 - 20 / (order + 1));
    vec wide = vi_width_up(run_on(f, 0.6 - radius, 0.6 + radius, 0.7 - radius, 0.7 + radius).remainder);
    radius /= 2;
    vec narrow = vi_width_up(run_on(f, 0.6 - radius, 0.6 + radius, 0.7 - radius, 0.7 + radius).remainder);
    ASSERT_BETWEEN(wide / narrow, ldexp(0.85, order + 1), ldexp(1.2, order + 2)); /* a term may vanish */
    end(f);
}

static void remainders_shrink_as_the_next_power_of_the_width(void **state)
{
    (void)state;
    for (int order = 1; order <= 4; order++) {
        for (tmgo_function function = TMGO_FN_RECIP; function <= TMGO_FN_ATANH; function++) {
            double offset = function == TMGO_FN_ACOSH ? 1 : 0;
            fixture f = begin(2, order);
            check_order(&f, apply(&f, function, combine(&f, 2, f.x, -1, f.y, offset)), order);
            f = begin(2, order);
            int product = tmgo_tm_program_mul(f.program, f.x, f.y, -1);
            check_order(&f, apply(&f, function, combine(&f, 2, product, -0.5, f.x, offset)), order);
        }
        fixture f = begin(2, order);
        check_order(&f, tmgo_tm_program_atan2(f.program, f.y, combine(&f, -1, f.x, 0, f.y, 0), -1), order);
        f = begin(2, order);
        check_order(&f, tmgo_tm_program_pow(f.program, f.x, (tmgo_interval){-2.5, -2.5}, -1), order);
    }
}

static void polynomials_cancel_to_rounding(void **state)
{
    (void)state;
    fixture f = begin(2, 6);
    int base = combine(&f, 1, tmgo_tm_program_mul(f.program, f.x, f.y, -1), 1, f.x, -1);
    int cube = tmgo_tm_program_mul(f.program, apply(&f, TMGO_FN_SQR, base), base, -1);
    finish(&f, combine(&f, 1, cube, -1, tmgo_tm_program_pown(f.program, base, 3, -1), 0));
    vtm model = run_on(&f, -1, 1.1, 0.3, 1);
    vinterval range = vtm_range(&model);
    ASSERT_HUGS(range, 0, 0, 1e-12);
    end(&f);
}

static void even_powers_have_one_signed_remainders(void **state)
{
    (void)state;
    for (int power = 2; power <= 6; power += 2) {
        fixture f = begin(2, power - 1);
        finish(&f, tmgo_tm_program_pown(f.program, f.x, power, -1));
        ASSERT_HUGS(run_on(&f, 1, 3, 0, 0).remainder, 0, 1, 1e-11);
        end(&f);
    }
}

static void a_lane_that_is_not_smooth_takes_the_range(void **state)
{
    (void)state;
    fixture f = begin(2, 3);
    finish(&f, apply(&f, TMGO_FN_SQRT, f.x));
    vinterval box[] = {vi_put(vi_constant(3, 5), 0, (tmgo_interval){-1, 4}), vi_entire()};
    vtm_run(f.program, box, NULL, f.scratch);
    vtm model = vtm_output(f.program, 0, f.scratch);
    tmgo_interval range = vi_get(vtm_range(&model), 0);
    assert_true(range.lo == 0 && range.hi == 2 && v_get(model.coefficients[1], 0) == 0);
    for (int lane = 1; lane < LANES; lane++)
        assert_true(fabs(v_get(model.coefficients[1], lane) - 0.25) < 1e-15);
    end(&f);
}

static void a_remainder_wider_than_the_range_gives_way(void **state)
{
    (void)state;
    fixture f = begin(2, 4);
    finish(&f, apply(&f, TMGO_FN_SIN, f.x));
    ASSERT_HUGS(run_on(&f, -50, 60, 0, 0).remainder, -1, 1, 0);
    end(&f);
}

/* x^y is built as exp(y ln x), and is 0 at x = 0, where the logarithm is not defined. */
static void a_power_by_logarithms_keeps_its_zero(void **state)
{
    (void)state;
    fixture f = begin(2, 3);
    finish(&f, apply(&f, TMGO_FN_EXP, tmgo_tm_program_mul(f.program, f.y, apply(&f, TMGO_FN_LN, f.x), -1)));
    for (int top = 0; top < 3; top++) {
        vtm model = run_on(&f, 0, top, 1, 2);
        ASSERT_BETWEEN(vtm_range(&model).lo, -1e-14, 0);
    }
    end(&f);
}

/* Given that x^2 + 100 x <= 0.1 on [0, 1], the model of order 1 is wider than the range, and still confines x. */
static void a_narrowed_range_spares_a_good_model(void **state)
{
    (void)state;
    fixture f = begin(2, 1);
    int terms[] = {apply(&f, TMGO_FN_SQR, f.x), f.x};
    finish(&f,
           tmgo_tm_program_sum(f.program, 2, terms, (tmgo_interval[]){{1, 1}, {100, 100}}, (tmgo_interval){0, 0}, 0));
    vtm_run(f.program, (vinterval[]){vi_constant(0, 1), vi_entire()}, (vinterval[]){vi_constant(0, 0.1)}, f.scratch);
    ASSERT_BETWEEN(vtm_output(f.program, 0, f.scratch).coefficients[1], 50.5, 50.5);
    end(&f);
}

static void kinks_keep_their_slope(void **state)
{
    (void)state;
    fixture f = begin(2, 2);
    finish(&f, combine(&f, 1, apply(&f, TMGO_FN_ABS, f.x), -1, tmgo_tm_program_max(f.program, f.x, f.y, -1), 0));
    vtm model = run_on(&f, 1, 3, -INFINITY, 0);
    vinterval range = vtm_range(&model);
    ASSERT_HUGS(range, 0, 0, 1e-14);
    model = run_on(&f, -1, 3, -5, -5);
    range = vtm_range(&model);
    ASSERT_HUGS(range, -1.5, 2, 1e-14);
    end(&f);
}

static void an_unbounded_variable_spares_the_others(void **state)
{
    (void)state;
    fixture f = begin(2, 2);
    finish(&f, combine(&f, 1, f.x, 1, apply(&f, TMGO_FN_SQR, f.y), 0));
    vtm model = run_on(&f, 0, 4, -INFINITY, INFINITY);
    vtm_bounder bounder = start_bounder(&f.arena, &model, v_set(1));
    vinterval box[] = {vi_constant(0, 4), vi_entire()};
    vtm_ldb(&bounder);
    vtm_bounder_results(box, NULL, &bounder, vtm_run_frame(f.program, f.scratch));
    ASSERT_HUGS(box[0], 0, 1, 1e-13);
    ASSERT_HUGS(box[1], -INFINITY, INFINITY, 0);
    end(&f);
}

/* The sum of sin(x_i - x_(i+1)), or with `coupled` the sine of the sum of the variables. */
static int add_waves(fixture *f, int count, bool coupled)
{
    int terms[100];
    tmgo_interval ones[100];
    for (int i = 0; i < count; i++) {
        ones[i] = (tmgo_interval){1, 1};
        terms[i] = tmgo_tm_program_variable(f->program, i, -1);
    }
    for (int i = 0; !coupled && i + 1 < count; i++)
        terms[i] = apply(f, TMGO_FN_SIN, combine(f, 1, terms[i], -1, terms[i + 1], 0));
    int sum = tmgo_tm_program_sum(f->program, count, terms, ones, ones[0], -1);
    return coupled ? apply(f, TMGO_FN_SIN, sum) : sum;
}

static void a_chain_of_pairs_stays_sparse(void **state)
{
    (void)state;
    fixture f = begin(100, 4);
    finish(&f, add_waves(&f, 100, false));
    const tmgo_tm_support *support = tmgo_tm_program_support(f.program, 0);
    assert_int_equal(support->count, 1 + 100 * 4 + 99 * 6);
    assert_int_equal(support->cross_count, 99);
    assert_in_range(tmgo_tm_program_scratch_size(f.program), 1000, 1400);
    end(&f);
}

static void deep_expressions_need_no_stack(void **state)
{
    (void)state;
    fixture f = begin(2, 2);
    int sum = f.x;
    for (int i = 0; i < 50000; i++)
        sum = combine(&f, 1, sum, 1, f.y, 0);
    finish(&f, sum);
    assert_in_range(tmgo_tm_program_scratch_size(f.program), 1, 100);
    ASSERT_BETWEEN(run_on(&f, 0, 2, 0, 2).coefficients[2], 50000, 50000);
    end(&f);
}

static void check_refusal(fixture *f, int result, tmgo_tm_program_status status)
{
    assert_int_equal(result, -1);
    assert_int_equal(tmgo_tm_program_output(f->program, apply(f, TMGO_FN_EXP, result)), -1);
    assert_int_equal(tmgo_tm_program_finish(f->program), status);
    end(f);
}

static void costly_and_invalid_programs_are_refused(void **state)
{
    (void)state;
    fixture f = {.program = tmgo_tm_program_new(100, 4, 1e6)};
    check_refusal(&f, add_waves(&f, 100, true), TMGO_TM_PROGRAM_TOO_COSTLY);
    f = begin(100, TMGO_TM_PROGRAM_MAX_ORDER);
    check_refusal(&f, add_waves(&f, 100, true), TMGO_TM_PROGRAM_TOO_COSTLY);
    f = begin(2, 0);
    check_refusal(&f, f.x, TMGO_TM_PROGRAM_INVALID);
    f = begin(1, 2);
    check_refusal(&f, f.y, TMGO_TM_PROGRAM_INVALID);
    f = begin(2, 2);
    check_refusal(&f, tmgo_tm_program_atan2(f.program, f.x, 7, -1), TMGO_TM_PROGRAM_INVALID);
    f = begin(2, 2);
    check_refusal(&f, combine(&f, NAN, f.x, 1, f.y, 0), TMGO_TM_PROGRAM_INVALID);
    f = begin(2, 2);
    finish(&f, f.x);
    check_refusal(&f, apply(&f, TMGO_FN_ABS, f.x), TMGO_TM_PROGRAM_INVALID);
}

static void exponent_tables_must_be_closed(void **state)
{
    (void)state;
    tmgo_arena arena = {0};
    int place[5];
    const tmgo_tm_support *support = tmgo_tm_support_from_exponents(&arena, place, 2, 3, (int[]){0, 2, 0, 0, 0, 1});
    assert_true(support && support->variable_count == 1 && support->variables[0] == 1);
    assert_true(place[0] == 2 && place[1] == 0 && place[2] == 1);
    assert_null(tmgo_tm_support_from_exponents(&arena, place, 1, 2, (int[]){0, 2}));
    assert_null(tmgo_tm_support_from_exponents(&arena, place, 1, 3, (int[]){0, 1, 1}));
    assert_null(tmgo_tm_support_from_exponents(&arena, place, 2, 5, (int[]){0, 0, 1, 0, 0, 1, 2, 0, 2, 1}));
    tmgo_arena_clear(&arena);
}

static int run(void)
{
    const struct CMUnitTest programs[] = {
        cmocka_unit_test(remainders_shrink_as_the_next_power_of_the_width),
        cmocka_unit_test(polynomials_cancel_to_rounding),
        cmocka_unit_test(even_powers_have_one_signed_remainders),
        cmocka_unit_test(a_lane_that_is_not_smooth_takes_the_range),
        cmocka_unit_test(a_remainder_wider_than_the_range_gives_way),
        cmocka_unit_test(a_power_by_logarithms_keeps_its_zero),
        cmocka_unit_test(a_narrowed_range_spares_a_good_model),
        cmocka_unit_test(kinks_keep_their_slope),
        cmocka_unit_test(an_unbounded_variable_spares_the_others),
        cmocka_unit_test(a_chain_of_pairs_stays_sparse),
        cmocka_unit_test(deep_expressions_need_no_stack),
        cmocka_unit_test(costly_and_invalid_programs_are_refused),
        cmocka_unit_test(exponent_tables_must_be_closed),
    };
    return cmocka_run_group_tests(programs, NULL, NULL);
}

const test_suite TMGO_THIS_KERNEL(program_suite) = {run};
