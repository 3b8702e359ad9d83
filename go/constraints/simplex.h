/* A small dense simplex method in plain doubles. Its answers are guesses. For lane sources only: it solves one program
 * at a time, with vectors along the rows.
 *
 * The rows are the quantities, then the facets. A quantity is a column, or a weighted sum of earlier quantities. A
 * facet ties three quantities, and a group of facets shares those three. Every row has a lower and an upper limit.
 * As many rows as there are columns are held, at a limit or loosely where they started. The tableau gives each quantity
 * in terms of the held rows; a facet is put in those terms only when it enters. So a pivot skips the many facets, and
 * each solve starts from the rows that the last one held. */
#ifndef TMGO_GO_CONSTRAINTS_SIMPLEX_H
#define TMGO_GO_CONSTRAINTS_SIMPLEX_H

#include "base/arena.h"
#include "interval/lanes.h"

enum { VLP_GROUP_SIZE = 5, VLP_FACET_TERMS = 3, VLP_COLUMN = -1 };

typedef struct vlp_shape {
    int quantity_count, group_count, term_count;
    int *first_term, *term_counts;  /* for each quantity; the count is VLP_COLUMN for a column */
    int *term_quantities;           /* for each term */
    int (*groups)[VLP_FACET_TERMS]; /* quantities */
} vlp_shape;

typedef enum vlp_outcome { VLP_OPTIMAL, VLP_INFEASIBLE, VLP_UNFINISHED } vlp_outcome;

typedef struct vlp_multiplier {
    int row;
    double value;
} vlp_multiplier;

typedef struct vlp {
    const vlp_shape *shape;
    int column_count, row_count;
    int first_facet, group_stride; /* whole vectors, so that some rows are padding */

    /* The program, which the caller fills. Values should be of order 1, and a column's limits finite. */
    double *lower, *upper;                 /* for each row */
    double *weights;                       /* for each term */
    double *coefficients[VLP_FACET_TERMS]; /* for each row that is a facet */

    double *values; /* of the rows, at the present vertex */
    double cost;    /* counted operations; the caller may reset it */
    int pivots;

    int stride;
    double *tableau;
    int *held;
    double *freedom; /* of each held row: 1 to rise, -1 to fall, 0 for either, NaN for neither */
    int goal, blocked;
    double goal_sign, blocked_sign;
    double *entering, *rates, *ratios, *gathered[VLP_FACET_TERMS];
} vlp;

/* Every limit starts infinite. A failure is recorded in the arena. */
void vlp_init(vlp *lp, tmgo_arena *arena, const vlp_shape *shape) LANE_SYMBOL(vlp_init);

static inline int vlp_facet_row(const vlp *lp, int group, int facet)
{
    return lp->first_facet + facet * lp->group_stride + group;
}

/* Minimises a quantity afresh, by the dual method. */
vlp_outcome vlp_solve(vlp *lp, int goal) LANE_SYMBOL(vlp_solve);

/* Minimises sign * another quantity by the primal method, from the feasible vertex that the last solve left. It gives
 * up once that falls to `enough`. */
vlp_outcome vlp_resolve(vlp *lp, int goal, double sign, double enough) LANE_SYMBOL(vlp_resolve);

/* Writes up to column_count + 1 multipliers, and returns their count. The rows times their multipliers sum to about
 * zero everywhere. The last is the goal's, or that of the row which cannot be met. Of the others, a positive one
 * belongs to a lower limit and a negative one to an upper limit. */
int vlp_multipliers(const vlp *lp, vlp_multiplier *multipliers) LANE_SYMBOL(vlp_multipliers);

#endif
