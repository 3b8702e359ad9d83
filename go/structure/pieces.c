/* An objective that is a function of pieces: each piece's extremes are sought on their own, and the outer function is
 * bounded on the box of their ranges. A sum of independent groups is the simplest case. */
#include "go/structure/errands.h"
#include "go/structure/outer.h"
#include "go/structure/twins.h"

#include <stdlib.h>

enum { LEAST, GREATEST, SIDES };

/* So that cutting up a huge sum heeds the clock. */
enum { PIECES_IN_STEP = 2048 };

/* The shares of the tolerances that the pieces get at first. They close the gap of a sum unless its groups cancel. */
static const double ABSOLUTE_SHARE = 0.45, RELATIVE_SHARE = 0.125;

/* Counted operations for each operation of a tape that is run on one box, without lanes. */
static const double SCALAR_COST = 2;

typedef struct kind {
    tmgo_quest quests[SIDES]; /* one that is not wanted has no `point` */
    double weight;            /* the sum of its pieces' slopes */
} kind;

typedef struct pieces {
    tmgo_method method;
    const tmgo_setting *setting;
    tmgo_arena arena;
    int count, ready_count, kind_count;
    tmgo_excerpter excerpter;
    tmgo_twins twins;
    vtape_scratch scratch;
    tmgo_excerpt *excerpts;
    int *kind_of;
    kind **kinds;
    tmgo_errands errands;
    tmgo_outer outer;
    tmgo_interval *box;
    double *point;
    double lower, corner, suggested; /* values of the outer function */
    double last_excess, own_cost;
} pieces;

static void free_pieces(tmgo_method *method)
{
    pieces *p = (pieces *)method;
    tmgo_errands_clear(&p->errands);
    tmgo_arena_clear(&p->arena);
    free(p);
}

/* The ranges are enclosed at all times. A piece that is defined nowhere leaves the objective no point either. */
static void bound(pieces *p)
{
    bool feasible = true;
    for (int k = 0; k < p->count; k++) {
        const tmgo_quest *quests = p->kinds[p->kind_of[k]]->quests;
        p->box[k] = vi_make(quests[LEAST].minimum.lo, -quests[GREATEST].minimum.lo);
        feasible &= p->box[k].lo <= p->box[k].hi && p->box[k].lo < INFINITY && p->box[k].hi > -INFINITY;
    }
    p->lower = feasible ? tmgo_outer_bound(&p->outer, p->box) : INFINITY;
    p->own_cost += 3 * SCALAR_COST * p->outer.tape->cost;
    tmgo_search_raise_lower(p->setting->search, p->lower);
}

static void open_quest(pieces *p, tmgo_quest *quest)
{
    if (quest->point || !(quest->point = TMGO_ARENA_NEW(&p->arena, double, quest->excerpt.tape->variable_count)))
        return;
    double size = vi_mig(tmgo_search_bounds(p->setting->search));
    quest->abs_tol = ABSOLUTE_SHARE * tmgo_setting_tolerance(p->setting, size) / p->count;
    quest->rel_tol = RELATIVE_SHARE * p->setting->options->rel_tol;
    tmgo_errands_add(&p->errands, quest);
}

/* The slopes only narrow from here on, so no other quest will be wanted. */
static void open_quests(pieces *p)
{
    for (int k = 0; k < p->count; k++) {
        tmgo_quest *quests = p->kinds[p->kind_of[k]]->quests;
        tmgo_interval slope = p->outer.slopes[k];
        if (slope.hi > 0 || slope.lo == 0)
            open_quest(p, &quests[LEAST]);
        if (slope.lo < 0)
            open_quest(p, &quests[GREATEST]);
    }
}

static bool has_point(const tmgo_quest *quest)
{
    return quest->minimum.hi < INFINITY;
}

/* Where pieces share a variable, the last has its way. */
static void suggest_corner(pieces *p, bool backwards, bool polish)
{
    tmgo_setting_best_point(p->point, p->setting);
    for (int i = 0; i < p->count; i++) {
        int k = backwards ? p->count - 1 - i : i, side = p->outer.ends[k] > 0 ? GREATEST : LEAST;
        const tmgo_quest *quests = p->kinds[p->kind_of[k]]->quests;
        const tmgo_quest *quest = &quests[has_point(&quests[side]) ? side : 1 - side];
        for (int j = 0; has_point(quest) && j < quest->excerpt.tape->variable_count; j++)
            p->point[p->excerpts[k].inputs[j]] = quest->point[j];
    }
    tmgo_search_suggest(p->setting->search, p->point, polish);
}

