/* Where the optimum is, and its digits. Under `maximize`, read "maximizer" for "minimizer". */
#ifndef TMGO_MINIMIZERS_H
#define TMGO_MINIMIZERS_H

#include <tmgo/solve.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Boxes, called regions and counted from 0, that together hold every global minimizer. */
typedef struct tmgo_minimizers tmgo_minimizers;

typedef enum tmgo_region_kind {
    TMGO_REGION_POINT = 0,     /* no side is wider than x_tol, or than a few doubles */
    TMGO_REGION_CONTINUUM = 1, /* it seems to hold a curve or more of minimizers; that is a finding, and no proof */
    TMGO_REGION_WIDE = 2       /* it could not be narrowed; tmgo_minimizers_reason says why */
} tmgo_region_kind;

/* A second search, on the calling thread, that starts from a result for the same model and options. Its time counts
 * with the result's against the time limit, and the monitor may stop it: the regions are then wider, and still true.
 * `options` may be NULL. The model must outlive *minimizers, which is NULL on failure. */
TMGO_API tmgo_status tmgo_locate(tmgo_minimizers **minimizers, const tmgo_model *model, const tmgo_result *result,
                                 double x_tol, const tmgo_options *options, tmgo_error **error);
TMGO_API void tmgo_minimizers_free(tmgo_minimizers *minimizers);

TMGO_API int tmgo_minimizers_count(const tmgo_minimizers *minimizers);
TMGO_API uint64_t tmgo_minimizers_boxes(const tmgo_minimizers *minimizers); /* that the second search bounded */
/* One interval for each variable; NULL if there is no such region. */
TMGO_API const tmgo_interval *tmgo_minimizers_box(const tmgo_minimizers *minimizers, int region);
/* Non-zero if the region is proved to hold exactly one local minimizer. */
TMGO_API int tmgo_minimizers_is_unique(const tmgo_minimizers *minimizers, int region);
TMGO_API tmgo_region_kind tmgo_minimizers_kind(const tmgo_minimizers *minimizers, int region);
TMGO_API const char *tmgo_region_kind_name(tmgo_region_kind kind);
/* Why a region is wide, not unique, or short of its digits; otherwise NULL. */
TMGO_API const char *tmgo_minimizers_reason(const tmgo_minimizers *minimizers, int region);

enum { TMGO_MOST_DIGITS = 1000000 };

/* Narrows each unique region, and the optimum, to that many digits if it can. Regions that this shows to hold no
 * global minimizer are dropped, so the others may get new numbers. */
TMGO_API tmgo_status tmgo_minimizers_refine(tmgo_minimizers *minimizers, int digits, tmgo_error **error);

/* Decimals that are rounded outward. They last until the next refinement. */
typedef struct tmgo_digits {
    const char *lower, *upper;
    /* From 0 to what was asked for. If it is not 0, they differ by at most 10^-proved, times their magnitude unless
     * they enclose 0. */
    int proved;
} tmgo_digits;

/* Both texts are NULL before a refinement, and if there is no such region or variable. */
TMGO_API tmgo_digits tmgo_minimizers_optimum(const tmgo_minimizers *minimizers);
TMGO_API tmgo_digits tmgo_minimizers_coordinate(const tmgo_minimizers *minimizers, int region, int variable);

#ifdef __cplusplus
}
#endif

#endif
