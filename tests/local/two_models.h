/* Design problems with a fine and a coarse model, and runs of manifold mapping and of SQP on them. */
#ifndef TMGO_TESTS_LOCAL_TWO_MODELS_H
#define TMGO_TESTS_LOCAL_TWO_MODELS_H

#include <stdbool.h>
#include <tmgo/surrogate.h>

enum { MOST_DESIGNS = 6, MOST_OUTPUTS = 16, MOST_RUNS = 4000 };

typedef void model(double *outputs, const double *x);

typedef struct two_models {
    const char *name;
    int size, responses, constraints;
    model *fine, *coarse;
    double lower[MOST_DESIGNS], upper[MOST_DESIGNS], target[MOST_OUTPUTS];
} two_models;

extern const two_models pendulum, cooling_fin, cantilever, twin_decay;

/* The points at which the fine model was run, in order. */
typedef struct trail {
    const two_models *problem;
    int count;
    double points[MOST_RUNS][MOST_DESIGNS];
    double result[MOST_DESIGNS];
    bool converged; /* by the method's own account */
} trail;

/* Batch functions, whose context is a trail. */
int run_fine(void *context, double *results, const double *points, int count);
int run_coarse(void *context, double *results, const double *points, int count);
tmgo_surrogate *surrogate_for(const two_models *problem);

void follow_mapping(trail *path, const two_models *problem, bool trust_region);
/* With forward differences, on the unit box, until it can gain no more. */
void follow_sqp(trail *path, const two_models *problem, const double *start);

/* The largest difference, in shares of the sides. */
double distance_between(const two_models *problem, const double *a, const double *b);
/* How many runs it took to come within 1e-4 of the optimum, or -1. */
int runs_to_reach(const trail *path, const double *optimum);

#endif
