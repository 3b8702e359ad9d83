/* What a Minibex model means, as docs/language.md tells it. */
#include "tests/model/suite.h"

#include <glob.h>
#include <math.h>
#include <stdlib.h>
#include <tmgo/solve.h>

typedef struct example {
    const char *formula;
    double value; /* NaN if undefined */
} example;

static const char declarations[] =
    "constants c = 5; A[2][3] = ((1, 2, 3); (4, 5, 6)); r[1][3] = (7, 8, 9); ones[3] = 1;"
    " * mutable = 4; span in [1, 4];"
    "function norm2(u[3]) return u'*u; end "
    "function turn(p, q) s = p + q; s = 2 * s; return (s; p - q + c) end "
    "function first(x) return turn(x, 1)(1); end "
    "function raise(b, n) return b^n; end "
    "variables x; z; v[3]; M[2][2];";

/* x = -2, z = 0, v = (1; 2; 3), M = ((1, 2); (3, 4)) */
static const double point[] = {-2, 0, 1, 2, 3, 1, 2, 3, 4};

static void check_examples(const example *examples)
{
    for (const example *e = examples; e->formula; e++) {
        char *text = test_format("%s minimize %s;", declarations, e->formula);
        tmgo_model *model = test_read(text);
        assert_value(model, model->objective, point, e->value, e->formula);
        tmgo_model_free(model);
        free(text);
    }
}

static void operators_bind_as_in_mathematics(void **state)
{
    (void)state;
    check_examples((const example[]){{"-x^2", -4},
                                     {"-2^2", -4},
                                     {"2^-2*4", 1},
                                     {"x**3", -8},
                                     {"1 - x - 4", -1},
                                     {"8 / x / 2", -2},
                                     {"1 + x * 3", -5},
                                     {"3 * -x", 6},
                                     {"- - + x", -2},
                                     {"(x^2)^3", 64},
                                     {"2^(x^2)", 16},
                                     {"2^-x", 4},
                                     {"-v(2)^2", -4},
                                     {"x /* a\ncomment */ + 1 // another\n", -1},
                                     {0}});
}

static void a_decimal_is_that_real_number(void **state)
{
    (void)state;
    check_examples((const example[]){{"0.1 + 0.2 - 0.3", 0},
                                     {"9007199254740993 - 9007199254740992", 1},
                                     {".5 + 5. + 5E-1 + 1e+1", 16},
                                     {"1e-400 * 1e400", 1},
                                     {"1e-5000 * 1e5000", 1},
                                     {"#3fb999999999999a - 0.1", 5.5511151231257827e-18},
                                     {"007", 7},
                                     {0}});
    tmgo_model *model = test_read("variables x in [0.1, 0.3]; y in [0.1, 0.1]; w in [-pi, 1e400];");
    const tmgo_variable *v = model->variables;
    assert_true(v[0].outward.lo == nextafter(0.1, 0) && v[0].outward.hi == nextafter(0.3, 1));
    assert_true(v[0].inward.lo == 0.1 && v[0].inward.hi == 0.3);
    assert_true(v[1].outward.lo < v[1].outward.hi && v[1].inward.lo > v[1].inward.hi);
    assert_true(v[2].outward.lo < -3.141592653589793 && v[2].inward.lo == -3.141592653589793);
    assert_true(isinf(v[2].outward.hi) && isfinite(v[2].inward.hi));
    tmgo_model_free(model);
}

static void only_a_constant_integer_exponent_allows_a_negative_base(void **state)
{
    (void)state;
    check_examples((const example[]){{"x^2.0", 4},
                                     {"x^(6/2)", -8},
                                     {"x^(0.1*30)", -8},
                                     {"x^-1", -0.5},
                                     {"x^c", -32},
                                     {"pow(x, 3)", -8},
                                     {"x^0", 1},
                                     {"z^0", 1},
                                     {"0^0", 1},
                                     {"z^-1", NAN},
                                     {"0^-1", NAN},
                                     {"(x+1)^10000000001", -1},
                                     {"(x+1)^1e30", 1},
                                     {"x^0.5", NAN},
                                     {"x^(1/3)", NAN},
                                     {"(-8)^(1/3)", NAN},
                                     {"x^v(2)", NAN},
                                     {"x^pi", NAN},
                                     {"raise(x, 2)", NAN},
                                     {"z^0.3", 0},
                                     {"z^v(2)", 0},
                                     {"z^-0.3", NAN},
                                     {"z^z", NAN},
                                     {"v(2)^v(3)", 8},
                                     {0}});
}

