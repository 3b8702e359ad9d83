/* What a map must be to have a normal form, and how far it is from symplectic. */
#include "base/error.h"
#include "beam/normal_form.h"
#include "interval/decimal.h"
#include "local/dense.h"
#include "model/precise.h"

/* A listing's closed orbit is zero only up to rounding. No proof needs it to be exactly so. */
static const double largest_offset = 1e-12;

static tmgo_status check_origin(tmgo_normal_form *form, const tmgo_map *map, tmgo_error **error)
{
    const tmgo_interval origin[TMGO_MAX_DIMENSION] = {{0, 0}};
    for (int k = 0; k < map->dimension; k++) {
        tmgo_interval image;
        tmgo_regularity regularity;
        if (!tmgo_precise_range(&image, &regularity, &map->model->graph, map->images[k], origin, 128))
            return tmgo_fail_memory(error);
        if (regularity != TMGO_SMOOTH)
            return tmgo_fail(error, TMGO_BAD_INPUT, "the map's component %s is not %s at the origin", map->names[k],
                             regularity == TMGO_DEFINED ? "smooth" : "defined");
        double farthest = image.hi > -image.lo ? image.hi : image.lo;
        if (fabs(farthest) > largest_offset)
            return tmgo_fail(error, TMGO_BAD_INPUT,
                             "the origin is not a fixed point: one turn takes %s to %s; expand the map about its "
                             "closed orbit",
                             map->names[k], tmgo_decimal_nearest(farthest, 6).text);
        form->fixed_point_error = larger(fabs(farthest), form->fixed_point_error);
    }
    return TMGO_OK;
}

static void measure_symplectic_errors(tmgo_normal_form *form, double *work)
{
    const tmgo_series_space *space = &form->space;
    int terms = space->terms;
    for (int i = 0; i < space->variables; i++) {
        for (int j = i + 1; j < space->variables; j++) {
            tmgo_series_bracket(space, work, form->taylor + i * terms, form->taylor + j * terms, space->order - 1,
                                work + terms);
            work[0] -= i % 2 == 0 && j == i + 1;
            for (int term = 0; term < space->degree_start[space->order]; term++) {
                double *largest = &form->symplectic_errors[tmgo_series_degree(space, term)];
                *largest = larger(fabs(work[term]), *largest);
            }
        }
    }
    /* A bracket's terms of degree d are products of the map's up to degree d + 1. */
    form->symplectic = true;
    double size = 1;
    for (int degree = 0; degree < space->order; degree++) {
        for (int k = 0; k < space->variables; k++)
            size = larger(dense_largest(space->degree_start[degree + 2], form->taylor + k * terms), size);
        form->symplectic &= form->symplectic_errors[degree] <= 1e-6 * (degree + 1) * size * size;
    }
}

tmgo_status tmgo_normal_form_start(tmgo_normal_form *form, const tmgo_map *map, int order, tmgo_error **error)
{
    if (map->dimension % 2)
        return tmgo_fail(error, TMGO_BAD_INPUT,
                         "the map has an odd dimension, %d; its coordinates must be pairs of position and momentum",
                         map->dimension);
    if (map->dimension > TMGO_MAX_DIMENSION)
        return tmgo_fail(error, TMGO_UNSUPPORTED, "the map has dimension %d; normal forms are for 2, 4 and 6",
                         map->dimension);
    form->plane_count = map->dimension / 2;
    tmgo_status status = check_origin(form, map, error);
    if (status == TMGO_OK)
        status = tmgo_series_space_init(&form->space, map->dimension, order, error);
    if (status != TMGO_OK)
        return status;
    form->taylor = tmgo_series_new(&form->space, map->dimension);
    form->symplectic_errors = TMGO_ARENA_NEW(&form->space.arena, double, order);
    double *work = tmgo_series_new(&form->space, 3);
    if (form->space.arena.failed)
        return tmgo_fail_memory(error);
    status = tmgo_series_of_map(&form->space, form->taylor, map, error);
    if (status != TMGO_OK)
        return status;
    if (!dense_is_finite(map->dimension * form->space.terms, form->taylor))
        return tmgo_fail(error, TMGO_TOO_LARGE, "the map's Taylor coefficients overflow");
    for (int k = 0; k < map->dimension; k++)
        form->taylor[k * form->space.terms] = 0;
    measure_symplectic_errors(form, work);
    return TMGO_OK;
}
