/* Least squares, f = c + sum w_i r_i^2. For any numbers l_i, Cauchy and Schwarz give
 *     sum w_i l_i r_i <= sqrt(N (f - c)),   with N = sum w_i l_i^2,
 * so the Taylor model of the left side bounds f. It is sharp when l is the residual of the linearised fit on the box,
 * and its remainder is smaller than that of f's own model by the size of the residuals. A way is an order. */
#include "go/ladder.h"
#include "tm/bound_qp.h"

static const int ORDERS[] = {1, 2, 3};

enum { ORDER_COUNT = sizeof ORDERS / sizeof *ORDERS, MOST_VARIABLES = 64 };

typedef struct squares_state {
    vladder ladder;
    const tmgo_term *terms;
    int count, n;
    tmgo_interval constant;
    int *registers;
    vec *multipliers, *gradient, *step;
    vtm_qp qp;
    vinterval *narrowed;
} squares_state;

/* Outputs 0 .. count-1 are the residuals, and the last is their combination. */
static int add_residuals(tmgo_tm_program *program, const int *registers, void *context)
{
    squares_state *state = context;
    for (int i = 0; i < state->count; i++) {
        state->registers[i] = registers[state->ladder.tape->steps[state->terms[i].slot].a];
        tmgo_tm_program_output(program, state->registers[i]);
    }
    return tmgo_tm_program_combination(program, state->count, state->registers);
}

static bool is_sum_of_squares(const tmgo_tape *tape)
{
    const tmgo_step *sum = &tape->steps[tape->outputs[0]];
    if (sum->op != TMGO_STEP_SUM || sum->n < 2 || !isfinite(sum->constant.lo))
        return false;
    for (const tmgo_term *term = tape->terms + sum->a; term < tape->terms + sum->a + sum->n; term++)
        if (tape->steps[term->slot].op != TMGO_STEP_SQR ||
            (term->kind != TMGO_WEIGHT_ONE && term->kind != TMGO_WEIGHT_POSITIVE))
            return false;
    return true;
}

static bool open_state(squares_state *state, tmgo_stepper *stepper)
{
    const tmgo_tape *tape = stepper->problem->tape;
    const tmgo_step *sum = &tape->steps[tape->outputs[0]];
    const int *order = &stepper->context->options->order;
    tmgo_arena *arena = &stepper->arena;
    int n = tape->variable_count;
    *state = (squares_state){.terms = tape->terms + sum->a, .count = sum->n, .n = n, .constant = sum->constant};
    state->ladder = (vladder){.tape = tape,
                              .orders = *order ? order : ORDERS,
                              .order_count = *order ? 1 : ORDER_COUNT,
                              .add_outputs = add_residuals,
                              .context = state,
                              .bounder = TMGO_BOUNDER_SQUARES};
    state->registers = TMGO_ARENA_NEW(arena, int, sum->n);
    state->multipliers = TMGO_ARENA_NEW(arena, vec, sum->n);
    state->gradient = TMGO_ARENA_NEW(arena, vec, n);
    state->step = TMGO_ARENA_NEW(arena, vec, n);
    state->narrowed = TMGO_ARENA_NEW(arena, vinterval, n);
    state->qp = (vtm_qp){.n = n,
                         .band = n - 1,
                         .hessian = TMGO_ARENA_NEW(arena, vec, n * n),
                         .gradient = state->gradient,
                         .factor = TMGO_ARENA_NEW(arena, vec, n * n),
                         .work = TMGO_ARENA_NEW(arena, vec, n * (n + 9))};
    return !arena->failed;
}

static double prepare(tmgo_stepper *stepper, void *memory, double *estimates, double budget)
{
    squares_state *state = memory;
    const tmgo_tape *tape = stepper->problem->tape;
    double n = tape->variable_count;
    if (!state->ladder.tape && (n > MOST_VARIABLES || !is_sum_of_squares(tape) || !open_state(state, stepper)))
        return INFINITY;
    return vladder_climb(&state->ladder, stepper, estimates, budget, n * n * (n + state->count));
}

/* The normal equations of the residuals' linear parts, in unit coordinates. */
static void linearise(squares_state *state, const tmgo_tm_program *program)
{
    int n = state->n;
    vec *hessian = state->qp.hessian;
    for (int i = 0; i < n * n; i++)
        hessian[i] = v_zero();
    for (int i = 0; i < n; i++)
        state->gradient[i] = v_zero();
    for (int k = 0; k < state->count; k++) {
        vtm residual = vtm_output(program, k, state->ladder.run_scratch);
        const int *variables = residual.support->variables;
        const vec *slopes = residual.coefficients + 1;
        int count = residual.support->variable_count;
        for (int a = 0; a < count; a++) {
            vec weighted = state->terms[k].guess * slopes[a], *row = hessian + variables[a] * n;
            state->gradient[variables[a]] += weighted * residual.coefficients[0];
            for (int b = 0; b <= a; b++)
                row[variables[b]] = v_muladd(weighted, slopes[b], row[variables[b]]);
        }
        state->qp.cost += 10 + count * (count + 4);
    }
    for (int a = 0; a < n; a++)
        for (int b = 0; b < a; b++)
            hessian[b * n + a] = hessian[a * n + b];
}