static void no_simplification_widens_a_domain(void **state)
{
    (void)state;
    check_examples((const example[]){{"atan2(z, z)", NAN},
                                     {"atan2(0, 0)", NAN},
                                     {"0 * ln(x)", NAN},
                                     {"sqrt(x) - sqrt(x)", NAN},
                                     {"z / z", NAN},
                                     {"0 / z", NAN},
                                     {"ln(x)^0", NAN},
                                     {"sqrt(x)^2", NAN},
                                     {"exp(ln(x))", NAN},
                                     {"z * ln(z)", NAN},
                                     {"1 / (1 / z)", NAN},
                                     {"min(1, 1 / z)", NAN},
                                     {"chi(1, ln(x), 1)", NAN},
                                     {"x + 0 * (1/0)", NAN},
                                     {"sqrt(x^2)", 2},
                                     {0}});
}

static void each_function_is_the_one_named(void **state)
{
    (void)state;
    check_examples((const example[]){{"sqr(x)", 4},
                                     {"sqrt(-x)", sqrt(2)},
                                     {"exp(x)", exp(-2)},
                                     {"ln(-x)", log(2)},
                                     {"log(-x)", log(2)},
                                     {"sin(x)", sin(-2)},
                                     {"cos(x)", cos(-2)},
                                     {"tan(x)", tan(-2)},
                                     {"asin(1/x)", asin(-0.5)},
                                     {"acos(1/x)", acos(-0.5)},
                                     {"atan(x)", atan(-2)},
                                     {"sinh(x)", sinh(-2)},
                                     {"cosh(x)", cosh(-2)},
                                     {"tanh(x)", tanh(-2)},
                                     {"asinh(x)", asinh(-2)},
                                     {"acosh(-x)", acosh(2)},
                                     {"atanh(1/x)", atanh(-0.5)},
                                     {"abs(x)", 2},
                                     {"sign(x)", -1},
                                     {"sign(z)", 0},
                                     {"floor(x/3)", -1},
                                     {"ceil(5/x)", -2},
                                     {"atan2(1, x)", atan2(1, -2)},
                                     {"atan2(z, x)", acos(-1)},
                                     {"min(1, x, z)", -2},
                                     {"max(x, z, -1)", 0},
                                     {"chi(x, 3, 4)", 3},
                                     {"chi(z, 3, 4)", 3},
                                     {"chi(-x, 3, 4)", 4},
                                     {"saw(x + 0.25)", 0.25},
                                     {"saw(x - 0.75)", 0.25},
                                     {"SIN(PI/2 + z)", 1},
                                     {"inf(span) + 10*mid(span) + 100*sup(span)", 426},
                                     {"sup(1 - 2*span)", -1},
                                     {"inf(<3, 0.5>)", 2.5},
                                     {0}});
}

static void vectors_and_matrices_are_indexed_and_multiplied(void **state)
{
    (void)state;
    check_examples((const example[]){{"v(1)", 1},
                                     {"v[1]", 2},
                                     {"A(2, 1)", 4},
                                     {"A[0][2]", 3},
                                     {"A(2)(3)", 6},
                                     {"r(2)", 8},
                                     {"r[2]", 9},
                                     {"M(1, 2)", 2},
                                     {"M'(1, 2)", 3},
                                     {"v(c - 2)", 3},
                                     {"v'*v", 14},
                                     {"r*v", 50},
                                     {"(A*v)(2)", 32},
                                     {"(v*r)(3, 1)", 21},
                                     {"(M*M)(2, 1)", 15},
                                     {"trace(M)", 5},
                                     {"cross(v, r')(1)", -6},
                                     {"ones'*(2*v - v/2)", 9},
                                     {"(-v)(3)", -3},
                                     {"v(2:3)'*A(:, 2)", 19},
                                     {"A(1, 2:3)*v(1:2)", 8},
                                     {"(v; x)(4)", -2},
                                     {"(M, A)(2, 4)", 5},
                                     {"(A; r)(3, 3)", 9},
                                     {"mutable", 4},
                                     {0}});
}

