#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"
#include "model/minibex/parser.h"
#include "model/size_limits.h"

/* Cutting a long token short may have split a character. */
static void mend_characters(char *message)
{
    for (char *c = message; *c; c++) {
        unsigned char first = (unsigned char)*c;
        int more = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : first >= 0xc0;
        int found = 0;
        while (found < more && (c[found + 1] & 0xc0) == 0x80)
            found++;
        for (int i = 0; found < more && i <= found; i++)
            c[i] = '.';
    }
}

void tmgo_mbx_fail(mbx_parser *p, const char *place, tmgo_status status, const char *format, ...)
{
    if (p->status != TMGO_OK)
        return;
    /* A failed graph gives values of no meaning, so its failure is the cause of any other. */
    p->status = tmgo_graph_check(p->graph, p->error);
    if (p->status == TMGO_OK) {
        char message[512];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(message, sizeof message, format, arguments);
        va_end(arguments);
        mend_characters(message);
        p->status = tmgo_fail(p->error, status, "%s", message);
    }
    tmgo_text_locate(p->error, p->file, &p->text, (size_t)(place - p->text.bytes));
    tmgo_graph_fail(p->graph, p->status, "the model was not read");
    p->token = (mbx_token){MBX_END_OF_TEXT, TMGO_NODE_ZERO, place, place};
}

bool tmgo_mbx_check(mbx_parser *p, const char *place)
{
    if (p->graph->status != TMGO_OK || p->graph->work > TMGO_MAX_WORK)
        tmgo_mbx_fail(p, place, TMGO_TOO_LARGE, "unrolled, the model is past the limit of %d steps", TMGO_MAX_WORK);
    return p->status == TMGO_OK;
}

bool tmgo_mbx_descend(mbx_parser *p)
{
    if (++p->depth > TMGO_MAX_NESTING)
        tmgo_mbx_fail(p, p->token.start, TMGO_TOO_LARGE, "nesting is past the limit of %d levels", TMGO_MAX_NESTING);
    return p->status == TMGO_OK;
}

void tmgo_mbx_fail_expected(mbx_parser *p, const char *wanted)
{
    mbx_token token = p->token;
    bool adjacent = token.start == p->previous_end && token.start > p->text.bytes;
    if (token.kind == ',' && adjacent && tmgo_is_digit(token.start[-1]) && tmgo_is_digit(token.start[1]))
        tmgo_mbx_fail(p, token.start, TMGO_BAD_INPUT, "expected %s; write decimals with a point, not a comma", wanted);
    else if (token.kind == MBX_END_OF_TEXT)
        tmgo_mbx_fail(p, p->previous_end, TMGO_BAD_INPUT, "expected %s, but the text ends", wanted);
    else
        tmgo_mbx_fail(p, token.start, TMGO_BAD_INPUT, "expected %s, found '%.*s'", wanted, MBX_TEXT(token));
}
