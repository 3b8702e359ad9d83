/* The functions of one argument that intervals, Taylor models and the expression graph all know. */
#ifndef TMGO_INTERVAL_FUNCTION_H
#define TMGO_INTERVAL_FUNCTION_H

typedef enum tmgo_function {
    TMGO_FN_SQR,
    TMGO_FN_RECIP,
    TMGO_FN_SQRT,
    TMGO_FN_EXP,
    TMGO_FN_LN,
    TMGO_FN_XLNX, /* x ln x, for x > 0 */
    TMGO_FN_SIN,
    TMGO_FN_COS,
    TMGO_FN_TAN,
    TMGO_FN_ASIN,
    TMGO_FN_ACOS,
    TMGO_FN_ATAN,
    TMGO_FN_SINH,
    TMGO_FN_COSH,
    TMGO_FN_TANH,
    TMGO_FN_ASINH,
    TMGO_FN_ACOSH,
    TMGO_FN_ATANH,
    TMGO_FN_ABS,
    TMGO_FN_SIGN,
    TMGO_FN_FLOOR,
    TMGO_FN_CEIL,
    TMGO_FN_COUNT
} tmgo_function;

#endif
