/* What the bounders need and cost on a given support, whatever the kernel. */
#ifndef TMGO_TM_BOUND_COSTS_H
#define TMGO_TM_BOUND_COSTS_H

#include <stddef.h>

#include "tm/support.h"

/* With more variables than this QFB builds no matrix, and treats the x_i x_j as the plain bound does. */
enum { TMGO_TM_QFB_MAX_VARIABLES = 256 };

/* Vectors of scratch for a vtm_bounder. */
size_t tmgo_tm_bounder_scratch_size(const tmgo_tm_support *support);

/* Typical counts of vector operations, in the unit of tmgo_tm_program_cost. A vtm_bounder counts what it did spend. */
double tmgo_tm_plain_cost(const tmgo_tm_support *support); /* also the affine enclosure and the nonlinearity */
double tmgo_tm_ldb_cost(const tmgo_tm_support *support);   /* one round, with its re-expansion */
double tmgo_tm_qfb_cost(const tmgo_tm_support *support);

#endif
