/* Random formulas as trees, with their Minibex text and their value in MPFR. They share no code with the library, so
 * they are an oracle for all of it from the reader on. */
#ifndef TMGO_TESTS_FORMULA_H
#define TMGO_TESTS_FORMULA_H

#include <mpfr.h>
#include <stdbool.h>

#include "base/random.h"

enum { FORMULA_MOST_NODES = 400, FORMULA_MOST_VARIABLES = 8, FORMULA_TEXT_SIZE = 1 << 15, FORMULA_PRECISION = 300 };

typedef struct formula_node {
    int kind, a, b;
    int number; /* a variable, an exponent, a function, or a constant in hundredths */
} formula_node;

typedef struct formula {
    formula_node nodes[FORMULA_MOST_NODES];
    int count;
} formula;

typedef enum formula_style {
    FORMULA_SMOOTH, /* analytic everywhere */
    FORMULA_WILD    /* also kinks, jumps, poles and partial domains */
} formula_style;

/* Each returns a new node. Variables are named x0, x1 and so on. */
int formula_grow(formula *f, tmgo_random *random, formula_style style, int variable_count, int depth);
int formula_grow_of(formula *f, tmgo_random *random, formula_style style, int argument, int depth); /* of one node */
int formula_grow_in(formula *f, tmgo_random *random, formula_style style, const int *variables, int count, int depth);
int formula_variable(formula *f, int variable);
int formula_constant(formula *f, int hundredths);
int formula_add(formula *f, int a, int b);
int formula_mul(formula *f, int a, int b);
int formula_div(formula *f, int a, int b);
int formula_square(formula *f, int a);
int formula_sqrt(formula *f, int a);
int formula_ln(formula *f, int a);

/* Appends to a zero-terminated text of FORMULA_TEXT_SIZE. */
void formula_print(char *text, const formula *f, int node);

/* False if the formula is undefined at the point. */
bool formula_value(mpfr_t value, const formula *f, int node, const double *point);

#endif
