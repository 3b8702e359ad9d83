/* Which way of running a stage pays, if any, learnt from counted costs and gains for each size of box.
 *
 * A way that costs c for each box, after stages that cost b, and leaves a share q of the boxes, is rated
 * (b + c) q^e. The exponent e grows with the number of variables, as does the subtree under a box that stays. The
 * best-rated way runs; the others are tried again at ever longer intervals. No choice affects the truth of a bound. */
#ifndef TMGO_GO_SCHEDULE_H
#define TMGO_GO_SCHEDULE_H

#include <stdbool.h>

enum { TMGO_MOST_WAYS = 8, TMGO_SIZE_CLASSES = 48, TMGO_NO_WAY = -1 };

typedef struct tmgo_way_record {
    float boxes, left; /* sums that fade */
    float cost;        /* of one group of lanes */
    float gain;        /* q^e */
    int runs;
} tmgo_way_record;

typedef struct tmgo_stage_record {
    int way_count;
    bool optional;
    double eagerness;
    double estimates[TMGO_MOST_WAYS]; /* of a group's cost; infinite while a way is not available */
    double trials;                    /* the cost of running ways that were not the best */
    tmgo_way_record *classes[TMGO_SIZE_CLASSES];
} tmgo_stage_record;

typedef struct tmgo_schedule {
    double exponent;
    double total; /* the cost of every run */
    double spent[TMGO_SIZE_CLASSES];
} tmgo_schedule;

typedef struct tmgo_choice {
    int way;
    bool trial;
} tmgo_choice;

tmgo_schedule tmgo_schedule_make(int variable_count);

/* A class spans half a bisection of every variable. */
static inline int tmgo_size_class(int depth, int variable_count)
{
    int size_class = variable_count > 2 ? (int)(2LL * depth / variable_count) : depth / 2;
    return size_class < TMGO_SIZE_CLASSES ? size_class : TMGO_SIZE_CLASSES - 1;
}

/* What one stage may spend now on building a new way. */
double tmgo_schedule_budget(const tmgo_schedule *schedule, const tmgo_stage_record *stage);

/* The stage must have records for this class. `base` is what a group has cost before the stage. */
tmgo_choice tmgo_schedule_choose(const tmgo_schedule *schedule, const tmgo_stage_record *stage, int size_class,
                                 double base);

/* `left` sums, over the group's boxes, the share of the work that each still needs. */
void tmgo_schedule_record(tmgo_schedule *schedule, tmgo_stage_record *stage, int size_class, tmgo_choice choice,
                          double cost, int boxes, double left);

/* Gives a class its first records, which start from those of the nearest class of larger boxes. */
void tmgo_schedule_open_class(tmgo_stage_record *stage, int size_class, tmgo_way_record *records);

#endif
