/* Models: variables with bounds, an objective and constraints, read from a file or built by calls. */
#ifndef TMGO_MODEL_H
#define TMGO_MODEL_H

#include <stddef.h>
#include <tmgo/error.h>
#include <tmgo/interval.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tmgo_model tmgo_model;

/* Reads Minibex or AMPL .nl, told apart by name or content. On failure *model is NULL. */
TMGO_API tmgo_status tmgo_model_read_file(tmgo_model **model, const char *path, tmgo_error **error);
/* The same from memory, or from the rest of an open file. `name` stands for the file in errors. */
TMGO_API tmgo_status tmgo_model_read_buffer(tmgo_model **model, const void *bytes, size_t size, const char *name,
                                            tmgo_error **error);
TMGO_API tmgo_status tmgo_model_read_descriptor(tmgo_model **model, int descriptor, const char *name,
                                                tmgo_error **error);
/* Minimises one Minibex expression. Each variable is declared as "x=-2:2", or as "x" if it is free. */
TMGO_API tmgo_status tmgo_model_read_expression(tmgo_model **model, const char *expression,
                                                const char *const *variables, int variable_count, tmgo_error **error);

TMGO_API tmgo_model *tmgo_model_new(void); /* empty; NULL without memory */
TMGO_API void tmgo_model_free(tmgo_model *model);

TMGO_API int tmgo_model_variable_count(const tmgo_model *model);
TMGO_API const char *tmgo_model_variable_name(const tmgo_model *model, int variable);     /* NULL if there is none */
TMGO_API tmgo_interval tmgo_model_variable_bounds(const tmgo_model *model, int variable); /* rounded outward */
TMGO_API int tmgo_model_constraint_count(const tmgo_model *model);
TMGO_API int tmgo_model_is_maximized(const tmgo_model *model);

/* Building. An expression belongs to the model that made it. The first failure sticks and later calls do nothing, so
 * one tmgo_model_check at the end is enough; the solver makes that check too. */
typedef struct tmgo_expr {
    int id;
} tmgo_expr;

typedef enum tmgo_relation { TMGO_AT_MOST = 0, TMGO_AT_LEAST = 1, TMGO_EQUAL = 2 } tmgo_relation;

/* Either bound may be infinite. A NULL name gives x1, x2, ... */
TMGO_API tmgo_expr tmgo_model_add_variable(tmgo_model *model, const char *name, double lower, double upper);
TMGO_API void tmgo_model_set_start(tmgo_model *model, int variable, double value); /* a hint for local searches */
TMGO_API void tmgo_model_minimize(tmgo_model *model, tmgo_expr objective);
TMGO_API void tmgo_model_maximize(tmgo_model *model, tmgo_expr objective);
TMGO_API void tmgo_model_constrain(tmgo_model *model, tmgo_expr left, tmgo_relation relation, tmgo_expr right);
TMGO_API tmgo_status tmgo_model_check(const tmgo_model *model, tmgo_error **error);

TMGO_API tmgo_expr tmgo_expr_variable(tmgo_model *model, int variable);    /* counted from 0 */
TMGO_API tmgo_expr tmgo_expr_number(tmgo_model *model, double value);      /* that very double */
TMGO_API tmgo_expr tmgo_expr_decimal(tmgo_model *model, const char *text); /* exact: "0.1" is one tenth */
TMGO_API tmgo_expr tmgo_expr_pi(tmgo_model *model);
/* An unknown number between the two: the bounds found hold for every value of it. */
TMGO_API tmgo_expr tmgo_expr_interval(tmgo_model *model, double lower, double upper);
TMGO_API tmgo_expr tmgo_expr_neg(tmgo_model *model, tmgo_expr a);
TMGO_API tmgo_expr tmgo_expr_add(tmgo_model *model, tmgo_expr a, tmgo_expr b);
TMGO_API tmgo_expr tmgo_expr_sub(tmgo_model *model, tmgo_expr a, tmgo_expr b);
TMGO_API tmgo_expr tmgo_expr_mul(tmgo_model *model, tmgo_expr a, tmgo_expr b);
TMGO_API tmgo_expr tmgo_expr_div(tmgo_model *model, tmgo_expr a, tmgo_expr b);
TMGO_API tmgo_expr tmgo_expr_pow(tmgo_model *model, tmgo_expr base, tmgo_expr exponent); /* as ^ in Minibex */
TMGO_API tmgo_expr tmgo_expr_pown(tmgo_model *model, tmgo_expr base, int exponent);
TMGO_API tmgo_expr tmgo_expr_atan2(tmgo_model *model, tmgo_expr y, tmgo_expr x);
TMGO_API tmgo_expr tmgo_expr_min(tmgo_model *model, tmgo_expr a, tmgo_expr b);
TMGO_API tmgo_expr tmgo_expr_max(tmgo_model *model, tmgo_expr a, tmgo_expr b);
/* A function of one argument, by its name in Minibex: "sqrt", "exp", "ln", "sin", "abs", ... */
TMGO_API tmgo_expr tmgo_expr_apply(tmgo_model *model, const char *function, tmgo_expr a);

#ifdef __cplusplus
}
#endif

#endif
