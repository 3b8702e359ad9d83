/* The readers of maps: a refusal has a cause, and a map is one that the normal form can take or refuse. */
#include "beam/normal_form.h"
#include "model/walk.h"
#include "tests/fuzz/targets.h"

static void check_images(const tmgo_map *map)
{
    const tmgo_graph *graph = &map->model->graph;
    fuzz_require(map->dimension >= 1 && map->parameter_count >= 0, "a map has coordinates");
    for (int i = 0; i < map->dimension; i++)
        fuzz_require(*map->names[i] && map->images[i] >= 0 && map->images[i] < graph->count,
                     "a coordinate has a name and an image");
    tmgo_walk walk = {0};
    if (tmgo_walk_from(&walk, graph, map->images, map->dimension)) {
        for (int i = 0; i < walk.count; i++) {
            tmgo_node node = graph->nodes[walk.nodes[i]];
            fuzz_require(node.op != TMGO_OP_VARIABLE || node.n < map->dimension, "a variable is a coordinate");
        }
    }
    tmgo_walk_clear(&walk);
}

static void check_outcome(tmgo_status status, const void *result, tmgo_error **error)
{
    fuzz_require((status == TMGO_OK) == (result != NULL) && (status == TMGO_OK) == (*error == NULL),
                 "there is a result or an error");
    fuzz_require(!*error || *tmgo_error_message(*error), "an error has a cause");
    tmgo_error_free(*error);
    *error = NULL;
}

static void check_normal_form(const tmgo_map *map)
{
    tmgo_normal_form *form;
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_normal_form_new(&form, map, 3, 1e-6, &error);
    check_outcome(status, form, &error);
    if (form) {
        tmgo_stability *stability;
        status = tmgo_stability_new(&stability, map, form, (double[]){1e-3, 1e-2}, 2, &error);
        check_outcome(status, stability, &error);
        tmgo_stability_free(stability);
    }
    tmgo_normal_form_free(form);
}

bool fuzz_map(const uint8_t *bytes, size_t size)
{
    enum { MOST_NODES = 500 };
    tmgo_map *map;
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_map_read_buffer(&map, bytes, size, "input", &error);
    check_outcome(status, map, &error);
    if (map)
        check_images(map);
    if (map && map->model->graph.count <= MOST_NODES)
        check_normal_form(map);
    tmgo_map_free(map);
    return status == TMGO_OK;
}
