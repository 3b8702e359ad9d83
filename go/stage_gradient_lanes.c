/* Taylor models of the gradient, from the derivative's own graph: their signs, and an interval Newton step on the
 * components that must vanish at a minimizer. A way is an order. */
#include "go/ladder.h"

#include <stdlib.h>

static const int ORDERS[] = {1, 2};

enum { ORDER_COUNT = sizeof ORDERS / sizeof *ORDERS, MOST_VARIABLES = 48 };

typedef struct gradient_state {
    vladder ladder;
    int n;
    vtape_scratch scratch;
    int *registers;
    vinterval *ranges, *narrowed;
    vmask *vanishes;
    vec *inverse, *weights, *slopes;
} gradient_state;

/* Outputs 0 .. n-1 are the components, and the last is their combination. */
static int add_components(tmgo_tm_program *program, const int *registers, void *context)
{
    gradient_state *state = context;
    for (int i = 0; i < state->n; i++) {
        state->registers[i] = registers[state->ladder.tape->outputs[i]];
        tmgo_tm_program_output(program, state->registers[i]);
    }
    return tmgo_tm_program_combination(program, state->n, state->registers);
}

static const tmgo_tape *compile_gradient(tmgo_arena *arena, const tmgo_problem *problem, int *nodes)
{
    const tmgo_tape *tape = NULL;
    tmgo_graph graph;
    tmgo_walk walk = {0};
    if (tmgo_graph_init(&graph)) {
        int root;
        tmgo_graph_copy(&graph, &root, &problem->graph, problem->roots, 1, NULL, &walk);
        tmgo_graph_gradient(&graph, nodes, problem->variable_count, root, &walk);
        if (graph.status == TMGO_OK)
            tape =
                tmgo_tape_compile(arena, &graph, nodes, problem->variable_count, NULL, problem->variable_count, &walk);
    }
    tmgo_walk_clear(&walk);
    tmgo_graph_clear(&graph);
    return tape;
}

static bool open_state(gradient_state *state, tmgo_stepper *stepper)
{
    tmgo_arena *arena = &stepper->arena;
    int n = state->n = stepper->problem->variable_count;
    state->registers = TMGO_ARENA_NEW(arena, int, n);
    state->ranges = TMGO_ARENA_NEW(arena, vinterval, n);
    state->narrowed = TMGO_ARENA_NEW(arena, vinterval, n);
    state->vanishes = TMGO_ARENA_NEW(arena, vmask, n);
    state->inverse = TMGO_ARENA_NEW(arena, vec, n * n);
    state->weights = TMGO_ARENA_NEW(arena, vec, n);
    state->slopes = TMGO_ARENA_NEW(arena, vec, n);
    const tmgo_tape *tape = arena->failed ? NULL : compile_gradient(arena, stepper->problem, state->registers);
    state->ladder = (vladder){.tape = tape,
                              .orders = ORDERS,
                              .order_count = ORDER_COUNT,
                              .add_outputs = add_components,
                              .context = state,
                              .bounder = TMGO_BOUNDER_GRADIENT};
    return tape && vtape_scratch_init(&state->scratch, arena, tape->slot_count, tape->widest_sum);
}

static double prepare(tmgo_stepper *stepper, void *memory, double *estimates, double budget)
{
    gradient_state *state = memory;
    const tmgo_tape *tape = stepper->problem->tape;
    double n = tape->variable_count, compiling = 2500.0 * (tape->slot_count + tape->term_count);
    if (n < 1 || n > MOST_VARIABLES)
        return INFINITY;
    if (!state->ladder.tape) {
        if (budget < compiling + 2e5)
            return compiling + 2e5;
        vstep_charge(stepper, TMGO_BOUNDER_GRADIENT, m_none(), compiling);
        if (!open_state(state, stepper))
            return INFINITY;
    }
    return vladder_climb(&state->ladder, stepper, estimates, budget, tape->cost + 3 * n * n * n);
}

/* The components' linear coefficients. A component that need not vanish, or whose variable is a point, gets a unit
 * row and column. */
static void load_jacobian(gradient_state *state, const tmgo_tm_program *program, vtm_frame frame)
{
    int n = state->n;
    for (int i = 0; i < n; i++)
        state->vanishes[i] = m_and(state->vanishes[i], v_gt(frame.radius[i], v_zero()));
    for (int i = 0; i < n; i++) {
        vtm component = vtm_output(program, i, state->ladder.run_scratch);
        vec *row = state->inverse + i * n;
        for (int j = 0; j < n; j++)
            row[j] = v_zero();
        for (int a = 0; a < component.support->variable_count; a++) {
            int j = component.support->variables[a];
            row[j] = v_select(m_and(state->vanishes[i], state->vanishes[j]), component.coefficients[1 + a], v_zero());
        }
        row[i] = v_select(v_eq(row[i], v_zero()), v_set(1), row[i]);
    }
}

