/* The first stage: the interval range, monotonicity, propagation of f <= threshold, and the mean value form. */
#include "go/stage.h"
#include "model/tabulate.h"

enum { WAY_FULL, WAY_NO_PROPAGATION, WAY_TABLES, WAY_TABLES_NO_PROPAGATION, WAY_COUNT };

/* Bisections of each variable after which a box is no wider than a table's cells. */
enum { TABLE_DEPTH = 9 };

/* The least budget at which tables are thought of. */
static const double TABLE_BUDGET = 3e5;

typedef struct interval_state {
    const tmgo_tape *tabulated;
} interval_state;

static double prepare(tmgo_stepper *stepper, void *memory, double *estimates, double budget)
{
    interval_state *state = memory;
    const tmgo_problem *problem = stepper->problem;
    bool may_skip =
        vstep_allows(stepper, TMGO_BOUNDER_PROPAGATION) && !problem->constraint_count && !vstep_is_forced(stepper);
    if (estimates[WAY_FULL] == INFINITY) {
        estimates[WAY_FULL] = 4 * problem->tape->cost;
        estimates[WAY_NO_PROPAGATION] = may_skip ? 3 * problem->tape->cost : INFINITY;
    }
    if (!vstep_allows(stepper, TMGO_BOUNDER_TABLE))
        return INFINITY;
    if (budget < TABLE_BUDGET)
        return TABLE_BUDGET;
    double cost = 0;
    state->tabulated = vtape_tabulate(&stepper->arena, &cost, problem->tape, &stepper->scratch, problem->outer, budget);
    if (!state->tabulated)
        return cost > budget ? cost : INFINITY;
    vstep_charge(stepper, TMGO_BOUNDER_TABLE, m_none(), cost);
    estimates[WAY_TABLES] = 4 * state->tabulated->cost;
    estimates[WAY_TABLES_NO_PROPAGATION] = may_skip ? 3 * state->tabulated->cost : INFINITY;
    return INFINITY;
}

static int last_way(const tmgo_stepper *stepper, const vgroup *group)
{
    return group->depth / TABLE_DEPTH >= stepper->problem->variable_count ? WAY_NO_PROPAGATION : WAY_COUNT;
}

static bool bound_range(tmgo_stepper *stepper, vgroup *group, const tmgo_tape *tape, tmgo_bounder bounder, vmask empty)
{
    const vinterval *values = stepper->scratch.values;
    for (int i = 1; i <= stepper->problem->constraint_count; i++) {
        vinterval value = values[tape->outputs[i]], allowed = stepper->targets[i];
        empty = m_or(empty, m_or(v_gt(value.lo, allowed.hi), v_lt(value.hi, allowed.lo)));
    }
    vstep_charge(stepper, bounder, group->live, tape->cost);
    if (!vstep_remove(stepper, group, bounder, empty))
        return false;
    return !vstep_allows(stepper, bounder) || vstep_raise(stepper, group, bounder, values[tape->outputs[0]].lo);
}

static bool propagate(tmgo_stepper *stepper, vgroup *group, const tmgo_tape *tape, vmask defined)
{
    vstep_charge(stepper, TMGO_BOUNDER_PROPAGATION, group->live, 0.8 * tape->backward_cost);
    stepper->targets[0] = vi_make(v_set(-INFINITY), vstep_threshold(stepper));
    vmask kept = vtape_backward(tape, &stepper->scratch, stepper->targets, group->live, defined);
    return vstep_remove(stepper, group, TMGO_BOUNDER_PROPAGATION, m_not(kept)) &&
           vstep_narrow(stepper, group, TMGO_BOUNDER_PROPAGATION, stepper->scratch.values, kept);
}

static bool bound_far(tmgo_stepper *stepper, vgroup *group)
{
    const tmgo_tape *tape = stepper->problem->far_tape;
    vmask far = m_none();
    for (int i = 0; tape && i < tape->variable_count; i++)
        far = m_or(far, v_gt(vi_mag(group->box[i]), v_set(100)));
    if (!m_any(m_and(far, group->live)))
        return true;
    vtape_domain domain = vstep_forward(stepper, tape, group->box, false);
    return bound_range(stepper, group, tape, TMGO_BOUNDER_INTERVAL, domain.empty) &&
           (!vstep_allows(stepper, TMGO_BOUNDER_PROPAGATION) || propagate(stepper, group, tape, domain.defined));
}

/* Near the finite end of a half line, as the far end is seldom of interest. */
static inline vec middle(vinterval x)
{
    vmask open_below = v_eq(x.lo, v_set(-INFINITY)), open_above = v_eq(x.hi, v_set(INFINITY));
    vec below = v_min(2 * x.hi - 1, v_zero()), above = v_max(2 * x.lo + 1, v_zero());
    return v_select(open_below, below, v_select(open_above, above, 0.5 * x.lo + 0.5 * x.hi));
}