/* Takes the best corner of the values that the pieces are known to attain. Call it after `bound`. */
static void suggest(pieces *p)
{
    bool complete = true;
    for (int k = 0; k < p->count; k++) {
        const tmgo_quest *quests = p->kinds[p->kind_of[k]]->quests;
        bool has_least = has_point(&quests[LEAST]), has_greatest = has_point(&quests[GREATEST]);
        double least = has_least ? quests[LEAST].minimum.hi : -quests[GREATEST].minimum.hi;
        double greatest = has_greatest ? -quests[GREATEST].minimum.hi : least;
        if (has_least || has_greatest)
            p->box[k] = vi_make(fmin(least, greatest), fmax(least, greatest));
        complete &= has_least || has_greatest;
    }
    double corner = tmgo_outer_corner(&p->outer, p->box);
    p->corner = complete ? corner : INFINITY;
    p->own_cost += 3 * SCALAR_COST * p->outer.tape->cost;
    if (corner == p->suggested && p->errands.count > 0)
        return;
    p->suggested = corner;
    suggest_corner(p, false, false);
    if (p->setting->shape->overlapping)
        suggest_corner(p, true, false);
}

/* Starts again the quests whose gaps must narrow for the excess to come down to `target`. */
static void tighten(pieces *p, double excess, double target)
{
    for (int i = 0; i < p->kind_count; i++)
        p->kinds[i]->weight = 0;
    for (int k = 0; k < p->count; k++)
        p->kinds[p->kind_of[k]]->weight += vi_mag(p->outer.slopes[k]);
    for (kind **at = p->kinds; at < p->kinds + p->kind_count; at++)
        for (tmgo_quest *quest = (*at)->quests; quest < (*at)->quests + SIDES; quest++) {
            double gap = quest->minimum.hi - quest->minimum.lo;
            double wanted = 0.5 * fmax(gap * (target / excess), target / (p->kind_count * (*at)->weight));
            if (!quest->point || quest->outcome != TMGO_OPTIMAL || !(gap > wanted))
                continue;
            quest->abs_tol = wanted;
            quest->rel_tol = 0;
            tmgo_errands_add(&p->errands, quest);
        }
}

/* Only for a sum of groups is the bound exact, so that no other search could do better. */
static tmgo_outcome give_up(pieces *p)
{
    p->method.reason = TMGO_REASON_ROUNDING;
    double widest = 0;
    for (int i = 0; i < p->kind_count; i++) {
        const tmgo_quest *quest = &p->kinds[i]->quests[LEAST];
        if (quest->outcome == TMGO_LIMIT)
            return TMGO_LIMIT;
        if (quest->outcome == TMGO_STALLED && !(quest->minimum.hi - quest->minimum.lo < widest)) {
            widest = quest->minimum.hi - quest->minimum.lo;
            p->method.reason = quest->reason;
        }
    }
    return p->setting->shape->kind == TMGO_SHAPE_GROUPS ? TMGO_STALLED : TMGO_LIMIT;
}

/* All quests have ended, and the gap is still open. */
static tmgo_outcome review(pieces *p)
{
    double excess = p->corner - p->lower, tolerance = tmgo_setting_tolerance(p->setting, p->corner);
    bool loose = excess > 0.5 * tolerance;
    bool worth_more = loose || (!p->setting->shape->overlapping && excess > tolerance / 64);
    if (worth_more && excess < 0.5 * p->last_excess)
        tighten(p, excess, loose ? 0.5 * tolerance : tolerance / 128);
    p->last_excess = excess;
    if (p->errands.count > 0)
        return TMGO_RUNNING;
    if (p->setting->shape->kind == TMGO_SHAPE_OUTER)
        suggest_corner(p, false, true);
    return give_up(p);
}

