/* Fields from formulas on a surface and from charges, against their closed forms. */
#include "tests/beam/field.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CUBIC "(3*x^2*y - 3*y*z^2 + z; x^3 - 3*x*z^2 + 2; x - 6*x*y*z)"
#define LOPSIDED_BOX "variables x in [-0.7, 0.6]; y in [-0.5, 0.9]; z in [-0.6, 0.65];\n"

static const char CUBIC_SURFACE[] = LOPSIDED_BOX "function field(x, y, z) return " CUBIC "; end";
static const char BRICK[] = "variables x in [-0.1, 0.2]; y in [0, 0.1]; z in [0.1, 0.3]; minimize 1;";

static const char *status_at(const test_run *run, const char *list, size_t index)
{
    return test_member(json_array_get(json_object_get(run->json, list), index), "status");
}

static void assert_interval_holds(const json_t *bounds, const char *exact)
{
    assert_true(test_compare_decimals(json_string_value(json_array_get(bounds, 0)), exact) <= 0);
    assert_true(test_compare_decimals(json_string_value(json_array_get(bounds, 1)), exact) >= 0);
}

static void magnet_has_the_published_value(void **state)
{
    (void)state;
    mpfr_t point[3], value;
    mpfr_inits2(ORACLE_PRECISION, point[0], point[1], point[2], value, (mpfr_ptr)NULL);
    for (int axis = 0; axis < 3; axis++)
        mpfr_set_str(point[axis], "0.1", 10, MPFR_RNDN);
    for (int quantity = 0; quantity < 3; quantity++) {
        magnet_field(value, quantity, point);
        assert_true(fabs(mpfr_get_d(value, MPFR_RNDN) - (quantity == 1 ? 1.0 / 3 : -0.0096990020511436906)) < 1e-17);
    }
    mpfr_clears(point[0], point[1], point[2], value, (mpfr_ptr)NULL);
}

static void magnet_in_an_inner_cell(void **state)
{
    (void)state;
    test_run run = run_field("", "@magnet.bch --surface-cells 16 --region 0:0.2 --cells 1 --abs-tol 1e-5 --json");
    assert_int_equal(run.status, 0);
    assert_string_equal(test_member(run.json, "proved_for"), "formulas");
    assert_interval_holds(json_object_get(json_object_get(run.json, "surface"), "net_flux"), "0");
    field_tally tally = check_field(run, magnet_field);
    assert_int_equal(tally.expanded, 1);
    assert_true(tally.widest < 1e-5);
}

/* Each setting lets another part of the error stand out, so that none can hide behind the rest. */
static void each_part_of_the_remainder(void **state)
{
    (void)state;
    static const struct {
        const char *arguments;
        double widest, overestimate;
    } cases[] = {
        {"--region 0.1:0.3,-0.1:0,0:0.3 --order 0", 3, 4},
        {"--region 0.1:0.3,-0.1:0,0:0.3 --order 2", 0.03, 6},
        {"--region 0.1:0.12,0:0,0:0.3 --order 1 --surface-cells 5", 0.1, 4},
        {"--region 0.1:0.101 --source-order 1 --surface-cells 12", 0.5, INFINITY},
        {"--region 0.1:0.101 --source-order 3 --surface-cells 6", 0.3, INFINITY},
        {"--region 0.3:0.55,0.1:0.2,0.1:0.2 --order 4", 100, INFINITY},
        {"--region -0.3:0.4 --order 4 --surface-cells 6 --source-order 6", 1000, INFINITY},
        {"--region 0.1:0.11 --order 4 --abs-tol 0 --rel-tol 0 --source-order 16 --surface-cells 12", 1e-11, INFINITY},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        char arguments[256];
        snprintf(arguments, sizeof arguments, "- --json --cells 1 --splits 0 --surface-cells 7 %s",
                 cases[index].arguments);
        field_tally tally = check_field(run_field(CUBIC_SURFACE, arguments), cubic_field);
        if (tally.expanded != 1 || !(tally.widest < cases[index].widest) ||
            tally.widest > 2 * tally.worst * cases[index].overestimate)
            fail_msg("%s: width %g for an error of %g", cases[index].arguments, tally.widest, tally.worst);
    }
}

