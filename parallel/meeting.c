#include "parallel/meeting.h"

#include "base/clock.h"
#include "go/search_state.h"

#include <limits.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

/* Counted operations for a search that the solver is not attending to. */
static const double HELPING_ROUND = 2e6;

/* With a fixed interval, a process that has been idle this long, and for a part of the run, goes to the meeting and
 * waits there: if all do, the search is over. */
static const double LONGEST_IDLE = 0.05;

/* What the processes know of one search. */
typedef struct item {
    tmgo_standing standing;
    double worst_upper; /* NaN if some process has no witness */
    int finder;         /* the lowest rank with the best witness */
    bool open;          /* in some process it has not ended */
    bool unstaffed;     /* in some process it has no worker */
} item;

typedef struct agenda {
    tmgo_motion motion;
    uint64_t nominee; /* the key of the search that rank 0 offers to share */
    bool nominated;
    uint64_t boxes, waiting;
    double elapsed, worked, idle, meeting, bare_meeting; /* sums, but for the last */
    item items[1 + TMGO_MOST_SHARED];                    /* the optimum, and then each shared search */
} agenda;

bool tmgo_meetings_init(tmgo_meetings *meetings, const tmgo_problem *problem, const tmgo_options *options, double start)
{
    const tmgo_team *team = options->team;
    *meetings = (tmgo_meetings){team,
                                options,
                                {.whole = problem},
                                tmgo_search_new_empty(problem->variable_count),
                                .start = start,
                                .adjourned = start,
                                .due = team->size > 1 ? start : INFINITY};
    return meetings->known && tmgo_problem_form(&meetings->roster.form, problem) &&
           (team->size == 1 || tmgo_short_list_init(&meetings->short_list, problem->variable_count));
}

void tmgo_meetings_clear(tmgo_meetings *meetings)
{
    tmgo_roster_clear(&meetings->roster);
    tmgo_search_free(meetings->known);
    tmgo_short_list_clear(&meetings->short_list);
}

static bool is_running(const tmgo_search *search)
{
    return search->started > 0 && tmgo_search_outcome(search, NULL) == TMGO_RUNNING;
}

static item item_of(const tmgo_search *search, int rank)
{
    tmgo_standing standing = tmgo_search_standing(search);
    return (item){standing, standing.found ? standing.upper : NAN, standing.found ? rank : INT_MAX,
                  search->awaited || is_running(search), search->started == 0};
}

static void merge_items(item *total, const item *other)
{
    if (other->standing.upper < total->standing.upper ||
        (other->standing.upper == total->standing.upper && other->finder < total->finder))
        total->finder = other->finder;
    if (isnan(other->worst_upper) || other->worst_upper > total->worst_upper)
        total->worst_upper = other->worst_upper;
    total->open |= other->open;
    total->unstaffed |= other->unstaffed;
    tmgo_standing_merge(&total->standing, &other->standing);
}

/* The outcomes are numbered so that a proof goes before a limit, and any end before going on. */
static void merge_agendas(void *into, const void *from, size_t size)
{
    agenda *total = into;
    const agenda *other = from;
    bool save = total->motion.save || other->motion.save;
    if (other->motion.outcome < total->motion.outcome ||
        (other->motion.outcome == total->motion.outcome && other->motion.mover < total->motion.mover))
        total->motion = other->motion;
    total->motion.save = save;
    total->nominee |= other->nominee;
    total->nominated |= other->nominated;
    total->boxes += other->boxes;
    total->waiting += other->waiting;
    total->elapsed += other->elapsed;
    total->worked += other->worked;
    total->idle += other->idle;
    total->meeting += other->meeting;
    total->bare_meeting = fmin(total->bare_meeting, other->bare_meeting);
    for (size_t i = 0; i < (size - offsetof(agenda, items)) / sizeof(item); i++)
        merge_items(&total->items[i], &other->items[i]);
}

/* The costliest search that this process still runs on its own: with that key, or with any. */
static tmgo_search *find_unshared(const tmgo_roster *roster, const uint64_t *key)
{
    tmgo_search *best = NULL;
    for (size_t i = 0; i < roster->count; i++) {
        tmgo_search *search = roster->searches[i];
        if (!search->shared && (!key || search->key == *key) && is_running(search) &&
            (!best || (best->key != TMGO_WHOLE_KEY && tmgo_search_counts(search).cost > tmgo_search_counts(best).cost)))
            best = search;
    }
    return best;
}

