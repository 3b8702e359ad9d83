/* A support: the monomials that a polynomial can have, with the tables that arithmetic and bounders need.
 *
 * It holds every divisor of each of its monomials, in order of degree. Monomial 0 is the constant, and monomial 1 + v
 * is the support's own variable v, which is variable `variables[v]` of the box. */
#ifndef TMGO_TM_SUPPORT_H
#define TMGO_TM_SUPPORT_H

#include "base/arena.h"

/* A monomial is its parent times its last variable, which it holds `exponent` times. */
typedef struct tmgo_tm_factor {
    int parent, variable, exponent;
} tmgo_tm_factor;

/* `monomial` holds some variable `exponent` times, and `quotient` is what is left on dividing by it once. */
typedef struct tmgo_tm_link {
    int monomial, quotient, exponent;
    bool even;    /* all the monomial's exponents are */
    double share; /* exponent / degree */
} tmgo_tm_link;

typedef struct tmgo_tm_support {
    int count, degree, variable_count;
    const int *start;     /* degree d takes start[d] .. start[d + 1] - 1, for d <= degree */
    const int *variables; /* ascending */
    const tmgo_tm_factor *terms;
    const int *squares; /* for each variable the place of its square, or 0 */

    /* The monomials above degree 1, squares of variables aside: first those that change sign, by degree, of which
     * the first cross_count are the x_i x_j; then the even ones. */
    const int *others;
    int cross_count, odd_count, other_count;
    int band; /* the greatest j - i of an x_i x_j, in the support's own variables */

    /* Only for supports that reach a bounder. Variable v has links link_start[v] .. link_start[v + 1] - 1, by falling
     * exponent. */
    const tmgo_tm_link *links;
    const int *link_start;
} tmgo_tm_support;

/* The number of monomials of at most this degree. */
static inline int tmgo_tm_support_up_to(const tmgo_tm_support *support, int degree)
{
    return degree >= support->degree ? support->count : support->start[degree + 1];
}

/* The support of `count` distinct monomials in any order, where exponents[i * variable_count + v] belongs to monomial
 * i. It is fit for the bounders and lives in `arena`; place[i] receives the place of monomial i in it. NULL if memory
 * is short, or a monomial is repeated or lacks a divisor. */
const tmgo_tm_support *tmgo_tm_support_from_exponents(tmgo_arena *arena, int *place, int variable_count, int count,
                                                      const int *exponents);

#endif
