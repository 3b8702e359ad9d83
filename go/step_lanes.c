/* The box step: each stage takes the boxes that the earlier ones left, packed into full groups of lanes. */
#include "go/constraints/stages.h"

#include <stdlib.h>

static const vstage *const STAGES[] = {&vstage_intervals, &vstage_fixed_point, &vstage_squares, &vstage_taylor,
                                       &vstage_gradient,  &vstage_lagrangian,  &vstage_shaving, &vstage_envelopes};

enum { STAGE_COUNT = sizeof STAGES / sizeof *STAGES };

typedef struct vstage_slot {
    void *state; /* NULL if the stage is left out */
    tmgo_stage_record record;
    double next_budget, head_start, spent;
} vstage_slot;

static void destroy(tmgo_stepper *stepper)
{
    if (!stepper)
        return;
    for (int i = 0; stepper->stages && i < STAGE_COUNT; i++)
        if (stepper->stages[i].state && STAGES[i]->clear)
            STAGES[i]->clear(stepper->stages[i].state);
    tmgo_arena arena = stepper->arena;
    tmgo_arena_clear(&arena);
}

static void open_stage(tmgo_stepper *stepper, vstage_slot *slot, const vstage *stage)
{
    slot->record = (tmgo_stage_record){.way_count = stage->way_count, .optional = stage->optional};
    for (int way = 0; way < TMGO_MOST_WAYS; way++)
        slot->record.estimates[way] = INFINITY;
    slot->next_budget = -INFINITY;
    slot->head_start = stepper->problem->constraint_count > 0 ? stage->head_start : 0;
    if (stage->needs_constraints && stepper->problem->constraint_count == 0)
        return;
    if (!stage->optional || (stage->bounders & stepper->context->options->bounders))
        slot->state = tmgo_arena_alloc(&stepper->arena, 1, stage->state_size);
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static tmgo_stepper *create(tmgo_step_context *context)
{
    const tmgo_problem *problem = context->problem;
    const tmgo_tape *tape = problem->tape, *far = problem->far_tape ? problem->far_tape : tape;
    int n = problem->variable_count;
    tmgo_arena first = {0};
    tmgo_stepper *stepper = TMGO_ARENA_NEW(&first, tmgo_stepper, 1);
    if (!stepper)
        return NULL;
    *stepper = (tmgo_stepper){.context = context, .problem = problem, .arena = first};
    tmgo_arena *arena = &stepper->arena;
    stepper->schedule = tmgo_schedule_make(n);
    if (problem->constraint_count > 0) /* the cheap stages then converge slowly, so a box that stays costs more */
        stepper->schedule.exponent += 2.5;
    vtape_scratch_init(&stepper->scratch, arena, larger(tape->slot_count, far->slot_count),
                       larger(tape->widest_sum, far->widest_sum));
    stepper->targets = TMGO_ARENA_NEW(arena, vinterval, 1 + problem->constraint_count);
    stepper->point = TMGO_ARENA_NEW(arena, vec, n);
    stepper->witness = TMGO_ARENA_NEW(arena, tmgo_interval, n);
    stepper->group.box = TMGO_ARENA_NEW(arena, vinterval, n);
    stepper->group.slopes = TMGO_ARENA_NEW(arena, vec, n);
    stepper->before = TMGO_ARENA_NEW(arena, vinterval, n);
    stepper->stages = TMGO_ARENA_NEW(arena, vstage_slot, STAGE_COUNT);
    for (int i = 0; stepper->stages && i < STAGE_COUNT; i++)
        open_stage(stepper, &stepper->stages[i], STAGES[i]);
    if (arena->failed) {
        destroy(stepper);
        return NULL;
    }
    for (int i = 0; i <= problem->constraint_count; i++)
        stepper->targets[i] = vi_set(problem->allowed[i]);
    return stepper;
}

/* Spare lanes repeat the last box. */
static void load(tmgo_stepper *stepper, tmgo_trial *const *trials, int count)
{
    vgroup *group = &stepper->group;
    const tmgo_box *boxes[LANES];
    double lo[LANES], hi[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        boxes[lane] = trials[lane < count ? lane : count - 1]->box;
        lo[lane] = boxes[lane]->lower;
        hi[lane] = boxes[lane]->promise;
    }
    group->lower = v_load(lo);
    group->promise = v_load(hi);
    group->live = m_from_bits((1U << count) - 1);
    group->has_slopes = group->at_noise = group->shrunk = m_none();
    double *ends = (double *)group->box;
    for (int lane = 0; lane < LANES; lane++)
        for (int i = 0; i < stepper->problem->variable_count; i++) {
            ends[2 * i * LANES + lane] = boxes[lane]->x[i].lo;
            ends[(2 * i + 1) * LANES + lane] = boxes[lane]->x[i].hi;
        }
    for (int i = 0; i < stepper->problem->variable_count; i++)
        stepper->before[i] = group->box[i];
}

static void load_slopes(tmgo_stepper *stepper, tmgo_trial *const *trials, int count)
{
    double *slopes = (double *)stepper->group.slopes;
    for (int lane = 0; lane < LANES; lane++)
        for (int i = 0; i < stepper->problem->variable_count; i++)
            slopes[i * LANES + lane] = trials[lane < count ? lane : count - 1]->slopes[i];
}

/* No single variable counts for more than a few halvings. */
static vec volume_left(const tmgo_stepper *stepper)
{
    vec share = v_set(1);
    for (int i = 0; i < stepper->problem->variable_count; i++) {
        vec now = stepper->group.box[i].hi - stepper->group.box[i].lo;
        vec before = stepper->before[i].hi - stepper->before[i].lo;
        vmask shrunk = v_lt(now, before);
        if (m_any(shrunk))
            share = v_max(share * v_select(shrunk, v_max(now / before, v_set(0.125)), v_set(1)), v_set(1e-9));
    }
    return share;
}

/* Returns the work that is left, in boxes. One that shrank counts for less, but for a quarter at least. */
static double store(tmgo_stepper *stepper, tmgo_trial *const *trials, int count)
{
    const vgroup *group = &stepper->group;
    const double *ends = (const double *)group->box, *slopes = (const double *)group->slopes;
    int n = stepper->problem->variable_count;
    double shares[LANES], work[LANES], lowers[LANES], promises[LANES], left = 0;
    vec share = m_any(group->live) ? volume_left(stepper) : v_set(1);
    v_store(shares, share);
    v_store(work, v_max(v_sqrt(share), v_set(0.25)));
    v_store(lowers, group->lower);
    v_store(promises, v_clamp(group->promise, -FLT_MAX, FLT_MAX));
    for (int lane = 0; lane < count; lane++) {
        tmgo_trial *trial = trials[lane];
        trial->removed = !m_get(group->live, lane);
        if (trial->removed)
            continue;
        left += work[lane];
        trial->shrink *= shares[lane];
        trial->at_noise |= m_get(group->at_noise, lane);
        trial->box->lower = lowers[lane];
        trial->box->promise = (float)promises[lane];
        for (int i = 0; i < n; i++)
            trial->box->x[i] = (tmgo_interval){ends[2 * i * LANES + lane], ends[(2 * i + 1) * LANES + lane]};
        for (int i = 0; m_get(group->has_slopes, lane) && i < n; i++)
            trial->slopes[i] = slopes[i * LANES + lane];
    }
    return left;
}

static void prepare(tmgo_stepper *stepper, const vstage *stage, vstage_slot *slot, bool forced)
{
    slot->record.eagerness = stage->eagerness ? stage->eagerness(stepper) : 1;
    double budget = fmax(tmgo_schedule_budget(&stepper->schedule, &slot->record), forced ? 1e9 : slot->head_start);
    if (budget < slot->next_budget)
        return;
    slot->next_budget = stage->prepare(stepper, slot->state, slot->record.estimates, budget);
}

static tmgo_choice choose(tmgo_stepper *stepper, vstage_slot *slot, int size_class, double base, bool forced)
{
    tmgo_stage_record *record = &slot->record;
    if (!record->classes[size_class]) {
        tmgo_way_record *records = TMGO_ARENA_NEW(&stepper->arena, tmgo_way_record, record->way_count);
        if (!records)
            return (tmgo_choice){record->optional ? TMGO_NO_WAY : 0, false};
        tmgo_schedule_open_class(record, size_class, records);
    }
    if (forced && record->estimates[0] < INFINITY)
        record->optional = false;
    return tmgo_schedule_choose(&stepper->schedule, record, size_class, base);
}

/* Returns what the stage cost for an average group. */
static double run_stage(tmgo_stepper *stepper, int index, tmgo_trial **trials, int count, double base)
{
    const vstage *stage = STAGES[index];
    vstage_slot *slot = &stepper->stages[index];
    tmgo_counts *counts = &stepper->context->counts;
    bool forced = vstep_is_forced(stepper);
    prepare(stepper, stage, slot, forced);
    double usual = 0;
    int groups = 0;
    for (int first = 0; first < count; first += LANES, groups++) {
        int size = count - first < LANES ? count - first : LANES;
        stepper->group.depth = trials[first + size / 2]->box->depth;
        int size_class = tmgo_size_class(stepper->group.depth, stepper->problem->variable_count);
        tmgo_choice choice = choose(stepper, slot, size_class, base, forced);
        if (slot->spent < slot->head_start && slot->record.estimates[stage->way_count - 1] < INFINITY)
            choice = (tmgo_choice){stage->way_count - 1, false};
        if (choice.way == TMGO_NO_WAY)
            continue;
        double before = counts->cost;
        load(stepper, trials + first, size);
        if (stage->reads_slopes)
            load_slopes(stepper, trials + first, size);
        if (stage->last_way && choice.way > stage->last_way(stepper, &stepper->group))
            choice = (tmgo_choice){0, false};
        stage->run(stepper, slot->state, &stepper->group, choice.way);
        double left = store(stepper, trials + first, size);
        counts->cost += 100 + 6.0 * LANES * stepper->problem->variable_count;
        if (slot->record.classes[size_class])
            tmgo_schedule_record(&stepper->schedule, &slot->record, size_class, choice, counts->cost - before, size,
                                 left);
        slot->spent += counts->cost - before;
        usual += choice.trial && stage->optional ? 0 : counts->cost - before;
    }
    return usual / groups;
}

/* Boxes of one size share a group, as they want the same way. */
static void sort_by_depth(tmgo_trial **trials, int count)
{
    for (int i = 1; i < count; i++) {
        tmgo_trial *trial = trials[i];
        int place = i;
        for (; place > 0 && trials[place - 1]->box->depth > trial->box->depth; place--)
            trials[place] = trials[place - 1];
        trials[place] = trial;
    }
}

static int survivors_first(tmgo_trial **trials, int count)
{
    int kept = 0;
    for (int i = 0; i < count; i++) {
        tmgo_trial *trial = trials[i];
        if (!trial->removed) {
            trials[i] = trials[kept];
            trials[kept++] = trial;
        }
    }
    return kept;
}

static void bound(tmgo_stepper *stepper, tmgo_trial **trials, int count)
{
    double base = LANES * (150 + 8.0 * stepper->problem->variable_count); /* the lists and the split */
    stepper->context->counts.cost += base * count / LANES;
    sort_by_depth(trials, count);
    for (int i = 0; i < STAGE_COUNT && count > 0; i++)
        if (stepper->stages[i].state) {
            base += run_stage(stepper, i, trials, count, base);
            count = survivors_first(trials, count);
        }
}

static void evaluate(tmgo_stepper *stepper, double *values, const double *points, int count)
{
    const tmgo_problem *problem = stepper->problem;
    for (int first = 0; first < count; first += LANES) {
        int size = count - first < LANES ? count - first : LANES;
        double lanes[LANES];
        for (int i = 0; i < problem->variable_count; i++) {
            for (int lane = 0; lane < LANES; lane++)
                lanes[lane] = points[(size_t)i * count + first + (lane < size ? lane : 0)];
            stepper->point[i] = vstep_place(stepper, i, v_nan_to_zero(v_load(lanes)), vi_set(problem->outer[i]));
        }
        vmask feasible;
        vinterval value = vstep_try_point(stepper, problem->tape, m_full(), &feasible);
        v_store(lanes, v_select(feasible, value.hi, v_set(INFINITY)));
        for (int lane = 0; lane < size; lane++)
            values[first + lane] = lanes[lane];
        stepper->context->counts.cost += problem->tape->cost + 20.0 * problem->variable_count;
    }
}

static double root_bound(tmgo_stepper *stepper)
{
    const tmgo_problem *problem = stepper->problem;
    for (int i = 0; i < problem->variable_count; i++)
        stepper->group.box[i] = vi_set(problem->outer[i]);
    vtape_domain domain = vstep_forward(stepper, problem->tape, stepper->group.box, false);
    double lower = v_get(stepper->scratch.values[problem->tape->outputs[0]].lo, 0);
    return m_any(domain.empty) || !(lower < INFINITY) ? -INFINITY : lower;
}

const tmgo_step_kernel TMGO_THIS_KERNEL(tmgo_step_kernel) = {create, destroy, bound, evaluate, root_bound};