static void learn_own_bounds(const tmgo_meetings *meetings, const tmgo_result *own)
{
    tmgo_standing bounds =
        tmgo_standing_of_bounds(own->minimum.lo, own->minimum.hi, own->has_point || own->has_point_box);
    tmgo_search_learn(meetings->known, &bounds, own->point_box);
}

/* Returns how many of the agenda's bytes are in use. */
static size_t draw_up(agenda *mine, const tmgo_meetings *meetings, const tmgo_result *own, double now)
{
    const tmgo_roster *roster = &meetings->roster;
    const tmgo_team *team = meetings->team;
    bool offers = team->rank == 0 && team->size > 1 && roster->shared_count < TMGO_MOST_SHARED;
    const tmgo_search *nominee = offers ? find_unshared(roster, NULL) : NULL;
    mine->nominated = nominee != NULL;
    mine->nominee = nominee ? nominee->key : 0;
    mine->boxes = own->counts.boxes;
    mine->waiting = own->waiting;
    mine->elapsed = now - meetings->start;
    mine->worked = now - meetings->adjourned - meetings->idle;
    mine->idle = meetings->idle;
    mine->meeting = mine->bare_meeting = meetings->last_length;
    mine->items[0] = item_of(meetings->known, team->rank);
    for (int i = 0; i < roster->shared_count; i++)
        mine->items[1 + i] = item_of(roster->shared[i], team->rank);
    return offsetof(agenda, items) + (size_t)(1 + roster->shared_count) * sizeof(item);
}

/* The upper bound never travels without the witness that proves it. */
static void adopt(const tmgo_team *team, tmgo_search *search, const item *pooled)
{
    tmgo_cutoff *cutoff = &search->cutoff;
    if (pooled->standing.found && pooled->worst_upper != pooled->standing.upper) {
        tmgo_team_broadcast(team, pooled->finder, cutoff->witness,
                            (size_t)cutoff->variable_count * sizeof *cutoff->witness);
        cutoff->found = true;
        atomic_store(&cutoff->value, pooled->standing.upper);
    }
    tmgo_search_learn(search, &pooled->standing, NULL);
}

/* A search that has no box left, or that has ended everywhere, needs no more meetings: once its floors cover all the
 * boxes, each process's copy is whole. */
static void settle(tmgo_meetings *meetings, int place, item *pooled, bool going_on)
{
    tmgo_search *search = meetings->roster.shared[place];
    tmgo_standing *standing = &pooled->standing;
    bool ends = standing->waiting == 0 || !pooled->open;
    standing->lower = fmax(standing->lower, tmgo_standing_floor(standing));
    if (ends)
        standing->dropped = fmin(standing->dropped, standing->least);
    adopt(meetings->team, search, pooled);
    if (ends) {
        tmgo_search_forget_boxes(search);
        tmgo_roster_unshare(&meetings->roster, place);
    } else if (going_on && !pooled->unstaffed) {
        tmgo_short_list_deal(&meetings->short_list, meetings->team, search, search->cutoff.variable_count);
    }
}

/* Until now each process has searched the whole problem. Rank 0's boxes and floors account for every point, so the
 * others' boxes are spare. */
static void begin_sharing(tmgo_meetings *meetings, uint64_t key)
{
    tmgo_search *search = find_unshared(&meetings->roster, &key);
    if (tmgo_team_any(meetings->team, !search) || !search)
        return;
    if (meetings->team->rank != 0)
        tmgo_search_forget_boxes(search);
    tmgo_roster_share(&meetings->roster, search);
    tmgo_short_list_deal(&meetings->short_list, meetings->team, search, search->cutoff.variable_count);
}

