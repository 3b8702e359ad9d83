/* Newton steps of least length move the point a few rounding errors inside the inequalities and onto the equalities.
 * Only `prove` proves anything. */
#include "go/constraints/witness.h"

#include "go/constraints/jacobian.h"
#include "go/constraints/krawczyk.h"
#include "local/dense.h"
#include "local/qp.h"

enum { NEWTON_STEPS = 4 };

/* Of a variable's size: nearer than this to a bound, or to zero, it is meant to be there. */
static const double SNAP = 1e-11;

typedef struct attempt {
    bool keeps_bounds; /* variables at a bound stay there; otherwise all move inside */
    double margin;     /* in rounding errors */
    double pull;       /* a first step draws the variables off their bounds by this share of their size, if it can */
} attempt;

static const attempt ATTEMPTS[] = {{true, 2, 0},   {false, 4, 0},    {true, 0, 0},
                                   {true, 128, 0}, {false, 4096, 0}, {true, 2, 1e-9}};

struct tmgo_witness_finder {
    const tmgo_problem *problem;
    double *cost;
    tmgo_jacobian jacobian;
    tmgo_krawczyk krawczyk;
    tmgo_qp qp;
    vtape_scratch scratch;
    double *x, *sizes, *freedom, *rows;
    bool *pinned, *solved; /* for each variable, and for each slot */
    tmgo_interval *box;
};

tmgo_witness_finder *tmgo_witness_finder_new(tmgo_arena *arena, const tmgo_problem *problem, double *cost)
{
    tmgo_witness_finder *finder = TMGO_ARENA_NEW(arena, tmgo_witness_finder, 1);
    if (!finder)
        return NULL;
    const tmgo_tape *tape = problem->tape;
    int n = problem->variable_count;
    finder->problem = problem;
    finder->cost = cost;
    tmgo_jacobian_init(&finder->jacobian, arena, tape, cost);
    tmgo_krawczyk_init(&finder->krawczyk, arena, tape, &finder->scratch, cost);
    tmgo_qp_init(&finder->qp, arena, n, problem->constraint_count);
    vtape_scratch_init(&finder->scratch, arena, tape->slot_count, tape->widest_sum);
    finder->x = TMGO_ARENA_NEW(arena, double, n);
    finder->sizes = TMGO_ARENA_NEW(arena, double, n);
    finder->freedom = TMGO_ARENA_NEW(arena, double, n);
    finder->qp.rows = finder->rows = TMGO_ARENA_NEW(arena, double, (size_t)problem->constraint_count *n);
    finder->pinned = TMGO_ARENA_NEW(arena, bool, n);
    finder->solved = TMGO_ARENA_NEW(arena, bool, tape->slot_count);
    finder->box = TMGO_ARENA_NEW(arena, tmgo_interval, n);
    return arena->failed ? NULL : finder;
}

static tmgo_interval value_of(const tmgo_witness_finder *finder, int root)
{
    return finder->scratch.values[finder->problem->tape->outputs[root]];
}

static bool evaluate_box(tmgo_witness_finder *finder)
{
    const tmgo_problem *problem = finder->problem;
    for (int j = 0; j < problem->variable_count; j++)
        finder->scratch.values[j] = finder->box[j];
    *finder->cost += 2 * problem->tape->cost;
    return vtape_forward(problem->tape, &finder->scratch, false).defined;
}

/* A variable whose range holds no double enters as its outer range, which holds a true value. */
static bool evaluate_point(tmgo_witness_finder *finder)
{
    const tmgo_problem *problem = finder->problem;
    for (int j = 0; j < problem->variable_count; j++)
        finder->box[j] = vi_is_empty(problem->inner[j]) ? problem->outer[j] : vi_point(finder->x[j]);
    return dense_is_finite(problem->variable_count, finder->x) && evaluate_box(finder);
}

static bool is_assured(const tmgo_witness_finder *finder, int root)
{
    return vi_is_subset(value_of(finder, root), finder->problem->assured[root]);
}

