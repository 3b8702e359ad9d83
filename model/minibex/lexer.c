#include <string.h>

#include "model/minibex/parser.h"
#include "model/size_limits.h"

static bool is_letter(uint32_t c)
{
    static const uint32_t ranges[][2] = {{0xc0, 0x2af},    {0x300, 0x37d},   {0x386, 0x1fff},  {0x2080, 0x2089},
                                         {0x2090, 0x209c}, {0x2100, 0x214f}, {0x3040, 0xd7ff}, {0x1d400, 0x1d7cb}};
    if (c < 0x80)
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (c >= ranges[i][0] && c <= ranges[i][1])
            return true;
    return false;
}

static const char *skip_blanks(mbx_parser *p, const char *c)
{
    for (;;) {
        while (*c == ' ' || *c == '\t' || *c == '\n')
            c++;
        if (c[0] != '/' || (c[1] != '/' && c[1] != '*'))
            return c;
        bool block = c[1] == '*';
        const char *opening = c;
        for (c += 2; *c && (block ? c[0] != '*' || c[1] != '/' : *c != '\n');)
            c++;
        if (block && *c == '\0')
            tmgo_mbx_fail(p, opening, TMGO_BAD_INPUT, "this comment is never closed with '*/'");
        else if (block)
            c += 2;
    }
}

static void scan_name(mbx_parser *p, mbx_token *token)
{
    static const struct {
        char word[12];
        int kind;
    } keywords[] = {{"end", MBX_END},
                    {"for", MBX_FOR},
                    {"return", MBX_RETURN},
                    {"function", MBX_FUNCTION},
                    {"minimize", MBX_MINIMIZE},
                    {"maximize", MBX_MAXIMIZE},
                    {"constants", MBX_CONSTANTS},
                    {"variables", MBX_VARIABLES},
                    {"constraints", MBX_CONSTRAINTS}};
    for (const char *next = token->end; tmgo_is_digit(*next) ? ++next != NULL : is_letter(tmgo_text_next(&next));)
        token->end = next;
    size_t length = (size_t)(token->end - token->start);
    token->kind = MBX_NAME;
    for (size_t i = 0; length >= 3 && i < sizeof keywords / sizeof *keywords; i++)
        if (tmgo_text_is_word(token->start, length, keywords[i].word))
            token->kind = keywords[i].kind;
    if (length > TMGO_MAX_NAME_BYTES)
        tmgo_mbx_fail(p, token->start, TMGO_TOO_LARGE, "this name is past the limit of %d bytes", TMGO_MAX_NAME_BYTES);
}

enum { MIDDLE_DOT = 0xb7, SUPERSCRIPT_MINUS = 0x207b };

static int superscript_digit(uint32_t c)
{
    if (c == 0xb9 || c == 0xb2 || c == 0xb3)
        return c == 0xb9 ? 1 : (int)c - 0xb0;
    return c == 0x2070 || (c >= 0x2074 && c <= 0x2079) ? (int)c - 0x2070 : -1;
}

/* British journals print 1.5 with a raised dot. Before a power of ten, that dot is a product. */
static bool may_be_raised_point(const char *start, const char *end)
{
    if (start + strspn(start, "0123456789") != end || tmgo_text_next(&end) != MIDDLE_DOT || !tmgo_is_digit(*end))
        return false;
    if (strncmp(end, "10", 2) != 0)
        return true;
    end += 2;
    uint32_t next = tmgo_text_next(&end);
    return !(next == '^' || (next == '*' && *end == '*') || next == SUPERSCRIPT_MINUS || superscript_digit(next) >= 0);
}

static void scan_decimal(mbx_parser *p, mbx_token *token)
{
    const char *c = token->start;
    while (tmgo_is_digit(*c) || *c == '.')
        c++;
    if ((*c == 'e' || *c == 'E') && tmgo_is_digit(c[1 + (c[1] == '+' || c[1] == '-')]))
        for (c += 2; tmgo_is_digit(*c);)
            c++;
    *token = (mbx_token){MBX_NUMBER, tmgo_graph_decimal(p->graph, token->start, (size_t)(c - token->start)),
                         token->start, c};
    if (token->node == TMGO_NO_NODE)
        tmgo_mbx_fail(p, token->start, TMGO_BAD_INPUT, "'%.*s' is not a number", MBX_TEXT(*token));
    else if (may_be_raised_point(token->start, c))
        tmgo_mbx_fail(p, c, TMGO_BAD_INPUT, "this dot may be a decimal point or a product: write '.' or '*'");
}