static void wide_cells_are_split(void **state)
{
    (void)state;
    static const char arguments[] =
        "- --json --surface-cells 8 --region 0:0.1,0:0.1,0:0.02 --cells 1 --order 2 --abs-tol 2e-4";
    test_run run = run_field(CUBIC_SURFACE, arguments);
    assert_int_equal(run.status, 0);
    field_tally tally = check_field(run, cubic_field);
    assert_true(tally.expanded == 4 && tally.widest < 2e-4);
}

static void a_stall_names_its_remedy(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"- --surface-cells 6 --region 0:0.1 --cells 1 --order 0 --splits 0", "a higher order, or smaller cells"},
        {"- --surface-cells 2 --at 0,0,0", "more surface or charge cells"},
        {"- --surface-cells 2 --at 5,0,0", "nothing asked for lies inside"},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        test_run run = run_field(CUBIC_SURFACE, cases[index][0]);
        assert_int_equal(run.status, 1);
        assert_contains(run.out, cases[index][1]);
        test_run_free(&run);
    }
}

static void cells_at_the_surface_are_singular(void **state)
{
    (void)state;
    test_run run =
        run_field(CUBIC_SURFACE, "- --json --surface-cells 2 --source-order 2 --cells 3 --splits 0 --order 1");
    assert_int_equal(run.status, 1);
    for (size_t index = 0; index < 27; index++)
        assert_string_equal(status_at(&run, "cells", index), index == 13 ? "expanded" : "singular");
    check_field(run, cubic_field);

    run = run_field(CUBIC_SURFACE, "- --surface-cells 2 --cells 2");
    assert_int_equal(run.status, 1);
    assert_contains(run.out, "8 singular (touches the surface)");
    test_run_free(&run);
}

/* The first points share a cell of the grid; the others are expanded one by one. */
static void values_at_points(void **state)
{
    (void)state;
    char text[4096] = "name;z;y;x\nwall;0,1;0;0,4\noutside;0;0,5;0\nnear;0;0;0,39\n";
    tmgo_random random = test_random();
    for (int index = 0; index < 30; index++) {
        int reach = index < 20 ? 49 : 199;
        snprintf(text + strlen(text), sizeof text - strlen(text), "p;0,%03d;-0,%03d;0,%03d\n",
                 1 + tmgo_random_below(&random, reach), 1 + tmgo_random_below(&random, reach),
                 1 + tmgo_random_below(&random, reach));
    }
    test_run run =
        run_field(text, "@magnet.bch --surface-cells 10 --source-order 6 --cells 16 --abs-tol 0.1 --points - --json");
    assert_string_equal(status_at(&run, "points", 0), "singular");
    assert_string_equal(status_at(&run, "points", 1), "outside");
    assert_int_equal(check_field(run, magnet_field).expanded, 31);

    field_tally tally = check_field(
        run_field(CUBIC_SURFACE, "- --surface-cells 10 --at 0.1,0.1,0.1 --at -0.2,0,0.125 --json"), cubic_field);
    assert_true(tally.expanded == 2 && tally.widest < 1e-6);
}

static void charge_alone(void **state)
{
    (void)state;
    test_run run =
        run_field(BRICK, "--charge - --charge-cells 3 --region 0.35:0.45,0.21:0.3,0.31:0.4 --cells 1 --order 7 --json");
    assert_int_equal(run.status, 0);
    assert_interval_holds(json_object_get(json_object_get(run.json, "charge"), "total"), "0.006");
    field_tally tally = check_field(run, brick_field);
    assert_true(tally.expanded == 1 && tally.widest < 2e-7);

    for (int order = 1; order <= 4; order++) {
        char arguments[256];
        snprintf(
            arguments, sizeof arguments,
            "--charge - --charge-cells 1 --source-order %d --at 0.5,0.06,0.21 --at 0.21,0.05,0.2 --at 30,1,2 --json",
            order);
        assert_int_equal(check_field(run_field(BRICK, arguments), brick_field).expanded, 3);
    }
}

/* On a line that points at a far charge every term has one sign, so the bounds on the terms past the order are attained
 * and the series' tail shows. At a very far point the series is exact, and the rounding of a long sum shows. */
