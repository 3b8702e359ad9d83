/* The .nl reader and the .sol writer against AMPL's own solver library. */
#include "tests/model/reading.h"

#include <glob.h>
#include <math.h>

#define NO_STDIO1
#include <ampl-netlib-solvers/asl.h>

enum { MOST_VARIABLES = 64 };

/* The library's macros all refer to a variable named `asl`. */
static ASL *open_with_library(const char *path)
{
    ASL *asl = ASL_alloc(ASL_read_fg);
    want_xpi0 = 1;
    want_derivs = 0;
    assert_int_equal(fg_read(jac0dim(path, (fint)strlen(path)), ASL_return_read_err), 0);
    return asl;
}

/* The library works in doubles, so its value is only near ours. Returns whether there was one. */
static bool compare(const tmgo_model *model, int node, const double *point, double value, double bound, fint failed,
                    const char *label)
{
    tmgo_interval ours = test_value(model, node, point);
    bool right = failed || isnan(value) ? ours.lo > ours.hi
                                        : fabs(ours.lo - (value - bound)) <= 1e-9 * (1 + fabs(value) + fabs(bound));
    if (!right)
        fail_msg("%s at %g, ...: %.17g, but the library gives %.17g (error %d)", label, point[0], ours.lo,
                 value - bound, (int)failed);
    return !failed;
}

static int compare_constraints(const tmgo_model *model, ASL *asl, double *point, const char *label)
{
    int next = 0;
    int compared = 0;
    for (int i = 0; i < n_con; i++) {
        fint failed = 0;
        double value = conival(i, point, &failed);
        const double *ends = &LUrhs[2 * i];
        for (int side = 0; side < (ends[0] == ends[1] ? 1 : 2); side++) {
            if (isinf(ends[side]))
                continue;
            assert_true(next < model->constraint_count);
            tmgo_constraint ours = model->constraints[next++];
            assert_int_equal(ours.relation, ends[0] == ends[1] ? TMGO_EQUAL : side ? TMGO_AT_MOST : TMGO_AT_LEAST);
            compared += compare(model, ours.node, point, value, ends[side], failed, label);
        }
    }
    assert_int_equal(next, model->constraint_count);
    return compared;
}

static int compare_file(const char *path, tmgo_random *random)
{
    tmgo_model *model = test_read_file(path);
    ASL *asl = open_with_library(path);
    assert_true(n_var == model->variable_count && n_var <= MOST_VARIABLES && objtype[0] == model->maximize);
    int compared = 0;
    for (int round = test_rounds(5); round > 0; round--) {
        double point[MOST_VARIABLES];
        for (int i = 0; i < n_var; i++) {
            const tmgo_variable *v = &model->variables[i];
            assert_true(v->outward.lo == LUv[2 * i] && v->outward.hi == LUv[2 * i + 1]);
            double start = isnan(v->start) ? 0 : v->start;
            assert_true(start == (X0 ? X0[i] : 0));
            double lo = fmin(fmax(start - 1, v->outward.lo), v->outward.hi);
            point[i] = lo + tmgo_random_unit(random) * fmin(2, v->outward.hi - lo);
        }
        fint failed = 0;
        double value = objval(0, point, &failed);
        compared += compare(model, model->objective, point, value, 0, failed, path);
        compared += compare_constraints(model, asl, point, path);
    }
    ASL_free(&asl);
    tmgo_model_free(model);
    return compared;
}

