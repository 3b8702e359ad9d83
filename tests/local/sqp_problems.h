/* Small constrained problems with known minima; hsN is problem N of Hock and Schittkowski. The formulas take complex
 * numbers, so that a complex step gives their derivatives to rounding. */
#ifndef TMGO_TESTS_LOCAL_SQP_PROBLEMS_H
#define TMGO_TESTS_LOCAL_SQP_PROBLEMS_H

#include <complex.h>

enum { MOST_VARIABLES = 10, MOST_CONSTRAINTS = 8 };

typedef double complex number;

typedef struct sqp_problem {
    const char *name;
    void (*formulas)(number *values, const number *x);
    int size, equalities, inequalities; /* the equalities come first; inequalities are >= 0 */
    double minimum;
    double start[MOST_VARIABLES];
    double lower[MOST_VARIABLES], upper[MOST_VARIABLES]; /* a variable with both zero is free */
} sqp_problem;

extern const sqp_problem sqp_problems[];
extern const int sqp_problem_count;

#endif
