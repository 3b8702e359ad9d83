/* A method that uses structure. It runs beside the search over whole boxes and reports only through that: it raises the
 * search's lower bound with what it has proved, and suggests points, which the search verifies. */
#ifndef TMGO_GO_STRUCTURE_METHOD_H
#define TMGO_GO_STRUCTURE_METHOD_H

#include "go/search.h"
#include "go/structure/shape.h"

/* All that it points to must outlive the method. */
typedef struct tmgo_setting {
    const tmgo_problem *problem;
    const tmgo_options *options;
    const tmgo_shape *shape;
    tmgo_search *search;
    int worker_count;
    size_t memory; /* bytes */
    int depth;     /* how many solvers this one works for */
} tmgo_setting;

#define TMGO_REASON_ROUNDING "the tolerance is below the rounding errors, or the width of an interval constant"

typedef struct tmgo_method tmgo_method;

struct tmgo_method {
    /* Spends about `cost` counted operations on each worker, and always some. TMGO_RUNNING if there is more to do,
     * TMGO_STALLED if no search can close the gap, and TMGO_LIMIT if only this method can do no more. */
    tmgo_outcome (*step)(tmgo_method *method, const tmgo_workers *workers, double cost, double deadline);
    void (*free)(tmgo_method *method);
    tmgo_counts counts;
    uint64_t waiting;
    const char *reason; /* why it stalled */
};

/* NULL without memory. */
tmgo_method *tmgo_pieces_new(const tmgo_setting *setting);
tmgo_method *tmgo_cells_new(const tmgo_setting *setting);

/* The best point that the search knows, or else some point of the box. */
void tmgo_setting_best_point(double *point, const tmgo_setting *setting);

/* The gap that the options allow about this value. */
double tmgo_setting_tolerance(const tmgo_setting *setting, double value);

#endif
