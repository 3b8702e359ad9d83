/* Tracking against orbits in MPFR, and the command. */
#include "tests/support/run.h"

#include <fenv.h>
#include <math.h>
#include <mpfr.h>
#include <stdlib.h>
#include <string.h>
#include <tmgo/track.h>

#include "tests/beam/track.h"

enum { PRECISION = 256, MOST_COORDINATES = 4, ORBITS = 48 };

/* z[MOST_COORDINATES] is a parameter from -1 to 1, and the two after it are free. */
typedef mpfr_t orbit[MOST_COORDINATES + 3];
enum { PARAMETER = MOST_COORDINATES, WORK, SPARE };

typedef struct sample_map {
    const char *text;
    void (*turn)(orbit z);
} sample_map;

/* (x, y) becomes (1 - tenths/10 z[WORK] + y, -x). */
static void finish_henon(orbit z, int tenths)
{
    mpfr_mul_si(z[WORK], z[WORK], -tenths, MPFR_RNDN);
    mpfr_div_ui(z[WORK], z[WORK], 10, MPFR_RNDN);
    mpfr_add(z[1], z[1], z[WORK], MPFR_RNDN);
    mpfr_add_ui(z[1], z[1], 1, MPFR_RNDN);
    mpfr_neg(z[0], z[0], MPFR_RNDN);
    mpfr_swap(z[0], z[1]);
}

static void turn_henon(orbit z)
{
    mpfr_sqr(z[WORK], z[0], MPFR_RNDN);
    finish_henon(z, 24);
}

static void turn_uncertain(orbit z)
{
    turn_henon(z);
    mpfr_div_ui(z[WORK], z[PARAMETER], 10000, MPFR_RNDN);
    mpfr_add(z[1], z[1], z[WORK], MPFR_RNDN);
}

static void turn_kink(orbit z)
{
    mpfr_abs(z[WORK], z[0], MPFR_RNDN);
    finish_henon(z, 7);
}

static void turn_jump(orbit z)
{
    mpfr_floor(z[WORK], z[0]);
    finish_henon(z, 1);
}

static void turn_singular(orbit z)
{
    mpfr_add(z[0], z[0], z[1], MPFR_RNDN);
    mpfr_cos(z[0], z[0], MPFR_RNDN);
    mpfr_div_2ui(z[1], z[0], 2, MPFR_RNDN);
}

static void turn_pendulums(orbit z)
{
    mpfr_mul(z[SPARE], z[0], z[2], MPFR_RNDN);
    for (int i = 0; i < 4; i += 2) {
        mpfr_sin(z[WORK], z[i], MPFR_RNDN);
        mpfr_add(z[WORK], z[WORK], z[SPARE], MPFR_RNDN);
        mpfr_div_ui(z[WORK], z[WORK], 2 + i / 2, MPFR_RNDN);
        mpfr_sub(z[i + 1], z[i + 1], z[WORK], MPFR_RNDN);
        mpfr_add(z[i], z[i], z[i + 1], MPFR_RNDN);
    }
}

static void turn_root(orbit z)
{
    mpfr_sqrt(z[0], z[0], MPFR_RNDN);
    mpfr_sub_d(z[0], z[0], 0.5, MPFR_RNDN);
}

static const sample_map HENON = {"function map(x, y) return (1 - 2.4*x^2 + y; -x); end", turn_henon};
static const sample_map UNCERTAIN = {
    "constants c in [-0.0001, 0.0001]; function map(x, y) return (1 - 2.4*x^2 + y; c - x); end", turn_uncertain};
static const sample_map KINK = {"function map(x, y) return (1 - 0.7*abs(x) + y; -x); end", turn_kink};
static const sample_map JUMP = {"function map(x, y) return (1 - 0.1*floor(x) + y; -x); end", turn_jump};
static const sample_map SINGULAR = {"function map(x, y) return (cos(x + y); cos(x + y)/4); end", turn_singular};
static const sample_map PENDULUMS = {"function map(x, p, y, q) a = p - (sin(x) + x*y)/2; b = q - (sin(y) + x*y)/3;"
                                     "return (x + a; a; y + b; b); end",
                                     turn_pendulums};
static const sample_map ROOT = {"function map(x) return sqrt(x) - 0.5; end", turn_root};

static const tmgo_interval ISLAND[] = {{0.39, 0.41}, {-0.41, -0.39}};

