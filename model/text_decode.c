/* From any usual encoding to plain UTF-8. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/error.h"
#include "model/text.h"

enum { REPLACEMENT = 0xfffd, DROPPED = 0x110000 };

typedef struct decoder {
    const unsigned char *next, *end;
    int unit; /* bytes in a code unit */
    bool big_endian;
} decoder;

/* Without a byte-order mark, the zeros of an ASCII first character tell the width. The mark itself is dropped later. */
static decoder open_decoder(const unsigned char *bytes, size_t size)
{
    decoder d = {bytes, bytes + size, 1, false};
    if (size >= 4 && size % 4 == 0 && (bytes[0] | bytes[1]) == 0) {
        d.unit = 4;
        d.big_endian = true;
    } else if (size >= 4 && size % 4 == 0 && (bytes[2] | bytes[3]) == 0) {
        d.unit = 4;
    } else if (size >= 2 && (bytes[0] == 0 || (bytes[0] == 0xfe && bytes[1] == 0xff))) {
        d.unit = 2;
        d.big_endian = true;
    } else if (size >= 2 && (bytes[1] == 0 || (bytes[0] == 0xff && bytes[1] == 0xfe))) {
        d.unit = 2;
    }
    return d;
}

static bool is_scalar_value(uint32_t c)
{
    return c < 0xd800 || (c > 0xdfff && c < 0x110000);
}

static uint32_t next_unit(decoder *d)
{
    if (d->end - d->next < d->unit) {
        d->next = d->end;
        return REPLACEMENT;
    }
    uint32_t unit = 0;
    for (int i = 0; i < d->unit; i++)
        unit = unit << 8 | d->next[d->big_endian ? i : d->unit - 1 - i];
    d->next += d->unit;
    return unit;
}

static uint32_t next_wide(decoder *d)
{
    uint32_t c = next_unit(d);
    if (d->unit == 2 && c >= 0xd800 && c < 0xdc00) {
        decoder ahead = *d;
        uint32_t low = next_unit(&ahead);
        if (low >= 0xdc00 && low < 0xe000) {
            *d = ahead;
            return 0x10000 + ((c - 0xd800) << 10) + (low - 0xdc00);
        }
    }
    return is_scalar_value(c) ? c : REPLACEMENT;
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t upper[32] = {
        0x20ac, REPLACEMENT, 0x201a,      0x0192, 0x201e,      0x2026,      0x2020, 0x2021,      0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152,      REPLACEMENT, 0x017d, REPLACEMENT, REPLACEMENT, 0x2018, 0x2019,      0x201c, 0x201d, 0x2022,
        0x2013, 0x2014,      0x02dc,      0x2122, 0x0161,      0x203a,      0x0153, REPLACEMENT, 0x017e, 0x0178};
    return byte >= 0x80 && byte < 0xa0 ? upper[byte - 0x80] : byte;
}

/* A byte that starts no valid UTF-8 sequence is taken as Windows-1252, so a file may mix the two. */
static uint32_t next_narrow(decoder *d)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    unsigned char first = *d->next++;
    int more = first >= 0xf8 ? 0 : first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : first >= 0xc0;
    uint32_t c = first & (0x3fU >> more);
    int taken = 0;
    for (; taken < more && taken < d->end - d->next && (d->next[taken] & 0xc0) == 0x80; taken++)
        c = c << 6 | (d->next[taken] & 0x3fU);
    if (more == 0 || taken < more || c < least[more] || !is_scalar_value(c))
        return from_windows_1252(first);
    d->next += more;
    return c;
}

