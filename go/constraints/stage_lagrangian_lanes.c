/* Taylor models of all the roots: a linear relaxation from their affine parts, and then LDB and QFB on the Lagrangian.
 * A way is an order. */
#include "go/constraints/blame.h"
#include "go/constraints/guide.h"
#include "go/constraints/penalty.h"
#include "go/constraints/stages.h"
#include "go/ladder.h"

static const int ORDERS[] = {2, 3, 5};

/* The squares fill the Hessian, which beyond this many variables costs more than it gives. */
enum { ORDER_COUNT = sizeof ORDERS / sizeof *ORDERS, MOST_DENSE_VARIABLES = 40 };

/* Entries of the dense tableau. */
static const double LARGEST_TABLEAU = 3e5;

/* Easy problems end before this stage would repay its building. */
static const double LEAST_BUDGET = 3e5;

/* Output i of a program is root i, and the next is their combination. */
typedef struct lagrangian_state {
    vladder ladder;
    vrelaxation relaxation; /* over the unit box; quantity n + i is the linear part of root i */
    vpenalty penalties[ORDER_COUNT];
    vinterval *narrowed, *ranges; /* for each variable, and for each root */
    vec *weights, *shares;
    int *operands;
    tmgo_interval *ones;
} lagrangian_state;

/* The last operand only brings every quadratic monomial into the support. Its weight stays zero. */
static int add_outputs(tmgo_tm_program *program, const int *registers, void *context)
{
    const lagrangian_state *state = context;
    const tmgo_tape *tape = state->ladder.tape;
    int count = tape->output_count;
    for (int root = 0; root < count; root++)
        tmgo_tm_program_output(program, state->operands[root] = registers[tape->outputs[root]]);
    if (tape->variable_count <= MOST_DENSE_VARIABLES) {
        int sum = tmgo_tm_program_sum(program, tape->variable_count, registers, state->ones, (tmgo_interval){0, 0}, -1);
        state->operands[count++] = tmgo_tm_program_mul(program, sum, sum, -1);
    }
    return tmgo_tm_program_combination(program, count, state->operands);
}

static bool open_relaxation(vrelaxation *relaxation, tmgo_arena *arena, int n, int roots)
{
    vlp_shape *shape = &relaxation->shape;
    *shape = (vlp_shape){.quantity_count = n + roots,
                         .term_count = roots * n,
                         .first_term = TMGO_ARENA_NEW(arena, int, n + roots),
                         .term_counts = TMGO_ARENA_NEW(arena, int, n + roots),
                         .term_quantities = TMGO_ARENA_NEW(arena, int, roots *n)};
    if (arena->failed)
        return false;
    for (int q = 0; q < n + roots; q++) {
        shape->first_term[q] = q < n ? 0 : (q - n) * n;
        shape->term_counts[q] = q < n ? VLP_COLUMN : 0;
    }
    relaxation->variable_count = n;
    if (!vrelaxation_init(relaxation, arena))
        return false;
    for (int j = 0; j < n; j++)
        relaxation->tightens[j] = true;
    return true;
}

static bool open_state(tmgo_stepper *stepper, lagrangian_state *state)
{
    const tmgo_options *options = stepper->context->options;
    const tmgo_tape *tape = stepper->problem->tape;
    tmgo_arena *arena = &stepper->arena;
    int n = tape->variable_count, roots = tape->output_count;
    state->ladder = (vladder){.tape = tape,
                              .orders = options->order ? &options->order : ORDERS,
                              .order_count = options->order ? 1 : ORDER_COUNT,
                              .add_outputs = add_outputs,
                              .context = state,
                              .bounder = TMGO_BOUNDER_LAGRANGIAN};
    state->narrowed = TMGO_ARENA_NEW(arena, vinterval, n);
    state->ranges = TMGO_ARENA_NEW(arena, vinterval, roots);
    state->weights = TMGO_ARENA_NEW(arena, vec, roots + 1);
    state->shares = TMGO_ARENA_NEW(arena, vec, n);
    state->operands = TMGO_ARENA_NEW(arena, int, roots + 1);
    state->ones = TMGO_ARENA_NEW(arena, tmgo_interval, n);
    if (!open_relaxation(&state->relaxation, arena, n, roots))
        return false;
    for (int j = 0; j < n; j++)
        state->ones[j] = (tmgo_interval){1, 1};
    return true;
}

