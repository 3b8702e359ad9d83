/* Least squares, s = c + sum w_k r_k^2 + rest. Take any numbers m_k, and N >= sum m_k^2 / w_k. Then
 *     s >= c + 2 M - N,   with M = sum m_k r_k + rest / 2,
 * as each square lies above its tangent; and without a rest, s >= c + M^2 / N. So the Taylor model of M bounds s. It is
 * sharp when m_k / w_k are the residuals of the linearised fit on the box: M then feels only the curvature that is
 * normal to the fitted surface, which is far less than that of s. A way is an order. */
#include "go/fit.h"
#include "go/ladder.h"
#include "interval/reverse.h"
#include "tm/bound_qp.h"

static const int ORDERS[] = {1, 2, 3, 5};

enum { ORDER_COUNT = sizeof ORDERS / sizeof *ORDERS, MOST_VARIABLES = 64 };

typedef struct squares_state {
    vladder ladder;
    tmgo_fit fit;
    int n, outputs; /* the residuals, and then the rest if there is one */
    int *registers;
    tmgo_interval *rest_weights;
    vec *multipliers, *gradient, *step;
    vtm_qp qp;
    vinterval *narrowed;
} squares_state;

static int add_rest(squares_state *state, tmgo_tm_program *program, const int *registers)
{
    const tmgo_fit *fit = &state->fit;
    int *operands = state->registers + fit->square_count;
    for (int i = 0; i < fit->rest_count; i++) {
        operands[i] = registers[fit->terms[fit->square_count + i].slot];
        state->rest_weights[i] = fit->terms[fit->square_count + i].weight;
    }
    return tmgo_tm_program_sum(program, fit->rest_count, operands, state->rest_weights, (tmgo_interval){0, 0}, -1);
}

/* The last output is the combination of the others. */
static int add_residuals(tmgo_tm_program *program, const int *registers, void *context)
{
    squares_state *state = context;
    const tmgo_fit *fit = &state->fit;
    for (int k = 0; k < fit->square_count; k++) {
        const tmgo_step *square = &state->ladder.tape->steps[fit->terms[k].slot];
        int base = registers[square->a];
        state->registers[k] =
            square->op == TMGO_STEP_SQR ? base : tmgo_tm_program_pown(program, base, square->n / 2, -1);
    }
    if (fit->rest_count > 0)
        state->registers[fit->square_count] = add_rest(state, program, registers);
    for (int k = 0; k < state->outputs; k++)
        tmgo_tm_program_output(program, state->registers[k]);
    return tmgo_tm_program_combination(program, state->outputs, state->registers);
}

static bool open_state(squares_state *state, tmgo_stepper *stepper)
{
    const tmgo_tape *tape = stepper->problem->tape;
    const tmgo_fit *fit = &state->fit;
    const int *order = &stepper->context->options->order;
    tmgo_arena *arena = &stepper->arena;
    int n = state->n = tape->variable_count;
    if (n > MOST_VARIABLES || !tmgo_fit_find(&state->fit, arena, tape))
        return false;
    state->outputs = fit->square_count + (fit->rest_count > 0);
    state->ladder = (vladder){.tape = tape,
                              .orders = *order ? order : ORDERS,
                              .order_count = *order ? 1 : ORDER_COUNT,
                              .add_outputs = add_residuals,
                              .context = state,
                              .bounder = TMGO_BOUNDER_SQUARES};
    state->registers = TMGO_ARENA_NEW(arena, int, fit->square_count + fit->rest_count);
    state->rest_weights = TMGO_ARENA_NEW(arena, tmgo_interval, fit->rest_count);
    state->multipliers = TMGO_ARENA_NEW(arena, vec, state->outputs);
    state->gradient = TMGO_ARENA_NEW(arena, vec, n);
    state->step = TMGO_ARENA_NEW(arena, vec, n);
    state->narrowed = TMGO_ARENA_NEW(arena, vinterval, n);
    state->qp = (vtm_qp){.n = n,
                         .band = n - 1,
                         .hessian = TMGO_ARENA_NEW(arena, vec, n * n),
                         .gradient = state->gradient,
                         .factor = TMGO_ARENA_NEW(arena, vec, n * n),
                         .work = TMGO_ARENA_NEW(arena, vec, vtm_qp_work_size(n))};
    stepper->is_fit = fit->rest_count == 0;
    return !arena->failed;
}

