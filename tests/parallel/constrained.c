/* Constrained problems on teams, with threads, and through checkpoints. */
#include "tests/parallel/cluster.h"

#include <math.h>

typedef struct constrained_case {
    const char *text;
    double eq_tol, optimum;
    tmgo_outcome outcome;
} constrained_case;

#define SIX "variables x[6] in [-2,2]; "
#define BALANCED "constraints sum(i=1:6, x(i)) = 0; "

/* On the sphere of squared radius s, the sum of n fourth powers is at least s^2 / n, with equality at equal pairs
 * of opposite signs. For s = 3 those are irrational, so that only a box can be proved feasible. */
static const constrained_case CASES[] = {
    {SIX "minimize sum(i=1:6, x(i)^4);" BALANCED "sum(i=1:6, x(i)^2) = 3;", 0, 1.5, TMGO_OPTIMAL},
    {SIX "maximize -sum(i=1:6, x(i)^4);" BALANCED "sum(i=1:6, x(i)^2) = 3.125;", 0.125, -1.5, TMGO_OPTIMAL},
    {"variables x[4] in [-2,2]; minimize x(1); constraints sum(i=1:4, x(i)) = 0;"
     "sum(i=1:4, x(i)^2) >= 3; sum(i=1:4, x(i)^4) <= 2.24;",
     0, INFINITY, TMGO_INFEASIBLE},
};

static void run_and_check(job *work, int ranks, const constrained_case *known)
{
    run_job(work, ranks);
    assert_string_equal(work->message, "");
    assert_int_equal(work->outcome, work->stop_early ? TMGO_INTERRUPTED : known->outcome);
    assert_true(work->lower <= known->optimum && known->optimum <= work->upper);
}

void constrained_searches_are_shared_and_resumed(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        tmgo_model *model = read_text(CASES[i].text);
        test_path file = scratch_path((const char *[]){"exact", "relaxed", "infeasible"}[i]);
        job work = job_for(model);
        work.options.eq_tol = CASES[i].eq_tol;
        work.save = file.text;
        work.stop_early = true;
        run_and_check(&work, 2, &CASES[i]);
        job before = work;
        work.resume = file.text;
        work.stop_early = false;
        work.options.threads = 1 + (int)i % 2;
        run_and_check(&work, (int[]){3, 1, 2}[i], &CASES[i]);
        assert_true(before.boxes > 0 && work.earlier_boxes == before.boxes && work.boxes > before.boxes);
        assert_true(work.lower >= before.lower && work.upper <= before.upper);
        tmgo_model_free(model);
    }
}
