/* A model compiled for the search: always a minimum, rewritten, and on a tape. Immutable, so threads share it. */
#ifndef TMGO_GO_PROBLEM_H
#define TMGO_GO_PROBLEM_H

#include "go/options.h"
#include "interval/kernel.h"
#include "model/model.h"
#include "model/tape.h"

typedef struct tmgo_problem {
    tmgo_arena arena;
    tmgo_graph graph;
    tmgo_kernel kernel;
    int variable_count, constraint_count;
    bool moves_minimizers; /* it was rewritten in a way that keeps the model's bounds, but not its minimizers */
    tmgo_interval *outer;  /* holds the true box, and is what is searched */
    tmgo_interval *inner;  /* lies within it; lo > hi for a variable whose range holds no double */
    double *start;         /* NaN where none was given */
    int *origins;          /* in a part, the model's number for each variable; otherwise NULL */
    int *roots;            /* the objective, then the constraints */
    /* For each root: where a feasible point may put it, and where it is sure to be feasible if all the others
     * are. The objective's are the whole line. */
    tmgo_interval *allowed, *assured;
    const tmgo_tape *tape;        /* its outputs are the roots */
    const tmgo_tape *far_tape;    /* the same in a form for unbounded boxes, or NULL */
    const tmgo_tape *lifted_tape; /* the same for linear relaxations */
} tmgo_problem;

/* The minimum of the model's objective, or of its negative. */
tmgo_status tmgo_problem_new(tmgo_problem **problem, const tmgo_model *model, bool negate, const tmgo_options *options,
                             tmgo_error **error);

/* A part of a problem, without constraints: `root` of `graph`, whose variables are those of `whole`. Variable i of
 * the part is variables[i], and the root needs no other. `walk` may be NULL. NULL without memory. */
tmgo_problem *tmgo_problem_new_part(const tmgo_problem *whole, const tmgo_graph *graph, int root, const int *variables,
                                    int variable_count, tmgo_walk *walk);

/* `root` of `graph` on a box of its own, without constraints, and with as many variables as `whole`. */
tmgo_problem *tmgo_problem_new_on_box(const tmgo_problem *whole, const tmgo_graph *graph, int root,
                                      const tmgo_interval *box, tmgo_walk *walk);

void tmgo_problem_free(tmgo_problem *problem);

#endif
