#include "beam/map.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/fp_mode.h"
#include "interval/mpfr_scope.h"

static tmgo_status read_minibex(tmgo_map *map, const tmgo_text *raw, const char *name, tmgo_error **error)
{
    tmgo_status status = tmgo_model_read_buffer(&map->model, raw->bytes, raw->length, name, error);
    if (status != TMGO_OK)
        return status;
    const tmgo_named_function *function = tmgo_model_find_function(map->model, "map");
    if (!function)
        return tmgo_fail(error, TMGO_BAD_INPUT, "%s has no function named 'map'", name);
    if (function->columns != 1)
        return tmgo_fail(error, TMGO_BAD_INPUT,
                         "the function 'map' in %s must return a column vector: separate its entries with ';'", name);
    if (function->rows != function->argument_count)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the function 'map' in %s takes %d coordinates but returns %d", name,
                         function->argument_count, function->rows);
    map->dimension = function->rows;
    map->names = function->argument_names;
    map->images = function->results;
    return TMGO_OK;
}

static tmgo_status read_raw(tmgo_map **map, const tmgo_text *raw, const char *name, tmgo_error **error)
{
    *map = calloc(1, sizeof **map);
    if (!*map)
        return tmgo_fail_memory(error);
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_mpfr_scope scope = tmgo_mpfr_enter();
    tmgo_text text = {0};
    tmgo_status status = tmgo_text_decode(&text, raw->bytes, raw->length, name, error);
    if (status == TMGO_OK)
        status =
            tmgo_is_listing(&text) ? tmgo_listing_read(*map, &text, name, error) : read_minibex(*map, raw, name, error);
    tmgo_text_clear(&text);
    tmgo_mpfr_leave(scope);
    tmgo_fp_leave(mode);
    if (status != TMGO_OK) {
        tmgo_map_free(*map);
        *map = NULL;
    }
    return status;
}

tmgo_status tmgo_map_read_buffer(tmgo_map **map, const void *bytes, size_t size, const char *name, tmgo_error **error)
{
    return read_raw(map, &(tmgo_text){(char *)bytes, size}, name ? name : "<buffer>", error);
}

tmgo_status tmgo_map_read_file(tmgo_map **map, const char *path, tmgo_error **error)
{
    *map = NULL;
    tmgo_text raw = {0};
    tmgo_status status = tmgo_text_load(&raw, path, error);
    if (status == TMGO_OK)
        status = read_raw(map, &raw, path, error);
    tmgo_text_clear(&raw);
    return status;
}

void tmgo_map_free(tmgo_map *map)
{
    if (!map)
        return;
    tmgo_model_free(map->model);
    free(map->terms);
    free(map);
}

int tmgo_map_dimension(const tmgo_map *map)
{
    return map->dimension;
}

static int higher_powers_first(const void *a, const void *b)
{
    const tmgo_map_term *left = a, *right = b;
    return memcmp(right->exponents, left->exponents, sizeof left->exponents);
}

/* The terms agree in the variables before `variable`. */
static int nest(tmgo_graph *graph, const tmgo_map_term *terms, size_t count, const int *arguments, int dimension,
                int variable)
{
    int sum = TMGO_NODE_ZERO;
    for (size_t first = 0, end = 0; first < count; first = end) {
        if (variable == dimension) {
            sum = tmgo_graph_add(graph, sum, terms[end++].coefficient);
            continue;
        }
        int exponent = terms[first].exponents[variable];
        while (end < count && terms[end].exponents[variable] == exponent)
            end++;
        sum = tmgo_graph_add(graph, sum, nest(graph, terms + first, end - first, arguments, dimension, variable + 1));
        int gap = exponent - (end < count ? terms[end].exponents[variable] : 0);
        if (gap > 0)
            sum = tmgo_graph_mul(graph, sum, tmgo_graph_pown(graph, arguments[variable], gap));
    }
    return sum;
}

int tmgo_nest_terms(tmgo_graph *graph, tmgo_map_term *terms, size_t count, const int *arguments, int dimension)
{
    if (count > 1)
        qsort(terms, count, sizeof *terms, higher_powers_first);
    return nest(graph, terms, count, arguments, dimension, 0);
}
