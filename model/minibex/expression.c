/* Expressions, by recursive descent. Only brackets recurse, and their depth is limited. */
#include <string.h>

#include "base/array.h"
#include "model/minibex/parser.h"
#include "model/notation.h"
#include "model/size_limits.h"

void tmgo_mbx_close(mbx_parser *p, int kind, const char *opening)
{
    if (p->token.kind == ';' || mbx_at_section_end(p))
        tmgo_mbx_fail(p, opening, TMGO_BAD_INPUT, "this '%c' has no matching '%c'", *opening, kind);
    tmgo_mbx_expect(p, kind, kind == ')' ? "')'" : kind == ']' ? "']'" : "'>'");
}

void tmgo_mbx_push_expression(mbx_parser *p)
{
    mbx_value item = tmgo_mbx_expression(p);
    if (p->stack_count > TMGO_MAX_ARRAY_CELLS)
        tmgo_mbx_fail(p, p->token.start, TMGO_TOO_LARGE, "this list is past the limit of %d entries",
                      TMGO_MAX_ARRAY_CELLS);
    else if (TMGO_RESERVE(p->stack, p->stack_capacity, p->stack_count + 1))
        p->stack[p->stack_count++] = item;
    else
        tmgo_mbx_fail(p, p->token.start, TMGO_NO_MEMORY, "out of memory");
}

/* (a), the row (a, b) or the column (a; b). */
static mbx_value parenthesis(mbx_parser *p)
{
    const char *opening = p->token.start;
    size_t first = p->stack_count;
    tmgo_mbx_advance(p);
    tmgo_mbx_push_expression(p);
    int separator = p->token.kind == ',' ? ',' : ';';
    while (tmgo_mbx_accept(p, separator) && (separator == ',' || !mbx_at_section_end(p)))
        tmgo_mbx_push_expression(p);
    size_t count = p->stack_count - first;
    if (count > 1 && p->token.kind == (separator == ',' ? ';' : ','))
        tmgo_mbx_fail(p, p->token.start, TMGO_BAD_INPUT, "expected ')'; a matrix is written ((1, 2); (3, 4))");
    tmgo_mbx_close(p, ')', opening);
    p->stack_count = first;
    if (p->status != TMGO_OK)
        return mbx_scalar(TMGO_NODE_ZERO);
    return count == 1 ? p->stack[first] : tmgo_mbx_join(p, opening, &p->stack[first], count, separator == ',');
}

/* [lower, upper] or <centre, radius>. */
static mbx_value interval(mbx_parser *p)
{
    const char *opening = p->token.start;
    tmgo_mbx_advance(p);
    mbx_value first = tmgo_mbx_expression(p);
    tmgo_mbx_expect(p, ',', "',' between the two parts of an interval");
    mbx_value second = tmgo_mbx_expression(p);
    if (p->token.kind == ',')
        tmgo_mbx_fail(p, p->token.start, TMGO_BAD_INPUT,
                      "an interval has two parts; write decimals with a point, not a comma");
    tmgo_mbx_close(p, *opening == '[' ? ']' : '>', opening);
    if (second.cells || (first.cells && *opening == '['))
        tmgo_mbx_fail(p, opening, TMGO_BAD_INPUT, "the bounds of an interval must be scalars");
    mbx_value result = tmgo_mbx_matrix(p, opening, first.rows, first.columns);
    for (int i = 0; i < mbx_size(result) && tmgo_mbx_check(p, opening); i++) {
        int ends[2] = {mbx_cell(first, i), second.scalar};
        if (*opening == '<') {
            ends[1] = tmgo_mbx_combine(p, opening, '+', mbx_scalar(ends[0]), second).scalar;
            ends[0] = tmgo_mbx_combine(p, opening, '-', mbx_scalar(ends[0]), second).scalar;
        }
        tmgo_mbx_bounds(ends, p, opening);
        mbx_cells(&result)[i] = tmgo_graph_between(p->graph, ends[0], ends[1]);
    }
    tmgo_mbx_check(p, opening);
    return result;
}

