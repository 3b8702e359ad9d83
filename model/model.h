/* The insides of a model. */
#ifndef TMGO_MODEL_MODEL_H
#define TMGO_MODEL_MODEL_H

#include <tmgo/model.h>

#include "base/arena.h"
#include "model/graph.h"

/* The true bounds are real numbers, with lower <= upper proved, so `outward` always holds a point of the range. */
typedef struct tmgo_variable {
    const char *name;
    tmgo_interval outward; /* holds the true range */
    tmgo_interval inward;  /* lies within it; {+inf, -inf} if no double is proved to */
    int lower, upper;      /* the true bounds as CONSTANT nodes; TMGO_NO_NODE if infinite */
    double start;          /* NaN if none was given; may lie outside the bounds */
} tmgo_variable;

/* node <= 0, node >= 0 or node = 0. The node may be a constant. */
typedef struct tmgo_constraint {
    int node;
    tmgo_relation relation;
    const char *name; /* or NULL */
} tmgo_constraint;

/* A Minibex function. In its results, VARIABLE i is the i-th scalar of its arguments, with matrices taken by rows. */
typedef struct tmgo_named_function {
    const char *name;
    int argument_count; /* in scalars */
    const char **argument_names;
    int rows, columns;
    int *results; /* by rows */
} tmgo_named_function;

struct tmgo_model {
    tmgo_graph graph;
    tmgo_variable *variables;
    int variable_count;
    int objective; /* as written, not negated under `maximize`; TMGO_NO_NODE if there is none */
    bool maximize;
    tmgo_constraint *constraints;
    int constraint_count;
    tmgo_named_function *functions;
    int function_count;
    struct tmgo_nl_header *nl; /* what a .sol file repeats; NULL unless read from .nl */
    tmgo_arena arena;          /* names and other small parts */
    size_t variable_capacity, constraint_capacity, function_capacity;
};

/* These record a failure in the model's graph, and copy the name. The first returns the variable's node. */
int tmgo_model_push_variable(tmgo_model *model, const char *name, int lower, int upper);
void tmgo_model_push_constraint(tmgo_model *model, int node, tmgo_relation relation, const char *name);
const char *tmgo_model_keep_text(tmgo_model *model, const char *text, size_t length);

const tmgo_named_function *tmgo_model_find_function(const tmgo_model *model, const char *name); /* or NULL */

/* A hash of the bounds, the objective and the constraints. Names, layout, unused parts and the sense do not count. */
tmgo_status tmgo_model_fingerprint(uint64_t *fingerprint, const tmgo_model *model, tmgo_error **error);

#endif
