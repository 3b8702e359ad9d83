/* What can be learnt of a constrained problem before the search. See docs/proofs/constraints.md. */
#ifndef TMGO_GO_CONSTRAINTS_PRESOLVE_H
#define TMGO_GO_CONSTRAINTS_PRESOLVE_H

#include "go/problem.h"

/* Opposite inequalities on one expression become an equality. An exact equality that is a linear combination of earlier
 * ones is assured everywhere, so that no proof of feasibility needs it. False without memory. */
bool tmgo_presolve_equalities(tmgo_problem *problem, tmgo_walk *walk);

/* A variable in which every root has the period 2 pi keeps one period of its range. The minimum stays the same, but not
 * the set of minimizers. False without memory. */
bool tmgo_presolve_periods(tmgo_problem *problem);

#endif
