/* The objective's Taylor model: its plain bound, LDB, and QFB with quadratic pruning. A way is an order. */
#include "go/ladder.h"

static const int ORDERS[] = {2, 3, 4, 6, 8};

enum { ORDER_COUNT = sizeof ORDERS / sizeof *ORDERS };

typedef struct taylor_state {
    vladder ladder;
    vinterval *narrowed;
    unsigned runs;
} taylor_state;

static int add_objective(tmgo_tm_program *program, const int *registers, void *context)
{
    const taylor_state *state = context;
    return tmgo_tm_program_output(program, registers[state->ladder.tape->outputs[0]]);
}

static double prepare(tmgo_stepper *stepper, void *memory, double *estimates, double budget)
{
    taylor_state *state = memory;
    const tmgo_options *options = stepper->context->options;
    if (!state->ladder.tape) {
        state->ladder = (vladder){.tape = stepper->problem->tape,
                                  .orders = options->order ? &options->order : ORDERS,
                                  .order_count = options->order ? 1 : ORDER_COUNT,
                                  .add_outputs = add_objective,
                                  .context = state,
                                  .bounder = TMGO_BOUNDER_TAYLOR};
        state->narrowed = TMGO_ARENA_NEW(&stepper->arena, vinterval, stepper->problem->variable_count);
    }
    return state->narrowed ? vladder_climb(&state->ladder, stepper, estimates, budget, 0) : INFINITY;
}

/* Takes over what one bounder has found. */
static bool collect(tmgo_stepper *stepper, taylor_state *state, vgroup *group, tmgo_bounder name, vtm_bounder *bounder,
                    vtm_frame frame)
{
    vstep_charge(stepper, name, group->live, TMGO_TAYLOR_COST * bounder->cost);
    bounder->cost = 0;
    if (!vstep_raise(stepper, group, name, bounder->lower))
        return false;
    for (int i = 0; i < stepper->problem->variable_count; i++) {
        state->narrowed[i] = group->box[i];
        stepper->point[i] = vi_mid(group->box[i]);
    }
    vtm_bounder_results(state->narrowed, stepper->point, bounder, frame);
    return vstep_narrow(stepper, group, name, state->narrowed, m_full());
}

static void try_guess(tmgo_stepper *stepper, vgroup *group)
{
    const tmgo_tape *tape = stepper->problem->tape;
    for (int i = 0; i < tape->variable_count; i++)
        stepper->point[i] = vstep_place(stepper, i, stepper->point[i], group->box[i]);
    group->promise = v_min(vstep_try_point(stepper, tape, group->live, NULL).hi, group->promise);
    stepper->context->counts.cost += tape->cost;
}

static void run(tmgo_stepper *stepper, void *memory, vgroup *group, int way)
{
    taylor_state *state = memory;
    const vladder *ladder = &state->ladder;
    const tmgo_tm_program *program = ladder->programs[way];
    vtape_domain domain = vstep_forward(stepper, ladder->tape, group->box, false);
    if (!vstep_remove(stepper, group, TMGO_BOUNDER_INTERVAL, domain.empty))
        return;
    vtm_run(program, group->box, stepper->scratch.values, ladder->run_scratch);
    vtm model = vtm_output(program, 0, ladder->run_scratch);
    vtm_frame frame = vtm_run_frame(program, ladder->run_scratch);
    vtm_bounder bounder;
    vtm_bounder_start(&bounder, &model, v_select(group->live, vstep_threshold(stepper), v_set(-INFINITY)),
                      ladder->bounder_scratch);
    vstep_charge(stepper, TMGO_BOUNDER_TAYLOR, group->live,
                 ladder->tape->cost + TMGO_TAYLOR_COST * (tmgo_tm_program_cost(program) + bounder.cost));
    bounder.cost = 0;
    if (!vstep_raise(stepper, group, TMGO_BOUNDER_TAYLOR, bounder.lower))
        return;
    bool guessed = false;
    if (vstep_allows(stepper, TMGO_BOUNDER_LDB)) {
        vtm_ldb(&bounder);
        if (!(guessed = collect(stepper, state, group, TMGO_BOUNDER_LDB, &bounder, frame)))
            return;
    }
    if (vstep_allows(stepper, TMGO_BOUNDER_QFB)) {
        vtm_qfb(&bounder);
        guessed = collect(stepper, state, group, TMGO_BOUNDER_QFB, &bounder, frame);
    }
    /* Late in a search the guesses seldom beat the cutoff. */
    state->runs++;
    if (guessed && (state->runs < 32 || state->runs % 8 == 0))
        try_guess(stepper, group);
}

static void clear(void *memory)
{
    vladder_clear(&((taylor_state *)memory)->ladder);
}

static double eagerness(const tmgo_stepper *stepper)
{
    return stepper->is_fit ? 0.1 : 1;
}

const vstage vstage_taylor = {.way_count = ORDER_COUNT,
                              .optional = true,
                              .bounders = 1U << TMGO_BOUNDER_TAYLOR | 1U << TMGO_BOUNDER_LDB | 1U << TMGO_BOUNDER_QFB,
                              .state_size = sizeof(taylor_state),
                              .eagerness = eagerness,
                              .prepare = prepare,
                              .run = run,
                              .clear = clear};
