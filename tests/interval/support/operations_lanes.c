#include "tests/interval/support/operations.h"

#include "interval/reverse.h"

static vinterval at_point(tmgo_function function, vec x)
{
    if (function == TMGO_FN_EXP || function == TMGO_FN_LN)
        return function == TMGO_FN_EXP ? vi_exp_point(x) : vi_ln_point(x);
    vinterval sine, cosine;
    vi_sincos_point(&sine, &cosine, x);
    return function == TMGO_FN_SIN ? sine : cosine;
}

static vinterval from_sincos(tmgo_function function, vinterval x)
{
    vinterval sine, cosine;
    vi_sincos(&sine, &cosine, x);
    return function == TMGO_FN_SIN ? sine : cosine;
}

static vinterval domain(tmgo_function function, vinterval x)
{
    return vi_make(v_select(vi_defined_on(function, x), v_set(1), v_zero()),
                   v_select(vi_smooth_on(function, x), v_set(1), v_zero()));
}

static inline vinterval apply(operation op, vinterval a, vinterval b, vinterval c)
{
    tmgo_function function = (tmgo_function)op.n;
    switch (op.kind) {
    case OP_ADD:
        return vi_add(a, b);
    case OP_SUB:
        return vi_sub(a, b);
    case OP_MUL:
        return vi_mul(a, b);
    case OP_DIV:
        return vi_div(a, b);
    case OP_MIN:
        return vi_min(a, b);
    case OP_MAX:
        return vi_max(a, b);
    case OP_POW:
        return vi_pow(a, b);
    case OP_ATAN2:
        return vi_atan2(a, b);
    case OP_NEG:
        return vi_neg(a);
    case OP_SCALE:
        return vi_scale(a, b.lo);
    case OP_FUNCTION:
        return vi_apply(function, a);
    case OP_POWN:
        return vi_pown(a, op.n);
    case OP_POWN_TIGHT:
        return vi_pown_tight(a, op.n);
    case OP_AT_POINT:
        return at_point(function, a.lo);
    case OP_SINCOS:
        return from_sincos(function, a);
    case OP_DERIVATIVE:
        return vi_apply_derivative(function, a, vi_apply(function, a));
    case OP_DOMAIN:
        return domain(function, a);
    case OP_FUNCTION_REV:
        return vi_apply_rev(function, a, b);
    case OP_POWN_REV:
        return vi_pown_rev(a, b, op.n);
    case OP_MUL_REV:
        return vi_mul_rev(a, b, c);
    case OP_POW_REV_BASE:
        return vi_pow_rev_base(a, b, c);
    default:
        return vi_pow_rev_exponent(a, b, c);
    }
}

static inline vinterval load(const column *from, int row)
{
    return vi_make(v_load(from->lo + row), v_load(from->hi + row));
}

static void run(batch *work, operation op, int rows)
{
    for (int row = 0; row < rows; row += LANES) {
        vinterval result =
            apply(op, load(&work->operands[0], row), load(&work->operands[1], row), load(&work->operands[2], row));
        v_store(work->result.lo + row, result.lo);
        v_store(work->result.hi + row, result.hi);
    }
}

const struct operations_kernel TMGO_THIS_KERNEL(operations_kernel) = {run};