static double prepare(tmgo_stepper *stepper, void *memory, double *estimates, double budget)
{
    lagrangian_state *state = memory;
    const tmgo_tape *tape = stepper->problem->tape;
    double n = tape->variable_count, rows = n + tape->output_count;
    double program_cost = 3 * tape->cost + LANES * n * (300 + rows * (6 + n / LANES));
    if (n == 0 || n * rows > LARGEST_TABLEAU)
        return INFINITY;
    if (budget < LEAST_BUDGET + program_cost)
        return LEAST_BUDGET + program_cost;
    if (!state->ladder.tape && !open_state(stepper, state))
        return INFINITY;
    int way = state->ladder.built;
    double next = vladder_climb(&state->ladder, stepper, estimates, budget, program_cost);
    if (state->ladder.built > way) {
        const tmgo_tm_support *support = tmgo_tm_program_support(state->ladder.programs[way], tape->output_count);
        if (!vpenalty_init(&state->penalties[way], &stepper->arena, support, tape->variable_count))
            estimates[way] = INFINITY;
    }
    return next;
}

/* Returns the objective's value less its linear part. */
static vinterval load_rows(lagrangian_state *state, const tmgo_tm_program *program)
{
    vrelaxation *relaxation = &state->relaxation;
    vlp_shape *shape = &relaxation->shape;
    int n = relaxation->variable_count;
    vinterval rest = vi_entire();
    for (int j = 0; j < n; j++)
        relaxation->ranges[j] = vi_constant(-1, 1);
    for (int root = state->ladder.tape->output_count - 1; root >= 0; root--) {
        vtm model = vtm_output(program, root, state->ladder.run_scratch);
        int first = shape->first_term[n + root];
        shape->term_counts[n + root] = model.support->variable_count;
        for (int v = 0; v < model.support->variable_count; v++) {
            shape->term_quantities[first + v] = model.support->variables[v];
            relaxation->weights[first + v] = vi_point(model.coefficients[1 + v]);
        }
        rest = vtm_affine(&model);
        relaxation->ranges[n + root] = vi_sub(state->ranges[root], rest);
        relaxation->cost += 2.0 * model.support->count;
    }
    return rest;
}

static bool relax(tmgo_stepper *stepper, lagrangian_state *state, vgroup *group, const tmgo_tm_program *program)
{
    vrelaxation *relaxation = &state->relaxation;
    vtm_frame frame = vtm_run_frame(program, state->ladder.run_scratch);
    int n = relaxation->variable_count;
    relaxation->cost = 0;
    vinterval rest = load_rows(state, program);
    vmask kept = vrelaxation_solve(relaxation, n, true, group->live);
    vstep_charge(stepper, TMGO_BOUNDER_LAGRANGIAN, m_none(), relaxation->cost);
    for (int j = 0; j < n; j++) {
        vinterval range = vi_add(vi_point(frame.centre[j]), vi_scale(relaxation->ranges[j], frame.radius[j]));
        state->narrowed[j] = vi_select(v_gt(frame.radius[j], v_zero()), range, group->box[j]);
    }
    return vstep_remove(stepper, group, TMGO_BOUNDER_LAGRANGIAN, m_not(kept)) &&
           vstep_raise(stepper, group, TMGO_BOUNDER_LAGRANGIAN, v_add_down(relaxation->ranges[n].lo, rest.lo)) &&
           vstep_narrow(stepper, group, TMGO_BOUNDER_LAGRANGIAN, state->narrowed, kept);
}

static vtm augmented_lagrangian(lagrangian_state *state, int way)
{
    const tmgo_tm_program *program = state->ladder.programs[way];
    vpenalty *penalty = &state->penalties[way];
    int roots = state->ladder.tape->output_count;
    state->weights[0] = v_set(1);
    vtm plain = vtm_combine(program, roots, state->weights, vi_constant(0, 0), state->ladder.run_scratch);
    penalty->cost = 0;
    vpenalty_start(penalty, &plain);
    for (int root = 1; root < roots; root++) {
        vtm constraint = vtm_output(program, root, state->ladder.run_scratch);
        vpenalty_add(penalty, &constraint, state->ranges[root], state->weights[root]);
    }
    return vpenalty_finish(penalty);
}

