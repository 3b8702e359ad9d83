#ifndef TMGO_BENCH_SPARSE_MODELS_H
#define TMGO_BENCH_SPARSE_MODELS_H

#include "interval/kernel.h"
#include "tm/program.h"

enum { SPARSE_RUN, SPARSE_LDB, SPARSE_QFB, SPARSE_STAGES };

typedef struct sparse_timing {
    double seconds, cost; /* of one call */
} sparse_timing;

struct sparse_timer {
    bool (*run)(sparse_timing *timings, const tmgo_tm_program *program, int variable_count);
};

TMGO_KERNEL_TABLE(struct sparse_timer, sparse_timer);

double sparse_cpu_seconds(void);

#endif
