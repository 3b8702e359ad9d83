/* The names in scope. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/random.h"
#include "model/minibex/parser.h"

static uint32_t hash_name(mbx_token name)
{
    uint64_t hash = 0;
    for (const char *c = name.start; c < name.end; c++)
        hash = hash * 257 + (unsigned char)*c;
    return (uint32_t)tmgo_mix_bits(hash);
}

static int *bucket_of(mbx_parser *p, uint32_t hash)
{
    return &p->buckets[hash & (p->bucket_count - 1)];
}

mbx_symbol *tmgo_mbx_find(mbx_parser *p, mbx_token name)
{
    size_t length = (size_t)(name.end - name.start);
    for (int i = p->buckets ? *bucket_of(p, hash_name(name)) : -1; i >= 0; i = p->symbols[i].hidden) {
        mbx_token other = p->symbols[i].name;
        if ((size_t)(other.end - other.start) == length && memcmp(other.start, name.start, length) == 0)
            return &p->symbols[i];
        p->graph->work++;
    }
    return NULL;
}

static void link_symbol(mbx_parser *p, int index)
{
    int *bucket = bucket_of(p, p->symbols[index].hash);
    p->symbols[index].hidden = *bucket;
    *bucket = index;
}

static bool grow_buckets(mbx_parser *p)
{
    size_t count = p->bucket_count ? 4 * p->bucket_count : 64;
    int *buckets = malloc(count * sizeof *buckets);
    if (!buckets)
        return false;
    free(p->buckets);
    p->buckets = memset(buckets, 0xff, count * sizeof *buckets);
    p->bucket_count = count;
    for (int i = 0; i < p->symbol_count; i++)
        link_symbol(p, i);
    return true;
}

void tmgo_mbx_define(mbx_parser *p, mbx_token name, mbx_role role, mbx_value value)
{
    if (!TMGO_RESERVE(p->symbols, p->symbol_capacity, p->symbol_count + 1) ||
        ((size_t)p->symbol_count >= p->bucket_count && !grow_buckets(p))) {
        tmgo_mbx_fail(p, name.start, TMGO_NO_MEMORY, "out of memory");
        return;
    }
    p->symbols[p->symbol_count] = (mbx_symbol){.name = name, .role = role, .value = value, .hash = hash_name(name)};
    link_symbol(p, p->symbol_count++);
}

void tmgo_mbx_drop_symbols(mbx_parser *p, int kept)
{
    while (p->symbol_count > kept) {
        const mbx_symbol *newest = &p->symbols[--p->symbol_count];
        *bucket_of(p, newest->hash) = newest->hidden;
    }
}

mbx_token tmgo_mbx_new_name(mbx_parser *p)
{
    mbx_token name = p->token;
    const mbx_symbol *symbol = name.kind == MBX_NAME ? tmgo_mbx_find(p, name) : NULL;
    /* Inside a function, a name from outside may be taken again. */
    if (symbol && symbol - p->symbols >= p->function_scope)
        tmgo_mbx_fail(p, name.start, TMGO_BAD_INPUT, "'%.*s' is declared twice", MBX_TEXT(name));
    tmgo_mbx_expect(p, MBX_NAME, "a name");
    return name;
}
