#include "beam/series.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "model/expand.h"

static int terms_through(const tmgo_series_space *space, int degree)
{
    return space->degree_start[degree + 1];
}

/* A variable's row comes from the monomial tables, and any other from that of one of its divisors. */
static void fill_products(tmgo_series_space *space, const int *rank)
{
    const tmgo_tm_space *monomials = space->monomials;
    for (int j = 0; j < space->terms; j++)
        space->products[0][j] = j;
    for (int i = 0; i < terms_through(space, space->order - 1); i++) {
        int length = terms_through(space, space->order - tmgo_series_degree(space, i) - 1);
        for (int variable = space->variables - 1; variable >= 0; variable--) {
            int *row = space->products[rank[tmgo_space_raise(monomials, monomials->graded[i], variable)]];
            for (int j = 0; j < length; j++)
                row[j] = rank[tmgo_space_raise(monomials, monomials->graded[space->products[i][j]], variable)];
            if (tmgo_series_exponents(space, i)[variable] > 0)
                break;
        }
    }
}

tmgo_status tmgo_series_space_init(tmgo_series_space *space, int variables, int order, tmgo_error **error)
{
    tmgo_status status = tmgo_tm_space_new(&space->monomials, variables, order, error);
    if (status != TMGO_OK)
        return status;
    space->variables = variables;
    space->order = order;
    space->terms = space->monomials->terms;
    space->degree_start = space->monomials->degree_start;
    space->scratch = tmgo_series_new(space, order + 1);
    space->products = TMGO_ARENA_NEW(&space->arena, int *, space->terms);
    int *rank = TMGO_ARENA_NEW(&space->arena, int, space->terms);
    for (int i = 0; i < space->terms && !space->arena.failed; i++) {
        rank[space->monomials->graded[i]] = i;
        space->products[i] =
            TMGO_ARENA_NEW(&space->arena, int, terms_through(space, order - tmgo_series_degree(space, i)));
    }
    if (space->arena.failed)
        return tmgo_fail_memory(error);
    fill_products(space, rank);
    return TMGO_OK;
}

void tmgo_series_space_clear(tmgo_series_space *space)
{
    tmgo_tm_space_free(space->monomials);
    tmgo_arena_clear(&space->arena);
}

double *tmgo_series_new(tmgo_series_space *space, int count)
{
    return TMGO_ARENA_NEW(&space->arena, double, (size_t)count *(size_t)space->terms);
}

int tmgo_series_find(const tmgo_series_space *space, const uint8_t *exponents)
{
    int term = 0, degree = 0;
    for (int variable = 0; variable < space->variables; variable++) {
        degree += exponents[variable];
        if (degree > space->order)
            return -1;
        for (int k = 0; k < exponents[variable]; k++)
            term = space->products[1 + variable][term];
    }
    return term;
}

void tmgo_series_add_product(const tmgo_series_space *space, double *sum, double factor, const double *a,
                             const double *b, int order)
{
    int first = 0, end = terms_through(space, order);
    while (end > 0 && b[end - 1] == 0)
        end--;
    while (first < end && b[first] == 0)
        first++;
    for (int degree = 0; degree <= order; degree++) {
        int limit = end < terms_through(space, order - degree) ? end : terms_through(space, order - degree);
        for (int i = space->degree_start[degree]; i < space->degree_start[degree + 1] && first < limit; i++) {
            double weight = factor * a[i];
            const int *row = space->products[i];
            for (int j = weight == 0 ? limit : first; j < limit; j++)
                sum[row[j]] += weight * b[j];
        }
    }
}

void tmgo_series_derivative(const tmgo_series_space *space, double *out, const double *a, int variable)
{
    memset(out, 0, (size_t)space->terms * sizeof *out);
    for (int i = 0; i < terms_through(space, space->order - 1); i++)
        out[i] = (tmgo_series_exponents(space, i)[variable] + 1) * a[space->products[1 + variable][i]];
}

void tmgo_series_bracket(const tmgo_series_space *space, double *out, const double *a, const double *b, int order,
                         double *work)
{
    memset(out, 0, (size_t)space->terms * sizeof *out);
    for (int variable = 0; variable < space->variables; variable++) {
        tmgo_series_derivative(space, work, a, variable);
        tmgo_series_derivative(space, work + space->terms, b, variable ^ 1);
        tmgo_series_add_product(space, out, variable % 2 ? -1 : 1, work, work + space->terms, order);
    }
}

typedef struct composition {
    const tmgo_series_space *space;
    const double *outer, *inner;
    int order;
} composition;

/* Horner's rule on the tree of monomials. What multiplies a monomial of degree d is needed to order - d only, so the
 * many deep products are tiny. Returns false if that is zero. */
