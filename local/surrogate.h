/* The insides of manifold mapping. A move is a difference of points, in shares of the sides of the box. */
#ifndef TMGO_LOCAL_SURROGATE_H
#define TMGO_LOCAL_SURROGATE_H

#include "base/arena.h"
#include "local/lapack.h"
#include "local/point_table.h"

#include <tmgo/surrogate.h>

struct tmgo_surrogate {
    tmgo_arena arena;
    int size, responses, constraints, inequalities, equalities;
    double *lower, *upper, *start, *target;
    int budget;
    double tolerance;
    bool trust_region;
    tmgo_surrogate_solver *solver;
    void *solver_context;
    /* The latest result. */
    tmgo_blackbox_outcome outcome;
    double *point, *outputs, value;
    bool feasible;
    int evaluations;
};

/* How good a point is. A violation far below the tolerance counts as 0, and a failed point has infinities. */
typedef struct tmgo_standing {
    double misfit, violation;
} tmgo_standing;

/* One run. At centre + move, the corrected model is  base + gain (coarse - centre_coarse) + tilt move,  where the
 * target is taken off the responses in `base`. */
typedef struct tmgo_mapping {
    const tmgo_surrogate *settings;
    int size, fine_count, coarse_count;
    tmgo_batch_function *fine, *coarse;
    void *fine_context, *coarse_context;
    tmgo_arena arena;
    tmgo_lapack lapack;
    tmgo_point_table seen; /* the results of a point are the fine outputs and then the coarse ones */
    int current;           /* the centre's index there, or -1 before the first fine evaluation */
    double *scales;        /* how much each coarse output varies across the box; the responses share one number */
    double *centre, *centre_coarse, *base, *gain, *tilt;
    /* The points whose differences from the centre are fitted, and an orthonormal basis of those moves. */
    int *neighbours, neighbour_count;
    double *directions;
    bool stopped;
    tmgo_status status;
    tmgo_error **error;
} tmgo_mapping;

static inline bool tmgo_mapping_is_done(const tmgo_mapping *mapping)
{
    return mapping->stopped || mapping->status != TMGO_OK;
}

/* surrogate.c */
void tmgo_mapping_run(tmgo_mapping *mapping, tmgo_surrogate *result);

/* surrogate_model.c */
void tmgo_mapping_move_to(const tmgo_mapping *mapping, double *move, const double *point);
void tmgo_mapping_point_at(const tmgo_mapping *mapping, double *point, const double *move); /* within the box */
/* Fills `results` with the coarse outputs, or NaN. */
void tmgo_mapping_run_coarse(tmgo_mapping *mapping, double *results, const double *points, int count);
/* Gives coarse_count values: the corrected ones and then the cheap constraints. */
void tmgo_mapping_correct(const tmgo_mapping *mapping, double *values, const double *coarse, const double *move);
tmgo_standing tmgo_mapping_standing(const tmgo_mapping *mapping, const double *values); /* of such values */
void tmgo_mapping_measure_scales(tmgo_mapping *mapping);

/* surrogate_fit.c */
/* Chooses neighbours that are near and in independent directions, none worse than a move of `reach` at right angles
 * to the others. */
void tmgo_mapping_choose_neighbours(tmgo_mapping *mapping, double reach);
/* Takes out of `move` what lies along the first `count` directions, and returns the length that is left. */
double tmgo_mapping_project_out(const tmgo_mapping *mapping, double *move, int count);
/* Sets the gain and the tilt. A positive `damping` is the text's lambda. */
void tmgo_mapping_fit(tmgo_mapping *mapping, double damping);

/* surrogate_subproblem.c: the corrected model's best move within `radius`, and the standing that it predicts. */
tmgo_standing tmgo_mapping_solve(tmgo_mapping *mapping, double *move, double radius);

#endif
