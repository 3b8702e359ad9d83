/* The insides of a stability proof. The theorem is in docs/proofs/stability.md; the names here are its names. */
#ifndef TMGO_BEAM_STABILITY_H
#define TMGO_BEAM_STABILITY_H

#include <stdio.h>

#include "beam/normal_form.h"

typedef struct tmgo_shell {
    double inner, outer;  /* inner^2 <= I <= outer^2 */
    double norm;          /* bounds |w| on it */
    bool is_far;          /* the norms of I prove no barrier around it, or its defect does not cancel */
    tmgo_interval defect; /* holds the largest growth of I in one turn */
    double turns;         /* to cross it; 0 for the core */
    tmgo_outcome outcome; /* TMGO_RUNNING until it has been searched */
    uint64_t boxes;
    double seconds;
    /* The search's problem, or NULL. Its variables are those of beam/polar.h. The radius is sqrt(I); in a far shell
     * it is |w|, and constraints bound I. Its objective is the defect divided by `unit`, a power of two. */
    tmgo_model *model;
    double unit;
    int floquet_nodes[TMGO_MAX_DIMENSION]; /* w, in that model */
    bool has_worst;
    double worst[TMGO_MAX_DIMENSION]; /* its variables where the largest growth was found */
} tmgo_shell;

struct tmgo_stability {
    const tmgo_map *map;
    const tmgo_normal_form *form;
    double *invariant;                   /* I as a series in w; its terms below degree 3 are exactly |w|^2 */
    double norms[TMGO_TM_MAX_ORDER + 1]; /* [k]: bounds its terms of degree k >= 3 on the unit sphere */
    tmgo_interval box[TMGO_MAX_DIMENSION];
    double ball;
    tmgo_shell *shells; /* the core first */
    int shell_count;    /* with the core */
};

/* Sets the norms, those of the shells, the box and the ball, or says why the radii are too large. */
tmgo_status tmgo_stability_find_region(tmgo_stability *stability, tmgo_error **error);
/* As both the absolute and the relative tolerance. */
tmgo_status tmgo_stability_set_tolerance(tmgo_options *options, double tolerance, tmgo_error **error);

/* Nodes for w = K x, for x = K^-1 w with the exact inverse, and for one turn in w. A failure is recorded. */
void tmgo_floquet_nodes(int *w, tmgo_graph *graph, const tmgo_stability *stability, const int *x);
void tmgo_given_nodes(int *x, tmgo_graph *graph, const tmgo_stability *stability, const int *w);
void tmgo_turn_nodes(int *image, tmgo_graph *graph, const tmgo_stability *stability, const int *w);
int tmgo_invariant_node(tmgo_graph *graph, const tmgo_stability *stability, const int *w);
int tmgo_defect_node(tmgo_graph *graph, const tmgo_stability *stability, const int *w);

/* Sets the shell's model, unit and floquet_nodes. */
tmgo_status tmgo_shell_build(tmgo_shell *shell, const tmgo_stability *stability, double tolerance, tmgo_error **error);

/* For display, in plain doubles: the defect at these values of a built shell's variables, and the point x that they
 * stand for, unless `x` is NULL. NaN without memory. */
double tmgo_shell_sample(double *x, const tmgo_stability *stability, const tmgo_shell *shell, const double *variables);

/* A Minibex file that minimises minus the defect over all the shells. The caller checks the stream for errors. */
tmgo_status tmgo_stability_write_problem(FILE *stream, const tmgo_stability *stability, tmgo_error **error);

#endif
