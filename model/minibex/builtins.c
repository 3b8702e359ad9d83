/* The functions that Minibex provides. */
#include <limits.h>

#include "model/minibex/parser.h"
#include "model/notation.h"

typedef struct call {
    mbx_parser *p;
    mbx_token name;
    const mbx_value *arguments;
    int count;
} call;

static int scalar(const call *c, int index)
{
    return tmgo_mbx_node(c->p, c->name.start, c->arguments[index], "an argument of this function");
}

static mbx_value elementary(const call *c)
{
    tmgo_function function = tmgo_graph_function_named(c->name.start, (size_t)(c->name.end - c->name.start));
    return mbx_scalar(tmgo_graph_function(c->p->graph, function, scalar(c, 0)));
}

static mbx_value extreme(const call *c)
{
    tmgo_node like = {.op = mbx_is_word(c->name, "min") ? TMGO_OP_MIN : TMGO_OP_MAX};
    int result = scalar(c, 0);
    for (int i = 1; i < c->count; i++)
        result = tmgo_graph_apply(c->p->graph, like, result, scalar(c, i));
    return mbx_scalar(result);
}

static mbx_value angle(const call *c)
{
    return mbx_scalar(tmgo_graph_atan2(c->p->graph, scalar(c, 0), scalar(c, 1)));
}

static mbx_value power(const call *c)
{
    return tmgo_mbx_power(c->p, c->name.start, c->arguments[0], c->arguments[1]);
}

static mbx_value chi(const call *c)
{
    return mbx_scalar(tmgo_graph_chi(c->p->graph, scalar(c, 0), scalar(c, 1), scalar(c, 2)));
}

static mbx_value saw(const call *c)
{
    return mbx_scalar(tmgo_graph_saw(c->p->graph, scalar(c, 0)));
}

/* inf, mid and sup. */
static mbx_value part_of_interval(const call *c)
{
    mbx_parser *p = c->p;
    mbx_value result = tmgo_mbx_matrix(p, c->name.start, c->arguments[0].rows, c->arguments[0].columns);
    for (int i = 0; i < mbx_size(result) && tmgo_mbx_check(p, c->name.start); i++) {
        int ends[2];
        tmgo_mbx_ends(ends, p, c->name.start, mbx_cell(c->arguments[0], i));
        int part = ends[mbx_is_word(c->name, "sup")];
        if (mbx_is_word(c->name, "mid")) {
            part = tmgo_mbx_combine(p, c->name.start, '+', mbx_scalar(ends[0]), mbx_scalar(ends[1])).scalar;
            part = tmgo_graph_mul(p->graph, part, tmgo_graph_number(p->graph, 0.5));
        }
        mbx_cells(&result)[i] = part;
    }
    return result;
}

/* How many variables a gradient needs, to reach the last of those in the row. */
static int count_variables(const call *c, mbx_value row)
{
    int count = 0;
    for (int i = 0; i < mbx_size(row); i++) {
        int cell = mbx_cell(row, i);
        if (cell < 0 || c->p->graph->nodes[cell].op != TMGO_OP_VARIABLE)
            tmgo_mbx_fail(c->p, c->name.start, TMGO_BAD_INPUT, "after its first argument, diff takes variables");
        else if (c->p->graph->nodes[cell].n >= count)
            count = c->p->graph->nodes[cell].n + 1;
    }
    return count;
}

/* diff(f, x, y, ...): one row for each component of f, one column for each scalar variable. */
static mbx_value jacobian(const call *c)
{
    mbx_parser *p = c->p;
    mbx_value f = c->arguments[0];
    int64_t columns = 0;
    int variable_count = 1;
    for (int i = 1; i < c->count && tmgo_mbx_finite(p, c->name.start, c->arguments[i]); i++) {
        int needed = count_variables(c, c->arguments[i]);
        variable_count = needed > variable_count ? needed : variable_count;
        columns += mbx_size(c->arguments[i]);
    }
    if (tmgo_mbx_finite(p, c->name.start, f) && f.rows > 1 && f.columns > 1)
        tmgo_mbx_fail(p, c->name.start, TMGO_BAD_INPUT, "diff takes a scalar or a vector, not a matrix");
    tmgo_mbx_may_copy(p, c->name.start, f, "the argument of diff");
    mbx_value gradient = tmgo_mbx_matrix(p, c->name.start, 1, variable_count);
    mbx_value result = tmgo_mbx_matrix(p, c->name.start, mbx_size(f), columns);
    for (int row = 0, next = 0; row < result.rows && tmgo_mbx_check(p, c->name.start); row++) {
        p->graph->work += (uint64_t)variable_count;
        tmgo_graph_gradient(p->graph, mbx_cells(&gradient), variable_count, mbx_cell(f, row), &p->walk);
        for (int i = 1; i < c->count; i++)
            for (int k = 0; k < mbx_size(c->arguments[i]); k++)
                mbx_cells(&result)[next++] = mbx_cell(gradient, p->graph->nodes[mbx_cell(c->arguments[i], k)].n);
    }
    return result;
}

