/* Proving the global optimum of a model. */
#ifndef TMGO_SOLVE_H
#define TMGO_SOLVE_H

#include <stddef.h>
#include <stdint.h>
#include <tmgo/error.h>
#include <tmgo/interval.h>
#include <tmgo/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tmgo_options tmgo_options;
typedef struct tmgo_result tmgo_result;

typedef enum tmgo_outcome {
    TMGO_OPTIMAL = 0,     /* the tolerance is met */
    TMGO_INFEASIBLE = 1,  /* proved to have no feasible point */
    TMGO_LIMIT = 2,       /* the time or the memory ran out */
    TMGO_INTERRUPTED = 3, /* the monitor asked to stop */
    TMGO_STALLED = 4,     /* more work cannot help; tmgo_result_reason says why */
    TMGO_RUNNING = 5      /* seen only by a monitor */
} tmgo_outcome;

/* Called on the caller's thread, some tens of times a second, with the bounds so far. Non-zero stops the search. */
typedef int tmgo_monitor(const tmgo_result *so_far, void *context);

TMGO_API tmgo_options *tmgo_options_new(void); /* the defaults; NULL without memory */
TMGO_API void tmgo_options_free(tmgo_options *options);

/* A setter that refuses its value leaves the options as they were. */
TMGO_API tmgo_status tmgo_options_set_abs_tol(tmgo_options *options, double tolerance, tmgo_error **error);
TMGO_API tmgo_status tmgo_options_set_rel_tol(tmgo_options *options, double tolerance, tmgo_error **error);
TMGO_API tmgo_status tmgo_options_set_eq_tol(tmgo_options *options, double tolerance, tmgo_error **error);
TMGO_API tmgo_status tmgo_options_set_time_limit(tmgo_options *options, double seconds, tmgo_error **error);
TMGO_API tmgo_status tmgo_options_set_memory_limit(tmgo_options *options, size_t bytes, tmgo_error **error);
TMGO_API tmgo_status tmgo_options_set_threads(tmgo_options *options, int threads, tmgo_error **error);
TMGO_API tmgo_status tmgo_options_set_min_width(tmgo_options *options, double width, tmgo_error **error);
TMGO_API tmgo_status tmgo_options_set_order(tmgo_options *options, int order, tmgo_error **error);
/* Names from tmgo_bounder_name, separated by commas. */
TMGO_API tmgo_status tmgo_options_set_bounders(tmgo_options *options, const char *names, tmgo_error **error);
/* The time between the meetings of tmgo_mpi_solve, which by default adapts. */
TMGO_API tmgo_status tmgo_options_set_meeting_interval(tmgo_options *options, double seconds, tmgo_error **error);
TMGO_API void tmgo_options_set_seed(tmgo_options *options, uint64_t seed);
TMGO_API void tmgo_options_set_monitor(tmgo_options *options, tmgo_monitor *monitor, void *context);

/* Encloses the optimum in the model's own sense. `options` may be NULL. The model is only read, so several threads
 * may solve it at once. Every outcome is TMGO_OK; on any other status *result is NULL. */
TMGO_API tmgo_status tmgo_solve(tmgo_result **result, const tmgo_model *model, const tmgo_options *options,
                                tmgo_error **error);
/* The same for the objective's minimum, or its maximum, whichever the model asks for. */
TMGO_API tmgo_status tmgo_minimize(tmgo_result **result, const tmgo_model *model, const tmgo_options *options,
                                   tmgo_error **error);
TMGO_API tmgo_status tmgo_maximize(tmgo_result **result, const tmgo_model *model, const tmgo_options *options,
                                   tmgo_error **error);
TMGO_API void tmgo_result_free(tmgo_result *result);

TMGO_API tmgo_outcome tmgo_result_outcome(const tmgo_result *result);
TMGO_API const char *tmgo_outcome_name(tmgo_outcome outcome);
TMGO_API const char *tmgo_result_reason(const tmgo_result *result); /* why there is no proof, or NULL */

/* The optimum lies between these, whatever the outcome. Both are infinite for an infeasible model. */
TMGO_API double tmgo_result_lower(const tmgo_result *result);
TMGO_API double tmgo_result_upper(const tmgo_result *result);

/* The best point proved feasible, one value for each variable, or NULL. */
TMGO_API const double *tmgo_result_point(const tmgo_result *result);
/* Where only a small box is proved to hold a feasible point, that box; otherwise NULL. */
TMGO_API const tmgo_interval *tmgo_result_point_box(const tmgo_result *result);

TMGO_API uint64_t tmgo_result_boxes(const tmgo_result *result); /* every box that was bounded */
TMGO_API uint64_t tmgo_result_waiting(const tmgo_result *result);
TMGO_API double tmgo_result_seconds(const tmgo_result *result);
TMGO_API const char *tmgo_result_kernel(const tmgo_result *result);

/* Bounders are numbered from 0; the name is NULL past the last. */
TMGO_API const char *tmgo_bounder_name(int bounder);
TMGO_API uint64_t tmgo_result_bounder_tried(const tmgo_result *result, int bounder);
TMGO_API uint64_t tmgo_result_bounder_removed(const tmgo_result *result, int bounder);
TMGO_API uint64_t tmgo_result_bounder_shrunk(const tmgo_result *result, int bounder);
TMGO_API double tmgo_result_bounder_cost(const tmgo_result *result, int bounder); /* counted operations */

#ifdef __cplusplus
}
#endif

#endif
