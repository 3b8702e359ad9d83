#include "tests/model/oracle.h"

typedef int unary(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
typedef int binary(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

static int reciprocal(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t direction)
{
    return mpfr_ui_div(result, 1, x, direction);
}

static int x_ln_x(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t direction)
{
    int rounded = mpfr_log(result, x, direction);
    return mpfr_mul(result, result, x, direction) | rounded;
}

static int sign(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t direction)
{
    return mpfr_set_si(result, (mpfr_sgn)(x), direction);
}

static int real_power(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr y, mpfr_rnd_t direction)
{
    mpfr_set_nan(result);
    return (mpfr_sgn)(x) > 0 || (mpfr_zero_p(x) && (mpfr_sgn)(y) > 0) ? mpfr_pow(result, x, y, direction) : 0;
}

static int angle(mpfr_ptr result, mpfr_srcptr y, mpfr_srcptr x, mpfr_rnd_t direction)
{
    mpfr_set_nan(result);
    return mpfr_zero_p(x) && mpfr_zero_p(y) ? 0 : mpfr_atan2(result, y, x, direction);
}

static unary *const functions[TMGO_FN_COUNT] = {
    [TMGO_FN_SQR] = mpfr_sqr,       [TMGO_FN_RECIP] = reciprocal, [TMGO_FN_SQRT] = mpfr_sqrt,
    [TMGO_FN_EXP] = mpfr_exp,       [TMGO_FN_LN] = mpfr_log,      [TMGO_FN_XLNX] = x_ln_x,
    [TMGO_FN_SIN] = mpfr_sin,       [TMGO_FN_COS] = mpfr_cos,     [TMGO_FN_TAN] = mpfr_tan,
    [TMGO_FN_ASIN] = mpfr_asin,     [TMGO_FN_ACOS] = mpfr_acos,   [TMGO_FN_ATAN] = mpfr_atan,
    [TMGO_FN_SINH] = mpfr_sinh,     [TMGO_FN_COSH] = mpfr_cosh,   [TMGO_FN_TANH] = mpfr_tanh,
    [TMGO_FN_ASINH] = mpfr_asinh,   [TMGO_FN_ACOSH] = mpfr_acosh, [TMGO_FN_ATANH] = mpfr_atanh,
    [TMGO_FN_ABS] = mpfr_abs,       [TMGO_FN_SIGN] = sign,        [TMGO_FN_FLOOR] = mpfr_rint_floor,
    [TMGO_FN_CEIL] = mpfr_rint_ceil};

static binary *const binaries[] = {
    [TMGO_OP_ADD] = mpfr_add,   [TMGO_OP_SUB] = mpfr_sub, [TMGO_OP_MUL] = mpfr_mul, [TMGO_OP_DIV] = mpfr_div,
    [TMGO_OP_POW] = real_power, [TMGO_OP_ATAN2] = angle,  [TMGO_OP_MIN] = mpfr_min, [TMGO_OP_MAX] = mpfr_max};

bool oracle_apply(mpfr_t result, tmgo_node operation, const mpfr_t a, const mpfr_t b)
{
    mpfr_set_nan(result);
    if (mpfr_nan_p(a) || (binaries[operation.op] && mpfr_nan_p(b)))
        return false;
    int rounded = binaries[operation.op]             ? binaries[operation.op](result, a, b, MPFR_RNDN)
                  : operation.op == TMGO_OP_FUNCTION ? functions[operation.function](result, a, MPFR_RNDN)
                  : operation.op == TMGO_OP_POWN     ? mpfr_pow_si(result, a, operation.n, MPFR_RNDN)
                                                     : mpfr_neg(result, a, MPFR_RNDN);
    if (mpfr_inf_p(result) && !rounded) /* a pole, not an overflow */
        mpfr_set_nan(result);
    if (mpfr_zero_p(result))
        mpfr_set_zero(result, 1);
    return rounded != 0;
}

tmgo_node oracle_random_operation(tmgo_random *random)
{
    int op = TMGO_OP_ADD + (int)tmgo_random_below(random, TMGO_OP_MAX - TMGO_OP_ADD + 6);
    if (op == TMGO_OP_FUNCTION || op > TMGO_OP_MAX)
        return (tmgo_node){.op = TMGO_OP_FUNCTION, .function = tmgo_random_below(random, TMGO_FN_COUNT)};
    return (tmgo_node){.op = op, .n = op == TMGO_OP_POWN ? (int)tmgo_random_below(random, 9) - 4 : 0};
}
