#include "go/schedule.h"

#include <math.h>

/* A stage may spend this share of all the work on trials, and this much at the start on trials and on building. */
static const double TRIAL_SHARE = 0.15, FREE_COST = 2e5;

/* Removing a box never saves all of its cost. */
static const double LEAST_LEFT = 0.04;

/* A record fades over about this many boxes, and four times as fast in a trial. */
static const double MEMORY_BOXES = 96;

tmgo_schedule tmgo_schedule_make(int variable_count)
{
    return (tmgo_schedule){.exponent = 1.5 + 0.25 * fmin(variable_count, 16)};
}

double tmgo_schedule_budget(const tmgo_schedule *schedule, const tmgo_stage_record *stage)
{
    return stage->eagerness * (schedule->total + FREE_COST);
}

void tmgo_schedule_open_class(tmgo_stage_record *stage, int size_class, tmgo_way_record *records)
{
    stage->classes[size_class] = records;
    for (int larger = size_class - 1; larger >= 0; larger--) {
        if (!stage->classes[larger])
            continue;
        for (int way = 0; way < stage->way_count; way++) {
            tmgo_way_record record = stage->classes[larger][way];
            float weight = record.boxes > 4 ? 4 / record.boxes : 1;
            records[way] = (tmgo_way_record){weight * record.boxes, weight * record.left, record.cost, record.gain, 0};
        }
        return;
    }
}

static double rating(const tmgo_way_record *record, double base)
{
    return (base + record->cost) * record->gain;
}

static int best_way(const tmgo_stage_record *stage, const tmgo_way_record *records, double base, double *best_rating)
{
    int best = TMGO_NO_WAY;
    *best_rating = stage->optional ? base : INFINITY;
    for (int way = 0; way < stage->way_count; way++)
        if (records[way].boxes > 0 && stage->estimates[way] < INFINITY && rating(&records[way], base) < *best_rating) {
            *best_rating = rating(&records[way], base);
            best = way;
        }
    return best == TMGO_NO_WAY && !stage->optional ? 0 : best;
}

/* After k trials, a way waits until the class has cost some k^2 runs of it, and the longer the worse it did. So trials
 * take a vanishing share. */
tmgo_choice tmgo_schedule_choose(const tmgo_schedule *schedule, const tmgo_stage_record *stage, int size_class,
                                 double base)
{
    const tmgo_way_record *records = stage->classes[size_class];
    double best_rating, budget = stage->eagerness * (TRIAL_SHARE * schedule->total + FREE_COST) - stage->trials;
    tmgo_choice choice = {best_way(stage, records, base, &best_rating), false};
    if (best_rating == INFINITY)
        return choice;
    int best = choice.way;
    double soonest = schedule->spent[size_class];
    for (int way = 0; way < stage->way_count; way++) {
        double cost = stage->estimates[way], runs = records[way].runs;
        double due = cost * (0.25 + 2 * runs * runs) / stage->eagerness;
        double worse = records[way].boxes > 0 ? fmin(rating(&records[way], base) / best_rating, 16) : 1;
        due *= worse * worse;
        if (way != best && cost <= budget && due < soonest) {
            soonest = due;
            choice = (tmgo_choice){way, true};
        }
    }
    return choice;
}

void tmgo_schedule_record(tmgo_schedule *schedule, tmgo_stage_record *stage, int size_class, tmgo_choice choice,
                          double cost, int boxes, double left)
{
    tmgo_way_record *record = &stage->classes[size_class][choice.way];
    double keep = fmax(0, 1 - boxes / (choice.trial ? MEMORY_BOXES / 4 : MEMORY_BOXES));
    double weight = boxes / (keep * record->boxes + boxes);
    record->cost += (float)(weight * (cost - record->cost));
    record->boxes = (float)(keep * record->boxes + boxes);
    record->left = (float)(keep * record->left + left);
    record->runs += choice.trial;
    double share = (record->left + 0.5) / (record->boxes + 0.5);
    record->gain = powf((float)(LEAST_LEFT + (1 - LEAST_LEFT) * share), (float)schedule->exponent);
    schedule->spent[size_class] += cost;
    schedule->total += cost;
    stage->trials += choice.trial ? cost : 0;
}
