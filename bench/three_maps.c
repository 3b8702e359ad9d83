/* The normal-form deviation function: the sum over three planes of the squared change of radius through three
 * polynomial maps of order 10, from normal coordinates, once round a ring, and back.
 *
 *     three_maps [FREE [A [MAP]]]
 *
 * Maximises it to 1% with FREE variables in [A/2, 3A/2], or for 0 with 2 to 6 in turn, and the others at A. Fails
 * unless the bounds hold a plain evaluation at the best point. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/error.h"
#include "beam/normal_form.h"
#include "bench/ring.h"

enum { ORDER = 10, DIMENSION = 6 };

static int radius_of(tmgo_graph *graph, const int *plane)
{
    int square = tmgo_graph_add(graph, tmgo_graph_pown(graph, plane[0], 2), tmgo_graph_pown(graph, plane[1], 2));
    return tmgo_graph_function(graph, TMGO_FN_SQRT, square);
}

static void build(tmgo_model *model, const tmgo_series_space *space, const double *const *maps, int free_count,
                  double a)
{
    tmgo_graph *graph = &model->graph;
    int x[4][DIMENSION];
    for (int i = 0; i < DIMENSION; i++) {
        if (i < free_count)
            tmgo_model_add_variable(model, NULL, a / 2, 3 * a / 2);
        x[0][i] = i < free_count ? tmgo_graph_variable(graph, i) : tmgo_graph_number(graph, a);
    }
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < DIMENSION; i++)
            x[k + 1][i] = tmgo_series_node(graph, space, maps[k] + i * space->terms, x[k]);
    int sum = TMGO_NODE_ZERO;
    for (int i = 0; i < DIMENSION; i += 2) {
        int after = radius_of(graph, x[3] + i), change = tmgo_graph_sub(graph, after, radius_of(graph, x[0] + i));
        sum = tmgo_graph_add(graph, sum, tmgo_graph_pown(graph, change, 2));
    }
    model->objective = sum;
    model->maximize = true;
}

/* In plain doubles, without the model. */
static double value_at(const tmgo_series_space *space, const double *const *maps, const double *point, int free_count,
                       double a)
{
    double x[4][DIMENSION], sum = 0;
    for (int i = 0; i < DIMENSION; i++)
        x[0][i] = i < free_count && point ? point[i] : a;
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < DIMENSION; i++)
            x[k + 1][i] = tmgo_series_evaluate(space, maps[k] + i * space->terms, x[k]);
    for (int i = 0; i < DIMENSION; i += 2)
        sum += pow(hypot(x[3][i], x[3][i + 1]) - hypot(x[0][i], x[0][i + 1]), 2);
    return sum;
}

static bool run(const tmgo_series_space *space, const double *const *maps, int free_count, double a)
{
    tmgo_error *error = NULL;
    tmgo_result *result;
    tmgo_model *model = tmgo_model_new();
    tmgo_options *options = tmgo_options_new();
    require(model && options ? TMGO_OK : tmgo_fail_memory(&error), &error);
    require(tmgo_options_set_abs_tol(options, 0, &error), &error);
    require(tmgo_options_set_rel_tol(options, 0.01, &error), &error);
    require(tmgo_options_set_time_limit(options, 3600, &error), &error);
    build(model, space, maps, free_count, a);
    double started = tmgo_now();
    require(tmgo_solve(&result, model, options, &error), &error);
    double seconds = tmgo_now() - started, value = value_at(space, maps, tmgo_result_point(result), free_count, a);
    printf("%4d %10llu %9.2f %14.6e %14.6e %14.6e %10.1e  %s\n", free_count,
           (unsigned long long)tmgo_result_boxes(result), seconds, tmgo_result_lower(result), value,
           tmgo_result_upper(result), sqrt(tmgo_result_lower(result)) / a,
           tmgo_outcome_name(tmgo_result_outcome(result)));
    fflush(stdout);
    bool proved = tmgo_result_outcome(result) == TMGO_OPTIMAL && tmgo_result_lower(result) <= value &&
                  value <= tmgo_result_upper(result);
    tmgo_result_free(result);
    tmgo_options_free(options);
    tmgo_model_free(model);
    return proved;
}

int main(int argc, char **argv)
{
    tmgo_error *error = NULL;
    tmgo_map *map = read_ring(argc > 3 ? argv[3] : NULL);
    tmgo_normal_form *form;
    int only = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 0;
    double a = argc > 2 ? strtod(argv[2], NULL) : 0.04, started = tmgo_now();
    if (map->dimension != DIMENSION || !(a > 0) || only < 0 || only > DIMENSION)
        require(tmgo_fail(&error, TMGO_BAD_INPUT,
                          "expected a map in six dimensions, a positive size, and at most six variables"),
                &error);
    require(tmgo_normal_form_new(&form, map, ORDER, 1e-6, &error), &error);
    printf("normal form of order %d: %.2f s\n", ORDER, tmgo_now() - started);
    const double *maps[] = {tmgo_normal_form_normal_to_given(form), form->taylor,
                            tmgo_normal_form_given_to_normal(form)};
    require(maps[0] && maps[2] ? TMGO_OK : tmgo_fail_memory(&error), &error);

    bool proved = true;
    printf("%4s %10s %9s %14s %14s %14s %10s\n", "free", "boxes", "seconds", "lower", "at the point", "upper",
           "change/A");
    for (int free_count = only ? only : 2; free_count <= (only ? only : DIMENSION); free_count++)
        proved &= run(&form->space, maps, free_count, a);
    tmgo_normal_form_free(form);
    tmgo_map_free(map);
    return !proved;
}
