#include <math.h>

#include "local/dense.h"
#include "tests/beam/maps.h"

static const double full_turn = 6.283185307179586;
static const double direction[TMGO_MAX_DIMENSION] = {0.5, -0.3, 0.4, 0.35, -0.45, 0.4};

static void assert_near(double value, double expected, double tolerance)
{
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%.17g is not within %g of %.17g", value, tolerance, expected);
}

static void assert_same_map(const char *listing, const char *minibex)
{
    tmgo_map *maps[2] = {map_from_text(listing), map_from_text(minibex)};
    double x[2][TMGO_MAX_DIMENSION];
    assert_int_equal(tmgo_map_dimension(maps[0]), tmgo_map_dimension(maps[1]));
    for (int k = 0; k < 2; k++) {
        memcpy(x[k], direction, sizeof direction);
        turn_once(x[k], maps[k]);
        tmgo_map_free(maps[k]);
    }
    for (int i = 0; i < TMGO_MAX_DIMENSION; i++)
        assert_near(x[0][i], x[1][i], 1e-15);
}

static void listings_give_their_polynomials(void **state)
{
    (void)state;
    assert_same_map("     I  COEFFICIENT            ORDER EXPONENTS\r\n"
                    "     1  0.5000000000000000       1   1 0  0\r\n"
                    "     2  -.2500000000000000D+04  11   110  0\r\n"
                    "     3   7.000000000000000       2   1 0  1\r\n"
                    "     4  0.1000000000000000-100   2   2 0  0\r\n"
                    "     ---------------------------------------\r\n"
                    "     ALL COMPONENTS ZERO\r\n"
                    "     -------------------\r\n",
                    "function map(x, y) return (x/2 - 2500*x*y^10 + 1e-101*x^2; 0); end");
    assert_same_map("[[[ 2 vector\n"
                    "        ALL COEFFICIENTS ZERO\n---------\n\n"
                    "     I  COEFFICIENT              ORDER EXPONENTS\n"
                    "     1   -1.2500000000000000e+02  12  10  2\n"
                    "     2    3.0000000000000000e+00  12  12  0\n"
                    "---------\n\n]]]\n",
                    "function map(x, y) return (0; 3*x^12 - 125*x^10*y^2); end");
    assert_same_map("   1.000000     -2.000000     0.0000000E+00 0.0000000E+00 0.0000000E+00 100000\n"
                    "   1.200000     0.0000000E+00 0.0000000E+00 0.0000000E+00 0.0000000E+00 010000\n",
                    "function map(x, y) return (x + 1.2*y; -2*x); end");
    assert_same_map("  0.6000000    -0.8000000     1000\n"
                    " -0.8000000E-01-0.6000000E-01 1200\n"
                    "   5.000000      5.000000     1001\n",
                    "function map(x, y) return (0.6*x - 0.08*x*y^2; -0.8*x - 0.06*x*y^2); end");
}

static void faulty_maps_are_refused_with_their_cause(void **state)
{
    (void)state;
    static const struct {
        const char *text, *cause;
        long line;
    } cases[] = {
        {"function turn(x, y) return (y; -x); end", "no function named 'map'", 0},
        {"function map(x, y) return (y, -x); end", "column vector", 0},
        {"function map(x, y, z) return (y; -x); end", "takes 3 coordinates but returns 2", 0},
        {"function map(x, y, z) return (y; -x; z); end", "odd dimension", 0},
        {"function map(x, y) return (1 + y; -x); end", "not a fixed point", 0},
        {"function map(x, y) return ([-1, 1] + y; -x); end", "takes x to -1;", 0},
        {"function map(x, y) return (y + abs(x); -x); end", "not smooth", 0},
        {"function map(x, y) return (y + 1/x; -x); end", "not defined", 0},
        {"function map(x, y) return (x + y; y); end", "repeated eigenvalue", 0},
        {"function map(x, y) return (x; y^2); end", "singular", 0},
        {" I COEFFICIENT ORDER EXPONENTS\n 1 1.0 2 1 0\n ---\n", "do not add up", 2},
        {" I COEFFICIENT ORDER EXPONENTS\n 1 1.0 1 1 0\n 2 1.0 1 0 0 1\n", "as many exponents", 3},
        {" I COEFFICIENT ORDER EXPONENTS\n 1 NaN 1 1 0\n", "expected a coefficient", 2},
        {" I COEFFICIENT ORDER EXPONENTS\n 1 1.0 1 1 0", "closing dashes", 2},
        {" 1.0 0.0 10\n 1.0 01\n", "as many coefficients", 2},
        {" 1.0 0.0 10\n ---\n 1.0 0.0 10\n", "only one", 3},
        {" 1.0 1.0 1.0 10\n", "3 components in only 2 variables", 0},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        tmgo_map *map;
        tmgo_normal_form *form;
        tmgo_error *error = NULL;
        if (tmgo_map_read_buffer(&map, cases[i].text, strlen(cases[i].text), "map", &error) == TMGO_OK)
            assert_int_equal(tmgo_normal_form_new(&form, map, 4, 1e-6, &error), TMGO_BAD_INPUT);
        assert_int_equal(tmgo_error_line(error), cases[i].line);
        assert_error_says(error, cases[i].cause);
        tmgo_map_free(map);
    }
}