/* Baumann's centre, which gives the mean value form its best lower bound. */
static inline vec best_centre(vinterval x, vinterval slope, vmask has_slope)
{
    vec up = v_max(slope.hi, v_zero()), down = v_max(-slope.lo, v_zero());
    vec centre = x.lo + (x.hi - x.lo) * (down / (up + down));
    return v_select(m_and(has_slope, v_isfinite(centre)), centre, middle(x));
}

/* If the enclosure at a point straddles the threshold, so will that of every box around the point. */
static void note_noise(const tmgo_stepper *stepper, vgroup *group, vinterval at_centre, vmask feasible)
{
    vec noise = at_centre.hi - at_centre.lo;
    vmask blocked = m_and(m_and(feasible, v_isfinite(noise)), v_le(at_centre.lo, vstep_threshold(stepper)));
    group->at_noise = m_and(blocked, v_ge(group->lower, at_centre.lo - 0.0625 * noise));
}

static void bound_from_centre(tmgo_stepper *stepper, vgroup *group, const tmgo_tape *tape, vmask has_slopes)
{
    const vinterval *gradient = stepper->scratch.adjoints;
    int n = tape->variable_count;
    for (int i = 0; i < n; i++)
        stepper->point[i] = vstep_place(stepper, i, best_centre(group->box[i], gradient[i], has_slopes), group->box[i]);
    vmask feasible;
    vinterval at_centre = vstep_try_point(stepper, tape, group->live, &feasible);
    group->promise = at_centre.hi;
    vstep_charge(stepper, TMGO_BOUNDER_MEANVALUE, group->live, tape->cost + 50.0 * n);
    vec lower = at_centre.lo;
    for (int i = 0; i < n; i++)
        lower = v_add_down(lower, vi_mul(gradient[i], vi_sub(group->box[i], vi_point(stepper->point[i]))).lo);
    if (!vstep_allows(stepper, TMGO_BOUNDER_MEANVALUE))
        has_slopes = m_none();
    vstep_raise(stepper, group, TMGO_BOUNDER_MEANVALUE, v_select(has_slopes, lower, v_set(-INFINITY)));
    note_noise(stepper, group, at_centre, feasible);
}

static bool use_gradient(tmgo_stepper *stepper, vgroup *group, const tmgo_tape *tape, vtape_domain domain)
{
    vinterval *gradient = stepper->scratch.adjoints, *faces = stepper->scratch.slopes;
    vtape_gradient(tape, &stepper->scratch, tape->outputs[0]);
    vstep_charge(stepper, TMGO_BOUNDER_MONOTONICITY, group->live, tape->gradient_cost + 30.0 * tape->variable_count);
    group->has_slopes = m_full();
    for (int i = 0; i < tape->variable_count; i++) {
        vec slope = vi_mag(gradient[i]);
        group->slopes[i] = v_select(v_isnan(slope), v_set(INFINITY), slope);
        faces[i] = gradient[i];
    }
    vmask free = m_and(vstep_is_free(stepper, tape, domain), group->live);
    return !m_any(free) || !vstep_allows(stepper, TMGO_BOUNDER_MONOTONICITY) ||
           vstep_follow_slopes(stepper, group, TMGO_BOUNDER_MONOTONICITY, faces, free);
}

static void run(tmgo_stepper *stepper, void *memory, vgroup *group, int way)
{
    const interval_state *state = memory;
    const tmgo_tape *tape = way >= WAY_TABLES ? state->tabulated : stepper->problem->tape;
    bool with_propagation = way != WAY_NO_PROPAGATION && way != WAY_TABLES_NO_PROPAGATION &&
                            vstep_allows(stepper, TMGO_BOUNDER_PROPAGATION);
    if (!bound_far(stepper, group))
        return;
    vtape_domain domain = vstep_forward(stepper, tape, group->box, true);
    if (!bound_range(stepper, group, tape, way >= WAY_TABLES ? TMGO_BOUNDER_TABLE : TMGO_BOUNDER_INTERVAL,
                     domain.empty))
        return;
    if (!use_gradient(stepper, group, tape, domain))
        return;
    if (with_propagation && !propagate(stepper, group, tape, domain.defined))
        return;
    if (way < WAY_TABLES) /* a table's value at a point is as wide as its cell */
        bound_from_centre(stepper, group, tape, domain.defined);
}

void vstep_contract(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder)
{
    const tmgo_tape *tape = stepper->problem->tape;
    tmgo_counts *counts = &stepper->context->counts, before = *counts;
    bool with_gradient = stepper->problem->constraint_count == 0;
    vtape_domain domain = vstep_forward(stepper, tape, group->box, with_gradient);
    if (bound_range(stepper, group, tape, bounder, domain.empty) &&
        (!with_gradient || use_gradient(stepper, group, tape, domain)))
        propagate(stepper, group, tape, domain.defined);
    double cost = counts->cost - before.cost + 60.0 * tape->variable_count;
    *counts = before;
    vstep_charge(stepper, bounder, m_none(), cost);
}

const vstage vstage_intervals = {
    .way_count = WAY_COUNT, .state_size = sizeof(interval_state), .prepare = prepare, .last_way = last_way, .run = run};
