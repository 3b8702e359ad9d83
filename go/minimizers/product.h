/* The minimizers of a sum of groups that share no variable are the product of each group's. */
#ifndef TMGO_GO_MINIMIZERS_PRODUCT_H
#define TMGO_GO_MINIMIZERS_PRODUCT_H

#include "go/minimizers/sieve.h"

/* Fills an empty cover with boxes that hold every minimizer of the sieve's problem, whose infimum must be finite.
 * False, with the cover still empty, if the problem is no such sum or memory is short. */
bool tmgo_cover_by_groups(tmgo_cover *cover, tmgo_sieve *sieve, double x_tol);

#endif