static bool compose_below(const composition *c, double *out, int term, int degree, int first_variable)
{
    const tmgo_series_space *space = c->space;
    double *child = space->scratch + (size_t)degree * (size_t)space->terms;
    memset(out, 0, (size_t)terms_through(space, c->order - degree) * sizeof *out);
    bool any = c->outer[term] != 0;
    for (int variable = first_variable; variable < space->variables && degree < c->order; variable++) {
        if (!compose_below(c, child, space->products[1 + variable][term], degree + 1, variable))
            continue;
        const double *factor = c->inner + variable * space->terms;
        int left = c->order - degree;
        for (int i = 0; i < terms_through(space, left - 1); i++) {
            const int *row = space->products[i];
            double weight = child[i];
            int limit = weight == 0 ? 0 : terms_through(space, left - tmgo_series_degree(space, i));
            for (int j = 1; j < limit; j++)
                out[row[j]] += weight * factor[j];
        }
        any = true;
    }
    out[0] = c->outer[term];
    return any;
}

void tmgo_series_compose(const tmgo_series_space *space, double *out, const double *outer, int count,
                         const double *inner, int order)
{
    memset(out, 0, (size_t)count * (size_t)space->terms * sizeof *out);
    for (int k = 0; k < count; k++)
        compose_below(&(composition){space, outer + k * space->terms, inner, order}, out + k * space->terms, 0, 0, 0);
}

/* If map(out(x)) - x starts at some degree, taking those terms from `out` removes them. */
void tmgo_series_invert(const tmgo_series_space *space, double *out, const double *map, double *work)
{
    memset(out, 0, (size_t)space->variables * (size_t)space->terms * sizeof *out);
    for (int k = 0; k < space->variables; k++)
        out[k * space->terms + 1 + k] = 1;
    for (int degree = 2; degree <= space->order; degree++) {
        tmgo_series_compose(space, work, map, space->variables, out, degree);
        for (int k = 0; k < space->variables; k++)
            for (int i = space->degree_start[degree]; i < space->degree_start[degree + 1]; i++)
                out[k * space->terms + i] -= work[k * space->terms + i];
    }
}

void tmgo_series_set_linear(const tmgo_series_space *space, double *map, const double *matrix)
{
    int n = space->variables;
    memset(map, 0, (size_t)n * (size_t)space->terms * sizeof *map);
    for (int k = 0; k < n; k++)
        memcpy(map + k * space->terms + 1, matrix + k * n, (size_t)n * sizeof *map);
}

static double evaluate_below(const tmgo_series_space *space, const double *a, const double *point, int term, int degree,
                             int first_variable)
{
    double sum = a[term];
    for (int variable = first_variable; variable < space->variables && degree < space->order; variable++)
        sum += point[variable] *
               evaluate_below(space, a, point, space->products[1 + variable][term], degree + 1, variable);
    return sum;
}

double tmgo_series_evaluate(const tmgo_series_space *space, const double *a, const double *point)
{
    return evaluate_below(space, a, point, 0, 0, 0);
}

/* The polynomial of a Taylor model is the Taylor series about the centre. The box is tiny, so that no function meets
 * a singularity in it, and a power of two, so that scaling back is exact. */
static bool expand_graph(const tmgo_series_space *space, double *out, const tmgo_map *map, tmgo_arena *arena)
{
    int shift = 800 / space->order < 30 ? 800 / space->order : 30;
    vdense *models = vdense_new(arena, space->monomials, map->dimension);
    vdense_expander *expander =
        vdense_expander_new(arena, &map->model->graph, map->images, map->dimension, space->monomials);
    if (!models || !expander)
        return false;
    vdense_axis axis = vdense_axis_of((tmgo_interval){-ldexp(1, -shift), ldexp(1, -shift)});
    for (int k = 0; k < map->dimension; k++)
        vdense_set_variable(&models[k], k, &axis);
    vdense_expand(models, expander, models);
    for (int k = 0; k < map->dimension; k++)
        for (int i = 0; i < space->terms; i++)
            out[k * space->terms + i] =
                ldexp(models[k].coefficients[space->monomials->graded[i]], shift * tmgo_series_degree(space, i));
    return true;
}

tmgo_status tmgo_series_of_map(const tmgo_series_space *space, double *out, const tmgo_map *map, tmgo_error **error)
{
    if (!map->terms) {
        tmgo_arena arena = {0};
        bool expanded = expand_graph(space, out, map, &arena);
        tmgo_arena_clear(&arena);
        return expanded ? TMGO_OK : tmgo_fail_memory(error);
    }
    memset(out, 0, (size_t)map->dimension * (size_t)space->terms * sizeof *out);
    for (const tmgo_map_term *term = map->terms; term < map->terms + map->term_count; term++) {
        int i = tmgo_series_find(space, term->exponents);
        if (i >= 0)
            out[term->component * space->terms + i] +=
                tmgo_graph_constant(&map->model->graph, term->coefficient)->value.lo;
    }
    return TMGO_OK;
}

int tmgo_series_node(tmgo_graph *graph, const tmgo_series_space *space, const double *a, const int *arguments)
{
    tmgo_map_term *terms = calloc((size_t)space->terms, sizeof *terms);
    if (!terms)
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    size_t count = 0;
    for (int i = 0; i < space->terms; i++) {
        if (a[i] != 0) {
            memcpy(terms[count].exponents, tmgo_series_exponents(space, i), (size_t)space->variables);
            terms[count++].coefficient = tmgo_graph_number(graph, a[i]);
        }
    }
    int node = tmgo_nest_terms(graph, terms, count, arguments, space->variables);
    free(terms);
    return node;
}