static bool add_kind(pieces *p, tmgo_excerpt excerpt)
{
    kind *added = p->kinds[p->kind_count++] = TMGO_ARENA_NEW(&p->arena, kind, 1);
    if (!added)
        return false;
    for (int i = 0; i < excerpt.tape->variable_count; i++)
        p->scratch.values[i] = p->setting->problem->outer[excerpt.inputs[i]];
    bool empty = vtape_forward(excerpt.tape, &p->scratch, false).empty;
    tmgo_interval range = empty ? vi_empty() : p->scratch.values[excerpt.tape->outputs[0]];
    added->quests[LEAST] = (tmgo_quest){excerpt, false, .minimum = {range.lo, INFINITY}};
    added->quests[GREATEST] = (tmgo_quest){excerpt, true, .minimum = {-range.hi, INFINITY}};
    p->own_cost += SCALAR_COST * excerpt.tape->cost;
    return true;
}

static bool add_piece(pieces *p)
{
    int k = p->ready_count++;
    p->excerpts[k] = tmgo_excerpt_of(&p->arena, &p->excerpter, p->setting->shape->pieces[k]);
    if (!p->excerpts[k].tape)
        return false;
    p->own_cost += SCALAR_COST * p->excerpts[k].tape->slot_count;
    p->kind_of[k] = tmgo_twins_add(&p->twins, p->excerpts[k]);
    return p->kind_of[k] < p->kind_count || add_kind(p, p->excerpts[k]);
}

/* Cuts out some more pieces, and after the last one starts the quests. False without memory. */
static bool prepare(pieces *p)
{
    for (int i = 0; i < PIECES_IN_STEP && p->ready_count < p->count; i++)
        if (!add_piece(p))
            return false;
    if (p->ready_count < p->count)
        return true;
    bound(p);
    int wanted = 0;
    for (int k = 0; k < p->count; k++)
        wanted += 1 + (p->outer.slopes[k].lo < 0 && p->outer.slopes[k].hi > 0);
    p->errands =
        tmgo_errands_of(&p->arena, p->setting, wanted < SIDES * p->kind_count ? wanted : SIDES * p->kind_count);
    if (!p->arena.failed)
        open_quests(p);
    return !p->arena.failed;
}

static tmgo_outcome pursue(pieces *p, const tmgo_workers *workers, double cost, double deadline)
{
    tmgo_errands_run(&p->errands, workers, cost, deadline);
    bound(p);
    if (p->lower < INFINITY)
        suggest(p);
    bool ended = p->errands.count == 0 && tmgo_search_outcome(p->setting->search, NULL) == TMGO_RUNNING;
    return ended ? review(p) : TMGO_RUNNING;
}

static tmgo_outcome step(tmgo_method *method, const tmgo_workers *workers, double cost, double deadline)
{
    pieces *p = (pieces *)method;
    if (p->ready_count < p->count && !prepare(p))
        return TMGO_LIMIT;
    tmgo_outcome outcome = p->ready_count < p->count ? TMGO_RUNNING : pursue(p, workers, cost, deadline);
    method->counts = p->errands.counts;
    method->counts.cost += p->own_cost;
    method->counts.bounders[TMGO_BOUNDER_STRUCTURE].cost += p->own_cost;
    method->waiting = tmgo_errands_waiting(&p->errands);
    return outcome;
}

tmgo_method *tmgo_pieces_new(const tmgo_setting *setting)
{
    const tmgo_tape *tape = setting->problem->tape;
    pieces *p = malloc(sizeof *p);
    if (!p)
        return NULL;
    *p = (pieces){{.step = step, .free = free_pieces},
                  setting,
                  .count = setting->shape->outer->variable_count,
                  .suggested = NAN,
                  .last_excess = INFINITY};
    p->box = TMGO_ARENA_NEW(&p->arena, tmgo_interval, p->count);
    p->point = TMGO_ARENA_NEW(&p->arena, double, setting->problem->variable_count);
    p->excerpts = TMGO_ARENA_NEW(&p->arena, tmgo_excerpt, p->count);
    p->kind_of = TMGO_ARENA_NEW(&p->arena, int, p->count);
    p->kinds = TMGO_ARENA_NEW(&p->arena, kind *, p->count);
    p->excerpter = tmgo_excerpter_of(&p->arena, tape, NULL);
    p->twins = tmgo_twins_of(&p->arena, setting->problem, p->count);
    if (vtape_scratch_init(&p->scratch, &p->arena, tape->slot_count + 1, tape->slot_count) &&
        tmgo_outer_init(&p->outer, &p->arena, setting->shape->outer) && !p->arena.failed)
        return &p->method;
    free_pieces(&p->method);
    return NULL;
}
