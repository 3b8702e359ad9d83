/* What `for` and `sum` share. */
#include "model/minibex/parser.h"
#include "model/size_limits.h"

/* Passes over the body of a loop that runs no times. */
static void skip_body(mbx_parser *p, int opening, int closing)
{
    for (int depth = 0; p->token.kind != MBX_END_OF_TEXT && (depth > 0 || p->token.kind != closing);
         tmgo_mbx_advance(p))
        depth += (p->token.kind == opening) - (p->token.kind == closing);
}

mbx_loop tmgo_mbx_open_loop(mbx_parser *p, int separator)
{
    mbx_loop loop = {.name = tmgo_mbx_new_name(p), .outer_iterations = p->iterations, .scope = p->symbol_count};
    tmgo_mbx_expect(p, '=', "'=' after the loop's index");
    loop.next = tmgo_mbx_integer_expression(p, "the start of a loop");
    tmgo_mbx_expect(p, ':', "':' in the loop's range");
    loop.last = tmgo_mbx_integer_expression(p, "the end of a loop");
    tmgo_mbx_expect(p, separator, separator == ';' ? "';' after the loop's range" : "',' after the sum's range");
    loop.body = p->token.start;
    if (loop.last < loop.next)
        skip_body(p, separator == ';' ? MBX_FOR : '(', separator == ';' ? MBX_END : ')');
    else if (p->iterations * (loop.last - loop.next + 1) <= TMGO_MAX_ITERATIONS)
        p->iterations *= loop.last - loop.next + 1;
    else
        tmgo_mbx_fail(p, loop.name.start, TMGO_TOO_LARGE, "unrolled, this loop is past the limit of %d iterations",
                      TMGO_MAX_ITERATIONS);
    return loop;
}

bool tmgo_mbx_step_loop(mbx_parser *p, mbx_loop *loop)
{
    tmgo_mbx_drop_symbols(p, loop->scope);
    if (p->status != TMGO_OK || loop->next > loop->last) {
        p->iterations = loop->outer_iterations;
        return false;
    }
    tmgo_mbx_define(p, loop->name, MBX_IS_ITERATOR, mbx_scalar(tmgo_graph_ratio(p->graph, loop->next++, 1)));
    tmgo_mbx_rewind(p, loop->body);
    return true;
}
