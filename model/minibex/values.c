/* Arithmetic on scalars, vectors and matrices of nodes. */
#include "model/minibex/parser.h"
#include "model/notation.h"
#include "model/rational.h"
#include "model/size_limits.h"

enum { WORK_PER_CELL = 8 };

mbx_value tmgo_mbx_matrix(mbx_parser *p, const char *place, int64_t rows, int64_t columns)
{
    if (rows > TMGO_MAX_ARRAY_CELLS || columns > TMGO_MAX_ARRAY_CELLS || rows * columns > TMGO_MAX_ARRAY_CELLS)
        tmgo_mbx_fail(p, place, TMGO_TOO_LARGE, "this array is past the limit of %d entries", TMGO_MAX_ARRAY_CELLS);
    if (!tmgo_mbx_check(p, place) || rows * columns == 1)
        return mbx_scalar(TMGO_NODE_ZERO);
    p->graph->work += WORK_PER_CELL * (uint64_t)(rows * columns);
    int *cells = TMGO_ARENA_NEW(&p->arena, int, rows *columns);
    if (!cells)
        tmgo_mbx_fail(p, place, TMGO_NO_MEMORY, "out of memory");
    return cells ? (mbx_value){(int)rows, (int)columns, TMGO_NODE_ZERO, cells} : mbx_scalar(TMGO_NODE_ZERO);
}

bool tmgo_mbx_finite(mbx_parser *p, const char *place, mbx_value value)
{
    p->graph->work += (uint64_t)mbx_size(value) - 1;
    for (int i = 0; i < mbx_size(value); i++)
        if (mbx_cell(value, i) < 0)
            tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "oo can only be a bound of an interval");
    return p->status == TMGO_OK;
}

int tmgo_mbx_node(mbx_parser *p, const char *place, mbx_value value, const char *what)
{
    if (value.cells)
        tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "%s must be a scalar, not %d by %d", what, value.rows, value.columns);
    return tmgo_mbx_finite(p, place, value) ? value.scalar : TMGO_NODE_ZERO;
}

int tmgo_mbx_integer(mbx_parser *p, const char *place, mbx_value value, const char *what)
{
    int node = tmgo_mbx_node(p, place, value, what);
    int integer = 1;
    if (p->status != TMGO_OK || tmgo_graph_get_int(&integer, p->graph, node))
        return integer;
    const tmgo_constant *constant = tmgo_graph_constant(p->graph, node);
    if (constant && constant->defined && (constant->value.lo > INT32_MAX || constant->value.hi < -INT32_MAX))
        tmgo_mbx_fail(p, place, TMGO_TOO_LARGE, "%s is past the limit of %d", what, INT32_MAX);
    tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "%s must be a constant integer", what);
    return integer;
}

bool tmgo_mbx_may_copy(mbx_parser *p, const char *place, mbx_value value, const char *what)
{
    if (p->status != TMGO_OK || p->graph->count <= TMGO_MAX_COPIED_NODES)
        return p->status == TMGO_OK;
    if (!tmgo_walk_from(&p->walk, p->graph, mbx_cells(&value), mbx_size(value)))
        tmgo_mbx_fail(p, place, TMGO_NO_MEMORY, "out of memory");
    else if (p->walk.count > TMGO_MAX_COPIED_NODES)
        tmgo_mbx_fail(p, place, TMGO_TOO_LARGE, "%s is past the limit of %d operations", what, TMGO_MAX_COPIED_NODES);
    return p->status == TMGO_OK;
}

mbx_value tmgo_mbx_negate(mbx_parser *p, const char *place, mbx_value a)
{
    mbx_value result = tmgo_mbx_matrix(p, place, a.rows, a.columns);
    for (int i = 0; i < mbx_size(result); i++) {
        int cell = mbx_cell(a, i);
        mbx_cells(&result)[i] =
            cell < 0 ? MBX_PLUS_INFINITY + MBX_MINUS_INFINITY - cell : tmgo_graph_neg(p->graph, cell);
    }
    return result;
}

static mbx_value multiply_matrices(mbx_parser *p, const char *place, mbx_value a, mbx_value b)
{
    if ((int64_t)mbx_size(a) * b.columns > TMGO_MAX_NODES)
        tmgo_mbx_fail(p, place, TMGO_TOO_LARGE, "this product is past the limit of %d operations", TMGO_MAX_NODES);
    mbx_value result = tmgo_mbx_matrix(p, place, a.rows, b.columns);
    for (int i = 0; i < mbx_size(result) && tmgo_mbx_check(p, place); i++) {
        int *sum = &mbx_cells(&result)[i];
        p->graph->work += (uint64_t)a.columns;
        for (int k = 0; k < a.columns && p->graph->work <= TMGO_MAX_WORK; k++) {
            int left = mbx_cell(a, i / b.columns * a.columns + k);
            *sum = tmgo_graph_add(p->graph, *sum,
                                  tmgo_graph_mul(p->graph, left, mbx_cell(b, k * b.columns + i % b.columns)));
        }
    }
    return result;
}

