/* Shaving: cuts one variable into slices, contracts each as a box of its own, and keeps the hull of what is left. It
 * does so for the variables that harm the bound most, in turn. A way is a number of variables. */
#include "go/stage.h"

enum { WAY_COUNT = 3, SLICES = 3 };

typedef struct shaving_state {
    vgroup slice;
    vinterval *hull;
    vmask *chosen, *done; /* for each variable, its lanes */
} shaving_state;

static int variables_to_shave(int way, int n)
{
    return way == 0 ? 2 : way == 1 ? (n + 2) / 3 + 2 : n;
}

static double prepare(tmgo_stepper *stepper, void *memory, double *estimates, double budget)
{
    shaving_state *state = memory;
    int n = stepper->problem->variable_count;
    const tmgo_tape *tape = stepper->problem->tape;
    double slice_cost = tape->cost + tape->gradient_cost + tape->backward_cost + 60.0 * n;
    if (n < 3)
        return INFINITY;
    if (budget < 1e5)
        return 1e5;
    state->slice.box = TMGO_ARENA_NEW(&stepper->arena, vinterval, n);
    state->slice.slopes = TMGO_ARENA_NEW(&stepper->arena, vec, n);
    state->hull = TMGO_ARENA_NEW(&stepper->arena, vinterval, n);
    state->chosen = TMGO_ARENA_NEW(&stepper->arena, vmask, n);
    state->done = TMGO_ARENA_NEW(&stepper->arena, vmask, n);
    for (int way = 0; way < WAY_COUNT && !stepper->arena.failed; way++)
        if (way == WAY_COUNT - 1 || variables_to_shave(way, n) < n)
            estimates[way] = variables_to_shave(way, n) * SLICES * slice_cost;
    return INFINITY;
}

static vec harm_of(const vgroup *group, const shaving_state *state, int i)
{
    vec width = group->box[i].hi - group->box[i].lo;
    vec harm = width * (v_min(group->slopes[i], v_set(1e100)) + 1e-100);
    vmask open = m_andnot(m_and(v_gt(width, v_zero()), v_isfinite(width)), state->done[i]);
    return v_select(open, harm, v_set(-1));
}

/* Returns the lanes that have a variable left. */
static vmask choose_variables(const vgroup *group, shaving_state *state, int n)
{
    vec most = v_zero();
    for (int i = 0; i < n; i++)
        most = v_max(harm_of(group, state, i), most);
    vmask taken = m_none();
    for (int i = 0; i < n; i++) {
        state->chosen[i] = m_andnot(m_and(group->live, v_eq(harm_of(group, state, i), most)), taken);
        taken = m_or(taken, state->chosen[i]);
        state->done[i] = m_or(state->done[i], state->chosen[i]);
    }
    return taken;
}

/* Neighbouring slices compute their common end alike, so that they leave no gap. */
static inline vec slice_end(vinterval x, int index)
{
    if (index == 0 || index == SLICES)
        return index == 0 ? x.lo : x.hi;
    return v_min(x.lo + (x.hi - x.lo) * ((double)index / SLICES), x.hi);
}

static bool shave(tmgo_stepper *stepper, shaving_state *state, vgroup *group, vmask lanes)
{
    int n = stepper->problem->variable_count;
    vgroup *slice = &state->slice;
    vec lower = v_set(INFINITY);
    vmask kept = m_none();
    for (int i = 0; i < n; i++)
        state->hull[i] = vi_empty();
    for (int index = 0; index < SLICES; index++) {
        for (int i = 0; i < n; i++) {
            vinterval x = group->box[i];
            slice->box[i] = vi_select(state->chosen[i], vi_make(slice_end(x, index), slice_end(x, index + 1)), x);
        }
        slice->lower = group->lower;
        slice->live = lanes;
        vstep_contract(stepper, slice, TMGO_BOUNDER_SHAVING);
        kept = m_or(kept, slice->live);
        lower = v_select(slice->live, v_min(slice->lower, lower), lower);
        for (int i = 0; i < n; i++)
            state->hull[i] = vi_select(slice->live, vi_hull(slice->box[i], state->hull[i]), state->hull[i]);
    }
    return vstep_remove(stepper, group, TMGO_BOUNDER_SHAVING, m_andnot(lanes, kept)) &&
           vstep_raise(stepper, group, TMGO_BOUNDER_SHAVING, v_select(kept, lower, group->lower)) &&
           vstep_narrow(stepper, group, TMGO_BOUNDER_SHAVING, state->hull, kept);
}

static void run(tmgo_stepper *stepper, void *memory, vgroup *group, int way)
{
    shaving_state *state = memory;
    int n = stepper->problem->variable_count;
    vstep_charge(stepper, TMGO_BOUNDER_SHAVING, group->live, 0);
    for (int i = 0; i < n; i++)
        state->done[i] = m_none();
    for (int turn = variables_to_shave(way, n); turn > 0; turn--) {
        vmask lanes = choose_variables(group, state, n);
        if (!m_any(lanes) || !shave(stepper, state, group, lanes))
            break;
    }
}

static double eagerness(const tmgo_stepper *stepper)
{
    return stepper->is_fit ? 0.05 : stepper->problem->constraint_count ? 1 : 0.15;
}

const vstage vstage_shaving = {.way_count = WAY_COUNT,
                               .optional = true,
                               .reads_slopes = true,
                               .bounders = 1U << TMGO_BOUNDER_SHAVING,
                               .state_size = sizeof(shaving_state),
                               .eagerness = eagerness,
                               .prepare = prepare,
                               .run = run};
