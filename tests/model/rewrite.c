/* Each rewriting against the original expression, in MPFR intervals at random points. */
#include <math.h>

#include "model/model.h"
#include "model/precise.h"
#include "model/rewrite.h"
#include "tests/support/test.h"

enum { VARIABLES = 3, POOL = 14, PRECISION = 300 };

typedef struct value {
    tmgo_interval range;
    tmgo_regularity regularity;
} value;

static value value_on(const tmgo_graph *graph, int node, const tmgo_interval *box)
{
    value v;
    assert_true(tmgo_precise_range(&v.range, &v.regularity, graph, node, box, PRECISION));
    return v;
}

/* Half of the coordinates are small multiples of a half, which hit the edges of domains. */
static void draw_point(tmgo_interval *point, tmgo_random *random, const tmgo_interval *box, int count)
{
    for (int i = 0; i < count; i++) {
        double t = tmgo_random_below(random, 2) ? tmgo_random_below(random, 9) / 8.0 : tmgo_random_unit(random);
        point[i].lo = point[i].hi = fmin(box[i].lo + t * (box[i].hi - box[i].lo), box[i].hi);
    }
}

static int random_operation(tmgo_graph *graph, tmgo_random *random, int a, int b)
{
    static const tmgo_function functions[] = {TMGO_FN_LN, TMGO_FN_ABS, TMGO_FN_SQRT, TMGO_FN_RECIP, TMGO_FN_EXP};
    int weight = tmgo_graph_ratio(graph, tmgo_random_below(random, 9) - 4, 1 + tmgo_random_below(random, 3));
    switch (tmgo_random_below(random, 13)) {
    case 0:
        return tmgo_graph_add(graph, a, b);
    case 1:
        return tmgo_graph_sub(graph, a, b);
    case 2:
        return tmgo_graph_add(graph, a, tmgo_graph_mul(graph, weight, tmgo_graph_pown(graph, b, 2)));
    case 3:
        return tmgo_graph_div(graph, a, b);
    case 4:
        return tmgo_graph_mul(graph, weight, a);
    case 5:
        return tmgo_graph_pown(graph, a, tmgo_random_below(random, 8) - 3);
    case 6:
        return tmgo_graph_function(graph, functions[tmgo_random_below(random, 5)], a);
    case 7:
        return tmgo_graph_pow(graph, a, tmgo_graph_ratio(graph, 2 * tmgo_random_below(random, 2) - 1, 2));
    case 8:
        return tmgo_graph_neg(graph, a);
    case 9:
        return tmgo_graph_mul(graph, a, tmgo_graph_function(graph, TMGO_FN_LN, tmgo_graph_mul(graph, weight, a)));
    case 10:
        return tmgo_graph_add(graph, tmgo_graph_add(graph, tmgo_graph_pown(graph, a, 4), tmgo_graph_pown(graph, b, 4)),
                              tmgo_graph_mul(graph, weight, tmgo_graph_mul(graph, a, b)));
    default:
        return tmgo_graph_mul(graph, a, b);
    }
}

static int random_expression(tmgo_graph *graph, tmgo_random *random)
{
    int pool[POOL], count = VARIABLES + 2 + tmgo_random_below(random, POOL - VARIABLES - 1);
    for (int i = 0; i < count; i++) {
        pool[i] = tmgo_graph_variable(graph, i % VARIABLES);
        if (i >= VARIABLES) {
            int recent = pool[i - 1 - tmgo_random_below(random, 2)], any = pool[tmgo_random_below(random, i)];
            pool[i] = random_operation(graph, random, recent, any);
        }
    }
    return pool[count - 1];
}

static void check_exact(int (*rewrite)(tmgo_graph *, int, tmgo_walk *))
{
    static const tmgo_interval box[VARIABLES] = {{-2, 2}, {-2, 2}, {0, 4}};
    tmgo_random random = test_random();
    int changed = 0, rounds = test_rounds(1500);
    for (int round = 0; round < rounds; round++) {
        tmgo_graph graph;
        assert_true(tmgo_graph_init(&graph));
        int before = random_expression(&graph, &random), after = rewrite(&graph, before, NULL);
        assert_int_equal(graph.status, TMGO_OK);
        changed += after != before;
        for (int k = 0; k < 6 && after != before; k++) {
            tmgo_interval point[VARIABLES];
            draw_point(point, &random, box, VARIABLES);
            value a = value_on(&graph, before, point), b = value_on(&graph, after, point);
            assert_false(a.regularity == TMGO_NOWHERE_DEFINED && b.regularity >= TMGO_DEFINED);
            assert_false(b.regularity == TMGO_NOWHERE_DEFINED && a.regularity >= TMGO_DEFINED);
            if (a.regularity >= TMGO_DEFINED)
                assert_true(a.range.lo <= b.range.hi && b.range.lo <= a.range.hi);
        }
        tmgo_graph_clear(&graph);
    }
    assert_true(changed > rounds / 10);
}

