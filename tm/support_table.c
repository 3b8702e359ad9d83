#include "tm/support_table.h"

#include <limits.h>
#include <stdlib.h>

#include "base/array.h"
#include "base/random.h"

/* A product of 0 marks a free cell. */
typedef struct tmgo_tm_multiple {
    int monomial, variable, product;
} tmgo_tm_multiple;

static int fail(tmgo_tm_table *table)
{
    table->arena->failed = true;
    return 0;
}

static int add_monomial(tmgo_tm_table *table, int parent, int variable)
{
    if (table->monomial_count >= INT_MAX ||
        !TMGO_RESERVE(table->monomials, table->monomial_capacity, table->monomial_count + 1))
        return fail(table);
    const tmgo_tm_monomial *from = &table->monomials[parent];
    int exponent = from->term.variable == variable ? from->term.exponent + 1 : 1;
    table->monomials[table->monomial_count] = (tmgo_tm_monomial){
        .term = {parent, variable, exponent},
        .degree = from->degree + 1,
        .odd_exponents = from->odd_exponents + (exponent % 2 ? 1 : -1),
    };
    return (int)table->monomial_count++;
}

static tmgo_tm_multiple *find_cell(tmgo_tm_multiple *cells, size_t capacity, int monomial, int variable)
{
    size_t i = (((uint64_t)monomial * 0x9e3779b97f4a7c15U + (uint64_t)variable * 0xbf58476d1ce4e5b9U) >> 32);
    for (;; i++) {
        tmgo_tm_multiple *cell = &cells[i & (capacity - 1)];
        if (cell->product == 0 || (cell->monomial == monomial && cell->variable == variable))
            return cell;
    }
}

static bool grow_multiples(tmgo_tm_table *table)
{
    size_t capacity = table->multiple_capacity ? 4 * table->multiple_capacity : 256;
    tmgo_tm_multiple *cells = calloc(capacity, sizeof *cells);
    if (!cells)
        return fail(table);
    for (size_t i = 0; i < table->multiple_capacity; i++) {
        tmgo_tm_multiple old = table->multiples[i];
        if (old.product)
            *find_cell(cells, capacity, old.monomial, old.variable) = old;
    }
    free(table->multiples);
    table->multiples = cells;
    table->multiple_capacity = capacity;
    return true;
}

bool tmgo_tm_table_init(tmgo_tm_table *table, tmgo_arena *arena, int variable_count)
{
    table->arena = arena;
    if (!grow_multiples(table) ||
        !TMGO_RESERVE(table->monomials, table->monomial_capacity, 64 + (size_t)variable_count))
        return fail(table);
    table->monomials[table->monomial_count++] = (tmgo_tm_monomial){.term.variable = -1};
    for (int v = 0; v < variable_count; v++)
        add_monomial(table, 0, v);
    return !arena->failed;
}

void tmgo_tm_table_clear(tmgo_tm_table *table)
{
    free(table->monomials);
    free(table->multiples);
    free(table->collected);
    table->monomials = NULL;
    table->multiples = NULL;
    table->collected = NULL;
}

int tmgo_tm_table_times(tmgo_tm_table *table, int monomial, int variable)
{
    if (monomial == 0)
        return 1 + variable;
    int product = find_cell(table->multiples, table->multiple_capacity, monomial, variable)->product;
    if (product || table->arena->failed)
        return product;

    /* A monomial is made only by appending its greatest variable, and so has one number. */
    tmgo_tm_factor term = table->monomials[monomial].term;
    if (variable >= term.variable)
        product = add_monomial(table, monomial, variable);
    else
        product = tmgo_tm_table_times(table, tmgo_tm_table_times(table, term.parent, variable), term.variable);
    if (table->arena->failed || (2 * ++table->multiple_count > table->multiple_capacity && !grow_multiples(table)))
        return 0;
    *find_cell(table->multiples, table->multiple_capacity, monomial, variable) =
        (tmgo_tm_multiple){monomial, variable, product};
    return product;
}

void tmgo_tm_table_begin(tmgo_tm_table *table)
{
    table->stamp++;
    table->collected_count = 0;
    tmgo_tm_table_collect(table, 0);
}

void tmgo_tm_table_collect(tmgo_tm_table *table, int monomial)
{
    if (table->monomials[monomial].stamp == table->stamp)
        return;
    if (!TMGO_RESERVE(table->collected, table->collected_capacity, table->collected_count + 1)) {
        fail(table);
        return;
    }
    table->monomials[monomial].stamp = table->stamp;
    table->collected[table->collected_count++] = monomial;
}

/* Whether the shape holds just the collected monomials; if so, their places are set. */
static bool adopt(tmgo_tm_table *table, const tmgo_tm_shape *shape)
{
    if ((size_t)shape->support.count != table->collected_count)
        return false;
    for (int i = 0; i < shape->support.count; i++) {
        tmgo_tm_monomial *monomial = &table->monomials[shape->monomials[i]];
        if (monomial->stamp != table->stamp)
            return false;
        monomial->place = i;
    }
    return true;
}

tmgo_tm_shape *tmgo_tm_table_end(tmgo_tm_table *table)
{
    if (table->arena->failed)
        return NULL;
    uint64_t hash = 0;
    for (size_t i = 0; i < table->collected_count; i++)
        hash += tmgo_mix_bits((uint64_t)table->collected[i]);
    tmgo_tm_shape **bucket = &table->shapes[hash % TMGO_TM_BUCKETS];
    for (tmgo_tm_shape *shape = *bucket; shape; shape = shape->next)
        if (shape->hash == hash && adopt(table, shape))
            return shape;
    tmgo_tm_shape *shape = TMGO_ARENA_NEW(table->arena, tmgo_tm_shape, 1);
    if (!shape || !tmgo_tm_shape_fill(shape, table))
        return NULL;
    shape->hash = hash;
    shape->next = *bucket;
    return *bucket = shape;
}