static mbx_value primary(mbx_parser *p)
{
    mbx_token token = p->token;
    switch (token.kind) {
    case MBX_NAME:
        return tmgo_mbx_named(p);
    case '(':
        return parenthesis(p);
    case '[':
    case '<':
        return interval(p);
    case MBX_NUMBER:
    case MBX_INFINITY:
        tmgo_mbx_advance(p);
        if (p->token.kind == '(')
            tmgo_mbx_fail(p, p->token.start, TMGO_BAD_INPUT, "missing '*' between the number and '('");
        return mbx_scalar(token.kind == MBX_NUMBER ? token.node : MBX_PLUS_INFINITY);
    default:
        tmgo_mbx_fail_expected(p, "an expression");
        return mbx_scalar(TMGO_NODE_ZERO);
    }
}

static mbx_value postfix(mbx_parser *p)
{
    mbx_value value = primary(p);
    for (;;) {
        if (p->token.kind == '(' || p->token.kind == '[')
            value = tmgo_mbx_index(p, value);
        else if (tmgo_mbx_accept(p, '\''))
            value = tmgo_mbx_transpose(p, p->token.start, value);
        else
            return value;
    }
}

/* True if they make a minus. */
static bool read_signs(mbx_parser *p)
{
    bool negative = false;
    for (; p->token.kind == '-' || p->token.kind == '+'; tmgo_mbx_advance(p))
        negative ^= p->token.kind == '-';
    return negative;
}

mbx_value tmgo_mbx_power(mbx_parser *p, const char *place, mbx_value base, mbx_value exponent)
{
    int a = tmgo_mbx_node(p, place, base, "the base of a power");
    int b = tmgo_mbx_node(p, place, exponent, "an exponent");
    int power = tmgo_model_power(p->model, a, b, p->function_scope < 0);
    tmgo_mbx_check(p, place);
    return mbx_scalar(power);
}

static mbx_value raise_to_exponent(mbx_parser *p, mbx_value base)
{
    mbx_token sign = p->token;
    mbx_value exponent = mbx_scalar(sign.node);
    tmgo_mbx_advance(p);
    if (sign.kind == '^') {
        bool negative = read_signs(p);
        exponent = postfix(p);
        exponent = negative ? tmgo_mbx_negate(p, sign.start, exponent) : exponent;
    }
    if (p->token.kind == '^' || p->token.kind == MBX_SUPERSCRIPT)
        tmgo_mbx_fail(p, p->token.start, TMGO_BAD_INPUT, "a^b^c is ambiguous; add parentheses: (a^b)^c or a^(b^c)");
    return tmgo_mbx_power(p, sign.start, base, exponent);
}

/* An operand right after another, on one line, is a product that lacks its sign. */
static void refuse_juxtaposition(mbx_parser *p)
{
    mbx_token token = p->token;
    bool operand =
        token.kind == MBX_NUMBER || token.kind == '(' || (token.kind == MBX_NAME && !mbx_is_word(token, "in"));
    if (operand && !memchr(p->previous_end, '\n', (size_t)(token.start - p->previous_end)))
        tmgo_mbx_fail(p, token.start, TMGO_BAD_INPUT, "missing '*' or another operator before '%.*s'", MBX_TEXT(token));
}

static mbx_value factor(mbx_parser *p)
{
    const char *place = p->token.start;
    bool negative = read_signs(p);
    mbx_value value = postfix(p);
    if (p->token.kind == '^' || p->token.kind == MBX_SUPERSCRIPT)
        value = raise_to_exponent(p, value);
    refuse_juxtaposition(p);
    return negative ? tmgo_mbx_negate(p, place, value) : value;
}

static mbx_value term(mbx_parser *p)
{
    mbx_value product = factor(p);
    while (p->token.kind == '*' || p->token.kind == '/') {
        mbx_token sign = p->token;
        tmgo_mbx_advance(p);
        product = tmgo_mbx_combine(p, sign.start, sign.kind, product, factor(p));
    }
    return product;
}

mbx_value tmgo_mbx_expression(mbx_parser *p)
{
    mbx_value sum = tmgo_mbx_descend(p) ? term(p) : mbx_scalar(TMGO_NODE_ZERO);
    while (p->token.kind == '+' || p->token.kind == '-') {
        mbx_token sign = p->token;
        tmgo_mbx_advance(p);
        sum = tmgo_mbx_combine(p, sign.start, sign.kind, sum, term(p));
    }
    p->depth--;
    return p->status == TMGO_OK ? sum : mbx_scalar(TMGO_NODE_ZERO);
}

int tmgo_mbx_integer_expression(mbx_parser *p, const char *what)
{
    const char *place = p->token.start;
    return tmgo_mbx_integer(p, place, tmgo_mbx_expression(p), what);
}