static double prepare(tmgo_stepper *stepper, void *memory, double *estimates, double budget)
{
    squares_state *state = memory;
    if (!state->ladder.tape && !open_state(state, stepper))
        return INFINITY;
    double n = state->n;
    return vladder_climb(&state->ladder, stepper, estimates, budget, n * n * (n + state->outputs));
}

static void add_residual(squares_state *state, const vtm *residual, double weight)
{
    const int *variables = residual->support->variables;
    const vec *slopes = residual->coefficients + 1;
    int count = residual->support->variable_count;
    for (int a = 0; a < count; a++) {
        vec weighted = weight * slopes[a], *row = state->qp.hessian + (size_t)variables[a] * state->n;
        state->gradient[variables[a]] += weighted * residual->coefficients[0];
        for (int b = 0; b <= a; b++)
            row[variables[b]] = v_muladd(weighted, slopes[b], row[variables[b]]);
    }
    state->qp.cost += 10 + count * (count + 4);
}

/* The normal equations of the linear parts, in unit coordinates. */
static void linearise(squares_state *state, const tmgo_tm_program *program)
{
    int n = state->n;
    vec *hessian = state->qp.hessian;
    for (int i = 0; i < n * n; i++)
        hessian[i] = v_zero();
    for (int i = 0; i < n; i++)
        state->gradient[i] = v_zero();
    for (int k = 0; k < state->outputs; k++) {
        vtm model = vtm_output(program, k, state->ladder.run_scratch);
        if (k < state->fit.square_count)
            add_residual(state, &model, state->fit.terms[k].guess);
        else
            for (int a = 0; a < model.support->variable_count; a++)
                state->gradient[model.support->variables[a]] += 0.5 * model.coefficients[1 + a];
    }
    for (int a = 0; a < n; a++)
        for (int b = 0; b < a; b++)
            hessian[b * n + a] = hessian[a * n + b];
}

/* Sets the m_k, and returns N. */
static vec choose_multipliers(squares_state *state, const tmgo_tm_program *program)
{
    const tmgo_fit *fit = &state->fit;
    vec norm = v_zero();
    for (int k = 0; k < fit->square_count; k++) {
        vtm residual = vtm_output(program, k, state->ladder.run_scratch);
        vec value = residual.coefficients[0];
        for (int a = 0; a < residual.support->variable_count; a++)
            value = v_muladd(residual.coefficients[1 + a], state->step[residual.support->variables[a]], value);
        value *= fit->terms[k].guess;
        value = v_select(v_isfinite(value), value, v_zero());
        state->multipliers[k] = value;
        double inverse = fit->terms[k].kind == TMGO_WEIGHT_ONE ? 1 : fit->terms[k].inverse.hi;
        norm = v_add_up(norm, v_mul_up(v_mul_up(value, value), v_set(inverse)));
    }
    if (fit->rest_count > 0)
        state->multipliers[fit->square_count] = v_set(0.5);
    return norm;
}

/* After a forward pass: an upper bound of s at the points where g(s) is at most the threshold. */
static vec most_for_sum(const tmgo_stepper *stepper, const tmgo_fit *fit)
{
    const tmgo_tape *tape = stepper->problem->tape;
    vinterval allowed = vi_make(v_set(-INFINITY), vstep_threshold(stepper));
    for (int i = 0; i < fit->link_count; i++) {
        const tmgo_step *link = &tape->steps[fit->links[i]];
        vinterval operand = stepper->scratch.values[tmgo_fit_operand(tape, fit->links[i])];
        if (link->op == TMGO_STEP_SUM)
            allowed = vtape_weigh(tape->terms[link->a].kind, tape->terms[link->a].inverse,
                                  vi_sub(allowed, vi_set(link->constant)));
        else
            allowed = vi_apply_rev((tmgo_function)link->function, allowed, operand);
        allowed = vi_select(vi_is_empty(allowed), vi_entire(), allowed);
    }
    return allowed.hi;
}