static void tails_and_rounding_are_counted(void **state)
{
    (void)state;
    field_tally tally =
        check_field(run_field(BRICK, "--charge - --charge-cells 1 --region 0.05:0.05,0.05:0.05,1000:11500 --cells 1 "
                                     "--order 2 --splits 0 --json"),
                    brick_field);
    assert_true(tally.expanded == 1 && tally.widest < 2.01 * tally.worst);
    tally = check_field(run_field(BRICK, "--charge - --charge-cells 32 --source-order 1 --at 1e18,1,2 --at 3e17,1e17,2 "
                                         "--abs-tol 0 --rel-tol 0 --json"),
                        brick_field);
    assert_true(tally.expanded == 2 && tally.widest < 1e-32);
}

/* The cube is one ulp long, so its volume is exact but no double is its centre. From 99.875 away it acts as a point of
 * charge 1/64, to a part in 10^10; from the rounded centre that is off by a part in 800. */
static void an_element_may_slip(void **state)
{
    (void)state;
    test_run run = run_field("variables x in [2^50, 2^50 + 1/4]; y in [-1/8, 1/8]; z in [-1/8, 1/8]; minimize 1;",
                             "--charge - --charge-cells 1 --at 1125899906842724,0,0 --json");
    const json_t *point = json_array_get(json_object_get(run.json, "points"), 0);
    const json_t *field = json_array_get(json_object_get(point, "field"), 0);
    assert_interval_holds(field, "1.246512326e-7");
    assert_interval_holds(json_object_get(point, "potential"), "1.244954186e-5");
    assert_true(test_compare_decimals(json_string_value(json_array_get(field, 0)), "1.23e-7") > 0);
    test_run_free(&run);
}

static void text_has_the_terms_of_the_json(void **state)
{
    (void)state;
    test_run text = run_field(BRICK, "--charge - --charge-cells 2 --region 1:1.5 --cells 1 --order 1 --splits 0");
    test_run run = run_field(BRICK, "--charge - --charge-cells 2 --region 1:1.5 --cells 1 --order 1 --splits 0 --json");
    const json_t *cell = json_array_get(json_object_get(run.json, "cells"), 0);
    const json_t *terms = json_object_get(json_object_get(cell, "potential"), "terms");
    assert_int_equal(json_array_size(terms), 4);
    for (size_t index = 0; index < 4; index++)
        assert_contains(text.out, test_member(json_array_get(terms, index), "coefficient"));
    assert_contains(text.out, "z = 1.25 + 0.25 t3");
    test_run_free(&text);
    test_run_free(&run);
}

static void cells_that_touch_the_charge_are_refused(void **state)
{
    (void)state;
    test_run run = run_field(BRICK, "--charge - --charge-cells 2 --source-order 2 --region "
                                    "-0.1:0.8,0.02:0.07,0.15:0.25 --cells 3,1,1 --splits 0 --json");
    assert_string_equal(status_at(&run, "cells", 0), "refused");
    assert_string_equal(status_at(&run, "cells", 1), "refused");
    assert_int_equal(check_field(run, brick_field).expanded, 1);
    assert_refused(run_field(BRICK, "--charge - --charge-cells 1 --at 0.2,0.05,0.2"), "touches the box of the charge");
}

/* Outside it, a ball of charge acts as a point. The integral of (1 - t^2)^6 t^2 from 0 to 1 is 1024/45045. */
static void charge_and_surface_combine(void **state)
{
    (void)state;
    static const char surface[] = LOPSIDED_BOX "function field(x, y, z) d = (x - 0.02; y + 0.01; z - 0.03);\n"
                                               "return " CUBIC " + 1/(4*pi*sqrt(d(1)^2 + d(2)^2 + d(3)^2)^3) * d; end";
    test_run run = run_field(surface, "- --charge @ball.bch --surface-cells 8 --charge-cells 12 --source-order 6 "
                                      "--region 0.28:0.32,0.1:0.14,-0.1:-0.06 --cells 1 --splits 0 --order 5 --json");
    const json_t *flux = json_object_get(run.json, "surface");
    assert_interval_holds(json_object_get(flux, "net_flux"), "1");
    assert_true(json_is_true(json_object_get(flux, "balanced")));
    field_tally tally = check_field(run, cubic_and_point_field);
    assert_true(tally.expanded == 1 && tally.widest < 0.05 && tally.worst < 1e-3);

    run = run_field(surface, "- --surface-cells 8 --source-order 6 --at 0.3,0,0");
    assert_contains(run.out, "it should be zero");
    test_run_free(&run);
}