static void functions_sums_and_derivatives_unroll(void **state)
{
    (void)state;
    check_examples((const example[]){{"norm2(v)", 14},
                                     {"norm2((x; z; 1))", 5},
                                     {"turn(x, 3)(2)", 0},
                                     {"turn(z, x)(2)", 7},
                                     {"first(first(x))", -2},
                                     {"sum(i=1:3, i*v(i))", 14},
                                     {"sum(i=0:2, v[i])", 6},
                                     {"sum(i=1:3, sum(j=i:3, v(j)))", 14},
                                     {"sum(i=-1:1, x^i)", -1.5},
                                     {"sum(i=2:1, v(i+9))", 0},
                                     {"sum(i=1:2, A(i))(3)", 9},
                                     {"diff(x^3, x)", 12},
                                     {"diff(diff(x^3, x), x)", -12},
                                     {"diff(norm2(v), v)(3)", 6},
                                     {"diff((x*z; x^2), z, x)(2, 2)", -4},
                                     {0}});
}

static void keywords_take_any_case_and_closings_are_optional(void **state)
{
    (void)state;
    static const char *const texts[] = {"VARIABLES x IN [0, 1]; y; MAXIMIZE x + y; CONSTRAINTS x <= y; END",
                                        "Variables x in [0, 1], y Maximize x + y Constraints x < y",
                                        "variables x in [0, 1];; y; maximize x + y; constraints (x <= y) end;"};
    tmgo_model *plain = test_read("variables x in [0, 1]; y; maximize x + y; constraints x <= y; end");
    assert_true(plain->maximize);
    assert_true(plain->variables[1].outward.lo == -INFINITY && plain->variables[1].outward.hi == INFINITY);
    for (size_t i = 0; i < COUNT(texts); i++) {
        tmgo_model *model = test_read(texts[i]);
        assert_same_model(plain, model);
        tmgo_model_free(model);
    }
    tmgo_model_free(plain);
}

static void variables_are_named_and_bounded_cell_by_cell(void **state)
{
    (void)state;
    tmgo_model *model =
        test_read("constants box = [1, 2]; variables x in [-oo, 3]; X; v[2] in ([0, 1]; 3*box); M[2][2] in box;");
    static const char *const names[] = {"x", "X", "v(1)", "v(2)", "M(1,1)", "M(1,2)", "M(2,1)", "M(2,2)"};
    static const double upper[] = {3, INFINITY, 1, 6, 2, 2, 2, 2};
    assert_int_equal(model->variable_count, COUNT(names));
    for (size_t i = 0; i < COUNT(names); i++) {
        assert_string_equal(model->variables[i].name, names[i]);
        assert_true(model->variables[i].outward.hi == upper[i]);
    }
    tmgo_model_free(model);
}

