/* x(i) and A(i, j) from 1, x[i] from 0, and the ranges i:j and ':'. */
#include "model/minibex/parser.h"

typedef struct span {
    int first; /* from 0 */
    int count;
} span;

static span read_span(mbx_parser *p, int length, int origin)
{
    const char *place = p->token.start;
    if (tmgo_mbx_accept(p, ':'))
        return (span){0, length};
    int first = tmgo_mbx_integer_expression(p, length == 1 ? "an index (or is a '*' missing?)" : "an index");
    int last = tmgo_mbx_accept(p, ':') ? tmgo_mbx_integer_expression(p, "an index") : first;
    if (first < origin || last > length - 1 + origin)
        tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "index %d is outside the range %d to %d%s",
                      first < origin ? first : last, origin, length - 1 + origin,
                      length == 1 ? " (or is a '*' missing?)" : "");
    if (last < first)
        tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "the index range %d:%d is empty", first, last);
    return p->status == TMGO_OK ? (span){first - origin, last - first + 1} : (span){0, 1};
}

static mbx_value submatrix(mbx_parser *p, const char *place, mbx_value value, span rows, span columns)
{
    int corner = rows.first * value.columns + columns.first;
    if (rows.count * columns.count == 1)
        return mbx_scalar(mbx_cell(value, corner));
    if (rows.count == 1 || columns.count == value.columns)
        return (mbx_value){rows.count, columns.count, TMGO_NODE_ZERO, value.cells + corner};
    mbx_value result = tmgo_mbx_matrix(p, place, rows.count, columns.count);
    for (int i = 0; i < mbx_size(result); i++)
        mbx_cells(&result)[i] = mbx_cell(value, corner + i / columns.count * value.columns + i % columns.count);
    return result;
}

/* The index applies to the rows, unless it is the only one and the value is a row. */
static bool is_only_index(mbx_parser *p)
{
    const char *start = p->token.start;
    int depth = 0;
    for (; p->token.kind != MBX_END_OF_TEXT && depth >= 0 && (depth > 0 || p->token.kind != ','); tmgo_mbx_advance(p))
        depth += (p->token.kind == '(' || p->token.kind == '[') - (p->token.kind == ')' || p->token.kind == ']');
    bool only = depth != 0 || p->token.kind != ',';
    tmgo_mbx_rewind(p, start);
    return only;
}

mbx_value tmgo_mbx_index(mbx_parser *p, mbx_value value)
{
    const char *opening = p->token.start;
    int origin = *opening == '(';
    tmgo_mbx_advance(p);
    bool along_row = value.rows == 1 && value.columns > 1 && is_only_index(p);
    span rows = along_row ? (span){0, 1} : read_span(p, value.rows, origin);
    bool has_column = along_row || (origin == 1 && tmgo_mbx_accept(p, ','));
    span columns = has_column ? read_span(p, value.columns, origin) : (span){0, value.columns};
    tmgo_mbx_close(p, origin == 1 ? ')' : ']', opening);
    return submatrix(p, opening, value, rows, columns);
}
