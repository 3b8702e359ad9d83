/* The insides of a map. */
#ifndef TMGO_BEAM_MAP_H
#define TMGO_BEAM_MAP_H

#include <tmgo/beam.h>

#include "model/model.h"
#include "model/text.h"

enum { TMGO_LISTING_VARIABLES = 16 };

typedef struct tmgo_map_term {
    uint8_t exponents[TMGO_LISTING_VARIABLES];
    int component;
    int coefficient; /* a constant node */
} tmgo_map_term;

struct tmgo_map {
    tmgo_model *model; /* holds the graph, and the file's `variables` if it has any */
    int dimension;     /* at least 1 */
    const char **names;
    const int *images;    /* one node for each coordinate, in which VARIABLE i is coordinate i before the turn */
    tmgo_map_term *terms; /* those of a listing, which `images` nests; NULL for Minibex */
    size_t term_count;
    int parameter_count; /* a listing's further variables, which are taken as zero */
};

bool tmgo_is_listing(const tmgo_text *text);
/* Fills a zeroed map, which must be freed either way. */
tmgo_status tmgo_listing_read(tmgo_map *map, const tmgo_text *text, const char *name, tmgo_error **error);

/* The polynomial with these terms at the given nodes, by Horner's rule in one after another. Reorders the terms. */
int tmgo_nest_terms(tmgo_graph *graph, tmgo_map_term *terms, size_t count, const int *arguments, int dimension);

#endif
