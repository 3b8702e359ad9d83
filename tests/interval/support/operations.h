/* Every interval operation by number, on any kernel. */
#ifndef TMGO_TESTS_INTERVAL_OPERATIONS_H
#define TMGO_TESTS_INTERVAL_OPERATIONS_H

#include "interval/function.h"
#include "interval/kernel.h"

#include <stddef.h>
#include <tmgo/interval.h>

/* The operands come in the order of the vi_ function. */
typedef enum operation_kind {
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_MIN,
    OP_MAX,
    OP_POW,
    OP_ATAN2,
    OP_NEG,
    OP_SCALE,
    OP_FUNCTION,
    OP_POWN,
    OP_POWN_TIGHT,
    OP_AT_POINT, /* exp, ln, sin or cos at the lower end */
    OP_SINCOS,   /* the sine or the cosine from vi_sincos */
    OP_DERIVATIVE,
    OP_DOMAIN, /* lo is 1 if the function is defined on the operand, and hi if it is smooth there */
    OP_FUNCTION_REV,
    OP_POWN_REV,
    OP_MUL_REV,
    OP_POW_REV_BASE,
    OP_POW_REV_EXPONENT
} operation_kind;

typedef struct operation {
    operation_kind kind;
    int n; /* a tmgo_function, or an exponent */
} operation;

enum { BATCH = 256 };

typedef struct column {
    _Alignas(64) double lo[BATCH];
    double hi[BATCH];
} column;

typedef struct batch {
    column operands[3], result;
} batch;

static inline tmgo_interval column_get(const column *from, int row)
{
    return (tmgo_interval){from->lo[row], from->hi[row]};
}

static inline void column_put(column *to, int row, tmgo_interval x)
{
    to->lo[row] = x.lo;
    to->hi[row] = x.hi;
}

struct operations_kernel {
    /* `rows` is a multiple of TMGO_MAX_LANES. */
    void (*run)(batch *work, operation op, int rows);
};

TMGO_KERNEL_TABLE(struct operations_kernel, operations_kernel);

#endif
