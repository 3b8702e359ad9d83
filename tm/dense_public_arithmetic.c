/* The public arithmetic. Every operation goes through `run`, which checks it and provides its mode and scratch. */
#include "base/error.h"
#include "tm/dense_public.h"

/* Those from DIV on need scratch. */
typedef enum operation_kind {
    COPY,
    NEG,
    ADD,
    SUB,
    MUL,
    ADD_CONSTANT,
    MUL_CONSTANT,
    DIV,
    MIN,
    MAX,
    ATAN2,
    POWN,
    POW_CONSTANT,
    POW,
    FUNCTION
} operation_kind;

typedef struct operation {
    operation_kind kind;
    tmgo_function function;
    int power;
    tmgo_interval constant;
} operation;

static void perform(vdense *out, const vdense *a, const vdense *b, const operation *op, vdense *scratch)
{
    switch (op->kind) {
    case COPY:
        vdense_copy(out, a);
        break;
    case NEG:
        vdense_neg(out, a);
        break;
    case ADD:
        vdense_add(out, a, b);
        break;
    case SUB:
        vdense_sub(out, a, b);
        break;
    case MUL:
        vdense_mul(out, a, b);
        break;
    case ADD_CONSTANT:
        vdense_add_constant(out, a, op->constant);
        break;
    case MUL_CONSTANT:
        vdense_scale(out, a, op->constant);
        break;
    case DIV:
        vdense_div(out, a, b, scratch);
        break;
    case MIN:
        vdense_min(out, a, b, scratch);
        break;
    case MAX:
        vdense_max(out, a, b, scratch);
        break;
    case ATAN2:
        vdense_atan2(out, a, b, scratch);
        break;
    case POWN:
        vdense_pown(out, a, op->power, scratch);
        break;
    case POW_CONSTANT:
        vdense_pow_constant(out, a, op->constant, scratch);
        break;
    case POW:
        vdense_pow(out, a, b, scratch);
        break;
    case FUNCTION:
        vdense_apply(out, op->function, a, scratch);
        break;
    }
}

static tmgo_status run(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, operation op, tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_arena arena = {0};
    vdense *scratch = NULL;
    tmgo_status status = tmgo_tm_check_operands(out, a, b, error);
    if (status == TMGO_OK)
        status = tmgo_tm_check_interval(op.constant, "constant", error);
    if (status == TMGO_OK && op.kind >= DIV) {
        scratch = vdense_new(&arena, a->dense.space, op.kind == FUNCTION ? 1 : VDENSE_SCRATCH);
        status = scratch ? TMGO_OK : tmgo_fail_memory(error);
    }
    if (status == TMGO_OK) {
        perform(&out->dense, &a->dense, &b->dense, &op, scratch);
        tmgo_tm_set_box(out, a->box);
    }
    tmgo_arena_clear(&arena);
    tmgo_fp_leave(mode);
    return status;
}

tmgo_status tmgo_tm_copy(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = COPY}, error);
}

tmgo_status tmgo_tm_neg(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = NEG}, error);
}

tmgo_status tmgo_tm_add(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error)
{
    return run(out, a, b, (operation){.kind = ADD}, error);
}

tmgo_status tmgo_tm_sub(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error)
{
    return run(out, a, b, (operation){.kind = SUB}, error);
}

tmgo_status tmgo_tm_mul(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error)
{
    return run(out, a, b, (operation){.kind = MUL}, error);
}

tmgo_status tmgo_tm_div(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error)
{
    return run(out, a, b, (operation){.kind = DIV}, error);
}

tmgo_status tmgo_tm_min(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error)
{
    return run(out, a, b, (operation){.kind = MIN}, error);
}

tmgo_status tmgo_tm_max(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *b, tmgo_error **error)
{
    return run(out, a, b, (operation){.kind = MAX}, error);
}

tmgo_status tmgo_tm_atan2(tmgo_tm *out, const tmgo_tm *y, const tmgo_tm *x, tmgo_error **error)
{
    return run(out, y, x, (operation){.kind = ATAN2}, error);
}

tmgo_status tmgo_tm_add_constant(tmgo_tm *out, const tmgo_tm *a, tmgo_interval value, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = ADD_CONSTANT, .constant = value}, error);
}

tmgo_status tmgo_tm_mul_constant(tmgo_tm *out, const tmgo_tm *a, tmgo_interval value, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = MUL_CONSTANT, .constant = value}, error);
}

tmgo_status tmgo_tm_pown(tmgo_tm *out, const tmgo_tm *a, int exponent, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = POWN, .power = exponent}, error);
}

tmgo_status tmgo_tm_pow_constant(tmgo_tm *out, const tmgo_tm *a, tmgo_interval exponent, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = POW_CONSTANT, .constant = exponent}, error);
}

tmgo_status tmgo_tm_pow(tmgo_tm *out, const tmgo_tm *a, const tmgo_tm *exponent, tmgo_error **error)
{
    return run(out, a, exponent, (operation){.kind = POW}, error);
}

tmgo_status tmgo_tm_sqr(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = MUL}, error);
}

tmgo_status tmgo_tm_recip(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_RECIP}, error);
}

tmgo_status tmgo_tm_sqrt(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_SQRT}, error);
}

tmgo_status tmgo_tm_exp(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_EXP}, error);
}

tmgo_status tmgo_tm_ln(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_LN}, error);
}

tmgo_status tmgo_tm_xlnx(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_XLNX}, error);
}

tmgo_status tmgo_tm_sin(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_SIN}, error);
}

tmgo_status tmgo_tm_cos(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_COS}, error);
}

tmgo_status tmgo_tm_tan(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_TAN}, error);
}

tmgo_status tmgo_tm_asin(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_ASIN}, error);
}

tmgo_status tmgo_tm_acos(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_ACOS}, error);
}

tmgo_status tmgo_tm_atan(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_ATAN}, error);
}

tmgo_status tmgo_tm_sinh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_SINH}, error);
}

tmgo_status tmgo_tm_cosh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_COSH}, error);
}

tmgo_status tmgo_tm_tanh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_TANH}, error);
}

tmgo_status tmgo_tm_asinh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_ASINH}, error);
}

tmgo_status tmgo_tm_acosh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_ACOSH}, error);
}

tmgo_status tmgo_tm_atanh(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_ATANH}, error);
}

tmgo_status tmgo_tm_abs(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_ABS}, error);
}

tmgo_status tmgo_tm_sign(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_SIGN}, error);
}

tmgo_status tmgo_tm_floor(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_FLOOR}, error);
}

tmgo_status tmgo_tm_ceil(tmgo_tm *out, const tmgo_tm *a, tmgo_error **error)
{
    return run(out, a, a, (operation){.kind = FUNCTION, .function = TMGO_FN_CEIL}, error);
}
