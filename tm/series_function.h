/* A function of one argument that has a Taylor series: a named one, or a power. */
#ifndef TMGO_TM_SERIES_FUNCTION_H
#define TMGO_TM_SERIES_FUNCTION_H

#include <tmgo/interval.h>

#include "interval/function.h"

typedef enum tmgo_series_kind { TMGO_SERIES_NAMED, TMGO_SERIES_POWN, TMGO_SERIES_POW } tmgo_series_kind;

typedef struct tmgo_series_function {
    tmgo_series_kind kind;
    tmgo_function name;     /* NAMED */
    int power;              /* POWN: x^power */
    tmgo_interval exponent; /* POW: x^p for a p in this interval, on x >= 0 */
} tmgo_series_function;

#endif