/* Gauss and Jordan, without pivoting: the result is only a preconditioner. */
static void invert(vec *matrix, int n)
{
    for (int k = 0; k < n; k++) {
        vec *pivot_row = matrix + k * n, scale = 1 / pivot_row[k];
        pivot_row[k] = v_set(1);
        for (int j = 0; j < n; j++)
            pivot_row[j] *= scale;
        for (int i = 0; i < n; i++) {
            if (i == k)
                continue;
            vec *row = matrix + i * n, factor = -row[k];
            row[k] = v_zero();
            for (int j = 0; j < n; j++)
                row[j] = v_muladd(factor, pivot_row[j], row[j]);
        }
    }
}

/* Any combination of the vanishing components vanishes. Its affine enclosure is solved for x_k. Returns the lanes
 * where it has no solution. */
static vmask newton_row(gradient_state *state, const tmgo_tm_program *program, vtm_frame frame, int k)
{
    int n = state->n;
    for (int i = 0; i < n; i++) {
        vec weight = state->inverse[k * n + i];
        state->weights[i] = v_select(m_and(state->vanishes[i], v_isfinite(weight)), weight, v_zero());
        state->slopes[i] = v_zero();
    }
    vtm combined = vtm_combine(program, n, state->weights, vi_point(v_zero()), state->ladder.run_scratch);
    vinterval rest = vtm_affine_in_frame(state->slopes, &combined, frame);
    for (int j = 0; j < n; j++)
        if (j != k)
            rest = vi_add(rest, vi_scale(vi_sub(state->narrowed[j], vi_point(frame.centre[j])), state->slopes[j]));
    vmask solvable = m_and(v_gt(v_abs(state->slopes[k]), v_zero()), v_isfinite(state->slopes[k]));
    vinterval x = vi_sub(vi_point(frame.centre[k]), vi_div(rest, vi_point(state->slopes[k])));
    x = vi_intersect(x, state->narrowed[k]);
    vmask none = m_and(solvable, v_gt(x.lo, x.hi));
    state->narrowed[k] = vi_select(m_andnot(solvable, none), x, state->narrowed[k]);
    return none;
}

static void newton_step(tmgo_stepper *stepper, gradient_state *state, vgroup *group, int way, vmask free)
{
    const tmgo_tm_program *program = state->ladder.programs[way];
    vtm_frame frame = vtm_run_frame(program, state->ladder.run_scratch);
    int n = state->n;
    for (int i = 0; i < n; i++)
        free = m_and(free, vi_is_bounded(group->box[i]));
    for (int i = 0; i < n; i++) {
        vinterval x = state->narrowed[i] = group->box[i], inner = vi_set(stepper->problem->inner[i]);
        state->vanishes[i] = m_and(free, m_and(v_gt(x.lo, inner.lo), v_lt(x.hi, inner.hi)));
    }
    load_jacobian(state, program, frame);
    invert(state->inverse, n);
    double row_cost = TMGO_TAYLOR_COST * (n + 2.0) * (tmgo_tm_program_support(program, n)->count + 20);
    for (int k = 0; k < n; k++) {
        vstep_charge(stepper, TMGO_BOUNDER_GRADIENT, m_none(), row_cost + n * n);
        if (!vstep_remove(stepper, group, TMGO_BOUNDER_GRADIENT, m_and(free, newton_row(state, program, frame, k))))
            return;
    }
    vstep_narrow(stepper, group, TMGO_BOUNDER_GRADIENT, state->narrowed, free);
}

static void run(tmgo_stepper *stepper, void *memory, vgroup *group, int way)
{
    gradient_state *state = memory;
    const tmgo_tape *tape = stepper->problem->tape, *gradient_tape = state->ladder.tape;
    const tmgo_tm_program *program = state->ladder.programs[way];
    vmask free = m_and(vstep_is_free(stepper, tape, vstep_forward(stepper, tape, group->box, false)), group->live);
    vstep_charge(stepper, TMGO_BOUNDER_GRADIENT, group->live, tape->cost);
    if (!m_any(free))
        return;
    for (int i = 0; i < state->n; i++)
        state->scratch.values[i] = group->box[i];
    free = m_and(free, vtape_forward(gradient_tape, &state->scratch, false).defined);
    vtm_run(program, group->box, state->scratch.values, state->ladder.run_scratch);
    vstep_charge(stepper, TMGO_BOUNDER_GRADIENT, m_none(),
                 gradient_tape->cost + TMGO_TAYLOR_COST * tmgo_tm_program_cost(program));
    for (int i = 0; i < state->n; i++) {
        vtm component = vtm_output(program, i, state->ladder.run_scratch);
        state->ranges[i] = vi_intersect(vtm_range(&component), state->scratch.values[gradient_tape->outputs[i]]);
    }
    if (vstep_follow_slopes(stepper, group, TMGO_BOUNDER_GRADIENT, state->ranges, free))
        newton_step(stepper, state, group, way, free);
}

static void clear(void *memory)
{
    vladder_clear(&((gradient_state *)memory)->ladder);
}

static double eagerness(const tmgo_stepper *stepper)
{
    return stepper->is_fit ? 0.05 : 0.15;
}

const vstage vstage_gradient = {.way_count = ORDER_COUNT,
                                .optional = true,
                                .bounders = 1U << TMGO_BOUNDER_GRADIENT,
                                .state_size = sizeof(gradient_state),
                                .eagerness = eagerness,
                                .prepare = prepare,
                                .run = run,
                                .clear = clear};
