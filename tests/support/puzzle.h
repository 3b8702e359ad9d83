/* A random formula on a box, and the checks of an answer against MPFR. */
#ifndef TMGO_TESTS_PUZZLE_H
#define TMGO_TESTS_PUZZLE_H

#include <tmgo/solve.h>

#include "tests/support/formula.h"

/* The oracle's own rounding, which may turn an exact 0 into a tiny number. */
#define ORACLE_ERROR 1e-60

typedef struct puzzle {
    formula f;
    int root, n;
    tmgo_interval box[FORMULA_MOST_VARIABLES];
    char text[FORMULA_TEXT_SIZE];
} puzzle;

/* Ends are eighths, so that the text is exact, and kinks and poles often lie on them. */
tmgo_interval puzzle_range(tmgo_random *random);

/* Writes the text, and reads it. An upper end of the box may be infinite. */
tmgo_model *puzzle_model(puzzle *p);

/* False if it is undefined there. Sets the precision of `value`, since terms cancel far from the origin. */
bool puzzle_value(mpfr_t value, const puzzle *p, const double *x);

/* Within `reach` times the range's width of `near`; if that is 1 or more, anywhere, and often at an end. */
double puzzle_sample(tmgo_interval range, double near, double reach, tmgo_random *random);

/* Samples all over the box, and then closes in on the best sample. */
void puzzle_check_lower(const puzzle *p, double lower, tmgo_random *random);
void puzzle_check_upper(const puzzle *p, const tmgo_result *result);

void puzzle_fail(const puzzle *p, const char *what, const double *x, double bound, double value);

#endif