/* Sets multipliers m_i = w_i l_i, and returns an upper bound of N = sum m_i^2 / w_i. */
static vec choose_multipliers(squares_state *state, const tmgo_tm_program *program)
{
    vec norm = v_zero();
    for (int k = 0; k < state->count; k++) {
        vtm residual = vtm_output(program, k, state->ladder.run_scratch);
        vec value = residual.coefficients[0];
        for (int a = 0; a < residual.support->variable_count; a++)
            value = v_muladd(residual.coefficients[1 + a], state->step[residual.support->variables[a]], value);
        value *= state->terms[k].guess;
        value = v_select(v_isfinite(value), value, v_zero());
        state->multipliers[k] = value;
        double inverse = state->terms[k].kind == TMGO_WEIGHT_ONE ? 1 : state->terms[k].inverse.hi;
        norm = v_add_up(norm, v_mul_up(v_mul_up(value, value), v_set(inverse)));
    }
    return norm;
}

static void try_fit(tmgo_stepper *stepper, const squares_state *state, vgroup *group, vtm_frame frame)
{
    for (int i = 0; i < state->n; i++)
        stepper->point[i] = vstep_place(stepper, i, frame.centre[i] + frame.radius[i] * state->step[i], group->box[i]);
    group->promise = v_min(vstep_try_point(stepper, state->ladder.tape, group->live, NULL).hi, group->promise);
    stepper->context->counts.cost += state->ladder.tape->cost;
}

static void run(tmgo_stepper *stepper, void *memory, vgroup *group, int way)
{
    squares_state *state = memory;
    const vladder *ladder = &state->ladder;
    const tmgo_tm_program *program = ladder->programs[way];
    vtape_domain domain = vstep_forward(stepper, ladder->tape, group->box, false);
    if (!vstep_remove(stepper, group, TMGO_BOUNDER_INTERVAL, domain.empty))
        return;
    vtm_run(program, group->box, stepper->scratch.values, ladder->run_scratch);
    state->qp.cost = tmgo_tm_program_cost(program);
    linearise(state, program);
    vtm_qp_convexify(&state->qp);
    vtm_qp_minimize(state->step, &state->qp, group->live);
    vec norm = choose_multipliers(state, program), constant = v_set(state->constant.lo);
    vmask usable = m_and(m_and(v_gt(norm, v_zero()), v_isfinite(norm)), group->live);
    norm = v_select(usable, norm, v_set(1));

    vtm model = vtm_combine(program, state->count, state->multipliers, vi_point(v_zero()), ladder->run_scratch);
    vec room = v_max(v_sub_up(vstep_threshold(stepper), constant), v_zero());
    vec cutoff = v_sqrt_up(v_mul_up(norm, room));
    vtm_bounder bounder;
    vtm_bounder_start(&bounder, &model, v_select(usable, cutoff, v_set(-INFINITY)), ladder->bounder_scratch);
    vtm_ldb(&bounder);
    vstep_charge(stepper, TMGO_BOUNDER_SQUARES, group->live,
                 ladder->tape->cost + TMGO_TAYLOR_COST * (state->qp.cost + bounder.cost));

    vec least = v_max(bounder.lower, v_zero());
    vec lower = v_add_down(constant, v_div_down(v_mul_down(least, least), norm));
    if (!vstep_remove(stepper, group, TMGO_BOUNDER_SQUARES, m_and(usable, v_gt(bounder.lower, cutoff))) ||
        !vstep_raise(stepper, group, TMGO_BOUNDER_SQUARES, v_select(usable, lower, v_set(-INFINITY))))
        return;
    vtm_frame frame = vtm_run_frame(program, ladder->run_scratch);
    for (int i = 0; i < state->n; i++)
        state->narrowed[i] = group->box[i];
    vtm_bounder_results(state->narrowed, NULL, &bounder, frame);
    vstep_narrow(stepper, group, TMGO_BOUNDER_SQUARES, state->narrowed, usable);
    if (m_any(m_and(group->live, v_lt(norm + constant, vstep_threshold(stepper)))))
        try_fit(stepper, state, group, frame);
}

static void clear(void *memory)
{
    vladder_clear(&((squares_state *)memory)->ladder);
}

const vstage vstage_squares = {.way_count = ORDER_COUNT,
                               .optional = true,
                               .bounders = 1U << TMGO_BOUNDER_SQUARES,
                               .state_size = sizeof(squares_state),
                               .prepare = prepare,
                               .run = run,
                               .clear = clear};
