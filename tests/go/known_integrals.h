/* Integrals with known values, for the tests and the benchmark. */
#ifndef TMGO_TESTS_KNOWN_INTEGRALS_H
#define TMGO_TESTS_KNOWN_INTEGRALS_H

#include <stdbool.h>
#include <string.h>
#include <tmgo.h>

#include "interval/decimal.h"

typedef struct known_integral {
    const char *formula;
    const char *variables[7]; /* ends with NULL */
    double tolerance;
    const char *value; /* the closed form beside it, rounded to 25 digits */
} known_integral;

static const known_integral KNOWN_INTEGRALS[] = {
    {"sin(x)", {"x=0:pi"}, 1e-10, "2"},
    {"exp(-x^2)", {"x=-5:5"}, 1e-10, "1.772453850902790950764921"}, /* sqrt(pi) erf 5 */
    /* No closed form: Gauss-Legendre quadrature of sin(u + ln u)/u in 30 digits. */
    {"sin(x+exp(x))", {"x=0:8"}, 1e-9, "0.3474001726572478078795122"},
    {"1/(1+x^2*y^2)", {"x=0:1", "y=0:1"}, 1e-10, "0.9159655941772190150546035"},                /* Catalan's constant */
    {"sin(3*x*y)", {"x=0:1", "y=0:2"}, 1e-10, "0.8123441260076116625410526"},                   /* Cin(6)/3 */
    {"exp(-x^2-y^2-z^2)", {"x=-3:3", "y=-3:3", "z=-3:3"}, 1e-10, "5.567958983584810469123553"}, /* (sqrt(pi) erf 3)^3 */
    {"1/(1+x+y+z)^4", {"x=0:1", "y=0:1", "z=0:1"}, 1e-10, "0.04166666666666666666666667"},      /* 1/4! */
    /* (2/5 atan 5)^3 */
    {"1/(1+25*x^2)/(1+25*y^2)/(1+25*z^2)", {"x=-1:1", "y=-1:1", "z=-1:1"}, 1e-10, "0.1657951533315136822695244"},
    /* (e - 1) (1 - 1/e) (e^2 - 1) (sqrt(e) - 1) */
    {"exp(a-b+2*c+d/2)", {"a=0:1", "b=0:1", "c=0:1", "d=0:1"}, 1e-10, "4.501830634818064779734249"},
    /* 1/6! */
    {"(1+a+b+c+d+f)^-6", {"a=0:1", "b=0:1", "c=0:1", "d=0:1", "f=0:1"}, 1e-6, "0.001388888888888888888888889"},
    /* The real part of the product of (exp(i k) - 1)/(i k) over the weights k. */
    {"cos(a+2*b+3*c+d+f+g)",
     {"a=0:1", "b=0:1", "c=0:1", "d=0:1", "f=0:1", "g=0:1"},
     1e-6,
     "-0.09970689736808243135332006"},
    {"abs(x-0.3)*exp(y)", {"x=0:1", "y=0:1"}, 1e-10, "0.4983017302531231182544834"}, /* 0.29 (e - 1) */
    {"abs(x-y)", {"x=0:1", "y=0:1"}, 1e-6, "0.3333333333333333333333333"},
    {"floor(x)", {"x=0:10.5"}, 1e-10, "50"},
    {"tanh(1000*(x-0.3))", {"x=0:1"}, 1e-10, "0.4"},
    {"sqrt(1-x^2)", {"x=-1:1"}, 1e-10, "1.570796326794896619231322"},                     /* pi/2 */
    {"sqrt(max(0,1-x^2-y^2))", {"x=-1:1", "y=-1:1"}, 1e-4, "2.094395102393195492308429"}, /* 2 pi/3 */
    {"x*ln(x)", {"x=0:1"}, 1e-10, "-0.25"},
    {"sin(x)/x", {"x=0:1"}, 1e-10, "0.9460830703671830149413533"}, /* Si 1 */
    /* Si 2 + Si 1 - (1 - cos 2)/2 - (1 - cos 1) */
    {"(1-cos(x))/x^2", {"x=-1:2"}, 1e-10, "1.383724934764446387420226"},
};

enum { KNOWN_INTEGRAL_COUNT = sizeof KNOWN_INTEGRALS / sizeof *KNOWN_INTEGRALS };

static inline int known_dimension(const known_integral *known)
{
    int count = 0;
    while (known->variables[count])
        count++;
    return count;
}

/* To the absolute tolerance alone. NULL on any failure. */
static inline tmgo_result *integrate_known(const known_integral *known, tmgo_options *options, tmgo_coverage *coverage)
{
    tmgo_model *model = NULL;
    tmgo_result *result = NULL;
    tmgo_options_set_abs_tol(options, known->tolerance, NULL);
    tmgo_options_set_rel_tol(options, 0, NULL);
    if (tmgo_model_read_expression(&model, known->formula, known->variables, known_dimension(known), NULL) == TMGO_OK)
        tmgo_integrate(&result, coverage, model, options, NULL);
    tmgo_model_free(model);
    return result;
}

static inline bool holds_known_value(const tmgo_result *result, const known_integral *known)
{
    tmgo_interval value = {0, 0};
    return tmgo_decimal_read(&value, NULL, known->value, strlen(known->value)) > 0 &&
           tmgo_result_lower(result) <= value.lo && value.hi <= tmgo_result_upper(result);
}

#endif
