/* Checks that the searches by values alone share. */
#ifndef TMGO_LOCAL_BOX_SETTINGS_H
#define TMGO_LOCAL_BOX_SETTINGS_H

#include "base/error.h"
#include "local/dense.h"

enum { TMGO_MOST_SAMPLED_VARIABLES = 1000, TMGO_LARGEST_BUDGET = 100000000 };

static inline tmgo_status tmgo_check_box(int size, const double *lower, const double *upper, tmgo_error **error)
{
    if (size < 1 || size > TMGO_MOST_SAMPLED_VARIABLES)
        return tmgo_fail(error, size < 1 ? TMGO_BAD_INPUT : TMGO_TOO_LARGE,
                         "the search takes 1 to %d variables, not %d", TMGO_MOST_SAMPLED_VARIABLES, size);
    for (int i = 0; i < size; i++)
        if (!isfinite(lower[i]) || !isfinite(upper[i]) || lower[i] > upper[i])
            return tmgo_fail(error, TMGO_BAD_INPUT, "the bounds of variable %d must be finite and in order", i);
    return TMGO_OK;
}

static inline tmgo_status tmgo_set_start(double *start, const double *point, int size, const double *lower,
                                         const double *upper, tmgo_error **error)
{
    for (int i = 0; i < size; i++)
        if (isnan(point[i]) || point[i] < lower[i] || point[i] > upper[i])
            return tmgo_fail(error, TMGO_BAD_INPUT, "the start of variable %d lies outside its bounds", i);
    dense_copy(size, start, point);
    return TMGO_OK;
}

static inline void tmgo_set_centre(double *centre, int size, const double *lower, const double *upper)
{
    for (int i = 0; i < size; i++)
        centre[i] = clamped(0.5 * lower[i] + 0.5 * upper[i], lower[i], upper[i]);
}

static inline tmgo_status tmgo_set_count(int *count, int value, int least, const char *name, tmgo_error **error)
{
    if (value < least || value > TMGO_LARGEST_BUDGET)
        return tmgo_fail(error, TMGO_BAD_INPUT, "%s must be from %d to %d", name, least, TMGO_LARGEST_BUDGET);
    *count = value;
    return TMGO_OK;
}

#endif