static void threads_change_nothing(void **state)
{
    (void)state;
    test_run one =
        run_field(CUBIC_SURFACE, "- --json --surface-cells 3 --region 0:0.02 --cells 2 --order 2 --splits 0");
    test_run three = run_field(CUBIC_SURFACE,
                               "- --json --surface-cells 3 --region 0:0.02 --cells 2 --order 2 --splits 0 --threads 3");
    assert_true(json_equal(json_object_get(one.json, "cells"), json_object_get(three.json, "cells")));
    test_run_free(&three);
    assert_int_equal(check_field(one, cubic_field).expanded, 8);
}

static void limits_leave_cells_unfinished(void **state)
{
    (void)state;
    test_run run = run_field(CUBIC_SURFACE, "- --json --surface-cells 2 --cells 3 --time-limit 0");
    assert_int_equal(run.status, 1);
    assert_string_equal(test_member(run.json, "status"), "limit");
    assert_string_equal(status_at(&run, "cells", 13), "unfinished");
    assert_interval_holds(json_object_get(json_object_get(run.json, "surface"), "net_flux"), "1e300");
    test_run_free(&run);
    run = run_field(CUBIC_SURFACE, "- --surface-cells 2 --cells 1000 --memory-limit 100M");
    assert_contains(run.out, "the memory limit was reached");
    test_run_free(&run);
    assert_refused(run_field(CUBIC_SURFACE, "- --surface-cells 4000 --memory-limit 100M"), "past the memory limit");
}

/* Wherever the deadline falls, no cell is made from part of the surface. */
static void any_time_limit_leaves_true_cells(void **state)
{
    (void)state;
    for (int doublings = 0; doublings < 7; doublings++) {
        char arguments[256];
        snprintf(arguments, sizeof arguments,
                 "- --json --surface-cells 6 --region 0:0.1 --cells 3,3,2 --order 2 --splits 0 --time-limit %de-3",
                 1 << doublings);
        field_tally tally = check_field(run_field(CUBIC_SURFACE, arguments), cubic_field);
        assert_int_equal(tally.expanded + tally.others, 18);
    }
}

static void bad_input_is_named(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"", "", "needs a file of surface data"},
        {BRICK, "--charge -", "say where"},
        {CUBIC_SURFACE, "- --cells 2,3", "--cells needs"},
        {CUBIC_SURFACE, "- --region 1:0", "--region needs"},
        {CUBIC_SURFACE, "- --at 1,2", "--at needs"},
        {CUBIC_SURFACE, "--charge - --at 1,2,3", "no function density"},
        {"", "@ball.bch", "no function field"},
        {LOPSIDED_BOX "function field(x, y, z) return (x; y); end", "-", "takes 3 and returns 2"},
        {"variables x in [0, 1]; y; z in [0, 1]; function field(x, y, z) return (x; y; z); end", "-", "range for y"},
        {LOPSIDED_BOX "function field(x, y, z) return (1; 1/x; 1); end", "- --surface-cells 2", "not proved defined"},
        {LOPSIDED_BOX "function field(x, y, z) return (sqrt(y); 1; 1); end", "- --surface-cells 2",
         "not proved defined"},
        {"variables x in [0, 0.4]; y in [0, 0.1]; z in [0, 0.1]; minimize 1;", "@magnet.bch --charge -", "along x"},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++)
        assert_refused(run_field(cases[index][0], cases[index][1]), cases[index][2]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(magnet_has_the_published_value),
        cmocka_unit_test(magnet_in_an_inner_cell),
        cmocka_unit_test(each_part_of_the_remainder),
        cmocka_unit_test(wide_cells_are_split),
        cmocka_unit_test(a_stall_names_its_remedy),
        cmocka_unit_test(cells_at_the_surface_are_singular),
        cmocka_unit_test(values_at_points),
        cmocka_unit_test(charge_alone),
        cmocka_unit_test(tails_and_rounding_are_counted),
        cmocka_unit_test(an_element_may_slip),
        cmocka_unit_test(text_has_the_terms_of_the_json),
        cmocka_unit_test(cells_that_touch_the_charge_are_refused),
        cmocka_unit_test(charge_and_surface_combine),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(limits_leave_cells_unfinished),
        cmocka_unit_test(any_time_limit_leaves_true_cells),
        cmocka_unit_test(bad_input_is_named),
        cmocka_unit_test(tables_give_their_interpolant),
        cmocka_unit_test(tables_as_spreadsheets_save_them),
        cmocka_unit_test(faults_in_tables_are_named),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failed;
}