typedef struct trial {
    const sample_map *sample;
    const tmgo_interval *box;
    int turns, order, most_pieces;
    tmgo_track_state state; /* expected at the end */
    double looseness;       /* the most that a side may be over the span of the orbits; 0 for any */
} trial;

static tmgo_map *read_map(const char *text)
{
    tmgo_map *map;
    assert_int_equal(tmgo_map_read_buffer(&map, text, strlen(text), NULL, NULL), TMGO_OK);
    return map;
}

/* The corners come first, each with both extremes of the parameter, and then points of the faces. */
static void start_orbit(orbit z, const tmgo_interval *box, int dimension, int index, tmgo_random *random)
{
    for (int i = 0; i <= SPARE; i++)
        mpfr_init2(z[i], PRECISION);
    for (int i = 0; i < dimension; i++) {
        bool inside = index >= 2 << dimension && i != index % dimension;
        double end = index >> (i + 1) & 1 ? box[i].hi : box[i].lo;
        double between = fmin(box[i].hi, box[i].lo + tmgo_random_unit(random) * (box[i].hi - box[i].lo));
        mpfr_set_d(z[i], inside ? between : end, MPFR_RNDN);
    }
    mpfr_set_si(z[PARAMETER], index & 1 ? 1 : -1, MPFR_RNDN);
}

static void clear_orbit(orbit z)
{
    for (int i = 0; i <= SPARE; i++)
        mpfr_clear(z[i]);
}

static bool box_holds(const tmgo_interval *box, orbit z, int dimension)
{
    for (int i = 0; i < dimension; i++)
        if (mpfr_nan_p(z[i]) || mpfr_cmp_d(z[i], box[i].lo) < 0 || mpfr_cmp_d(z[i], box[i].hi) > 0)
            return false;
    return true;
}

static void assert_enclosed(const tmgo_tracker *tracker, orbit z, int dimension)
{
    assert_true(box_holds(tmgo_tracker_box(tracker), z, dimension));
    tmgo_interval box[MOST_COORDINATES];
    for (int piece = 0; tmgo_tracker_piece(box, tracker, piece); piece++)
        if (box_holds(box, z, dimension))
            return;
    fail_msg("no piece holds an orbit after %ld turns", (long)tmgo_tracker_turns(tracker));
}

static void assert_tight(const tmgo_interval *box, orbit *orbits, int dimension, double looseness)
{
    for (int i = 0; i < dimension && looseness > 0; i++) {
        double lo = INFINITY, hi = -INFINITY;
        for (int k = 0; k < ORBITS; k++) {
            lo = fmin(lo, mpfr_get_d(orbits[k][i], MPFR_RNDN));
            hi = fmax(hi, mpfr_get_d(orbits[k][i], MPFR_RNDN));
        }
        if (!(box[i].hi - box[i].lo <= looseness * (hi - lo) + 1e-11))
            fail_msg("side %d is %g wide, but the orbits span %g", i, box[i].hi - box[i].lo, hi - lo);
    }
}

/* Checks every turn, and then the last enclosure with fresh orbits, since a blow-up goes back. Returns its turn. */
static int64_t run_trial(trial job)
{
    tmgo_random random = test_random();
    tmgo_map *map = read_map(job.sample->text);
    int dimension = tmgo_map_dimension(map);
    tmgo_tracker *tracker;
    assert_int_equal(tmgo_tracker_new(&tracker, map, job.box, job.order, job.most_pieces, 1, NULL), TMGO_OK);
    orbit orbits[ORBITS];
    for (int k = 0; k < ORBITS; k++)
        start_orbit(orbits[k], job.box, dimension, k, &random);
    for (int turn = 0; turn < job.turns && tmgo_tracker_advance(tracker, 1) == TMGO_TRACK_ENCLOSED; turn++) {
        for (int k = 0; k < ORBITS; k++) {
            job.sample->turn(orbits[k]);
            assert_enclosed(tracker, orbits[k], dimension);
        }
    }
    assert_int_equal(tmgo_tracker_advance(tracker, 0), job.state);
    tmgo_tracker_tighten(tracker);
    int64_t turns = tmgo_tracker_turns(tracker);
    for (int k = 0; k < ORBITS; k++) {
        clear_orbit(orbits[k]);
        start_orbit(orbits[k], job.box, dimension, k, &random);
        for (int64_t turn = 0; turn < turns; turn++)
            job.sample->turn(orbits[k]);
        assert_enclosed(tracker, orbits[k], dimension);
    }
    assert_tight(tmgo_tracker_box(tracker), orbits, dimension, job.looseness);
    assert_true(job.most_pieces == 0 || tmgo_tracker_pieces(tracker) <= job.most_pieces);
    for (int k = 0; k < ORBITS; k++)
        clear_orbit(orbits[k]);
    tmgo_tracker_free(tracker);
    tmgo_map_free(map);
    return turns;
}

