/* The constraints section. */
#include "model/minibex/parser.h"
#include "model/notation.h"

static bool is_relation(mbx_token token)
{
    return token.kind == '=' || token.kind == '<' || token.kind == '>' || token.kind == MBX_AT_MOST ||
           token.kind == MBX_AT_LEAST || mbx_is_word(token, "in");
}

/* Ibex allows parentheses around a whole constraint. They are those still open at its relation. */
static int count_wrappers(mbx_parser *p)
{
    const char *start = p->token.start;
    int leading = 0;
    for (; p->token.kind == '('; tmgo_mbx_advance(p))
        leading++;
    int balls = 0; /* open <centre, radius> constants, whose brackets are no relations */
    bool after_operand = false;
    for (int depth = leading; leading > 0 && !mbx_at_section_end(p); tmgo_mbx_advance(p)) {
        int kind = p->token.kind;
        bool closes_ball = kind == '>' && balls > 0;
        if (depth == leading && after_operand && !closes_ball && is_relation(p->token))
            break;
        balls += (kind == '<' && !after_operand) - closes_ball;
        depth += (kind == '(') - (kind == ')');
        leading = depth < leading ? depth : leading;
        after_operand =
            (kind >= MBX_NAME && kind <= MBX_INFINITY) || kind == ')' || kind == ']' || kind == '\'' || closes_ball;
    }
    leading = mbx_at_section_end(p) ? 0 : leading;
    tmgo_mbx_rewind(p, start);
    return leading;
}

static void constrain_to_range(mbx_parser *p, const char *place, int node, int range)
{
    int ends[2];
    tmgo_mbx_range(ends, p, place, range);
    tmgo_model_constrain_range(p->model, node, ends[0], ends[1], NULL);
}

static void comparison(mbx_parser *p)
{
    mbx_value left = tmgo_mbx_expression(p);
    mbx_token sign = p->token;
    if (!is_relation(sign))
        tmgo_mbx_fail_expected(p, "'<=', '>=', '=' or 'in'");
    tmgo_mbx_advance(p);
    mbx_value right = tmgo_mbx_expression(p);
    if (is_relation(p->token))
        tmgo_mbx_fail(p, p->token.start, TMGO_BAD_INPUT,
                      "a constraint has one relation; write two, or 'expression in [a, b]'");
    if (left.cells && right.cells && !mbx_same_shape(left, right))
        tmgo_mbx_fail(p, sign.start, TMGO_BAD_INPUT, "the two sides differ in size: %d by %d, and %d by %d", left.rows,
                      left.columns, right.rows, right.columns);
    if (tmgo_mbx_finite(p, sign.start, left) && sign.kind != MBX_NAME)
        tmgo_mbx_finite(p, sign.start, right);
    tmgo_relation relation = sign.kind == '='                               ? TMGO_EQUAL
                             : sign.kind == '<' || sign.kind == MBX_AT_MOST ? TMGO_AT_MOST
                                                                            : TMGO_AT_LEAST;
    for (int i = 0; i < mbx_size(left.cells ? left : right) && tmgo_mbx_check(p, sign.start); i++) {
        if (sign.kind == MBX_NAME)
            constrain_to_range(p, sign.start, mbx_cell(left, i), mbx_cell(right, i));
        else
            tmgo_model_push_constraint(p->model, tmgo_graph_sub(p->graph, mbx_cell(left, i), mbx_cell(right, i)),
                                       relation, NULL);
    }
}

/* "name = expression" with a new name is no constraint: it abbreviates the expression. */
static bool abbreviation(mbx_parser *p)
{
    mbx_token name = p->token;
    if (name.kind != MBX_NAME || tmgo_mbx_find(p, name) || mbx_is_word(name, "pi") || mbx_is_word(name, "\xcf\x80") ||
        tmgo_mbx_peek(p) != '=')
        return false;
    tmgo_mbx_advance(p);
    tmgo_mbx_advance(p);
    tmgo_mbx_define(p, name, MBX_IS_LOCAL, tmgo_mbx_expression(p));
    return true;
}

static void statement(mbx_parser *p)
{
    int wrappers = p->token.kind == '(' ? count_wrappers(p) : 0;
    for (int i = 0; i < wrappers; i++)
        tmgo_mbx_advance(p);
    if (!abbreviation(p))
        comparison(p);
    for (int i = 0; i < wrappers; i++)
        tmgo_mbx_expect(p, ')', "')'");
    tmgo_mbx_end_statement(p);
}

static void for_loop(mbx_parser *p)
{
    const char *place = p->token.start;
    tmgo_mbx_descend(p);
    tmgo_mbx_advance(p);
    for (mbx_loop loop = tmgo_mbx_open_loop(p, ';'); tmgo_mbx_step_loop(p, &loop);)
        tmgo_mbx_constraints(p);
    if (!tmgo_mbx_accept(p, MBX_END))
        tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "this 'for' has no matching 'end'");
    p->depth--;
}

void tmgo_mbx_constraints(mbx_parser *p)
{
    while (!mbx_at_section_end(p)) {
        if (p->token.kind == MBX_FOR)
            for_loop(p);
        else if (!tmgo_mbx_accept(p, ';'))
            statement(p);
    }
}
