#include "beam/barrier.h"
#include "beam/norms.h"
#include "tests/beam/maps.h"
#include "tests/beam/samples.h"
#include "tests/support/run.h"

typedef struct proof {
    tmgo_map *map;
    tmgo_normal_form *form;
    tmgo_stability *stability;
} proof;

static proof start(tmgo_map *map, int order, const double *radii, int count)
{
    proof p = {map, form_of(map, order), NULL};
    tmgo_error *error = NULL;
    if (tmgo_stability_new(&p.stability, map, p.form, radii, count, &error) != TMGO_OK)
        fail_msg("%s", tmgo_error_message(error));
    return p;
}

static proof prove(tmgo_map *map, int order, const double *radii, int count)
{
    proof p = start(map, order, radii, count);
    assert_int_equal(tmgo_stability_prove(p.stability, 0.01, NULL, NULL, NULL), TMGO_OK);
    return p;
}

static void finish(proof p)
{
    tmgo_stability_free(p.stability);
    tmgo_normal_form_free(p.form);
    tmgo_map_free(p.map);
}

/* No sample exceeds a bound, and local search comes within 2% of it. */
static void check_against_samples(proof p, int first_sharp_shell)
{
    sampler s;
    sampler_start(&s, p.stability, test_random());
    for (int k = 0; k < p.stability->shell_count; k++) {
        const tmgo_shell *shell = &p.stability->shells[k];
        double best = -INFINITY, bound = tmgo_stability_defect(p.stability, k).hi;
        for (int run = 0;
             run < 40 && (run < test_rounds(1) || (k >= first_sharp_shell && bound > best + 0.02 * fabs(best))); run++)
            best = fmax(best, sampler_climb(&s, shell, sampler_draw(&s, shell, 60), 120).defect);
        assert_int_equal(shell->outcome, TMGO_OPTIMAL);
        assert_true(isfinite(best) && best <= bound);
        assert_true(k < first_sharp_shell || bound <= best + 0.02 * fabs(best));
    }
    sampler_clear(&s);
    finish(p);
}

static void bounds_hold_and_are_sharp(void **state)
{
    (void)state;
    test_path sextupole = test_source_path("examples/maps/sextupole.bch");
    /* The outer two are far shells. */
    proof far = prove(map_from_file(sextupole), 8, (double[]){0.02, 0.04, 0.07}, 3);
    assert_true(!far.stability->shells[0].is_far && far.stability->shells[1].is_far);
    check_against_samples(far, 0);
    /* Here the defect is that of the coefficients' rounding errors, far below what doubles could show. */
    check_against_samples(prove(map_from_file(sextupole), 12, (double[]){1e-5, 1e-4}, 2), 0);
    check_against_samples(prove(map_from_text(COUPLED_MAP), 3, (double[]){0.01, 0.02}, 2), 0);
    /* The kink lies within the shell, so that its defect cannot be multiplied out. */
    check_against_samples(prove(map_from_text("function map(q, p) k = p + (1 + q)^1.5 - 1 - 1.5*q + q^2*abs(q - 0.03);"
                                              "return (0.8*k - 0.6*q; -0.6*k - 0.8*q); end"),
                                3, (double[]){0.002, 0.04}, 2),
                          0);
    check_against_samples(prove(map_from_text(DAMPED_MAP), 4, (double[]){0.02, 0.05}, 2), 1);
    check_against_samples(
        prove(map_from_text("function map(q, p) k = p - 0.9*sin(q); return (q + k/sqrt(1 - k^2); k); end"), 6,
              (double[]){0.02, 0.05}, 2),
        0);
}

