/* The tables of one support. */
#include "tm/support_table.h"

#include <stdlib.h>

static int compare_ints(const void *a, const void *b)
{
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

/* A counting sort by degree. */
static bool sort_monomials(tmgo_tm_shape *shape, tmgo_tm_table *table)
{
    int count = (int)table->collected_count, degree = 0;
    for (int i = 0; i < count; i++)
        if (table->monomials[table->collected[i]].degree > degree)
            degree = table->monomials[table->collected[i]].degree;
    int *start = TMGO_ARENA_NEW(table->arena, int, degree + 3);
    int *sorted = TMGO_ARENA_NEW(table->arena, int, count);
    if (!start || !sorted)
        return false;
    for (int i = 0; i < count; i++)
        start[table->monomials[table->collected[i]].degree + 2]++;
    for (int d = 2; d <= degree + 2; d++)
        start[d] += start[d - 1];
    for (int i = 0; i < count; i++)
        sorted[start[table->monomials[table->collected[i]].degree + 1]++] = table->collected[i];
    int variable_count = start[2] - 1;
    qsort(sorted + 1, (size_t)variable_count, sizeof *sorted, compare_ints);
    for (int i = 0; i < count; i++)
        table->monomials[sorted[i]].place = i;
    shape->monomials = sorted;
    shape->support =
        (tmgo_tm_support){.count = count, .degree = degree, .variable_count = variable_count, .start = start};
    return true;
}

static void count_cross_term(tmgo_tm_support *support, tmgo_tm_factor term)
{
    int distance = term.variable - (term.parent - 1);
    support->cross_count++;
    if (distance > support->band)
        support->band = distance;
}

static void classify(tmgo_tm_shape *shape, const tmgo_tm_table *table, int *squares, int *others)
{
    tmgo_tm_support *support = &shape->support;
    for (int i = 1 + support->variable_count; i < support->count; i++) {
        const tmgo_tm_monomial *monomial = &table->monomials[shape->monomials[i]];
        if (monomial->odd_exponents > 0) {
            others[support->other_count++] = i;
            if (monomial->degree == 2)
                count_cross_term(support, support->terms[i]);
        } else if (monomial->degree == 2) {
            squares[support->terms[i].variable] = i;
        }
    }
    support->odd_count = support->other_count;
    for (int i = tmgo_tm_support_up_to(support, 3); i < support->count; i++)
        if (table->monomials[shape->monomials[i]].odd_exponents == 0)
            others[support->other_count++] = i;
    support->squares = squares;
    support->others = others;
}

bool tmgo_tm_shape_fill(tmgo_tm_shape *shape, tmgo_tm_table *table)
{
    if (!sort_monomials(shape, table))
        return false;
    tmgo_tm_support *support = &shape->support;
    tmgo_tm_factor *terms = TMGO_ARENA_NEW(table->arena, tmgo_tm_factor, support->count);
    int *variables = TMGO_ARENA_NEW(table->arena, int, support->variable_count);
    int *squares = TMGO_ARENA_NEW(table->arena, int, support->variable_count);
    int *others = TMGO_ARENA_NEW(table->arena, int, support->count - support->variable_count);
    if (table->arena->failed)
        return false;
    for (int v = 0; v < support->variable_count; v++)
        variables[v] = shape->monomials[1 + v] - 1;
    for (int i = 1; i < support->count; i++) {
        tmgo_tm_factor term = table->monomials[shape->monomials[i]].term;
        terms[i] = (tmgo_tm_factor){table->monomials[term.parent].place, table->monomials[1 + term.variable].place - 1,
                                    term.exponent};
    }
    support->terms = terms;
    support->variables = variables;
    classify(shape, table, squares, others);
    return true;
}

/* The monomial with all powers of its last variable taken out. */
static int without_last(const tmgo_tm_factor *terms, int monomial)
{
    for (int left = terms[monomial].exponent; left > 0; left--)
        monomial = terms[monomial].parent;
    return monomial;
}

static int divided(tmgo_tm_table *table, int monomial, int variable)
{
    tmgo_tm_factor term = table->monomials[monomial].term;
    if (term.variable == variable)
        return term.parent;
    return tmgo_tm_table_times(table, divided(table, term.parent, variable), term.variable);
}

/* Links are sorted by this key: by variable, and then by falling exponent. */
static size_t link_key(const tmgo_tm_support *support, tmgo_tm_factor factor)
{
    return (size_t)factor.variable * (size_t)support->degree + (size_t)(support->degree - factor.exponent);
}

static bool place_links(tmgo_tm_link *links, int *next, const tmgo_tm_shape *shape, tmgo_tm_table *table)
{
    const tmgo_tm_support *support = &shape->support;
    for (int i = 1; i < support->count; i++) {
        tmgo_tm_monomial whole = table->monomials[shape->monomials[i]];
        for (int rest = i; rest > 0; rest = without_last(support->terms, rest)) {
            tmgo_tm_factor factor = support->terms[rest];
            int quotient = divided(table, shape->monomials[i], support->variables[factor.variable]);
            if (table->arena->failed || table->monomials[quotient].stamp != table->stamp)
                return false;
            links[next[link_key(support, factor)]++] =
                (tmgo_tm_link){i, table->monomials[quotient].place, factor.exponent, whole.odd_exponents == 0,
                               (double)factor.exponent / whole.degree};
        }
    }
    return true;
}

bool tmgo_tm_shape_link(tmgo_tm_shape *shape, tmgo_tm_table *table)
{
    tmgo_tm_support *support = &shape->support;
    if (support->links)
        return true;
    tmgo_tm_table_begin(table);
    for (int i = 0; i < support->count; i++)
        tmgo_tm_table_collect(table, shape->monomials[i]);
    size_t keys = (size_t)support->variable_count * (size_t)support->degree;
    int *next = TMGO_ARENA_NEW(table->arena, int, keys + 1);
    int *link_start = TMGO_ARENA_NEW(table->arena, int, support->variable_count + 1);
    if (!tmgo_tm_table_end(table))
        return false;
    for (int i = 1; i < support->count; i++)
        for (int rest = i; rest > 0; rest = without_last(support->terms, rest))
            next[link_key(support, support->terms[rest]) + 1]++;
    for (size_t key = 0; key < keys; key++)
        next[key + 1] += next[key];
    for (int v = 0; v <= support->variable_count; v++)
        link_start[v] = next[(size_t)v * (size_t)support->degree];
    tmgo_tm_link *links = TMGO_ARENA_NEW(table->arena, tmgo_tm_link, next[keys]);
    if (!links || !place_links(links, next, shape, table))
        return false;
    support->links = links;
    support->link_start = link_start;
    return true;
}

static const tmgo_tm_support *support_of_rows(tmgo_tm_table *table, int *place, int variable_count, int count,
                                              const int *exponents)
{
    tmgo_tm_table_begin(table);
    bool has_constant = false;
    for (int i = 0; i < count; i++) {
        place[i] = 0;
        for (int v = 0; v < variable_count; v++)
            for (int left = *exponents++; left > 0; left--)
                place[i] = tmgo_tm_table_times(table, place[i], v);
        tmgo_tm_table_collect(table, place[i]);
        has_constant |= place[i] == 0;
    }
    if (!has_constant || table->collected_count != (size_t)count)
        return NULL;
    for (int i = 0; i < count; i++) {
        tmgo_tm_factor term = table->monomials[place[i]].term;
        if (table->monomials[term.parent].stamp != table->stamp ||
            table->monomials[1 + term.variable].stamp != table->stamp)
            return NULL;
    }
    tmgo_tm_shape *shape = tmgo_tm_table_end(table);
    if (!shape || !tmgo_tm_shape_link(shape, table))
        return NULL;
    for (int i = 0; i < count; i++)
        place[i] = table->monomials[place[i]].place;
    return &shape->support;
}

const tmgo_tm_support *tmgo_tm_support_from_exponents(tmgo_arena *arena, int *place, int variable_count, int count,
                                                      const int *exponents)
{
    tmgo_tm_table table = {0};
    const tmgo_tm_support *support = NULL;
    if (tmgo_tm_table_init(&table, arena, variable_count))
        support = support_of_rows(&table, place, variable_count, count, exponents);
    tmgo_tm_table_clear(&table);
    return support;
}
