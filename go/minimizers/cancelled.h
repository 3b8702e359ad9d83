/* A first sieve for an objective whose terms nearly cancel. Its multiplied-out form has sharp bounds, but need not
 * have the same minimizers, so only values may discard on it. */
#ifndef TMGO_GO_MINIMIZERS_CANCELLED_H
#define TMGO_GO_MINIMIZERS_CANCELLED_H

#include "go/minimizers/sieve.h"

/* Settles a cover on that form, if the sieve's problem has one. `graph` is the problem's, and gains the form. */
void tmgo_settle_cancelled(tmgo_cover *cover, const tmgo_sieve *sieve, tmgo_graph *graph, double x_tol);

#endif