static double next_interval(tmgo_meetings *meetings, const agenda *all, double boxes_in_hand)
{
    if (meetings->team->size == 1)
        return INFINITY;
    if (meetings->options->meeting_interval > 0)
        return meetings->options->meeting_interval;
    double size = meetings->team->size, seconds_a_box = all->worked / fmax(1, (double)(all->boxes - meetings->boxes));
    return tmgo_pace_next(&meetings->pace,
                          &(tmgo_period){all->elapsed / size, all->meeting / size, all->bare_meeting, all->idle / size,
                                         meetings->roster.shared_count ? boxes_in_hand * seconds_a_box : INFINITY});
}

static tmgo_motion decide(const tmgo_meetings *meetings, tmgo_motion motion, const tmgo_standing *optimum)
{
    if (tmgo_gap_is_closed(meetings->options, optimum->lower, optimum->upper))
        return (tmgo_motion){TMGO_OPTIMAL, -1, motion.save};
    return optimum->lower == INFINITY ? (tmgo_motion){TMGO_INFEASIBLE, -1, motion.save} : motion;
}

tmgo_motion tmgo_meet(tmgo_meetings *meetings, const tmgo_result *own, tmgo_motion motion)
{
    const tmgo_team *team = meetings->team;
    double arrived = tmgo_now(), boxes_in_hand = 0;
    agenda all, scratch;
    memset(&all, 0, sizeof all);
    all.motion = (tmgo_motion){motion.outcome, team->rank, motion.save};
    learn_own_bounds(meetings, own);
    tmgo_team_combine(team, &all, &scratch, draw_up(&all, meetings, own, arrived), merge_agendas);

    /* A shared search's floor over all processes is known only here, and for the whole problem bounds the optimum. */
    tmgo_standing *optimum = &all.items[0].standing;
    for (int place = 0; place < meetings->roster.shared_count; place++)
        if (meetings->roster.shared[place]->key == TMGO_WHOLE_KEY)
            optimum->lower = fmax(optimum->lower, tmgo_standing_floor(&all.items[1 + place].standing));
    adopt(team, meetings->known, &all.items[0]);
    motion = decide(meetings, all.motion, optimum);

    bool going_on = motion.outcome == TMGO_RUNNING;
    for (int place = meetings->roster.shared_count - 1; place >= 0; place--) {
        int n = meetings->roster.shared[place]->cutoff.variable_count;
        boxes_in_hand += fmin((double)all.items[1 + place].standing.waiting / team->size,
                              (double)tmgo_short_list_section(&meetings->short_list, n));
        settle(meetings, place, &all.items[1 + place], going_on);
    }
    if (going_on && all.nominated)
        begin_sharing(meetings, all.nominee);
    if (team->size > 1)
        tmgo_meetings_inform(meetings);

    double interval = next_interval(meetings, &all, boxes_in_hand);
    meetings->adjourned = tmgo_now();
    meetings->due = meetings->adjourned + interval;
    meetings->last_length = meetings->adjourned - arrived;
    meetings->total_meeting += meetings->last_length;
    meetings->total_idle += meetings->idle;
    meetings->idle = 0;
    meetings->count++;
    meetings->boxes = all.boxes;
    meetings->waiting = all.waiting;
    return motion;
}

void tmgo_meetings_inform(const tmgo_meetings *meetings)
{
    tmgo_search *whole = tmgo_roster_whole(&meetings->roster);
    tmgo_standing bounds = tmgo_search_standing(meetings->known);
    if (whole)
        tmgo_search_learn(whole, &bounds, tmgo_search_witness(meetings->known));
}

bool tmgo_meetings_attend(tmgo_meetings *meetings, const tmgo_workers *workers)
{
    const tmgo_roster *roster = &meetings->roster;
    double idle = 0;
    for (int i = 0; i < roster->shared_count; i++) {
        idle += roster->shared[i]->idle_seconds;
        roster->shared[i]->idle_seconds = 0;
    }
    meetings->idle += idle;
    /* Another process's solver may be waiting for the boxes that this one's has put off. */
    for (int i = 0; idle > 0 && i < roster->shared_count; i++)
        if (tmgo_search_waiting(roster->shared[i]) > 0 && is_running(roster->shared[i]))
            tmgo_search_round(roster->shared[i], workers, HELPING_ROUND, meetings->due);
    return tmgo_now() >= meetings->due || meetings->idle > LONGEST_IDLE + (meetings->adjourned - meetings->start) / 4;
}