static void simplify_keeps_value_and_domain(void **state)
{
    (void)state;
    check_exact(tmgo_rewrite_simplify);
}

static void horner_keeps_value_and_domain(void **state)
{
    (void)state;
    check_exact(tmgo_rewrite_horner);
}

static tmgo_model *parse(const char *expression)
{
    static const char *const variables[] = {"x", "y", "z"};
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_expression(&model, expression, variables, VARIABLES, NULL), TMGO_OK);
    return model;
}

static void check_lower_bound(int (*rewrite)(tmgo_graph *, int, tmgo_walk *), const char *expression, tmgo_interval x,
                              tmgo_interval y, double bound)
{
    tmgo_model *model = parse(expression);
    tmgo_interval box[VARIABLES] = {x, y, {0, 0}};
    assert_true(value_on(&model->graph, model->objective, box).range.lo < bound);
    assert_true(value_on(&model->graph, rewrite(&model->graph, model->objective, NULL), box).range.lo >= bound);
    tmgo_model_free(model);
}

static void rewritten_forms_have_sharper_bounds(void **state)
{
    (void)state;
    tmgo_interval unit = {-1, 1}, positive = {0, 2}, far = {10, INFINITY}, line = {-INFINITY, INFINITY};
    check_lower_bound(tmgo_rewrite_simplify, "3*x*y*ln(x)", positive, (tmgo_interval){1, 1}, -1.11);
    check_lower_bound(tmgo_rewrite_simplify, "x*ln(x/2)", positive, unit, -0.74);
    check_lower_bound(tmgo_rewrite_simplify, "x*y*2*x*y", unit, unit, 0);
    check_lower_bound(tmgo_rewrite_simplify, "1/x^6 + y^2 - 2*(1/x)^3", positive, unit, -1);
    check_lower_bound(tmgo_rewrite_horner, "x^4 - 4*x^3 + 4*x^2 - 5", far, unit, 6000);
    check_lower_bound(tmgo_rewrite_horner, "12*x^2 - 6.3*x^4 + x^6 - 6*x*y + 6*y^2", far, line, 9e5);
    check_lower_bound(tmgo_rewrite_horner, "12*x^2 - 6.3*x^4 + x^6 - 6*x*y + 6*y^2", unit, far, 500);
    check_lower_bound(tmgo_rewrite_horner, "(4 - 2.1*x^2 + x^4/3)*x^2 - x*y + (4*y^2 - 4)*y^2", far, far, 3e5);
}

/* The result holds the true value at each point, and is no wider there than a hundredth of the tolerance. */
static void check_cancelled(tmgo_graph *graph, int before, const tmgo_interval *box, int count, double tolerance)
{
    tmgo_random random = {(uint64_t)graph->count};
    int after = tmgo_rewrite_cancel(graph, before, box, count, tolerance, 0, INFINITY, NULL);
    assert_int_equal(graph->status, TMGO_OK);
    assert_int_not_equal(after, before);
    for (int k = 0; k < 8; k++) {
        tmgo_interval point[6];
        draw_point(point, &random, box, count);
        value a = value_on(graph, before, point), b = value_on(graph, after, point);
        assert_int_equal(a.regularity >= TMGO_DEFINED, b.regularity >= TMGO_DEFINED);
        if (a.regularity < TMGO_DEFINED)
            continue;
        assert_true(b.range.lo <= a.range.lo && a.range.hi <= b.range.hi);
        assert_true(b.range.hi - b.range.lo <= 0.011 * tolerance + 1e-14 * fabs(a.range.lo));
    }
}