/* The model is at most the objective at the feasible points, so the bounders keep those at or below the threshold. */
static bool bound_lagrangian(tmgo_stepper *stepper, lagrangian_state *state, vgroup *group, int way)
{
    vtm model = augmented_lagrangian(state, way);
    vtm_bounder bounder;
    vtm_bounder_start(&bounder, &model, v_select(group->live, vstep_threshold(stepper), v_set(-INFINITY)),
                      state->ladder.bounder_scratch);
    vtm_ldb(&bounder);
    vtm_qfb(&bounder);
    vstep_charge(stepper, TMGO_BOUNDER_LAGRANGIAN, m_none(),
                 state->penalties[way].cost + TMGO_TAYLOR_COST * bounder.cost);
    if (!vstep_raise(stepper, group, TMGO_BOUNDER_LAGRANGIAN, bounder.lower))
        return false;
    for (int j = 0; j < stepper->problem->variable_count; j++)
        state->narrowed[j] = group->box[j];
    vtm_bounder_results(state->narrowed, NULL, &bounder,
                        vtm_run_frame(state->ladder.programs[way], state->ladder.run_scratch));
    return vstep_narrow(stepper, group, TMGO_BOUNDER_LAGRANGIAN, state->narrowed, m_full());
}

/* A multiplier that pushes against no limit is of no use. */
static vec clamp_to_sign(vec multiplier, tmgo_interval allowed)
{
    return v_clamp(v_nan_to_zero(multiplier), allowed.lo > -INFINITY ? -1e100 : 0, allowed.hi < INFINITY ? 1e100 : 0);
}

static void advise_split(lagrangian_state *state, vgroup *group, int way, int n)
{
    const vtm *model = &state->penalties[way].lagrangian;
    for (int j = 0; j < n; j++)
        state->shares[j] = v_zero();
    vtm_add_nonlinearity(state->shares, model, 2);
    vblame_set_slopes(group, state->shares, n, 1, vi_is_bounded(model->remainder));
}

static void run(tmgo_stepper *stepper, void *memory, vgroup *group, int way)
{
    lagrangian_state *state = memory;
    const tmgo_problem *problem = stepper->problem;
    const tmgo_tm_program *program = state->ladder.programs[way];
    const tmgo_guide *guide = stepper->context->guide;
    int n = problem->variable_count, m = problem->constraint_count;
    vstep_charge(stepper, TMGO_BOUNDER_LAGRANGIAN, group->live, 0);
    if (!vstep_propagate_all(stepper, group, TMGO_BOUNDER_LAGRANGIAN, problem->tape, &stepper->scratch))
        return;
    for (int root = 0; root <= m; root++)
        state->ranges[root] = stepper->scratch.values[problem->tape->outputs[root]];
    vtm_run(program, group->box, stepper->scratch.values, state->ladder.run_scratch);
    vstep_charge(stepper, TMGO_BOUNDER_LAGRANGIAN, m_none(), TMGO_TAYLOR_COST * tmgo_tm_program_cost(program));
    /* The best minimum's multipliers are exact where boxes cluster, and on all of a convex problem. */
    if (tmgo_guide_has_minimum(guide)) {
        for (int i = 0; i < m; i++)
            state->weights[1 + i] = clamp_to_sign(v_set(guide->multipliers[i]), problem->allowed[1 + i]);
        if (!bound_lagrangian(stepper, state, group, way))
            return;
    }
    if (!relax(stepper, state, group, program))
        return;
    for (int root = 1; root <= m; root++)
        state->weights[root] = clamp_to_sign(-state->relaxation.multipliers[n + root], problem->allowed[root]);
    if (bound_lagrangian(stepper, state, group, way))
        advise_split(state, group, way, n);
}

static void clear(void *memory)
{
    vladder_clear(&((lagrangian_state *)memory)->ladder);
}

const vstage vstage_lagrangian = {.way_count = ORDER_COUNT,
                                  .optional = true,
                                  .needs_constraints = true,
                                  .reads_slopes = true,
                                  .bounders = 1U << TMGO_BOUNDER_LAGRANGIAN,
                                  .state_size = sizeof(lagrangian_state),
                                  .prepare = prepare,
                                  .run = run,
                                  .clear = clear};
