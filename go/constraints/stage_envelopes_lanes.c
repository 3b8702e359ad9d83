/* The linear relaxation of every step of the tape. The second way also narrows each variable by two more programs. */
#include "go/constraints/blame.h"
#include "go/constraints/envelopes.h"
#include "go/constraints/guide.h"
#include "go/constraints/lifted.h"
#include "go/constraints/lifted_ranges.h"
#include "go/constraints/stages.h"
#include "model/tape_doubles.h"

enum { WAY_BOUND, WAY_TIGHTEN, WAY_COUNT };

/* Entries of the dense tableau. */
static const double LARGEST_TABLEAU = 3e5;

static const double LONG_SEARCH = 3e7;

static const double PIVOTS_PER_COLUMN = 0.3;

/* The weight that the earlier stages keep in the choice of the split. */
static const double EARLIER_ADVICE = 0.3;

typedef struct envelope_state {
    vlifted lifted;
    vtape_scratch scratch;
    vec *blame;
    double *touch; /* the slots at the guide's minimum */
    double touch_value;
    bool touches;
} envelope_state;

static double prepare(tmgo_stepper *stepper, void *memory, double *estimates, double budget)
{
    envelope_state *state = memory;
    vlifted *lifted = &state->lifted;
    const tmgo_tape *plain = stepper->problem->lifted_tape;
    if (!lifted->tape && !(lifted->tape = tmgo_lifted_logarithms(&stepper->arena, plain)))
        return INFINITY;
    const tmgo_tape *tape = lifted->tape;
    double columns = tape->variable_count;
    for (int slot = tape->variable_count; slot < tape->slot_count; slot++)
        columns += tmgo_step_is_nonlinear(&tape->steps[slot]);
    if (columns == 0 || columns * tape->slot_count > LARGEST_TABLEAU)
        return INFINITY;
    double pivot = 200 + tape->slot_count * (20 + 0.5 * columns / LANES);
    double cost = 10 * tape->cost + PIVOTS_PER_COLUMN * LANES * columns * pivot;
    if (cost > budget)
        return cost;
    lifted->value_count = plain->slot_count;
    state->blame = TMGO_ARENA_NEW(&stepper->arena, vec, tape->slot_count);
    state->touch = TMGO_ARENA_NEW(&stepper->arena, double, plain->slot_count);
    state->touch_value = INFINITY;
    if (vtape_scratch_init(&state->scratch, &stepper->arena, plain->slot_count, plain->widest_sum) &&
        vlifted_init(lifted, &stepper->arena)) {
        estimates[WAY_BOUND] = cost;
        estimates[WAY_TIGHTEN] = 2 * cost;
    }
    return INFINITY;
}

void vstep_suggest_start(const tmgo_stepper *stepper, const vgroup *group, const vrelaxation *relaxation)
{
    tmgo_guide *guide = stepper->context->guide;
    for (int lane = 0; lane < LANES; lane++) {
        if (!m_get(m_and(relaxation->solved, group->live), lane) || !(v_get(group->lower, lane) < guide->start_bound))
            continue;
        guide->start_bound = v_get(group->lower, lane);
        for (int i = 0; i < relaxation->variable_count; i++)
            guide->start[i] =
                v_get(vstep_place(stepper, i, v_nan_to_zero(relaxation->minimizer[i]), group->box[i]), lane);
    }
}

/* A step is to blame for what it misses at the minimizer, times the weight that the bound puts on its planes. */
static void advise_split(tmgo_stepper *stepper, envelope_state *state, vgroup *group)
{
    const tmgo_tape *tape = state->lifted.tape;
    const vrelaxation *relaxation = &state->lifted.relaxation;
    for (int slot = 0; slot < tape->slot_count; slot++)
        state->blame[slot] = v_zero();
    for (int index = 0; index < relaxation->shape.group_count; index++) {
        int slot = relaxation->shape.groups[index][0];
        vec weight = v_abs(relaxation->multipliers[slot]);
        for (int k = 0; k < VLP_GROUP_SIZE; k++)
            weight += v_abs(relaxation->multipliers[vlp_facet_row(&relaxation->lp, index, k)] *
                            relaxation->facets[index][k].coefficients[0]);
        if (m_any(v_gt(weight, v_zero())))
            state->blame[slot] += weight * v_min(venvelopes_miss(relaxation, tape, slot), v_set(1e100));
    }
    double cost = tape->cost + vblame_hand_down(state->blame, tape, state->lifted.ranges);
    vstep_charge(stepper, TMGO_BOUNDER_RELAXATION, m_none(), cost);
    vblame_set_slopes(group, state->blame, tape->variable_count, EARLIER_ADVICE, relaxation->solved);
}

static const double *touch_at_minimum(envelope_state *state, const tmgo_tape *tape, const tmgo_guide *guide)
{
    if (guide->value < state->touch_value) {
        state->touch_value = guide->value;
        for (int i = 0; i < tape->variable_count; i++)
            state->touch[i] = guide->point[i];
        state->touches = tmgo_tape_values(tape, state->touch);
    }
    return state->touches ? state->touch : NULL;
}

static void run(tmgo_stepper *stepper, void *memory, vgroup *group, int way)
{
    envelope_state *state = memory;
    vrelaxation *relaxation = &state->lifted.relaxation;
    const tmgo_tape *tape = stepper->problem->lifted_tape;
    vstep_charge(stepper, TMGO_BOUNDER_RELAXATION, group->live, 0);
    if (!vstep_propagate_all(stepper, group, TMGO_BOUNDER_RELAXATION, tape, &state->scratch))
        return;
    relaxation->cost = 0;
    vlifted_load(&state->lifted, state->scratch.values, group->live,
                 touch_at_minimum(state, tape, stepper->context->guide));
    vmask kept = vrelaxation_solve(relaxation, tape->outputs[0], way == WAY_TIGHTEN, group->live);
    vstep_charge(stepper, TMGO_BOUNDER_RELAXATION, m_none(), relaxation->cost);
    if (vstep_remove(stepper, group, TMGO_BOUNDER_RELAXATION, m_not(kept)) &&
        vstep_raise(stepper, group, TMGO_BOUNDER_RELAXATION, relaxation->ranges[tape->outputs[0]].lo) &&
        vstep_narrow(stepper, group, TMGO_BOUNDER_RELAXATION, relaxation->ranges, kept)) {
        vstep_suggest_start(stepper, group, relaxation);
        advise_split(stepper, state, group);
    }
}

/* Without constraints it pays on few problems, such as convex ones with kinks, but there it is decisive. */
static double eagerness(const tmgo_stepper *stepper)
{
    return stepper->problem->constraint_count > 0 || stepper->schedule.total > LONG_SEARCH ? 1 : 0.25;
}

const vstage vstage_envelopes = {.way_count = WAY_COUNT,
                                 .optional = true,
                                 .reads_slopes = true,
                                 .head_start = 1e7,
                                 .bounders = 1U << TMGO_BOUNDER_RELAXATION,
                                 .state_size = sizeof(envelope_state),
                                 .eagerness = eagerness,
                                 .prepare = prepare,
                                 .run = run};
