#include "parallel/pace.h"

#include <math.h>

/* A longer interval would delay new cutoffs and signals, for a gain of under 1%. */
static const double USUAL_LONGEST = 0.1, MOST_IN_MEETINGS = 100, FEW_IN_MEETINGS = 16;

static const double LEAST_PATIENCE = 1, MOST_PATIENCE = 4096;

double tmgo_pace_next(tmgo_pace *pace, const tmgo_period *period)
{
    pace->patience *= period->idle > period->meeting ? 0.5 : period->idle > 0.25 * period->meeting ? 1 : 2;
    pace->patience = fmin(fmax(pace->patience, LEAST_PATIENCE), MOST_PATIENCE);
    /* The end may come at any time, and is noticed only at a meeting. So the interval is a small part of the run so
     * far, and a larger one only where meetings are dear. */
    double longest = fmin(fmax(USUAL_LONGEST, MOST_IN_MEETINGS * period->meeting),
                          fmin(fmax(period->elapsed / 4, FEW_IN_MEETINGS * period->meeting), period->elapsed));
    if (pace->patience * period->boxes_in_hand > longest)
        pace->patience = fmax(longest / period->boxes_in_hand, LEAST_PATIENCE);
    return fmax(fmin(pace->patience * period->boxes_in_hand, longest), period->bare_meeting);
}
