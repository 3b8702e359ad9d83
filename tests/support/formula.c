#include "tests/support/formula.h"

#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { VARIABLE, CONSTANT, ADD, SUB, MUL, POWN, CALL, DIV, POW, MIN, MAX, ATAN2 };

static int mpfr_sign_value(mpfr_ptr y, mpfr_srcptr x, mpfr_rnd_t rounding)
{
    return mpfr_set_si(y, (mpfr_sgn(x) > 0) - (mpfr_sgn(x) < 0), rounding);
}

static const struct {
    const char *name;
    int (*apply)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
} FUNCTIONS[] = {
    {"sin", mpfr_sin},     {"cos", mpfr_cos},     {"exp", mpfr_exp},   {"atan", mpfr_atan},       {"tanh", mpfr_tanh},
    {"asinh", mpfr_asinh}, {"sin", mpfr_sin},     {"cosh", mpfr_cosh}, {"sinh", mpfr_sinh},       {"sqrt", mpfr_sqrt},
    {"ln", mpfr_log},      {"abs", mpfr_abs},     {"tan", mpfr_tan},   {"asin", mpfr_asin},       {"acos", mpfr_acos},
    {"acosh", mpfr_acosh}, {"atanh", mpfr_atanh}, {"abs", mpfr_abs},   {"sign", mpfr_sign_value}, {"sqrt", mpfr_sqrt},
};

enum { SMOOTH_FUNCTIONS = 7, FUNCTION_COUNT = sizeof FUNCTIONS / sizeof *FUNCTIONS };

static int push(formula *f, int kind, int a, int b, int number)
{
    assert_true(f->count < FORMULA_MOST_NODES);
    f->nodes[f->count] = (formula_node){kind, a, b, number};
    return f->count++;
}

int formula_variable(formula *f, int variable)
{
    return push(f, VARIABLE, -1, -1, variable);
}

int formula_constant(formula *f, int hundredths)
{
    return push(f, CONSTANT, -1, -1, hundredths);
}

int formula_add(formula *f, int a, int b)
{
    return push(f, ADD, a, b, 0);
}

int formula_mul(formula *f, int a, int b)
{
    return push(f, MUL, a, b, 0);
}

int formula_div(formula *f, int a, int b)
{
    return push(f, DIV, a, b, 0);
}

int formula_sqrt(formula *f, int a)
{
    return push(f, POW, a, formula_constant(f, 50), 0);
}

int formula_ln(formula *f, int a)
{
    int function = 0;
    while (FUNCTIONS[function].apply != mpfr_log)
        function++;
    return push(f, CALL, a, -1, function);
}

int formula_square(formula *f, int a)
{
    return push(f, POWN, a, -1, 2);
}

static int grow(formula *f, tmgo_random *random, formula_style style, int variable_count, int argument, int depth)
{
    if (depth == 0) {
        if (tmgo_random_below(random, 4) == 0)
            return formula_constant(f, tmgo_random_below(random, 601) - 300);
        return argument >= 0 ? argument : formula_variable(f, tmgo_random_below(random, variable_count));
    }
    static const int kinds[] = {ADD, ADD, SUB, MUL, MUL, POWN, CALL, CALL, CALL, DIV, DIV, POW, MIN, MAX, ATAN2};
    bool wild = style == FORMULA_WILD;
    int kind = kinds[tmgo_random_below(random, wild ? (int)(sizeof kinds / sizeof *kinds) : 8)];
    int a = grow(f, random, style, variable_count, argument, depth - 1);
    if (kind == CALL)
        return push(f, CALL, a, -1, tmgo_random_below(random, wild ? FUNCTION_COUNT : SMOOTH_FUNCTIONS));
    if (kind == POWN)
        return push(f, POWN, a, -1, wild ? tmgo_random_below(random, 9) - 3 : 2 + tmgo_random_below(random, 3));
    /* An exponent that is a whole constant would change the domain: this one is a half, or a variable. */
    if (kind == POW && (argument >= 0 || tmgo_random_below(random, 2)))
        return push(f, POW, a, formula_constant(f, 100 * tmgo_random_below(random, 4) - 50), 0);
    if (kind == POW)
        return push(f, POW, a, formula_variable(f, tmgo_random_below(random, variable_count)), 0);
    return push(f, kind, a, grow(f, random, style, variable_count, argument, tmgo_random_below(random, depth)), 0);
}