static void a_wide_box_is_split_and_stays_tight(void **state)
{
    (void)state;
    run_trial((trial){&HENON, ISLAND, .turns = 5, .looseness = 1.01});
    run_trial((trial){&HENON, ISLAND, .turns = 60, .looseness = 1.1});
}

static void low_orders_have_large_remainders_that_hold(void **state)
{
    (void)state;
    const tmgo_interval box[] = {{0.3999, 0.4001}, {-0.4001, -0.3999}};
    for (int order = 1; order <= 3; order++) {
        run_trial((trial){&HENON, box, .turns = 30, .order = order, .most_pieces = 1, .looseness = 3});
        run_trial((trial){&HENON, ISLAND, .turns = 6, .order = order, .most_pieces = 11, .looseness = 3});
    }
}

static void a_tiny_box_lasts(void **state)
{
    (void)state;
    const tmgo_interval box[] = {{0.4 - 1e-12, 0.4 + 1e-12}, {-0.4 - 1e-12, -0.4 + 1e-12}};
    run_trial((trial){&HENON, box, .turns = 2000, .order = 3, .most_pieces = 1, .looseness = 3});
}

static void points_and_lines_are_boxes_too(void **state)
{
    (void)state;
    run_trial((trial){&HENON, (tmgo_interval[]){{0.4, 0.4}, {-0.4, -0.4}}, .turns = 200, .looseness = 1});
    run_trial((trial){&HENON, (tmgo_interval[]){{0.4, 0.4}, {-0.401, -0.4}}, .turns = 100, .looseness = 1.01});
    run_trial((trial){&KINK, (tmgo_interval[]){{0, 0}, {0, 0}}, .turns = 50, .looseness = 1});
}

static void every_value_of_a_constant_is_enclosed(void **state)
{
    (void)state;
    const tmgo_interval box[] = {{0.399, 0.401}, {-0.401, -0.399}};
    run_trial((trial){&UNCERTAIN, box, .turns = 2, .looseness = 1.3});
    run_trial((trial){&UNCERTAIN, box, .turns = 15, .order = 4, .most_pieces = 64});
}

static void maps_need_not_be_smooth_or_invertible(void **state)
{
    (void)state;
    const tmgo_interval box[] = {{-0.01, 0.01}, {0.25, 0.26}};
    run_trial((trial){&KINK, box, .turns = 20, .order = 2, .most_pieces = 100, .looseness = 1.5});
    run_trial((trial){&JUMP, box, .turns = 12, .order = 2, .most_pieces = 100, .looseness = 8});
    run_trial((trial){&SINGULAR, box, .turns = 30, .looseness = 1.05});
}

static void four_coordinates_are_tracked(void **state)
{
    (void)state;
    const tmgo_interval box[] = {{0.1, 0.101}, {0, 0.001}, {-0.2, -0.199}, {0.05, 0.051}};
    run_trial((trial){&PENDULUMS, box, .turns = 100, .order = 4, .looseness = 1.01});
}

static void a_blow_up_goes_back_to_a_good_enclosure(void **state)
{
    (void)state;
    const tmgo_interval escaping[] = {{2, 2.01}, {0, 0.01}}, huge[] = {{-1e300, 1e300}, {0, 1e308}};
    int64_t turns = run_trial((trial){&HENON, ISLAND, 1000, .most_pieces = 1, TMGO_TRACK_BLOWN_UP, 5});
    assert_in_range(turns, 15, 100);
    assert_in_range(run_trial((trial){&HENON, escaping, 1000, .most_pieces = 64, TMGO_TRACK_BLOWN_UP, 1.5}), 5, 9);
    assert_int_equal(run_trial((trial){&HENON, huge, 1000, .state = TMGO_TRACK_BLOWN_UP}), 0);
}

/* The orbits from 4 go 1.5, 0.72, 0.35, 0.09, -0.19. */
static void tracking_stops_where_the_map_is_undefined(void **state)
{
    (void)state;
    const tmgo_interval box[] = {{4, 4.1}};
    assert_int_equal(run_trial((trial){&ROOT, box, 10, .most_pieces = 64, TMGO_TRACK_UNDEFINED, 1.01}), 5);
}