/* After an evaluation of the box, in which the first `solved_count` of Krawczyk's slots are zero at some point. */
static bool holds_feasible_point(tmgo_witness_finder *finder, int solved_count)
{
    const tmgo_problem *problem = finder->problem;
    bool feasible = true;
    for (int j = 0; j < problem->variable_count; j++)
        feasible &= vi_is_empty(problem->inner[j]) || vi_is_subset(finder->box[j], problem->inner[j]);
    for (int i = 0; i < solved_count; i++)
        finder->solved[finder->krawczyk.slots[i]] = true;
    for (int root = 1; root <= problem->constraint_count; root++)
        feasible &= is_assured(finder, root) ||
                    (finder->solved[problem->tape->outputs[root]] && vi_has_zero(problem->assured[root]));
    for (int i = 0; i < solved_count; i++)
        finder->solved[finder->krawczyk.slots[i]] = false;
    return feasible;
}

/* What rounding the point and evaluating there may change in a constraint. */
static double noise_of(const tmgo_witness_finder *finder, int root, double least_share)
{
    int n = finder->problem->variable_count;
    const double *row = finder->rows + (root - 1) * n;
    double noise = 0;
    for (int j = 0; j < n; j++)
        noise += fabs(row[j]) * larger(fabs(finder->x[j]), least_share * finder->sizes[j]);
    return DBL_EPSILON * noise + vi_width_up(value_of(finder, root));
}

/* Lists the constraints that have no room for rounding errors. With `spares_exact`, one that holds exactly at the point
 * is left out, and its variables stay where they are. */
static void list_equations(tmgo_witness_finder *finder, bool spares_exact)
{
    const tmgo_problem *problem = finder->problem;
    tmgo_krawczyk *test = &finder->krawczyk;
    int n = problem->variable_count;
    for (int j = 0; j < n; j++) {
        tmgo_interval range = tmgo_local_range(problem, j);
        double room = smaller(finder->x[j] - range.lo, range.hi - finder->x[j]);
        finder->freedom[j] = finder->pinned[j] ? 0 : smaller(1e6 * room, finder->sizes[j]);
    }
    test->count = 0;
    for (int root = 1; root <= problem->constraint_count; root++) {
        const double *row = finder->rows + (root - 1) * n;
        if (vi_width_up(problem->assured[root]) > 16 * noise_of(finder, root, 0))
            continue;
        if (spares_exact && is_assured(finder, root)) {
            for (int j = 0; j < n; j++)
                finder->freedom[j] *= row[j] == 0;
            continue;
        }
        test->slots[test->count] = problem->tape->outputs[root];
        dense_copy(n, test->rows + test->count++ * n, row);
    }
}

/* Leaves the box evaluated if it succeeds. */
static bool prove(tmgo_witness_finder *finder)
{
    for (int spares_exact = 0; spares_exact < 2; spares_exact++) {
        if (!evaluate_point(finder))
            return false;
        if (holds_feasible_point(finder, 0))
            return true;
        list_equations(finder, spares_exact);
        if (finder->krawczyk.count == 0)
            return false;
        int solved = tmgo_krawczyk_solve(&finder->krawczyk, finder->box, finder->freedom);
        if (solved > 0 && evaluate_box(finder) && holds_feasible_point(finder, solved))
            return true;
    }
    return false;
}

static void limit_step(tmgo_qp *qp, int index, tmgo_interval range, double value, double margin, double noise)
{
    bool has_room = range.hi - range.lo > 2 * margin;
    qp->lower[index] = (has_room ? range.lo + margin : vi_mid(range)) - value;
    qp->upper[index] = (has_room ? range.hi - margin : vi_mid(range)) - value;
    qp->scales[index] = 1e10 * noise + DBL_MIN;
}