static void constraints_become_differences(void **state)
{
    (void)state;
    tmgo_model *model =
        test_read("variables x; v[2]; constraints x < 1; x > 2; x = 3; s = 2*x; (s + 1) >= 0; ((s <= x));"
                  "v <= (1; 2); x in [4, 6]; x in [7, 7]; x in [-oo, oo]; ln(x) in [-oo, oo];"
                  "for i = 1:2; for j = i:2; v(i) == j; end; end; for i = 1:0; v(9) = 0; end end");
    static const tmgo_relation at_most = TMGO_AT_MOST, at_least = TMGO_AT_LEAST, equal = TMGO_EQUAL;
    const tmgo_relation relations[] = {at_most,  at_least, equal, at_least, at_most, at_most, at_most,
                                       at_least, at_most,  equal, at_most,  equal,   equal,   equal};
    static const double values[] = {-11, -12, -13, -19, -10, 19, 28, -14, -16, -17, NAN, 19, 18, 28};
    assert_int_equal(model->constraint_count, COUNT(values));
    for (size_t i = 0; i < COUNT(values); i++) {
        assert_int_equal(model->constraints[i].relation, relations[i]);
        assert_value(model, model->constraints[i].node, (const double[]){-10, 20, 30}, values[i], "a constraint");
    }
    tmgo_model_free(model);
}

static void the_answer_is_the_infimum_over_the_feasible_points(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double lower, upper;
    } cases[] = {{"variables x in [-4, 4]; minimize x + 0*sqrt(x - 1)", 1, 1},
                 {"variables x in [-1, 1]; minimize x + 0*ln(x)", 0, 0},
                 {"variables x in [-2, -1]; minimize ln(x)", INFINITY, INFINITY},
                 {"variables x; minimize (x - 1e12)^2 + 3", 3, 3},
                 {"variables x in [-1, 2]; maximize x^2", 4, 4},
                 {"constants c in [1, 2]; variables x in [3, 4]; minimize c*x", 3, 6},
                 {"constants c in [1, 2]; variables x in [3, 4]; minimize c - c + x", 3, 3},
                 {"constants c[2] in [1, 2]; variables x in [3, 4]; minimize c(1) - c(2) + x", 2, 4}};
    tmgo_options *options = tmgo_options_new();
    tmgo_options_set_threads(options, 1, NULL);
    tmgo_options_set_min_width(options, 1e-9, NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        tmgo_model *model = test_read(cases[i].text);
        tmgo_result *result = NULL;
        assert_int_equal(tmgo_solve(&result, model, options, NULL), TMGO_OK);
        double lower = tmgo_result_lower(result);
        double upper = tmgo_result_upper(result);
        if (lower > cases[i].lower || lower < cases[i].lower - 1e-5 || upper < cases[i].upper ||
            upper > cases[i].upper + 1e-5)
            fail_msg("%s: [%.17g, %.17g]", cases[i].text, lower, upper);
        tmgo_result_free(result);
        tmgo_model_free(model);
    }
    tmgo_options_free(options);
}

static void the_benchmarks_of_ibex_are_read_unchanged(void **state)
{
    (void)state;
    test_shared_path("problems/ibex-bounds");
    glob_t files;
    assert_int_equal(glob(test_source_path("../shared/problems/ibex-*/*.bch").text, 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        tmgo_model *model = test_read_file(files.gl_pathv[i]);
        assert_true(model->variable_count > 0 && model->objective != TMGO_NO_NODE);
        tmgo_model_free(model);
    }
    print_message("%zu files\n", files.gl_pathc);
    globfree(&files);
}

int test_language(void)
{
    const struct CMUnitTest language[] = {
        cmocka_unit_test(operators_bind_as_in_mathematics),
        cmocka_unit_test(a_decimal_is_that_real_number),
        cmocka_unit_test(only_a_constant_integer_exponent_allows_a_negative_base),
        cmocka_unit_test(no_simplification_widens_a_domain),
        cmocka_unit_test(each_function_is_the_one_named),
        cmocka_unit_test(vectors_and_matrices_are_indexed_and_multiplied),
        cmocka_unit_test(functions_sums_and_derivatives_unroll),
        cmocka_unit_test(keywords_take_any_case_and_closings_are_optional),
        cmocka_unit_test(variables_are_named_and_bounded_cell_by_cell),
        cmocka_unit_test(constraints_become_differences),
        cmocka_unit_test(the_answer_is_the_infimum_over_the_feasible_points),
        cmocka_unit_test(the_benchmarks_of_ibex_are_read_unchanged),
    };
    return cmocka_run_group_tests(language, NULL, NULL);
}
