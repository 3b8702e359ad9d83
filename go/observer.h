/* Watching what the box step removes, in a plane of two variables. No bound depends on it. */
#ifndef TMGO_GO_OBSERVER_H
#define TMGO_GO_OBSERVER_H

#include "go/bounder.h"

#include <tmgo/interval.h>

typedef struct tmgo_observer {
    int axes[2]; /* variables of the model; one that a problem lacks is seen as the whole line */
    /* A box that a bounder removed, or a slab that it cut off in the plane. Called from any thread. */
    void (*see)(void *context, tmgo_bounder bounder, const tmgo_interval sides[2]);
    void *context;
} tmgo_observer;

#endif