int formula_grow(formula *f, tmgo_random *random, formula_style style, int variable_count, int depth)
{
    return grow(f, random, style, variable_count, -1, depth);
}

int formula_grow_of(formula *f, tmgo_random *random, formula_style style, int argument, int depth)
{
    return grow(f, random, style, 0, argument, depth);
}

int formula_grow_in(formula *f, tmgo_random *random, formula_style style, const int *variables, int count, int depth)
{
    int first = f->count, root = formula_grow(f, random, style, count, depth);
    for (formula_node *n = f->nodes + first; n < f->nodes + f->count; n++)
        if (n->kind == VARIABLE)
            n->number = variables[n->number];
    return root;
}

__attribute__((format(printf, 2, 3))) static void append(char *text, const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text + used, FORMULA_TEXT_SIZE - used, format, arguments);
    va_end(arguments);
    assert_true(used + (size_t)length < FORMULA_TEXT_SIZE);
}

void formula_print(char *text, const formula *f, int node)
{
    static const char *const opens[ATAN2 + 1] = {[MIN] = "min", [MAX] = "max", [ATAN2] = "atan2"};
    static const char *const joins[ATAN2 + 1] = {[ADD] = "+", [SUB] = "-", [MUL] = "*", [DIV] = "/", [POW] = "^"};
    const formula_node *n = &f->nodes[node];
    if (n->kind == VARIABLE) {
        append(text, "x%d", n->number);
    } else if (n->kind == CONSTANT) {
        append(text, "(%s%d.%02d)", n->number < 0 ? "-" : "", abs(n->number) / 100, abs(n->number) % 100);
    } else {
        append(text, "%s(", n->kind == CALL ? FUNCTIONS[n->number].name : opens[n->kind] ? opens[n->kind] : "");
        formula_print(text, f, n->a);
        if (n->kind == POWN) {
            append(text, "^(%d)", n->number);
        } else if (n->b >= 0) {
            append(text, "%s", joins[n->kind] ? joins[n->kind] : ",");
            formula_print(text, f, n->b);
        }
        append(text, ")");
    }
}

static bool combine(mpfr_t a, const formula_node *n, const mpfr_t b)
{
    static int (*const operations[ATAN2 + 1])(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t) = {
        [ADD] = mpfr_add, [SUB] = mpfr_sub, [MUL] = mpfr_mul, [DIV] = mpfr_div,
        [POW] = mpfr_pow, [MIN] = mpfr_min, [MAX] = mpfr_max, [ATAN2] = mpfr_atan2};
    if (n->kind == POW && (mpfr_sgn(a) < 0 || (mpfr_zero_p(a) && mpfr_sgn(b) <= 0)))
        return false;
    if (n->kind == ATAN2 && mpfr_zero_p(a) && mpfr_zero_p(b))
        return false;
    if (mpfr_zero_p(a))
        mpfr_set_zero(a, 1);
    operations[n->kind](a, a, b, MPFR_RNDN);
    return true;
}

bool formula_value(mpfr_t value, const formula *f, int node, const double *point)
{
    const formula_node *n = &f->nodes[node];
    bool defined = n->a < 0 || formula_value(value, f, n->a, point);
    if (n->kind == VARIABLE) {
        mpfr_set_d(value, point[n->number], MPFR_RNDN);
    } else if (n->kind == CONSTANT) {
        mpfr_set_si(value, n->number, MPFR_RNDN);
        mpfr_div_ui(value, value, 100, MPFR_RNDN);
    } else if (defined && n->kind == CALL) {
        FUNCTIONS[n->number].apply(value, value, MPFR_RNDN);
    } else if (defined && n->kind == POWN) {
        mpfr_pow_si(value, value, n->number, MPFR_RNDN);
    } else if (defined) {
        mpfr_t other;
        mpfr_init2(other, mpfr_get_prec(value));
        defined = formula_value(other, f, n->b, point);
        if (defined)
            defined = combine(value, n, other);
        else
            mpfr_set(value, other, MPFR_RNDN); /* so that the caller sees what went wrong */
        mpfr_clear(other);
    }
    /* A value so large that its sine would take ages counts as undefined, which only loses a sample. */
    return defined && mpfr_number_p(value) && (mpfr_zero_p(value) || mpfr_get_exp(value) < 2000);
}