static mbx_value trace(const call *c)
{
    mbx_value matrix = c->arguments[0];
    mbx_value total = mbx_scalar(TMGO_NODE_ZERO);
    if (matrix.rows != matrix.columns)
        tmgo_mbx_fail(c->p, c->name.start, TMGO_BAD_INPUT, "trace takes a square matrix");
    for (int i = 0; c->p->status == TMGO_OK && i < matrix.rows; i++)
        total = tmgo_mbx_combine(c->p, c->name.start, '+', total, mbx_scalar(mbx_cell(matrix, i * (matrix.rows + 1))));
    return total;
}

static mbx_value cross_product(const call *c)
{
    mbx_value a = c->arguments[0];
    mbx_value b = c->arguments[1];
    if (tmgo_mbx_finite(c->p, c->name.start, a) && tmgo_mbx_finite(c->p, c->name.start, b) &&
        (mbx_size(a) != 3 || mbx_size(b) != 3))
        tmgo_mbx_fail(c->p, c->name.start, TMGO_BAD_INPUT, "cross takes two vectors of three entries");
    mbx_value result = tmgo_mbx_matrix(c->p, c->name.start, a.rows, a.columns);
    for (int i = 0; c->p->status == TMGO_OK && i < 3; i++) {
        int forward = tmgo_graph_mul(c->p->graph, mbx_cell(a, (i + 1) % 3), mbx_cell(b, (i + 2) % 3));
        int backward = tmgo_graph_mul(c->p->graph, mbx_cell(a, (i + 2) % 3), mbx_cell(b, (i + 1) % 3));
        mbx_cells(&result)[i] = tmgo_graph_sub(c->p->graph, forward, backward);
    }
    return result;
}

static mbx_value unsupported(const call *c)
{
    bool integer = mbx_is_word(c->name, "integer");
    tmgo_mbx_fail(c->p, c->name.start, TMGO_UNSUPPORTED,
                  integer ? "'%.*s' variables are not supported" : "the function '%.*s' is not supported",
                  MBX_TEXT(c->name));
    return mbx_scalar(TMGO_NODE_ZERO);
}

typedef struct builtin {
    const char *name;
    int least, most; /* arguments */
    mbx_value (*apply)(const call *c);
} builtin;

static const builtin *find_builtin(mbx_token name)
{
    static const builtin of_one_argument = {"", 1, 1, elementary};
    static const builtin others[] = {{"min", 2, INT_MAX, extreme},
                                     {"max", 2, INT_MAX, extreme},
                                     {"atan2", 2, 2, angle},
                                     {"pow", 2, 2, power},
                                     {"chi", 3, 3, chi},
                                     {"saw", 1, 1, saw},
                                     {"inf", 1, 1, part_of_interval},
                                     {"mid", 1, 1, part_of_interval},
                                     {"sup", 1, 1, part_of_interval},
                                     {"diff", 2, INT_MAX, jacobian},
                                     {"trace", 1, 1, trace},
                                     {"cross", 2, 2, cross_product},
                                     {"integer", 1, INT_MAX, unsupported},
                                     {"sinc", 1, INT_MAX, unsupported},
                                     {"atanhc", 1, INT_MAX, unsupported},
                                     {"atanhccc", 1, INT_MAX, unsupported}};
    if (tmgo_graph_function_named(name.start, (size_t)(name.end - name.start)) != TMGO_FN_COUNT)
        return &of_one_argument;
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (mbx_is_word(name, others[i].name))
            return &others[i];
    return NULL;
}

bool tmgo_mbx_builtin(mbx_value *result, mbx_parser *p, mbx_token name, const mbx_value *arguments, int count)
{
    const builtin *found = find_builtin(name);
    if (!found || count == 0)
        return found != NULL;
    if (count < found->least || count > found->most)
        tmgo_mbx_fail(p, name.start, TMGO_BAD_INPUT, "'%.*s' takes %s%d argument%s, not %d", MBX_TEXT(name),
                      found->most > found->least ? "at least " : "", found->least, found->least == 1 ? "" : "s", count);
    else
        *result = found->apply(&(call){p, name, arguments, count});
    return true;
}
