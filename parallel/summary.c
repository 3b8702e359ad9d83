/* One result from the reports of many processes. */
#include "go/search_state.h"
#include "parallel/meeting.h"

#include <math.h>
#include <stdio.h>

void tmgo_meetings_update(const tmgo_meetings *meetings, tmgo_result *result)
{
    tmgo_interval known = tmgo_search_bounds(meetings->known);
    const tmgo_interval *witness = tmgo_search_witness(meetings->known);
    result->minimum.lo = fmax(result->minimum.lo, known.lo);
    if (witness && (known.hi < result->minimum.hi || !(result->has_point || result->has_point_box))) {
        result->minimum.hi = known.hi;
        tmgo_result_set_witness(result, witness);
    }
    if (meetings->team->size > 1) {
        result->counts.boxes = meetings->boxes;
        result->waiting = meetings->waiting;
    }
    result->counts.boxes += meetings->earlier_boxes;
}

typedef struct account {
    tmgo_counts counts;
    tmgo_ranks ranks;
    double seconds;
} account;

static tmgo_spread spread_of(double value)
{
    return (tmgo_spread){value, value, value};
}

static void merge_spreads(tmgo_spread *total, tmgo_spread other)
{
    *total = (tmgo_spread){fmin(total->least, other.least), total->sum + other.sum, fmax(total->most, other.most)};
}

static void merge_accounts(void *into, const void *from, size_t size)
{
    (void)size;
    account *total = into;
    const account *other = from;
    tmgo_counts_add(&total->counts, &other->counts);
    merge_spreads(&total->ranks.boxes, other->ranks.boxes);
    merge_spreads(&total->ranks.idle_seconds, other->ranks.idle_seconds);
    merge_spreads(&total->ranks.meeting_seconds, other->ranks.meeting_seconds);
    total->seconds = fmax(total->seconds, other->seconds);
}

/* The reason is text in the mover's memory. */
static void share_reason(const tmgo_team *team, tmgo_result *result, int mover)
{
    if (mover == team->rank)
        snprintf(result->reason_text, sizeof result->reason_text, "%s", result->reason ? result->reason : "");
    if (mover >= 0)
        tmgo_team_broadcast(team, mover, result->reason_text, sizeof result->reason_text);
    result->reason = result->reason_text[0] ? result->reason_text : NULL;
}

void tmgo_meetings_conclude(const tmgo_meetings *meetings, tmgo_result *result, tmgo_motion decision)
{
    const tmgo_team *team = meetings->team;
    account scratch, all = {result->counts,
                            {team->size, meetings->count, spread_of((double)result->counts.boxes),
                             spread_of(meetings->total_idle), spread_of(meetings->total_meeting)},
                            result->seconds};
    tmgo_team_combine(team, &all, &scratch, sizeof all, merge_accounts);
    result->counts = all.counts;
    result->counts.boxes += meetings->earlier_boxes;
    result->earlier_boxes = meetings->earlier_boxes;
    result->ranks = all.ranks;
    result->seconds = all.seconds;
    result->outcome = decision.outcome;
    result->waiting = decision.outcome == TMGO_OPTIMAL ? 0 : meetings->waiting;
    share_reason(team, result, decision.mover);

    /* Processes may hold different witnesses of the one upper bound. */
    tmgo_cutoff *best = &meetings->known->cutoff;
    tmgo_team_broadcast(team, 0, best->witness, (size_t)best->variable_count * sizeof *best->witness);
    result->minimum = tmgo_search_bounds(meetings->known);
    tmgo_result_set_witness(result, tmgo_search_witness(meetings->known));
}