static void track_island(tmgo_interval *box, const tmgo_map *map, int threads, int rounding)
{
    tmgo_tracker *tracker;
    fesetround(rounding);
    assert_int_equal(tmgo_tracker_new(&tracker, map, ISLAND, 0, 0, threads, NULL), TMGO_OK);
    tmgo_tracker_advance(tracker, 70);
    tmgo_tracker_tighten(tracker);
    assert_int_equal(fegetround(), rounding);
    fesetround(FE_TONEAREST);
    memcpy(box, tmgo_tracker_box(tracker), 2 * sizeof *box);
    tmgo_tracker_free(tracker);
}

static void threads_and_rounding_modes_change_nothing(void **state)
{
    (void)state;
    tmgo_map *map = read_map(HENON.text);
    tmgo_interval alone[2], shared[2];
    track_island(alone, map, 1, FE_TONEAREST);
    track_island(shared, map, 2, FE_UPWARD);
    assert_memory_equal(alone, shared, sizeof alone);
    tmgo_map_free(map);
}

static double box_end(const test_run *run, int coordinate, int end)
{
    json_t *side = json_array_get(json_object_get(run->json, "box"), coordinate);
    return strtod(json_string_value(json_array_get(side, end)), NULL);
}

static void the_command_prints_the_box(void **state)
{
    (void)state;
    test_path map = test_source_path("examples/maps/island.bch");
    test_run run = RUN_TMGO("track", map.text, "--steps", "1", "y=0:1", "x=1:2", "--json");
    assert_int_equal(run.status, 0);
    assert_string_equal(test_member(run.json, "status"), "enclosed");
    assert_int_equal(json_integer_value(json_object_get(run.json, "steps")), 1);
    assert_true(box_end(&run, 0, 0) <= -8.6 && box_end(&run, 0, 0) > -8.61 && fabs(box_end(&run, 1, 1) + 1) < 1e-9);
    test_run_free(&run);

    run = RUN_TMGO("track", map.text, "--steps", "1000", "--max-pieces", "1");
    assert_int_equal(run.status, 1);
    assert_contains(run.out, "blew up at turn");
    test_run_free(&run);

    run = RUN_TMGO("track", map.text, "--steps", "1000", "--time-limit", "0", "--json");
    assert_int_equal(run.status, 1);
    assert_string_equal(test_member(run.json, "status"), "limit");
    assert_true(box_end(&run, 0, 0) <= 0.39 && box_end(&run, 0, 1) >= 0.41);
    test_run_free(&run);
}

static void the_command_names_what_is_wrong(void **state)
{
    (void)state;
    test_path map = test_source_path("examples/maps/island.bch"),
              listing = test_source_path("examples/maps/henon.dace");
    assert_refused(RUN_TMGO("track"), "needs a map file");
    assert_refused(RUN_TMGO("track", map.text), "--steps");
    assert_refused(RUN_TMGO("track", listing.text, "--steps", "1"), "gives no box");
    assert_refused(RUN_TMGO("track", map.text, "--steps", "1", "x=0:1"), "the box to track has 1");
    assert_refused(RUN_TMGO("track", map.text, "--steps", "1", "x=0:1", "y=0:oo"), "y is unbounded");
    assert_refused(RUN_TMGO("track", map.text, "--steps", "1", "y=0:1", "z=0:1"), "no coordinate named z");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reshaping_a_piece_loses_no_point),
        cmocka_unit_test(a_fold_is_not_shrink_wrapped),
        cmocka_unit_test(a_poor_inverse_is_corrected_or_refused),
        cmocka_unit_test(a_wide_box_is_split_and_stays_tight),
        cmocka_unit_test(low_orders_have_large_remainders_that_hold),
        cmocka_unit_test(a_tiny_box_lasts),
        cmocka_unit_test(points_and_lines_are_boxes_too),
        cmocka_unit_test(every_value_of_a_constant_is_enclosed),
        cmocka_unit_test(maps_need_not_be_smooth_or_invertible),
        cmocka_unit_test(four_coordinates_are_tracked),
        cmocka_unit_test(a_blow_up_goes_back_to_a_good_enclosure),
        cmocka_unit_test(tracking_stops_where_the_map_is_undefined),
        cmocka_unit_test(threads_and_rounding_modes_change_nothing),
        cmocka_unit_test(the_command_prints_the_box),
        cmocka_unit_test(the_command_names_what_is_wrong),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failures;
}
