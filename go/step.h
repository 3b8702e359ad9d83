/* The box step, as ordinary code sees it: a batch of boxes goes through the stages, on the lanes of one kernel. */
#ifndef TMGO_GO_STEP_H
#define TMGO_GO_STEP_H

#include "go/box_list.h"
#include "go/cutoff.h"
#include "go/problem.h"

/* A box in work. */
typedef struct tmgo_trial {
    tmgo_box *box;
    bool removed;   /* it holds no point at or below the threshold that the search needs */
    bool at_noise;  /* its bound is as sharp as an evaluation at a point, so that splitting cannot help */
    double *slopes; /* for each variable, how much a unit of width harms the bound; may be infinite */
    double shrink;  /* the share of its volume that the stages left */
} tmgo_trial;

/* What a worker shares with its stepper. */
typedef struct tmgo_step_context {
    const tmgo_problem *problem;
    const tmgo_options *options;
    tmgo_cutoff *cutoff;
    tmgo_counts counts;
    double threshold;         /* points above it are dropped. It only falls, so it bounds all that were. */
    double *best_point;       /* where this worker last moved the cutoff */
    bool improved;            /* set when that happens */
    struct tmgo_guide *guide; /* the scout's */
    /* Where the genetic search looks; NULL for the whole box. */
    const tmgo_interval *region;
} tmgo_step_context;

void tmgo_step_refresh_threshold(tmgo_step_context *context);

typedef struct tmgo_stepper tmgo_stepper;

typedef struct tmgo_step_kernel {
    tmgo_stepper *(*create)(tmgo_step_context *context); /* NULL without memory */
    void (*destroy)(tmgo_stepper *stepper);
    /* May reorder the pointers. */
    void (*bound)(tmgo_stepper *stepper, tmgo_trial **trials, int count);
    /* Evaluates points rigorously, and moves the cutoff to any that is feasible and better. Coordinate i of point k is
     * points[i * count + k]. `values` gets upper bounds, infinite where a point is not proved feasible. */
    void (*evaluate)(tmgo_stepper *stepper, double *values, const double *points, int count);
    /* The interval bound of the objective on the whole box. */
    double (*root_bound)(tmgo_stepper *stepper);
} tmgo_step_kernel;

TMGO_KERNEL_TABLE(tmgo_step_kernel, tmgo_step_kernel);

#endif
