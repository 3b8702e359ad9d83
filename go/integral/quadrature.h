/* Adaptive integration, as an object that one steps. Each step halves the pieces whose enclosures are widest. */
#ifndef TMGO_GO_INTEGRAL_QUADRATURE_H
#define TMGO_GO_INTEGRAL_QUADRATURE_H

#include <tmgo/integrate.h>

#include "base/workers.h"
#include "go/integral/integrand.h"
#include "go/options.h"
#include "go/result.h"

typedef struct tmgo_quadrature tmgo_quadrature;

/* Bounds the whole box. The integrand and the options must outlive it. NULL without memory. */
tmgo_quadrature *tmgo_quadrature_new(const tmgo_integrand *integrand, const tmgo_options *options, int worker_count);
void tmgo_quadrature_free(tmgo_quadrature *quadrature);

/* Some milliseconds of work. TMGO_RUNNING until there is an outcome. */
tmgo_outcome tmgo_quadrature_step(tmgo_quadrature *quadrature, const tmgo_workers *workers);

/* The bounds as last added up, which the steps do now and then. They are true at any time. */
void tmgo_quadrature_report(const tmgo_quadrature *quadrature, tmgo_result *result, tmgo_coverage *coverage);
/* Adds them up now. */
void tmgo_quadrature_add_up(tmgo_quadrature *quadrature);

#endif
