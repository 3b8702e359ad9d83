/* The Taylor model of an objective. tests/tm checks each operation; this checks how they are put together. */
#include <math.h>
#include <string.h>
#include <tmgo/expand.h>

#include "model/expand.h"
#include "model/model.h"
#include "tests/support/test.h"

typedef struct expansion {
    tmgo_model *model;
    tmgo_tm_space *space;
    tmgo_tm *result;
    tmgo_error *error;
    tmgo_status status;
} expansion;

static expansion expand(const char *text, const char *x, const char *y, int order)
{
    expansion e = {0};
    int count = y ? 2 : x ? 1 : 0;
    assert_int_equal(tmgo_model_read_expression(&e.model, text, (const char *[]){x, y}, count, NULL), TMGO_OK);
    assert_int_equal(tmgo_tm_space_new(&e.space, count, order, NULL), TMGO_OK);
    e.status = tmgo_model_expand(&e.result, e.model, e.space, &e.error);
    return e;
}

static void release(expansion e)
{
    tmgo_error_free(e.error);
    tmgo_tm_free(e.result);
    tmgo_tm_space_free(e.space);
    tmgo_model_free(e.model);
}

static void objectives_take_their_values(void **state)
{
    (void)state;
    const double x = 0.5, y = 2;
    const struct {
        const char *text;
        double value;
    } cases[] = {{"y", y},
                 {"7/4", 1.75},
                 {"3 - x/5 + 2/y - (y - 0.1)*4", 3 - x / 5 + 2 / y - (y - 0.1) * 4},
                 {"-(x*y)^3 + y^-2 + y^0.3 + 2^x + y^x", -1 + 0.25 + pow(y, 0.3) + 2 * sqrt(2)},
                 {"atan2(x, -y) + atan2(1, y) + min(x, 1) + max(x, y)", atan2(x, -y) + atan2(1, y) + x + y},
                 {"sin(x + y)*exp(sin(x + y)) - cos(x)*sin(x + y)", sin(2.5) * (exp(sin(2.5)) - cos(x))}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        expansion e = expand(cases[k].text, "x=0.49:0.53", "y=1.97:2.01", 9);
        tmgo_interval value;
        assert_int_equal(e.status, TMGO_OK);
        assert_true(tmgo_tm_is_defined(e.result));
        assert_int_equal(tmgo_tm_evaluate(&value, e.result, (tmgo_interval[]){{x, x}, {y, y}}, NULL), TMGO_OK);
        if (!(fabs(value.lo - cases[k].value) < 1e-11 && fabs(value.hi - cases[k].value) < 1e-11))
            fail_msg("%s: [%.17g, %.17g]", cases[k].text, value.lo, value.hi);
        release(e);
    }
}

static void an_objective_that_may_be_undefined_says_so(void **state)
{
    (void)state;
    const char *texts[] = {"sqrt(x)", "1 + 1/x", "0*ln(x)", "ln(x - 5)", "x^1.5", "atan2(x, x)", "tan(x)", "x^-2"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        expansion e = expand(texts[k], "x=-1:2", NULL, 3);
        assert_int_equal(e.status, TMGO_OK);
        assert_false(tmgo_tm_is_defined(e.result));
        release(e);
    }
}

static void a_model_needs_bounds_but_no_variables(void **state)
{
    (void)state;
    expansion e = expand("x + free", "x=0:1", "free", 2);
    assert_int_equal(e.status, TMGO_BAD_INPUT);
    assert_null(e.result);
    assert_non_null(strstr(tmgo_error_message(e.error), "variable free is unbounded"));
    release(e);
    e = expand("3/2", NULL, NULL, 4);
    assert_true(e.status == TMGO_OK && tmgo_tm_term(NULL, e.result, 0) == 1.5);
    release(e);
    assert_int_equal(tmgo_model_expand(&e.result, NULL, NULL, NULL), TMGO_NO_MEMORY);
}

/* (x, y) -> (y, x + y), in place, with a constant as a third root. */
static void a_map_can_be_iterated_in_place(void **state)
{
    (void)state;
    expansion e = expand("x + y", "x=0:1", "y=0:1", 1);
    tmgo_arena arena = {0};
    int roots[] = {tmgo_graph_variable(&e.model->graph, 1), e.model->objective, TMGO_NODE_ONE};
    vdense_expander *expander = vdense_expander_new(&arena, &e.model->graph, roots, 3, e.space);
    vdense *values = vdense_new(&arena, e.space, 3);
    assert_false(arena.failed);
    vdense_axis unit = vdense_axis_of(vi_constant(-1, 1));
    for (int i = 0; i < 2; i++)
        vdense_set_variable(&values[i], i, &unit);
    for (int turn = 0; turn < 10; turn++)
        vdense_expand(values, expander, values);
    assert_true(values[0].coefficients[tmgo_space_raise(e.space, 0, 0)] == 34);
    assert_true(values[1].coefficients[tmgo_space_raise(e.space, 0, 1)] == 89 && values[2].coefficients[0] == 1);
    tmgo_arena_clear(&arena);
    release(e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(objectives_take_their_values),
        cmocka_unit_test(an_objective_that_may_be_undefined_says_so),
        cmocka_unit_test(a_model_needs_bounds_but_no_variables),
        cmocka_unit_test(a_map_can_be_iterated_in_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