static int hexadecimal_digit(char c)
{
    return tmgo_is_digit(c) ? c - '0' : (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : -1;
}

/* '#' and the bits of a double, as Ibex writes exact numbers. */
static void scan_bits(mbx_parser *p, mbx_token *token)
{
    uint64_t bits = 0;
    for (; hexadecimal_digit(*token->end) >= 0; token->end++)
        bits = bits << 4 | (uint64_t)hexadecimal_digit(*token->end);
    if (token->end - token->start == 1 || token->end - token->start > 17)
        tmgo_mbx_fail(p, token->start, TMGO_BAD_INPUT,
                      "'#' takes up to 16 hexadecimal digits; a comment starts with '//'");
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    token->kind = bits == 0x7ff0000000000000U ? MBX_INFINITY : MBX_NUMBER;
    token->node = token->kind == MBX_NUMBER ? tmgo_graph_number(p->graph, value) : TMGO_NODE_ZERO;
}

static void scan_superscript(mbx_parser *p, mbx_token *token, bool negative)
{
    int64_t value = 0;
    int digits = 0;
    const char *next = negative ? token->end : token->start;
    for (int digit = 0; digits < 18 && (digit = superscript_digit(tmgo_text_next(&next))) >= 0; digits++) {
        value = 10 * value + digit;
        token->end = next;
    }
    if (digits == 0)
        tmgo_mbx_fail(p, token->start, TMGO_BAD_INPUT, "a raised minus needs raised digits after it");
    token->kind = MBX_SUPERSCRIPT;
    token->node = tmgo_graph_ratio(p->graph, negative ? -value : value, 1);
}

static void scan_sign(mbx_parser *p, mbx_token *token, uint32_t c)
{
    bool doubled = (c == '*' && *token->end == '*') || ((c == '<' || c == '>' || c == '=') && *token->end == '=');
    token->end += doubled;
    if (c == 0x2264 || c == 0x2a7d || (doubled && c == '<'))
        token->kind = MBX_AT_MOST;
    else if (c == 0x2265 || c == 0x2a7e || (doubled && c == '>'))
        token->kind = MBX_AT_LEAST;
    else if (c == MIDDLE_DOT)
        token->kind = '*';
    else if (c == 0x221e)
        token->kind = MBX_INFINITY;
    else if (c < 0x80 && strchr("+-*/^()[],;:=<>'", (int)c))
        token->kind = doubled && c == '*' ? '^' : (int)c;
    else
        tmgo_mbx_fail(p, token->start, TMGO_BAD_INPUT, "unexpected character '%.*s' (U+%04X)", MBX_TEXT(*token),
                      (unsigned)c);
}

static mbx_token scan(mbx_parser *p, const char *from)
{
    const char *start = skip_blanks(p, from);
    mbx_token token = {MBX_END_OF_TEXT, TMGO_NODE_ZERO, start, start};
    uint32_t c = *start ? tmgo_text_next(&token.end) : 0;
    if (is_letter(c))
        scan_name(p, &token);
    else if (tmgo_is_digit(*start) || c == '.')
        scan_decimal(p, &token);
    else if (c == '#')
        scan_bits(p, &token);
    else if (c == SUPERSCRIPT_MINUS || superscript_digit(c) >= 0)
        scan_superscript(p, &token, c == SUPERSCRIPT_MINUS);
    else if (c != 0)
        scan_sign(p, &token, c);
    p->graph->work += (uint64_t)(token.end - from);
    return tmgo_mbx_check(p, start) ? token : p->token;
}

void tmgo_mbx_advance(mbx_parser *p)
{
    if (tmgo_mbx_check(p, p->token.start))
        tmgo_mbx_rewind(p, p->token.end);
}

void tmgo_mbx_rewind(mbx_parser *p, const char *place)
{
    if (p->status == TMGO_OK) {
        p->previous_end = place;
        p->token = scan(p, place);
    }
}

int tmgo_mbx_peek(mbx_parser *p)
{
    return p->status == TMGO_OK ? scan(p, p->token.end).kind : MBX_END_OF_TEXT;
}

bool tmgo_mbx_accept(mbx_parser *p, int kind)
{
    if (p->token.kind != kind)
        return false;
    tmgo_mbx_advance(p);
    return true;
}

bool tmgo_mbx_expect(mbx_parser *p, int kind, const char *wanted)
{
    if (!tmgo_mbx_accept(p, kind))
        tmgo_mbx_fail_expected(p, wanted);
    return p->status == TMGO_OK;
}
