#ifndef TMGO_TESTS_RUGGED_H
#define TMGO_TESTS_RUGGED_H

/* Coupled in every variable, with a minimum of exactly 1 that intervals alone would take ages to prove. The second
 * factor is half of (a - 1/2)^2 + (a - b)^2 + (b - c)^2 + (c - d)^2 + (d - 1/2)^2. */
#define RUGGED_MODEL                                                                                                   \
    "variables a in [-3,4]; b in [-3,4]; c in [-3,4]; d in [-3,4]; minimize 1 + (2 + sin(a*b + c*d))"                  \
    " * (a^2 + b^2 + c^2 + d^2 - a*b - b*c - c*d - a/2 - d/2 + 1/4);"

#endif
