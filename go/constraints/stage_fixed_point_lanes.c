/* Propagates over all the constraints while that pays, and chooses the split with them in mind. */
#include "go/constraints/blame.h"
#include "go/constraints/stages.h"

enum { MOST_PASSES = 4 };

/* Another pass follows one that leaves some variable less than this share of its width. */
static const double PAYING_SHARE = 0.8;

typedef struct fixed_point_state {
    vec *blame;
    vinterval *before;
} fixed_point_state;

static double prepare(tmgo_stepper *stepper, void *memory, double *estimates, double budget)
{
    (void)budget;
    fixed_point_state *state = memory;
    const tmgo_tape *tape = stepper->problem->tape;
    state->blame = TMGO_ARENA_NEW(&stepper->arena, vec, tape->slot_count);
    state->before = TMGO_ARENA_NEW(&stepper->arena, vinterval, tape->variable_count);
    estimates[0] = 5 * tape->cost;
    return INFINITY;
}

bool vstep_propagate_all(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder, const tmgo_tape *tape,
                         vtape_scratch *scratch)
{
    for (int i = 0; i < tape->variable_count; i++)
        scratch->values[i] = group->box[i];
    vtape_domain domain = vtape_forward(tape, scratch, false);
    vstep_charge(stepper, bounder, m_none(), 2.5 * tape->cost);
    if (!vstep_remove(stepper, group, bounder, domain.empty))
        return false;
    stepper->targets[0] = vi_make(v_set(-INFINITY), vstep_threshold(stepper));
    vmask kept = vtape_backward(tape, scratch, stepper->targets, group->live, domain.defined);
    return vstep_remove(stepper, group, bounder, m_not(kept)) &&
           vstep_raise(stepper, group, bounder, scratch->values[tape->outputs[0]].lo) &&
           vstep_narrow(stepper, group, bounder, scratch->values, kept);
}

/* After a forward pass. The objective and each constraint that may fail in the box count alike. */
static void blame_roots(tmgo_stepper *stepper, vgroup *group, vec *blame)
{
    const tmgo_problem *problem = stepper->problem;
    const tmgo_tape *tape = problem->tape;
    const vinterval *values = stepper->scratch.values;
    for (int slot = 0; slot < tape->slot_count; slot++)
        blame[slot] = v_zero();
    blame[tape->outputs[0]] = v_set(1);
    for (int root = 1; root < tape->output_count; root++) {
        vmask holds = vi_is_subset(values[tape->outputs[root]], vi_set(problem->assured[root]));
        blame[tape->outputs[root]] += v_select(holds, v_zero(), v_set(1));
    }
    stepper->context->counts.cost += vblame_hand_down(blame, tape, values);
    vblame_set_slopes(group, blame, tape->variable_count, 0, group->live);
}

static bool narrowed_well(const vgroup *group, const vinterval *before, int n)
{
    vmask narrowed = m_none();
    for (int i = 0; i < n; i++)
        narrowed =
            m_or(narrowed, v_lt(group->box[i].hi - group->box[i].lo, PAYING_SHARE * (before[i].hi - before[i].lo)));
    return m_any(m_and(narrowed, group->live));
}

static void run(tmgo_stepper *stepper, void *memory, vgroup *group, int way)
{
    (void)way;
    fixed_point_state *state = memory;
    const tmgo_tape *tape = stepper->problem->tape;
    if (!state->blame || !state->before)
        return;
    int passes = vstep_allows(stepper, TMGO_BOUNDER_PROPAGATION) ? MOST_PASSES : 0;
    for (bool pays = true; pays && passes > 0; passes--) {
        for (int i = 0; i < tape->variable_count; i++)
            state->before[i] = group->box[i];
        if (!vstep_propagate_all(stepper, group, TMGO_BOUNDER_PROPAGATION, tape, &stepper->scratch))
            return;
        pays = narrowed_well(group, state->before, tape->variable_count);
    }
    vtape_domain domain = vstep_forward(stepper, tape, group->box, false);
    stepper->context->counts.cost += tape->cost;
    if (vstep_remove(stepper, group, TMGO_BOUNDER_INTERVAL, domain.empty))
        blame_roots(stepper, group, state->blame);
}

const vstage vstage_fixed_point = {
    .way_count = 1, .needs_constraints = true, .state_size = sizeof(fixed_point_state), .prepare = prepare, .run = run};