/* The shortest step to the linearised constraints, after an evaluation at the point. */
static bool find_step(tmgo_witness_finder *finder, attempt way)
{
    if (!tmgo_jacobian_move(&finder->jacobian, finder->x))
        return false;
    tmgo_jacobian_rows(&finder->jacobian, finder->rows, 1);
    const tmgo_problem *problem = finder->problem;
    tmgo_qp *qp = &finder->qp;
    int n = problem->variable_count, m = problem->constraint_count;
    double least_share = way.keeps_bounds ? 0 : 0.01;
    for (int i = 0; i < m; i++) {
        double noise = noise_of(finder, 1 + i, least_share);
        limit_step(qp, i, problem->assured[1 + i], vi_mid(value_of(finder, 1 + i)), way.margin * noise, noise);
    }
    dense_fill(n * n, qp->hessian, 0);
    for (int j = 0; j < n; j++) {
        double x = finder->x[j], noise = DBL_EPSILON * larger(fabs(x), least_share * finder->sizes[j]);
        tmgo_interval range = finder->pinned[j] ? vi_point(x) : tmgo_local_range(problem, j);
        limit_step(qp, m + j, range, x, 4 * way.margin * noise, noise);
        qp->hessian[j * n + j] = 1 / (finder->sizes[j] * finder->sizes[j]);
        qp->gradient[j] = way.keeps_bounds ? 0 : way.pull * ((x == range.hi) - (x == range.lo)) / finder->sizes[j];
    }
    *finder->cost += 500 + 2.0 * n * n * (n + m);
    return tmgo_qp_factor(qp) && tmgo_qp_solve(qp);
}

/* Returns whether the step was down to rounding errors. */
static bool take_step(tmgo_witness_finder *finder)
{
    bool settled = true;
    for (int j = 0; j < finder->problem->variable_count; j++) {
        tmgo_interval range = tmgo_local_range(finder->problem, j);
        if (finder->pinned[j])
            continue;
        finder->x[j] = clamped(finder->x[j] + finder->qp.x[j], range.lo, range.hi);
        settled &= fabs(finder->qp.x[j]) <= 1e-9 * finder->sizes[j];
    }
    return settled;
}

static void start_at(tmgo_witness_finder *finder, const double *point, bool snaps)
{
    for (int j = 0; j < finder->problem->variable_count; j++) {
        tmgo_interval range = tmgo_local_range(finder->problem, j);
        double x = clamped(point[j], range.lo, range.hi);
        double size = clamped(typical_size(x, range.lo, range.hi), 1e-100, 1e100);
        double mark = x - range.lo <= SNAP * size ? range.lo : range.hi - x <= SNAP * size ? range.hi : 0;
        finder->pinned[j] = range.lo == range.hi || (snaps && fabs(x - mark) <= SNAP * size);
        finder->x[j] = finder->pinned[j] ? clamped(mark, range.lo, range.hi) : x;
        finder->sizes[j] = size;
    }
}

/* At a degenerate vertex, some variables must leave their bounds to give Krawczyk's test its unknowns, while the
 * constraints hold others there. The step finds out which. */
static bool loosen(tmgo_witness_finder *finder, double pull)
{
    for (int j = 0; j < finder->problem->variable_count; j++)
        finder->pinned[j] = false;
    if (!evaluate_point(finder) || !find_step(finder, (attempt){false, 0, pull}))
        return false;
    take_step(finder);
    start_at(finder, finder->x, true);
    return true;
}

static bool try_way(tmgo_witness_finder *finder, const double *point, attempt way)
{
    start_at(finder, point, way.keeps_bounds);
    if (way.pull > 0 && !loosen(finder, way.pull))
        return false;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        if (!evaluate_point(finder))
            return false;
        if (holds_feasible_point(finder, 0))
            return true;
        if (!find_step(finder, way))
            return false;
        if (take_step(finder))
            break;
    }
    return prove(finder);
}

const tmgo_interval *tmgo_witness_find(tmgo_witness_finder *finder, double *value, const double *point)
{
    start_at(finder, point, false);
    bool proved = evaluate_point(finder) && holds_feasible_point(finder, 0);
    for (size_t i = 0; !proved && i < sizeof ATTEMPTS / sizeof *ATTEMPTS; i++)
        proved = try_way(finder, point, ATTEMPTS[i]);
    if (!proved)
        return NULL;
    *value = value_of(finder, 0).hi;
    return finder->box;
}
