/* Maps for the tests, from text, and their orbits in plain doubles. */
#ifndef TMGO_TESTS_BEAM_MAPS_H
#define TMGO_TESTS_BEAM_MAPS_H

#include <stdlib.h>
#include <string.h>

#include "beam/normal_form.h"
#include "model/estimate.h"
#include "tests/support/test.h"

/* A skew kick couples the planes already in the linear part. */
#define COUPLED_MAP                                                                                                    \
    "constants a = 2*pi*0.23; b = 2*pi*0.62;\n"                                                                        \
    "function map(x, px, y, py) kx = px + 0.1*y + x^2 - y^2; ky = py + 0.1*x - 2*x*y;\n"                               \
    "return (cos(a)*x + 2*sin(a)*kx; cos(a)*kx - sin(a)*x/2; cos(b)*y + sin(b)*ky; cos(b)*ky - sin(b)*y); end"
#define DAMPED_MAP "function map(q, p) k = p + q^2; return (0.99*(0.6*q + 0.8*k); 0.99*(0.6*k - 0.8*q)); end"
#define HYPERBOLIC_MAP "function map(q, p) k = p + q + q^2 - q^3; return (q + k; k); end"

static inline tmgo_map *map_from_text(const char *text)
{
    tmgo_map *map;
    tmgo_error *error = NULL;
    if (tmgo_map_read_buffer(&map, text, strlen(text), "map", &error) != TMGO_OK)
        fail_msg("%s", tmgo_error_message(error));
    return map;
}

static inline tmgo_map *map_from_file(test_path path)
{
    tmgo_map *map;
    assert_int_equal(tmgo_map_read_file(&map, path.text, NULL), TMGO_OK);
    return map;
}

static inline tmgo_normal_form *form_of(const tmgo_map *map, int order)
{
    tmgo_normal_form *form;
    tmgo_error *error = NULL;
    if (tmgo_normal_form_new(&form, map, order, 1e-6, &error) != TMGO_OK)
        fail_msg("%s", tmgo_error_message(error));
    return form;
}

static inline void turn_once(double *x, const tmgo_map *map)
{
    tmgo_walk walk = {0};
    assert_true(tmgo_walk_from(&walk, &map->model->graph, map->images, map->dimension));
    double *values = test_malloc((size_t)walk.count * sizeof *values);
    tmgo_estimate_walk(values, 0, &map->model->graph, &walk, x);
    for (int i = 0; i < map->dimension; i++)
        x[i] = values[walk.place[map->images[i]]];
    test_free(values);
    tmgo_walk_clear(&walk);
}

/* Frees the error. */
static inline void assert_error_says(tmgo_error *error, const char *part)
{
    if (!error || !strstr(tmgo_error_message(error), part))
        fail_msg("'%s' lacks '%s'", error ? tmgo_error_message(error) : "no error", part);
    tmgo_error_free(error);
}

#endif