/* U+0085 ends no line: editors show none there, and it is mostly a wrongly converted letter in a comment. */
static uint32_t plain_form(uint32_t c)
{
    static const struct {
        uint32_t first, last, plain;
    } forms[] = {{0x0b, 0x0c, ' '},      {0x1a, 0x1a, DROPPED},     {0x85, 0x85, ' '},      {0xa0, 0xa0, ' '},
                 {0xb5, 0xb5, 0x3bc},    {0xd7, 0xd7, '*'},         {0xf7, 0xf7, '/'},      {0x2c6, 0x2c6, '^'},
                 {0x2000, 0x200a, ' '},  {0x200b, 0x200f, DROPPED}, {0x2010, 0x2014, '-'},  {0x2019, 0x2019, '\''},
                 {0x2028, 0x2029, '\n'}, {0x202f, 0x202f, ' '},     {0x2032, 0x2032, '\''}, {0x2044, 0x2044, '/'},
                 {0x205f, 0x205f, ' '},  {0x2060, 0x2061, DROPPED}, {0x2062, 0x2062, '*'},  {0x210e, 0x210e, 'h'},
                 {0x2212, 0x2212, '-'},  {0x2215, 0x2215, '/'},     {0x2217, 0x2217, '*'},  {0x2219, 0x2219, '*'},
                 {0x22c5, 0x22c5, '*'},  {0x2715, 0x2715, '*'},     {0x2a2f, 0x2a2f, '*'},  {0x3000, 0x3000, ' '},
                 {0xfe63, 0xfe63, '-'},  {0xfeff, 0xfeff, DROPPED}};
    for (size_t i = 0; i < sizeof forms / sizeof *forms && c >= forms[i].first; i++)
        if (c <= forms[i].last)
            return forms[i].plain;
    if (c >= 0xff01 && c <= 0xff5e) /* full-width ASCII */
        return c - 0xff01 + '!';
    if (c >= 0x1d434 && c <= 0x1d467) /* mathematical italic Latin */
        return c < 0x1d44e ? c - 0x1d434 + 'A' : c - 0x1d44e + 'a';
    if (c >= 0x1d6fc && c <= 0x1d714) /* mathematical italic small Greek */
        return c - 0x1d6fc + 0x3b1;
    bool control = (c < ' ' && c != '\t' && c != '\n') || (c >= 0x7f && c < 0xa0);
    return control ? REPLACEMENT : c; /* an error shows the line, which must not command the terminal */
}

static size_t encode(char *out, uint32_t c)
{
    size_t more = c >= 0x10000 ? 3 : c >= 0x800 ? 2 : c >= 0x80;
    out[0] = (char)(more ? (0xff80U >> more) | (c >> (6 * more)) : c);
    for (size_t i = 1; i <= more; i++)
        out[i] = (char)(0x80 | ((c >> (6 * (more - i))) & 0x3f));
    return more + 1;
}

uint32_t tmgo_text_next(const char **cursor)
{
    unsigned char first = (unsigned char)*(*cursor)++;
    int more = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : first >= 0xc0;
    uint32_t c = more ? first & (0x3fU >> more) : first;
    for (int i = 0; i < more; i++)
        c = c << 6 | ((unsigned char)*(*cursor)++ & 0x3fU);
    return c;
}

static bool is_plain_ascii(unsigned char byte)
{
    return (byte >= ' ' && byte < 0x7f) || byte == '\n' || byte == '\t';
}

static tmgo_status decode(tmgo_text *text, decoder d, const char *name, tmgo_error **error)
{
    size_t capacity = 0;
    for (uint32_t previous = 0;;) {
        const unsigned char *run = d.next;
        while (d.unit == 1 && previous != '\r' && d.next < d.end && is_plain_ascii(*d.next))
            d.next++;
        if (!TMGO_RESERVE(text->bytes, capacity, text->length + (size_t)(d.next - run) + 5))
            return tmgo_fail_memory(error);
        memcpy(text->bytes + text->length, run, (size_t)(d.next - run));
        text->length += (size_t)(d.next - run);
        text->bytes[text->length] = '\0';
        if (d.next == d.end)
            return TMGO_OK;
        uint32_t c = d.unit == 1 ? next_narrow(&d) : next_wide(&d);
        if (c == 0) {
            tmgo_fail(error, TMGO_BAD_INPUT, "this is not a text file: it holds a zero character");
            tmgo_text_locate(error, name, text, text->length);
            return TMGO_BAD_INPUT;
        }
        uint32_t plain = c == '\r' ? '\n' : c == '\n' && previous == '\r' ? DROPPED : plain_form(c);
        if (plain != DROPPED)
            text->length += encode(text->bytes + text->length, plain);
        previous = c;
    }
}

tmgo_status tmgo_text_decode(tmgo_text *text, const void *bytes, size_t size, const char *name, tmgo_error **error)
{
    *text = (tmgo_text){0};
    tmgo_status status = decode(text, open_decoder(size ? bytes : "", size), name, error);
    if (status != TMGO_OK)
        tmgo_text_clear(text);
    return status;
}