static void cancel_encloses_known_identities(void **state)
{
    (void)state;
    static const char *const expressions[] = {
        "sin(x) - x + x^3/6",
        "cos(x + y) - 1 + (x + y)^2/2",
        "exp(0.3 + x)*exp(y - x) - exp(0.3 + y) + 1e-9*x*y",
        "cosh(1 + x)^2 - sinh(1 + x)^2 - 1 + 1e-12*x",
        "ln(3 + x) - ln(3) - x/3",
        "sqrt(2 + x*y + x) - sqrt(2 + x)*(1 + x*y/4)",
        "1/(1 - x) - (1 + y)/(1 + y - x)",
        "(2 + x)^-3 - 1/8 + 3*x/16",
        "tan(0.4 + x)*cos(0.4 + x) - sin(0.4 + x) + 1e-12*x",
        "atanh(tanh(0.2 + x)) - x - 0.2",
        "sin(asin(0.3 + x)) - cos(acos(0.3 + x)) + 1e-12*x",
        "tan(atan(0.5 + x)) - sinh(asinh(0.5 + x)) + 1e-12*x",
        "(x*cos(z) + y*sin(z))^2 + (y*cos(z) - x*sin(z))^2 - x^2 - y^2 + 1e-9*x^2*cos(z)^3*sin(z)^2",
        "(sqrt((2 + x)^2 + y^9) - sqrt(4 + 4*x + x^2))*1e6",
        "(sqrt((2 + x)^2 - 4*x - x^2 + y^3) - 2)*1e3",
        "(2 + x)^1.7*(2 + x)^-0.7 - abs(-2 - x) + 1e-12*x",
        "(1 + x)*(ln(z + 1) + 1) - x*ln(z + 1) - ln(z + 1) - 1 - x + y^5",
        "exp(1e6*((1 + x)^3 - 1 - 3*x - 3*x^2))",
    };
    static const tmgo_interval box[VARIABLES] = {{-0.01, 0.01}, {0.001, 0.003}, {0, 8}};
    for (size_t i = 0; i < sizeof expressions / sizeof *expressions; i++) {
        for (int digits = 10; digits <= 18; digits += 4) {
            tmgo_model *model = parse(expressions[i]);
            check_cancelled(&model->graph, model->objective, box, VARIABLES, pow(10, -digits));
            tmgo_model_free(model);
        }
    }
}

static void an_atom_that_cancels_still_restricts_the_domain(void **state)
{
    (void)state;
    static const tmgo_interval box[VARIABLES] = {{1, 2}, {0, 1}, {-1, 7}};
    tmgo_model *model = parse("(x + sqrt(z))*(x - sqrt(z)) + sqrt(z)^2 - x^2 + 1e-9*y");
    check_cancelled(&model->graph, model->objective, box, VARIABLES, 1e-12);
    int after = tmgo_rewrite_cancel(&model->graph, model->objective, box, VARIABLES, 1e-12, 0, INFINITY, NULL);
    tmgo_interval outside[VARIABLES] = {{1, 1}, {1, 1}, {-1, -1}};
    assert_int_equal(value_on(&model->graph, after, outside).regularity, TMGO_NOWHERE_DEFINED);
    tmgo_model_free(model);
}

static int random_polynomial(tmgo_graph *graph, tmgo_random *random, const int *atoms, int depth)
{
    int weight = tmgo_graph_ratio(graph, 1 + tmgo_random_below(random, 20), 7);
    if (depth == 0)
        return tmgo_graph_mul(graph, weight, atoms[tmgo_random_below(random, 4)]);
    int a = random_polynomial(graph, random, atoms, depth - 1), b = random_polynomial(graph, random, atoms, depth - 1);
    return depth % 2 ? tmgo_graph_sub(graph, a, b) : tmgo_graph_mul(graph, tmgo_graph_add(graph, weight, a), b);
}

/* p(x + e y, y, z) - p(x, y, z) for a tiny e, at every scale of the variables. */
static void cancel_encloses_random_differences(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    for (int round = test_rounds(40); round > 0; round--) {
        tmgo_graph graph;
        assert_true(tmgo_graph_init(&graph));
        double scale = ldexp(1, tmgo_random_below(&random, 25) - 20);
        tmgo_interval box[VARIABLES] = {{-scale, scale}, {0.5 * scale, 1.5 * scale}, {0, 6.3}};
        int x = tmgo_graph_variable(&graph, 0), y = tmgo_graph_variable(&graph, 1), z = tmgo_graph_variable(&graph, 2);
        int atoms[4] = {x, y, tmgo_graph_mul(&graph, y, tmgo_graph_function(&graph, TMGO_FN_COS, z)),
                        tmgo_graph_mul(&graph, y, tmgo_graph_function(&graph, TMGO_FN_SIN, z))};
        int p = tmgo_graph_add(&graph, x, random_polynomial(&graph, &random, atoms, 4)), moved;
        int substitutes[VARIABLES] = {
            tmgo_graph_add(&graph, x, tmgo_graph_mul(&graph, tmgo_graph_ratio(&graph, 1, 3000000000), y)), y, z};
        tmgo_graph_copy(&graph, &moved, &graph, &p, 1, substitutes, NULL);
        tmgo_interval size = value_on(&graph, p, box).range;
        double tolerance = (size.hi - size.lo) * (round % 2 ? 1e-12 : 1e-19);
        check_cancelled(&graph, tmgo_graph_sub(&graph, moved, p), box, VARIABLES, tolerance);
        tmgo_graph_clear(&graph);
    }
}

