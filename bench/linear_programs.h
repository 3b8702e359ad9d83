#ifndef TMGO_BENCH_LINEAR_PROGRAMS_H
#define TMGO_BENCH_LINEAR_PROGRAMS_H

#include "go/problem.h"

/* Minimise column `goal`. Row i has the entries from starts[i] up to starts[i + 1]. */
typedef struct sparse_program {
    int column_count, row_count, goal;
    const double *column_lower, *column_upper;
    double *row_lower, *row_upper, *entries;
    int *starts, *columns;
} sparse_program;

/* Of one box: its bound, and then both ends of each variable. */
typedef struct program_times {
    double bound, ends;
} program_times;

typedef struct comparison {
    int programs, rows, columns, disagreements;
    program_times dense, cold, warm; /* in seconds, summed */
} comparison;

struct program_timer {
    /* Follows random paths down from the root box. False without memory. */
    bool (*run)(comparison *result, const tmgo_problem *problem, double cutoff);
};

TMGO_KERNEL_TABLE(struct program_timer, program_timer);

double program_cpu_seconds(void);

/* False if no library is named. */
bool clp_open(void);

/* Returns the minimum, which is infinite without a feasible point. `basis` has a zeroed byte for each row and column,
 * and carries the basis from call to call; if it is NULL, free rows are left out instead. */
double clp_solve(program_times *times, const sparse_program *program, int variable_count, unsigned char *basis);

#endif
