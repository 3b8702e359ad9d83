/* The insides of a public Taylor model: one lane of the portable kernel, and its domain. */
#ifndef TMGO_TM_DENSE_PUBLIC_H
#define TMGO_TM_DENSE_PUBLIC_H

#include "tm/dense.h"

struct tmgo_tm {
    vdense dense;
    vdense_axis *axes;
    tmgo_interval *box; /* the fields of the axes again, as the arrays that callers read */
    double *centre, *radius;
    tmgo_arena arena;
};

/* `box` is bounded and not empty. */
void tmgo_tm_set_box(tmgo_tm *out, const tmgo_interval *box);

/* Checks that `out` has the space of `a`, and `b` its space and its box. */
tmgo_status tmgo_tm_check_operands(const tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error);
tmgo_status tmgo_tm_check_variable(const tmgo_tm *model, int variable, tmgo_error **error);
tmgo_status tmgo_tm_check_interval(tmgo_interval value, const char *role, tmgo_error **error);
/* Checks that the box is bounded and not empty, and lies in `within` unless that is NULL. */
tmgo_status tmgo_tm_check_box(const tmgo_interval *box, const tmgo_interval *within, int count, tmgo_error **error);

#endif