static void point_at(double *x, double radius)
{
    for (int i = 0; i < TMGO_MAX_DIMENSION; i++)
        x[i] = radius * direction[i];
}

/* The largest change of an invariant in one turn, over a short orbit. */
static double defect_at(const tmgo_map *map, const tmgo_normal_form *form, double radius, int turns)
{
    double x[TMGO_MAX_DIMENSION], before[TMGO_MAX_PLANES], after[TMGO_MAX_PLANES], largest = 0;
    point_at(x, radius);
    for (int turn = 0; turn < turns; turn++) {
        tmgo_normal_form_invariants(before, form, x);
        turn_once(x, map);
        tmgo_normal_form_invariants(after, form, x);
        for (int plane = 0; plane < form->plane_count; plane++)
            largest = fmax(largest, fabs(after[plane] - before[plane]));
    }
    return largest;
}

static void check_defect_order(tmgo_map *map, int order, double radius, int turns)
{
    tmgo_normal_form *form = form_of(map, order);
    assert_true(form->symplectic);
    assert_near(log2(defect_at(map, form, radius, turns) / defect_at(map, form, radius / 2, turns)), order + 1, 0.4);
    tmgo_normal_form_free(form);
    tmgo_map_free(map);
}

static void the_defect_shrinks_with_the_order_plus_one(void **state)
{
    (void)state;
    for (int order = 2; order <= 7; order++) {
        check_defect_order(map_from_text(COUPLED_MAP), order, 0.02, 50);
        check_defect_order(map_from_text(HYPERBOLIC_MAP), order, 0.001 * order * order, 1);
    }
    check_defect_order(map_from_file(test_source_path("examples/maps/henon.dace")), 13, 0.16, 50);
    check_defect_order(map_from_file(test_source_path("examples/maps/cell.cosy")), 4, 0.02, 50);
    check_defect_order(map_from_file(test_source_path("examples/maps/ring.bch")), 5, 0.02, 50);
}

/* The mean phase advance of plain tracking. A smooth window makes the mean converge faster than any power. */
static void tracked_tunes(double *tunes, const tmgo_map *map, const tmgo_normal_form *form, double radius)
{
    enum { TURNS = 3000 };
    double x[TMGO_MAX_DIMENSION], w[2][TMGO_MAX_DIMENSION], total = 0;
    point_at(x, radius);
    dense_fill(form->plane_count, tunes, 0);
    for (int turn = 1; turn < TURNS; turn++) {
        double t = (double)turn / TURNS, weight = exp(-1 / (t * (1 - t)));
        dense_multiply(map->dimension, map->dimension, w[0], form->floquet.to_floquet, x);
        turn_once(x, map);
        dense_multiply(map->dimension, map->dimension, w[1], form->floquet.to_floquet, x);
        for (int k = 0; k < form->plane_count; k++) {
            double advance = (atan2(w[0][2 * k + 1], w[0][2 * k]) - atan2(w[1][2 * k + 1], w[1][2 * k])) / full_turn;
            tunes[k] += weight * (advance - floor(advance));
        }
        total += weight;
    }
    dense_scale(form->plane_count, tunes, 1 / total);
}

static void check_tunes(tmgo_map *map, int order, const double *stated, double slack)
{
    tmgo_normal_form *form = form_of(map, order);
    double x[TMGO_MAX_DIMENSION], invariants[TMGO_MAX_PLANES], tracked[TMGO_MAX_PLANES];
    double linear[TMGO_MAX_PLANES], shifted[TMGO_MAX_PLANES];
    point_at(x, 0.02);
    tmgo_normal_form_invariants(invariants, form, x);
    tmgo_normal_form_tunes(linear, form, NULL);
    tmgo_normal_form_tunes(shifted, form, invariants);
    tracked_tunes(tracked, map, form, 0.02);
    for (int k = 0; k < form->plane_count; k++) {
        assert_near(linear[k], stated[k], slack);
        assert_near(shifted[k], tracked[k], 1e-5 * fabs(tracked[k] - linear[k]));
    }
    tmgo_normal_form_free(form);
    tmgo_map_free(map);
}

static void tunes_agree_with_tracking(void **state)
{
    (void)state;
    check_tunes(map_from_text(COUPLED_MAP), 9, (double[]){0.23, 0.62}, 1e-3); /* the coupling moves them */
    check_tunes(map_from_file(test_source_path("examples/maps/sextupole.bch")), 9, (double[]){0.31}, 1e-14);
}