/* Every monomial up to the degree, by Horner's rule in the variables from `first` on. */
static int dense_polynomial(tmgo_graph *graph, tmgo_random *random, const int *x, int first, int degree)
{
    int sum = tmgo_graph_number(graph, tmgo_random_unit(random) - 0.5);
    for (int i = first; i < VARIABLES && degree > 0; i++)
        sum =
            tmgo_graph_add(graph, sum, tmgo_graph_mul(graph, x[i], dense_polynomial(graph, random, x, i, degree - 1)));
    return sum;
}

/* Large enough for products in plain doubles and for a trial pass. */
static void cancel_encloses_a_composition(void **state)
{
    (void)state;
    static const tmgo_interval box[VARIABLES] = {{-0.1, 0.1}, {0.1, 0.3}, {-0.2, -0.1}};
    tmgo_random random = test_random();
    tmgo_graph graph;
    assert_true(tmgo_graph_init(&graph));
    int x[VARIABLES], inner[VARIABLES], moved;
    for (int i = 0; i < VARIABLES; i++)
        x[i] = tmgo_graph_variable(&graph, i);
    for (int i = 0; i < VARIABLES; i++)
        inner[i] = tmgo_graph_mul(&graph, x[i], dense_polynomial(&graph, &random, x, 0, 4));
    int outer = dense_polynomial(&graph, &random, inner, 0, 10);
    x[0] = tmgo_graph_add(&graph, x[0], tmgo_graph_ratio(&graph, 1, 3000000000));
    tmgo_graph_copy(&graph, &moved, &graph, &outer, 1, x, NULL);
    int difference = tmgo_graph_sub(&graph, moved, outer);
    check_cancelled(&graph, difference, box, VARIABLES, 1e-13);
    check_cancelled(&graph, difference, box, VARIABLES, 1e-22);
    assert_int_equal(tmgo_rewrite_cancel(&graph, difference, box, VARIABLES, 1e-22, 0, 0, NULL), difference);
    tmgo_graph_clear(&graph);
}

static void cancel_leaves_ordinary_problems_alone(void **state)
{
    (void)state;
    static const char *const expressions[] = {"100*(y - x^2)^2 + (1 - x)^2", "x^2 - 2*x*y + y^2 + sin(z)",
                                              "sqrt((x + 1)^2 - x^2 - 2*x - 1)"};
    static const tmgo_interval box[VARIABLES] = {{-2, 2}, {-2, 2}, {0, 1}};
    for (size_t i = 0; i < sizeof expressions / sizeof *expressions; i++) {
        tmgo_model *model = parse(expressions[i]);
        assert_int_equal(
            tmgo_rewrite_cancel(&model->graph, model->objective, box, VARIABLES, 1e-6, 1e-6, INFINITY, NULL),
            model->objective);
        tmgo_model_free(model);
    }
}

static void cancel_encloses_a_normal_form_defect(void **state)
{
    (void)state;
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_file(&model, test_shared_path("problems/records/defect6.bch").text, NULL),
                     TMGO_OK);
    tmgo_interval box[6];
    for (int i = 0; i < 6; i++)
        box[i] = model->variables[i].outward;
    check_cancelled(&model->graph, model->objective, box, 6, 1e-3);
    tmgo_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simplify_keeps_value_and_domain),
        cmocka_unit_test(horner_keeps_value_and_domain),
        cmocka_unit_test(rewritten_forms_have_sharper_bounds),
        cmocka_unit_test(cancel_encloses_known_identities),
        cmocka_unit_test(an_atom_that_cancels_still_restricts_the_domain),
        cmocka_unit_test(cancel_encloses_random_differences),
        cmocka_unit_test(cancel_encloses_a_composition),
        cmocka_unit_test(cancel_leaves_ordinary_problems_alone),
        cmocka_unit_test(cancel_encloses_a_normal_form_defect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
