/* The bar magnet of examples/fields: the inner cells against the closed form, and width against order and cell size.
 * `bench/fields magnet` runs the first part alone. Fails if a true value lies outside an enclosure. */
#include "base/clock.h"
#include "base/random.h"
#include "beam/field/survey.h"
#include "parallel/threads.h"
#include "tests/beam/field_oracle.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifndef SOURCE_DIR
#define SOURCE_DIR "."
#endif
#define MAGNET_FILE SOURCE_DIR "/examples/fields/magnet.bch"

enum { POINTS = 1000, SURFACE_CELLS = 44, SOURCE_ORDER = 10 };

static const tmgo_field_grid WHOLE = {{{-0.4, 0.4}, {-0.4, 0.4}, {-0.4, 0.4}}, {4, 4, 4}};

typedef struct survey {
    tmgo_field_expander *expander;
    tmgo_cells cells;
} survey;

static void require(bool condition, const char *failure)
{
    if (!condition) {
        printf("FAILED: %s\n", failure);
        exit(1);
    }
}

static tmgo_sources *cut_surface(const tmgo_model *model, int cells, const tmgo_workers *workers)
{
    tmgo_sources *sources;
    tmgo_source_request request = {.formulas = model,
                                   .surface_cells = cells,
                                   .order = SOURCE_ORDER,
                                   .memory_limit = SIZE_MAX,
                                   .deadline = INFINITY};
    require(tmgo_sources_new(&sources, &request, workers, NULL) == TMGO_OK, "the surface was refused");
    return sources;
}

static survey begin(const tmgo_sources *sources, int order, double tolerance, const tmgo_workers *workers)
{
    survey made = {0};
    tmgo_field_settings settings = {.order = order,
                                    .abs_tol = tolerance,
                                    .deadline = INFINITY,
                                    .memory_limit = SIZE_MAX,
                                    .workers = workers,
                                    .team = &tmgo_team_of_one};
    require(tmgo_field_expander_new(&made.expander, sources, &settings, NULL) == TMGO_OK, "no memory");
    return made;
}

/* Returns the widest remainder. */
static double finish(survey *done)
{
    double widest = 0;
    for (size_t index = 0; index < done->cells.count; index++)
        if (done->cells.items[index].kind == TMGO_CELL_EXPANDED)
            widest = fmax(widest, tmgo_cell_width(&done->cells.items[index]));
    free(done->cells.items);
    tmgo_field_expander_free(done->expander);
    return widest;
}

/* Returns the largest distance of a true component from the middle of its enclosure. */
static double check_point(const tmgo_cell *cell, const tmgo_interval place[3])
{
    double worst = 0;
    mpfr_t point[3], value;
    mpfr_inits2(ORACLE_PRECISION, point[0], point[1], point[2], value, (mpfr_ptr)NULL);
    for (int axis = 0; axis < 3; axis++)
        mpfr_set_d(point[axis], place[axis].lo, MPFR_RNDN);
    for (int component = 0; component < 3; component++) {
        tmgo_interval bounds = tmgo_cell_value(cell, component, place);
        magnet_field(value, component, point);
        require(mpfr_number_p(value) && mpfr_cmp_d(value, bounds.lo) >= 0 && mpfr_cmp_d(value, bounds.hi) <= 0,
                "a true value is outside its enclosure");
        worst = fmax(worst, fabs(mpfr_get_d(value, MPFR_RNDN) - vi_mid(bounds)));
    }
    mpfr_clears(point[0], point[1], point[2], value, (mpfr_ptr)NULL);
    return worst;
}

static void scatter(tmgo_interval *places, double half_edge)
{
    tmgo_random random = {1};
    for (int k = 0; k < 3 * POINTS; k++)
        places[k] = vi_point(half_edge * (2 * tmgo_random_unit(&random) - 1));
}