static void the_shared_rings_have_their_tunes_and_orders(void **state)
{
    (void)state;
    static const double tunes[] = {0.168, 0.201, 0.0713};
    check_tunes(map_from_file(test_shared_path("maps/ring4.bch")), 10, tunes, 1e-14);
    check_tunes(map_from_file(test_shared_path("maps/ring6.bch")), 7, tunes, 1e-14);
    check_defect_order(map_from_file(test_shared_path("maps/ring4.bch")), 10, 0.05, 50);
    check_defect_order(map_from_file(test_shared_path("maps/ring6.bch")), 6, 0.02, 50);
}

static void apply(double *out, const tmgo_normal_form *form, const double *map, const double *x)
{
    for (int i = 0; i < form->space.variables; i++)
        out[i] = tmgo_series_evaluate(&form->space, map + i * form->space.terms, x);
}

static void check_conjugacy(const char *text, tmgo_plane_kind kind, int resonances)
{
    tmgo_map *map = map_from_text(text);
    tmgo_normal_form *form = form_of(map, 8);
    assert_int_equal(form->floquet.planes[0].kind, kind);
    int kept = 0;
    for (int i = 0; i < form->denominator_count; i++)
        kept += form->denominators[i].kept;
    assert_int_equal(kept, resonances);
    double x[TMGO_MAX_DIMENSION], normal[TMGO_MAX_DIMENSION], turned[TMGO_MAX_DIMENSION], back[TMGO_MAX_DIMENSION];
    point_at(x, 0.002);
    apply(normal, form, tmgo_normal_form_given_to_normal(form), x);
    apply(turned, form, form->normal, normal);
    apply(back, form, tmgo_normal_form_normal_to_given(form), turned);
    turn_once(x, map);
    for (int i = 0; i < map->dimension; i++)
        assert_near(back[i], x[i], 1e-16);
    tmgo_normal_form_free(form);
    tmgo_map_free(map);
}

static void the_normal_form_is_conjugate_to_the_map(void **state)
{
    (void)state;
    check_conjugacy(COUPLED_MAP, TMGO_PLANE_ELLIPTIC, 0);
    check_conjugacy(DAMPED_MAP, TMGO_PLANE_DAMPED, 0);
    check_conjugacy(HYPERBOLIC_MAP, TMGO_PLANE_HYPERBOLIC, 0);
    check_conjugacy("function map(q, p) return (p + q^2; -q); end", TMGO_PLANE_ELLIPTIC, 2); /* 4 Q and 8 Q */
    check_conjugacy("function map(q, p, x, y) k = p + q + x*q; m = y + q^2/2;"
                    "return (q + k; k; 0.6*x + 0.8*m; 0.6*m - 0.8*x); end",
                    TMGO_PLANE_HYPERBOLIC, 0);
}

/* The area within a level set, by the trapezoidal rule in the angle, is pi times the invariant. */
static void the_invariant_is_twice_the_action(void **state)
{
    (void)state;
    tmgo_map *map = map_from_file(test_source_path("examples/maps/henon.dace"));
    tmgo_normal_form *form = form_of(map, 14);
    double mean_square = 0, level = 0.05 * 0.05;
    for (int k = 0; k < 64; k++) {
        double r = 0.05, invariant;
        for (int step = 0; step < 30; step++) {
            tmgo_normal_form_invariants(&invariant, form,
                                        (double[]){r * cos(k * full_turn / 64), r * sin(k * full_turn / 64)});
            r *= sqrt(level / invariant);
        }
        mean_square += r * r / 64;
    }
    assert_near(mean_square, level, 1e-10 * level);
    tmgo_normal_form_free(form);
    tmgo_map_free(map);
}

static void the_distance_from_symplectic_is_measured(void **state)
{
    (void)state;
    tmgo_map *map = map_from_text("function map(q, p) return (0.6*q + 0.8*p; 0.6*p - 0.8*q + 0.25*p^3); end");
    tmgo_normal_form *form = form_of(map, 4);
    assert_false(form->symplectic);
    assert_near(form->symplectic_errors[0], 0, 1e-15);
    assert_near(form->symplectic_errors[2], 0.6 * 0.75, 1e-15);
    tmgo_normal_form_free(form);
    tmgo_map_free(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(listings_give_their_polynomials),
        cmocka_unit_test(faulty_maps_are_refused_with_their_cause),
        cmocka_unit_test(the_defect_shrinks_with_the_order_plus_one),
        cmocka_unit_test(tunes_agree_with_tracking),
        cmocka_unit_test(the_shared_rings_have_their_tunes_and_orders),
        cmocka_unit_test(the_normal_form_is_conjugate_to_the_map),
        cmocka_unit_test(the_invariant_is_twice_the_action),
        cmocka_unit_test(the_distance_from_symplectic_is_measured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
