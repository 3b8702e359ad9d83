#include "model/graph.h"
#include "model/text.h"

static const char names[TMGO_FN_COUNT][6] = {
    [TMGO_FN_SQR] = "sqr",     [TMGO_FN_RECIP] = "recip", [TMGO_FN_SQRT] = "sqrt", [TMGO_FN_EXP] = "exp",
    [TMGO_FN_LN] = "ln",       [TMGO_FN_XLNX] = "xlnx",   [TMGO_FN_SIN] = "sin",   [TMGO_FN_COS] = "cos",
    [TMGO_FN_TAN] = "tan",     [TMGO_FN_ASIN] = "asin",   [TMGO_FN_ACOS] = "acos", [TMGO_FN_ATAN] = "atan",
    [TMGO_FN_SINH] = "sinh",   [TMGO_FN_COSH] = "cosh",   [TMGO_FN_TANH] = "tanh", [TMGO_FN_ASINH] = "asinh",
    [TMGO_FN_ACOSH] = "acosh", [TMGO_FN_ATANH] = "atanh", [TMGO_FN_ABS] = "abs",   [TMGO_FN_SIGN] = "sign",
    [TMGO_FN_FLOOR] = "floor", [TMGO_FN_CEIL] = "ceil"};

const char *tmgo_graph_function_name(tmgo_function function)
{
    return names[function];
}

tmgo_function tmgo_graph_function_named(const char *name, size_t length)
{
    for (tmgo_function function = 0; function < TMGO_FN_COUNT; function++)
        if (function != TMGO_FN_RECIP && function != TMGO_FN_XLNX && tmgo_text_is_word(name, length, names[function]))
            return function;
    return tmgo_text_is_word(name, length, "log") ? TMGO_FN_LN : TMGO_FN_COUNT;
}