static void check_cells(const tmgo_cells *cells)
{
    static tmgo_interval places[3 * POINTS];
    int checked = 0, kinds[TMGO_CELL_UNFINISHED + 1] = {0};
    double worst = 0;
    scatter(places, 0.2);
    for (const tmgo_cell *cell = cells->items; cell < cells->items + cells->count; cell++) {
        kinds[cell->kind]++;
        for (int k = 0; k < POINTS && cell->kind == TMGO_CELL_EXPANDED; k++) {
            if (tmgo_cell_holds(cell, places + 3 * k)) {
                worst = fmax(worst, check_point(cell, places + 3 * k));
                checked++;
            }
        }
    }
    printf("%d cells expanded, %d singular; %d random points of them enclosed, with errors up to %.1e\n",
           kinds[TMGO_CELL_EXPANDED], kinds[TMGO_CELL_SINGULAR], checked, worst);
    require(checked == POINTS, "a point of the inner cells is in no expansion");
}

static void check_points(const tmgo_sources *sources, const tmgo_workers *workers)
{
    static tmgo_interval places[3 * POINTS];
    scatter(places, 0.4);
    clock_t start = clock();
    survey points = begin(sources, 10, 1e-6, workers);
    points.cells = tmgo_survey_points(points.expander, &WHOLE, places, POINTS);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    int finite = 0, tight = 0;
    for (size_t k = 0; k < points.cells.count; k++) {
        const tmgo_cell *cell = &points.cells.items[k];
        check_point(cell, places + 3 * k);
        finite += isfinite(tmgo_cell_width(cell)) != 0;
        tight += tmgo_cell_width(cell) < 1e-6;
    }
    printf("%zu random points of the whole cube enclosed, %d finitely and %d to 1e-6, in %.2f s of CPU\n",
           points.cells.count, finite, tight, seconds);
    finish(&points);
}

static double width_of(const tmgo_sources *sources, int order, double edge, const tmgo_workers *workers)
{
    tmgo_interval side = {0.1 - edge / 2, 0.1 + edge / 2};
    survey cell = begin(sources, order, 0, workers);
    cell.cells = tmgo_survey_cells(cell.expander, &(tmgo_field_grid){{side, side, side}, {1, 1, 1}}, 0);
    return finish(&cell);
}

static void print_tables(const tmgo_model *model, const tmgo_sources *sources, const tmgo_workers *workers)
{
    printf("\nwidth for the cell about (0.1, 0.1, 0.1)\n| order | edge 0.2 | 0.1 | 0.05 | 0.025 |\n");
    for (int order = 2; order <= 14; order += 2) {
        printf("| %d |", order);
        for (int halvings = 0; halvings < 4; halvings++)
            printf(" %.1e |", width_of(sources, order, ldexp(0.2, -halvings), workers));
        printf("\n");
    }
    printf("\nthe same at order 14 and edge 0.1\n| surface cells | width |\n");
    for (int cells = 11; cells <= SURFACE_CELLS; cells *= 2) {
        tmgo_sources *coarser = cut_surface(model, cells, workers);
        printf("| %d | %.1e |\n", cells, width_of(coarser, 14, 0.1, workers));
        tmgo_sources_free(coarser);
    }
}

int main(int argc, char **argv)
{
    (void)argv;
    tmgo_model *model;
    require(tmgo_model_read_file(&model, MAGNET_FILE, NULL) == TMGO_OK, "cannot read " MAGNET_FILE);
    tmgo_workers workers = tmgo_threads(0);
    double start = tmgo_now();
    tmgo_sources *sources = cut_surface(model, SURFACE_CELLS, &workers);
    survey inner = begin(sources, 10, 1e-6, &workers);
    inner.cells = tmgo_survey_cells(inner.expander, &WHOLE, 2);
    printf("bar magnet, %d x %d cells on each face: %.2f s on %d threads, %.2f s of CPU\n", SURFACE_CELLS,
           SURFACE_CELLS, tmgo_now() - start, workers.count, (double)clock() / CLOCKS_PER_SEC);
    check_cells(&inner.cells);
    double widest = finish(&inner);
    printf("remainders up to %.2e wide\n", widest);
    require(widest < 1e-6, "a remainder is too wide");
    check_points(sources, &workers);
    if (argc == 1)
        print_tables(model, sources, &workers);
    tmgo_sources_free(sources);
    tmgo_model_free(model);
    return 0;
}