/* A lower bound of g(s), given one of s. */
static vec least_for_objective(const tmgo_stepper *stepper, const tmgo_fit *fit, vec least)
{
    const tmgo_tape *tape = stepper->problem->tape;
    vinterval range = vi_make(least, v_set(INFINITY));
    for (int i = fit->link_count - 1; i >= 0; i--) {
        const tmgo_step *link = &tape->steps[fit->links[i]];
        range = vi_intersect(range, stepper->scratch.values[tmgo_fit_operand(tape, fit->links[i])]);
        range = vi_select(vi_is_empty(range), vi_entire(), range);
        if (link->op == TMGO_STEP_SUM)
            range = vi_add(vtape_weigh(tape->terms[link->a].kind, tape->terms[link->a].weight, range),
                           vi_set(link->constant));
        else
            range = vi_apply((tmgo_function)link->function, range);
    }
    return v_select(vi_is_empty(range), v_set(-INFINITY), range.lo);
}

/* The two inequalities, solved for M given s - c <= room, and for s - c given M >= least. */
static vec most_for_model(const tmgo_fit *fit, vec room, vec norm)
{
    if (fit->rest_count > 0)
        return v_mul_up(v_add_up(room, norm), v_set(0.5));
    return v_sqrt_up(v_mul_up(norm, v_max(room, v_zero())));
}

static vec least_for_sum(const tmgo_fit *fit, vec least, vec norm)
{
    if (fit->rest_count > 0)
        return v_sub_down(v_add_down(least, least), norm);
    least = v_max(least, v_zero());
    return v_div_down(v_mul_down(least, least), norm);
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
    const tmgo_fit *fit = &state->fit;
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
    vec norm = choose_multipliers(state, program), constant = v_set(ladder->tape->steps[fit->sum].constant.lo);
    vmask usable = m_and(m_and(v_gt(norm, v_zero()), v_isfinite(norm)), group->live);
    norm = v_select(usable, norm, v_set(1));

    vtm model = vtm_combine(program, state->outputs, state->multipliers, vi_point(v_zero()), ladder->run_scratch);
    vec room = v_sub_up(most_for_sum(stepper, fit), constant), cutoff = most_for_model(fit, room, norm);
    vtm_bounder bounder;
    vtm_bounder_start(&bounder, &model, v_select(usable, cutoff, v_set(-INFINITY)), ladder->bounder_scratch);
    vtm_ldb(&bounder);
    vtm_qfb(&bounder);
    vstep_charge(stepper, TMGO_BOUNDER_SQUARES, group->live,
                 ladder->tape->cost + TMGO_TAYLOR_COST * (state->qp.cost + bounder.cost));

    if (!vstep_remove(stepper, group, TMGO_BOUNDER_SQUARES, m_and(usable, v_gt(bounder.lower, cutoff))))
        return;
    vec least = v_add_down(constant, least_for_sum(fit, v_select(usable, bounder.lower, v_zero()), norm));
    vec lower = v_select(usable, least_for_objective(stepper, fit, least), v_set(-INFINITY));
    if (!vstep_raise(stepper, group, TMGO_BOUNDER_SQUARES, lower))
        return;
    vtm_frame frame = vtm_run_frame(program, ladder->run_scratch);
    for (int i = 0; i < state->n; i++)
        state->narrowed[i] = group->box[i];
    vtm_bounder_results(state->narrowed, NULL, &bounder, frame);
    vstep_narrow(stepper, group, TMGO_BOUNDER_SQUARES, state->narrowed, usable);
    if (fit->rest_count == 0 && m_any(m_and(group->live, v_lt(norm, room))))
        try_fit(stepper, state, group, frame);
}

static void clear(void *memory)
{
    vladder_clear(&((squares_state *)memory)->ladder);
}

static double eagerness(const tmgo_stepper *stepper)
{
    return stepper->is_fit ? 4 : 0.5;
}

const vstage vstage_squares = {.way_count = ORDER_COUNT,
                               .optional = true,
                               .bounders = 1U << TMGO_BOUNDER_SQUARES,
                               .state_size = sizeof(squares_state),
                               .eagerness = eagerness,
                               .prepare = prepare,
                               .run = run,
                               .clear = clear};
