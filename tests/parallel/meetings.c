/* Whole solves on teams. */
#include "tests/parallel/cluster.h"

#include "tests/support/formula.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

void teams_reach_every_outcome(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        tmgo_outcome outcome;
        double optimum;
    } cases[] = {
        {rugged_model, TMGO_OPTIMAL, 1},
        {"variables x in [0,4]; maximize x*(3-x);", TMGO_OPTIMAL, 2.25},
        {"variables x in [-2,2]; y in [-2,2]; minimize x*y; constraints x^2 + y^2 = 2;", TMGO_OPTIMAL, -1},
        {"variables x[3] in [-4,4]; minimize ln(sin(x(1)*x(2)*x(3)) * cos(x(1)*x(2)*x(3)) - 0.9);", TMGO_INFEASIBLE,
         INFINITY},
        {"variables x in [-1,1]; y in [-1,1]; minimize 1/(x-y);", TMGO_STALLED, -INFINITY},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        tmgo_model *model = read_text(cases[i].text);
        job work = job_for(model);
        work.options.threads = i == 0 ? 2 : 1;
        run_job(&work, i == 1 ? 7 : 3);
        assert_int_equal(work.status, TMGO_OK);
        assert_int_equal(work.outcome, cases[i].outcome);
        assert_true(work.lower <= cases[i].optimum && cases[i].optimum <= work.upper);
        tmgo_model_free(model);
    }
}

/* With the interval bounder alone and a meeting after each batch, even a small formula's boxes travel far. Whenever
 * the search ends, its lower bound lies below every value that another search, or MPFR, finds. */
void teams_agree_with_one_process(void **state)
{
    (void)state;
    static char text[FORMULA_TEXT_SIZE];
    tmgo_random random = test_random();
    mpfr_t value;
    mpfr_init2(value, FORMULA_PRECISION);
    for (int round = 0; round < test_rounds(12); round++) {
        formula f = {.count = 0};
        int root = formula_grow(&f, &random, round % 2 ? FORMULA_WILD : FORMULA_SMOOTH, 3, 5);
        snprintf(text, sizeof text, "variables x0 in [-2,2]; x1 in [-2,2]; x2 in [-2,2]; minimize ");
        formula_print(text, &f, root);
        tmgo_model *model = read_text(text);
        job alone = job_for(model);
        alone.options.time_limit = 0.02;
        job team = alone;
        team.options.meeting_interval = 1e-9;
        team.options.bounders = ONLY_INTERVALS;
        run_job(&alone, 1);
        run_job(&team, 2 + round % 4);
        if (!(team.lower <= alone.upper && alone.lower <= team.upper))
            fail_msg("%s\n[%g, %g] alone, [%g, %g] in a team", text, alone.lower, alone.upper, team.lower, team.upper);
        for (int sample = 0; sample < 20; sample++) {
            double point[3];
            for (int i = 0; i < 3; i++)
                point[i] = 4 * tmgo_random_unit(&random) - 2;
            assert_true(!formula_value(value, &f, root, point) || mpfr_cmp_d(value, team.lower) >= 0);
        }
        tmgo_model_free(model);
    }
    mpfr_clear(value);
}

static void solve_own_model(const tmgo_team *team, void *context)
{
    tmgo_options options = tmgo_options_default();
    options.team = team;
    tmgo_result *result;
    tmgo_error *error = NULL;
    REQUIRE(tmgo_solve(&result, ((tmgo_model **)context)[team->rank == 2], &options, &error) == TMGO_BAD_INPUT);
    REQUIRE(!result && error);
    tmgo_error_free(error);
}

void different_problems_are_refused(void **state)
{
    (void)state;
    static const char *const others[] = {"variables x in [0,2]; minimize x;", "variables x in [0,1]; maximize x;"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        tmgo_model *models[] = {read_text("variables x in [0,1]; minimize x;"), read_text(others[i])};
        run_team(3, solve_own_model, models);
        tmgo_model_free(models[1]);
        models[1] = tmgo_model_new(); /* it has no objective, so one rank fails alone */
        run_team(3, solve_own_model, models);
        tmgo_model_free(models[0]);
        tmgo_model_free(models[1]);
    }
}