static void compare_files(const char *pattern)
{
    tmgo_random random = test_random();
    glob_t files;
    assert_int_equal(glob(test_source_path(pattern).text, 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++)
        assert_true(compare_file(files.gl_pathv[i], &random) > 0);
    print_message("%zu files\n", files.gl_pathc);
    globfree(&files);
}

static void our_samples_agree(void **state)
{
    (void)state;
    compare_files("tests/fuzz/corpus/nl/seed-*.nl");
}

static void the_shared_problems_agree(void **state)
{
    (void)state;
    test_shared_path("problems/nl");
    compare_files("../shared/problems/nl/*.nl");
}

static void compare_on_grid(const test_path *folder, char *objective)
{
    static const double grid[] = {-2.75, -0.5, 0.25, 0.75, 1.5, 4.25};
    char *text = test_nl_text(2, objective);
    tmgo_model *model = test_read(text);
    ASL *asl = open_with_library(test_write_file(folder, "m.nl", text).text);
    int compared = 0;
    for (size_t i = 0; i < COUNT(grid) * COUNT(grid); i++) {
        double point[] = {grid[i / COUNT(grid)], grid[i % COUNT(grid)]};
        fint failed = 0;
        double value = objval(0, point, &failed);
        compared += compare(model, model->objective, point, value, 0, failed, objective);
    }
    assert_true(compared > 0);
    ASL_free(&asl);
    tmgo_model_free(model);
    free(text);
    free(objective);
}

static void every_operator_agrees(void **state)
{
    (void)state;
    static const int unary[] = {13, 14, 15, 16, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 49, 50, 51, 52, 53};
    static const int binary[] = {0, 1, 2, 3, 4, 5, 6, 48, 55};
    static const int comparisons[] = {22, 23, 24, 28, 29, 30};
    static const char *const others[] = {"o11 3 v0 n1 v1",
                                         "o12 3 v0 n1 v1",
                                         "o54 3 v0 n1 v1",
                                         "o5 v0 n-3",
                                         "o5 n2 v0",
                                         "o64 3 n2 n0 n-3 n1 n0.5 v0",
                                         "o64 2 n2 n1 n-1 v0",
                                         "o35 o34 o22 v0 v1 v0 n9",
                                         "o35 o20 o22 v0 n0 o22 v1 n0 v0 n9",
                                         "o35 o21 o22 v0 n0 o22 v1 n0 v0 n9",
                                         "o35 o70 3 o22 v0 n1 o22 v1 n1 o22 v0 v1 v0 n9",
                                         "o35 o71 3 o22 v0 n0 o22 v1 n0 o22 v0 v1 v0 n9",
                                         "o35 o29 v0 n0 o43 v0 o39 v1"};
    test_path folder = test_make_folder();
    for (size_t i = 0; i < COUNT(unary); i++)
        compare_on_grid(&folder, test_format("o%d v0", unary[i]));
    for (size_t i = 0; i < COUNT(binary); i++)
        compare_on_grid(&folder, test_format("o%d v0 v1", binary[i]));
    for (size_t i = 0; i < COUNT(comparisons); i++)
        compare_on_grid(&folder, test_format("o35 o%d v0 v1 v0 n9", comparisons[i]));
    for (size_t i = 0; i < COUNT(others); i++)
        compare_on_grid(&folder, test_format("%s", others[i]));
    test_remove_folder(&folder);
}

static void the_library_reads_our_solution(void **state)
{
    (void)state;
    static const char *const first_lines[] = {"g3 1 1 0", "g3 0 3 0 1e-8", "g"};
    test_path folder = test_make_folder();
    char *plain = test_nl_text(2, "o0 o15 o1 v0 n0.5 o5 o0 v1 n3 n2");
    for (size_t i = 0; i < COUNT(first_lines); i++) {
        char *text = test_replace(plain, first_lines[0], first_lines[i]);
        test_path path = test_write_file(&folder, "m.nl", text);
        test_run run = RUN_TMGO(path.text, "-AMPL");
        ASL *asl = open_with_library(path.text);
        double *x = NULL;
        double *y = NULL;
        char *message = read_soln(&x, &y);
        assert_true(message && x && !y);
        assert_contains(message, ": optimal");
        assert_true(fabs(x[0] - 0.5) < 1e-5 && fabs(x[1] + 3) < 1e-2 && solve_result_num == 0);
        ASL_free(&asl);
        test_run_free(&run);
        free(message);
        free(x);
        free(text);
    }
    free(plain);
    test_remove_folder(&folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(our_samples_agree), cmocka_unit_test(the_shared_problems_agree),
                                       cmocka_unit_test(every_operator_agrees),
                                       cmocka_unit_test(the_library_reads_our_solution)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