static void symmetry_halves_a_phase(void **state)
{
    (void)state;
    static const struct {
        const char *kicks;
        bool halved[2];
    } cases[] = {
        {"kx = px + x^2 - y^2; ky = py - 2*x*y;", {false, true}},
        {"kx = px + 3*x^2*y; ky = py + x^3 + y^3;", {true, false}},
        {"kx = px + x^2 + 2*x*y; ky = py + x^2;", {false, false}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[256];
        snprintf(text, sizeof text,
                 "function map(x, px, y, py) %s return (0.6*x + 0.8*kx; 0.6*kx - 0.8*x; 0.28*y + 0.96*ky; "
                 "0.28*ky - 0.96*y); end",
                 cases[i].kicks);
        proof p = prove(map_from_text(text), 3, (double[]){0.01, 0.02}, 2);
        for (int plane = 0; plane < 2; plane++)
            assert_int_equal(p.stability->shells[1].model->variables[1 + plane].outward.hi < 4, cases[i].halved[plane]);
        check_against_samples(p, 0);
    }
}

static void a_barrier_is_proved_only_where_it_stands(void **state)
{
    (void)state;
    proof p = start(map_from_text(COUPLED_MAP), 4, (double[]){0.01, 0.02}, 2);
    const tmgo_series_space *space = &p.form->space;
    dense_fill(space->terms - space->degree_start[3], p.stability->invariant + space->degree_start[3], 0);
    p.stability->invariant[tmgo_series_find(space, (uint8_t[]){0, 1, 0, 2})] = -1.5 * sqrt(3);
    tmgo_stability_find_norms(p.stability);
    tmgo_rays rays;
    assert_true(tmgo_rays_start(&rays, p.stability));
    /* The least I on a sphere is r^2 - r^3, which exceeds 0.3^2 from r = 0.382 to 0.885. */
    static const tmgo_interval norms[] = {{0.39, 0.88}, {0.38, 0.88}, {0.39, 0.89}};
    for (int i = 0; i < 3; i++) {
        bool proved;
        assert_int_equal(tmgo_prove_barrier(&proved, &rays, 0.3, norms[i], NULL), TMGO_OK);
        assert_int_equal(proved, i == 0);
    }
    free(rays.parts);
    finish(p);
}

static void the_entering_step_is_allowed_for(void **state)
{
    (void)state;
    double radii[] = {0.05, 0.1, 0.10001, 0.15};
    proof p = prove(map_from_file(test_source_path("examples/maps/henon.dace")), 3, radii, 4);
    double entry = 0, total = 0;
    for (int k = 0; k < 4; k++) {
        double defect = tmgo_stability_defect(p.stability, k).hi, top = radii[k] * radii[k];
        total += k > 0 ? fmax(floor((top - entry) / defect), 0) : 0;
        assert_true(tmgo_stability_turns(p.stability, k) == total);
        entry = fmax(entry, top + defect);
    }
    assert_true(total > 10 && p.stability->shells[2].turns == 0);
    finish(p);

    p = prove(map_from_text(DAMPED_MAP), 4, radii, 2);
    assert_true(isinf(tmgo_stability_turns(p.stability, 1)));
    finish(p);
}

/* The radius grows by 1e-20 of itself in each turn. The doubles lie farther apart than these decimals. */
static void turns_hold_for_the_radii_as_written(void **state)
{
    (void)state;
    static const char map[] = "function map(q, p) g = 1 + 1e-20; return (g*p; -g*q); end";
    static const struct {
        double radii[2], turns;
    } cases[] = {{{1.38, 1.38000000000001}, 724637}, {{1.13, 1.13000000000001}, 884955}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        proof p = prove(map_from_text(map), 2, cases[i].radii, 2);
        assert_in_range(tmgo_stability_turns(p.stability, 1), 0.9 * cases[i].turns, cases[i].turns);
        finish(p);
    }
}

static bool is_in_region(const proof *p, const double *x)
{
    double ball, w[TMGO_MAX_DIMENSION];
    const tmgo_interval *box = tmgo_stability_region(&ball, p->stability);
    for (int i = 0; i < p->map->dimension; i++)
        if (!tmgo_interval_contains(box[i], x[i]))
            return false;
    dense_multiply(p->map->dimension, p->map->dimension, w, p->form->floquet.to_floquet, x);
    return dense_norm(p->map->dimension, w) <= ball;
}

static void check_region(proof p, double radius)
{
    tmgo_random random = test_random();
    int n = p.map->dimension, inside = 0;
    for (int round = test_rounds(3000); round > 0; round--) {
        double x[TMGO_MAX_DIMENSION], w[TMGO_MAX_DIMENSION];
        for (int i = 0; i < n; i++)
            x[i] = p.stability->box[i].hi * (2 * tmgo_random_unit(&random) - 1);
        dense_multiply(n, n, w, p.form->floquet.to_floquet, x);
        if (!is_in_region(&p, x) || tmgo_series_evaluate(&p.form->space, p.stability->invariant, w) > radius * radius)
            continue;
        inside++;
        assert_true(dense_norm(n, w) <= p.stability->shells[1].norm);
        turn_once(x, p.map);
        assert_true(is_in_region(&p, x));
    }
    assert_true(inside > 100);
    finish(p);
}

static void the_shells_map_into_the_region(void **state)
{
    (void)state;
    check_region(start(map_from_file(test_source_path("examples/maps/henon.dace")), 5, (double[]){0.1, 0.2}, 2), 0.2);
    check_region(start(map_from_text(COUPLED_MAP), 4, (double[]){0.01, 0.02}, 2), 0.02);
    check_region(start(map_from_text(COUPLED_MAP), 4, (double[]){0.03, 0.05}, 2), 0.05);
}

static void check_refused(const char *text, double inner, double outer, const char *cause)
{
    tmgo_error *error = NULL;
    proof p = {map_from_text(text), NULL, NULL};
    p.form = form_of(p.map, 5);
    assert_int_equal(tmgo_stability_new(&p.stability, p.map, p.form, (double[]){inner, outer}, 2, &error),
                     TMGO_BAD_INPUT);
    assert_error_says(error, cause);
    finish(p);
}

static void hopeless_requests_name_their_cause(void **state)
{
    (void)state;
    check_refused(HYPERBOLIC_MAP, 0.01, 0.02, "linear part is unstable");
    check_refused("function map(q, p) return (1.01*p; -1.01*q); end", 0.01, 0.02, "linear part is unstable");
    check_refused(COUPLED_MAP, 0.01, 2, "beyond the invariant's reach");
    check_refused(COUPLED_MAP, 0.01, 1e90, "beyond the invariant's reach");
    check_refused(COUPLED_MAP, 0.02, 0.01, "must increase");
    check_refused(COUPLED_MAP, NAN, 0.01, "must be positive");
    check_refused("function map(q, p) return (0.6*q + 0.8*p + q^9*sqrt(0.015 - q); 0.6*p - 0.8*q); end", 0.01, 0.02,
                  "not proved defined");
}

static void the_commands_answer_in_json_and_text(void **state)
{
    (void)state;
    test_path map = test_source_path("examples/maps/sextupole.bch");
    test_run run = RUN_TMGO("normal-form", map.text, "--order", "5", "--all-terms", "--json");
    assert_int_equal(run.status, 0);
    assert_true(fabs(json_real_value(json_array_get(json_object_get(run.json, "tunes"), 0)) - 0.31) < 1e-14);
    assert_int_equal(json_array_size(json_object_get(run.json, "from_normal")), 2);
    test_run_free(&run);

    run = RUN_TMGO("normal-form", map.text, "--order", "12", "--resonance-threshold", "0.5");
    assert_contains(run.out, "3 Q1  (resonance, kept)");
    test_run_free(&run);

    run = RUN_TMGO("stability", map.text, "--radii", "0.01,0.02,0.03", "--threads", "2", "--json");
    assert_int_equal(run.status, 0);
    json_t *shells = json_object_get(run.json, "shells"), *first = json_array_get(shells, 0);
    assert_int_equal(json_array_size(shells), 2);
    assert_true(test_compare_decimals(test_member(json_object_get(run.json, "core"), "defect"),
                                      test_member(first, "defect")) < 0);
    assert_true(json_integer_value(json_object_get(run.json, "turns")) >
                json_integer_value(json_object_get(first, "turns")));
    test_run_free(&run);

    run = RUN_TMGO("stability", map.text, "--radii", "0.01,0.02");
    assert_contains(run.out, "keeps I <= 0.02^2 for at least");
    test_run_free(&run);
    assert_refused(RUN_TMGO("stability", map.text), "needs --radii");
    assert_refused(RUN_TMGO("stability", map.text, "--radii", "0.01;0.02"), "separated by commas");
    assert_refused(RUN_TMGO("stability", map.text, "--radii", "1,2"), "beyond the invariant's reach");
}

/* The defect can be as small as the last bit of K or of a coefficient, so the answer must give those exactly. */
static void the_answer_gives_the_invariant_that_was_bounded(void **state)
{
    (void)state;
    test_path map = test_source_path("examples/maps/sextupole.bch");
    proof p = start(map_from_file(map), 5, (double[]){0.01, 0.02}, 2);
    test_run run = RUN_TMGO("stability", map.text, "--order", "5", "--radii", "0.01,0.02", "--json");
    json_t *rows = json_object_get(run.json, "to_floquet"), *terms = json_object_get(run.json, "invariant");
    for (int k = 0; k < 4; k++) {
        const char *entry = json_string_value(json_array_get(json_array_get(rows, k / 2), k % 2));
        assert_true(entry && strtod(entry, NULL) == p.form->floquet.to_floquet[k]);
    }
    size_t listed = 0;
    for (int term = 0; term < p.form->space.terms; term++) {
        double coefficient = p.stability->invariant[term];
        if (coefficient != 0)
            assert_true(strtod(test_member(json_array_get(terms, listed++), "coefficient"), NULL) == coefficient);
    }
    assert_int_equal(listed, json_array_size(terms));
    test_run_free(&run);
    finish(p);
}

static void the_written_problem_is_the_defect(void **state)
{
    (void)state;
    proof p = start(map_from_text(COUPLED_MAP), 5, (double[]){0.01, 0.02}, 2);
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    assert_int_equal(tmgo_stability_write_problem(stream, p.stability, NULL), TMGO_OK);
    assert_int_equal(fclose(stream), 0);
    tmgo_model *model;
    assert_int_equal(tmgo_model_read_buffer(&model, text, size, "defect.bch", NULL), TMGO_OK);
    assert_true(tmgo_model_constraint_count(model) >= 2);

    sampler s;
    sampler_start(&s, p.stability, test_random());
    tmgo_interval x[] = {{0.011, 0.011}, {-0.004, -0.004}, {0.007, 0.007}, {0.009, 0.009}}, written;
    tmgo_regularity regularity;
    assert_true(tmgo_precise_range(&written, &regularity, &model->graph, model->objective, x, 256));
    double expected = sampler_defect(&s, (double[]){x[0].lo, x[1].lo, x[2].lo, x[3].lo});
    assert_true(tmgo_interval_contains(written, -expected));
    assert_true(written.hi - written.lo <= 1e-15 * fabs(expected));
    sampler_clear(&s);
    tmgo_model_free(model);
    free(text);
    finish(p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_hold_and_are_sharp),
        cmocka_unit_test(symmetry_halves_a_phase),
        cmocka_unit_test(a_barrier_is_proved_only_where_it_stands),
        cmocka_unit_test(the_entering_step_is_allowed_for),
        cmocka_unit_test(turns_hold_for_the_radii_as_written),
        cmocka_unit_test(the_shells_map_into_the_region),
        cmocka_unit_test(hopeless_requests_name_their_cause),
        cmocka_unit_test(the_commands_answer_in_json_and_text),
        cmocka_unit_test(the_answer_gives_the_invariant_that_was_bounded),
        cmocka_unit_test(the_written_problem_is_the_defect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