mbx_value tmgo_mbx_combine(mbx_parser *p, const char *place, int sign, mbx_value a, mbx_value b)
{
    if (!tmgo_mbx_finite(p, place, a) || !tmgo_mbx_finite(p, place, b))
        return mbx_scalar(TMGO_NODE_ZERO);
    bool product = sign == '*' && a.cells && b.cells;
    if (product ? a.columns != b.rows : sign == '/' ? b.cells != NULL : sign != '*' && !mbx_same_shape(a, b))
        tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "the sizes do not fit: (%d by %d) %c (%d by %d)", a.rows, a.columns,
                      sign, b.rows, b.columns);
    if (product)
        return multiply_matrices(p, place, a, b);
    tmgo_node like = {.op = sign == '+'   ? TMGO_OP_ADD
                            : sign == '-' ? TMGO_OP_SUB
                            : sign == '*' ? TMGO_OP_MUL
                                          : TMGO_OP_DIV};
    mbx_value result = tmgo_mbx_matrix(p, place, a.cells ? a.rows : b.rows, a.cells ? a.columns : b.columns);
    for (int i = 0; i < mbx_size(result) && tmgo_mbx_check(p, place); i++)
        mbx_cells(&result)[i] = tmgo_graph_apply(p->graph, like, mbx_cell(a, i), mbx_cell(b, i));
    return result;
}

mbx_value tmgo_mbx_transpose(mbx_parser *p, const char *place, mbx_value a)
{
    if (a.rows == 1 || a.columns == 1)
        return (mbx_value){a.columns, a.rows, a.scalar, a.cells};
    mbx_value result = tmgo_mbx_matrix(p, place, a.columns, a.rows);
    for (int i = 0; i < mbx_size(result); i++)
        mbx_cells(&result)[i] = mbx_cell(a, i % a.rows * a.columns + i / a.rows);
    return result;
}

mbx_value tmgo_mbx_join(mbx_parser *p, const char *place, const mbx_value *items, size_t count, bool in_a_row)
{
    int64_t length = 0;
    for (size_t i = 0; i < count; i++) {
        length += in_a_row ? items[i].columns : items[i].rows;
        if (in_a_row ? items[i].rows != items[0].rows : items[i].columns != items[0].columns)
            tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "the parts of this matrix differ in their number of %s",
                          in_a_row ? "rows" : "columns");
    }
    mbx_value result =
        tmgo_mbx_matrix(p, place, in_a_row ? items[0].rows : length, in_a_row ? length : items[0].columns);
    int *corner = mbx_cells(&result);
    for (size_t i = 0; p->status == TMGO_OK && i < count; i++) {
        for (int k = 0; k < mbx_size(items[i]); k++)
            corner[k / items[i].columns * result.columns + k % items[i].columns] = mbx_cell(items[i], k);
        corner += in_a_row ? items[i].columns : mbx_size(items[i]);
    }
    return result;
}

void tmgo_mbx_ends(int ends[2], mbx_parser *p, const char *place, int cell)
{
    if (cell >= 0 && tmgo_graph_ends(ends, p->graph, cell)) {
        ends[0] = ends[0] == TMGO_NO_NODE ? MBX_MINUS_INFINITY : ends[0];
        ends[1] = ends[1] == TMGO_NO_NODE ? MBX_PLUS_INFINITY : ends[1];
        return;
    }
    ends[0] = ends[1] = cell;
    if (cell >= 0 && tmgo_graph_constant(p->graph, cell))
        tmgo_mbx_fail(p, place, TMGO_UNSUPPORTED, "an interval that gives bounds can only be shifted and scaled");
    else if (cell >= 0)
        tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "a bound must be a constant");
}

void tmgo_mbx_bounds(int ends[2], mbx_parser *p, const char *place)
{
    if (ends[0] == MBX_PLUS_INFINITY || ends[1] == MBX_MINUS_INFINITY)
        tmgo_mbx_fail(p, place, TMGO_BAD_INPUT, "a lower bound cannot be oo, nor an upper bound -oo");
    bool ok = tmgo_mbx_check(p, place);
    ends[0] = ok && ends[0] >= 0 ? ends[0] : TMGO_NO_NODE;
    ends[1] = ok && ends[1] >= 0 ? ends[1] : TMGO_NO_NODE;
}

void tmgo_mbx_range(int ends[2], mbx_parser *p, const char *place, int cell)
{
    tmgo_mbx_ends(ends, p, place, cell);
    tmgo_mbx_bounds(ends, p, place);
}
