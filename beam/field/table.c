#include "beam/field/table.h"

#include "base/error.h"
#include "beam/field/csv.h"
#include "interval/arithmetic.h"
#include "interval/decimal.h"

#include <stdlib.h>
#include <string.h>

typedef struct builder {
    tmgo_field_table *table;
    const tmgo_text *text;
    const char *name;
    tmgo_error **error;
    tmgo_csv csv; /* sorted by x, y and z, and then by line */
    tmgo_interval box[3];
    double *coordinates[3]; /* the doubles nearest to the knots */
} builder;

#define POINT_FORMAT "(%s, %s, %s)"
#define POINT_TEXT(point)                                                                                              \
    tmgo_decimal_round_trip((point)[0]).text, tmgo_decimal_round_trip((point)[1]).text,                                \
        tmgo_decimal_round_trip((point)[2]).text

static int compare_numbers(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static int compare_points(const double *a, const double *b)
{
    int order = 0;
    for (int axis = 0; axis < 3 && order == 0; axis++)
        order = compare_numbers(&a[axis], &b[axis]);
    return order;
}

static int compare_rows(const void *a, const void *b)
{
    const tmgo_csv_row *first = a, *second = b;
    int order = compare_points(first->point, second->point);
    return order ? order : (first->line > second->line) - (first->line < second->line);
}

static tmgo_status at_row(const builder *self, const tmgo_csv_row *row, tmgo_status status)
{
    if (row)
        tmgo_text_locate(self->error, self->name, self->text, row->offset);
    else
        tmgo_error_locate(self->error, self->name, 0, 0, NULL, 0);
    return status;
}

static int faces_holding(const builder *self, const double *point)
{
    int faces = 0;
    for (int axis = 0; axis < 3; axis++)
        faces += point[axis] == self->box[axis].lo || point[axis] == self->box[axis].hi;
    return faces;
}

/* Even in the smallest grid four rows share each coordinate, so one that stands alone is a slip. */
static tmgo_status find_knots(builder *self, int axis)
{
    const tmgo_csv *csv = &self->csv;
    double *values = self->coordinates[axis] = TMGO_ARENA_NEW(&self->table->arena, double, csv->count);
    if (!values)
        return tmgo_fail_memory(self->error);
    for (size_t row = 0; row < csv->count; row++)
        values[row] = csv->rows[row].point[axis];
    qsort(values, csv->count, sizeof *values, compare_numbers);
    int count = 0;
    for (size_t first = 0, end = 0; first < csv->count; first = end) {
        while (end < csv->count && values[end] == values[first])
            end++;
        if (end - first == 1) {
            const tmgo_csv_row *row = csv->rows;
            while (row->point[axis] != values[first])
                row++;
            return at_row(self, row,
                          tmgo_fail(self->error, TMGO_BAD_INPUT, "%c = %s is off the grid: no other row has it",
                                    'x' + axis, tmgo_decimal_round_trip(values[first]).text));
        }
        values[count++] = values[first];
    }
    if (count < 2)
        return at_row(self, NULL,
                      tmgo_fail(self->error, TMGO_BAD_INPUT,
                                "every row has the same %c, but the points must cover the six faces of a box",
                                'x' + axis));
    self->table->knot_count[axis] = count;
    self->table->knots[axis] = TMGO_ARENA_NEW(&self->table->arena, tmgo_interval, count);
    for (int knot = 0; self->table->knots[axis] && knot < count; knot++)
        self->table->knots[axis][knot] = vi_empty();
    return self->table->knots[axis] ? TMGO_OK : tmgo_fail_memory(self->error);
}

static void drop_inner_rows(builder *self)
{
    tmgo_csv *csv = &self->csv;
    for (int axis = 0; axis < 3; axis++) {
        self->box[axis] = vi_empty();
        for (size_t row = 0; row < csv->count; row++)
            self->box[axis] = vi_hull(self->box[axis], vi_point(csv->rows[row].point[axis]));
    }
    size_t kept = 0;
    for (size_t row = 0; row < csv->count; row++)
        if (faces_holding(self, csv->rows[row].point) > 0)
            csv->rows[kept++] = csv->rows[row];
    self->table->inner_rows = csv->count - kept;
    csv->count = kept;
}

/* A table may list the faces one by one, and so each point of an edge once for each of its faces. */
static bool lists_each_face(const builder *self)
{
    size_t on_edges = 0, repeats = 0;
    for (size_t index = 0; index < self->csv.count; index++) {
        const tmgo_csv_row *row = &self->csv.rows[index];
        if (faces_holding(self, row->point) > 1) {
            on_edges++;
            repeats += index > 0 && compare_points(row[-1].point, row->point) == 0;
        }
    }
    return 5 * repeats > 2 * on_edges;
}

/* Takes the rows of one grid point, which are the next ones if there are any. */
static tmgo_status take_point(builder *self, size_t *next, const double *point, bool by_faces)
{
    const tmgo_csv_row *first = &self->csv.rows[*next];
    int copies = 0, allowed = by_faces ? faces_holding(self, point) : 1;
    for (; *next < self->csv.count && compare_points(first[copies].point, point) == 0; ++*next, copies++) {
        bool same = true;
        for (int column = 3; column < 6; column++)
            same &= first[copies].values[column].lo == first->values[column].lo &&
                    first[copies].values[column].hi == first->values[column].hi;
        if (copies >= allowed || !same)
            return at_row(self, &first[copies],
                          tmgo_fail(self->error, TMGO_BAD_INPUT,
                                    "the grid point " POINT_FORMAT " is repeated%s; it is also on line %ld",
                                    POINT_TEXT(point), same ? "" : " with another field", first->line));
    }
    if (copies == 0)
        return at_row(self, NULL,
                      tmgo_fail(self->error, TMGO_BAD_INPUT,
                                "the grid point " POINT_FORMAT " is missing from the surface of the %d x %d x %d grid",
                                POINT_TEXT(point), self->table->knot_count[0], self->table->knot_count[1],
                                self->table->knot_count[2]));
    self->table->points++;
    return TMGO_OK;
}

/* Walks the surface's grid points in the order of the rows, so a sparse table fails before it costs much. */
static tmgo_status check_grid(builder *self)
{
    const int *counts = self->table->knot_count;
    bool by_faces = lists_each_face(self);
    size_t next = 0;
    tmgo_status status = TMGO_OK;
    for (int i = 0; i < counts[0] && status == TMGO_OK; i++) {
        for (int j = 0; j < counts[1] && status == TMGO_OK; j++) {
            bool on_wall = i == 0 || i == counts[0] - 1 || j == 0 || j == counts[1] - 1;
            for (int k = 0; k < counts[2] && status == TMGO_OK; k += on_wall ? 1 : counts[2] - 1) {
                double point[] = {self->coordinates[0][i], self->coordinates[1][j], self->coordinates[2][k]};
                status = take_point(self, &next, point, by_faces);
            }
        }
    }
    return status;
}

static void store_row(builder *self, const tmgo_csv_row *row)
{
    tmgo_field_table *table = self->table;
    size_t at[3];
    for (int axis = 0; axis < 3; axis++) {
        const double *knot = bsearch(&row->point[axis], self->coordinates[axis], (size_t)table->knot_count[axis],
                                     sizeof(double), compare_numbers);
        at[axis] = (size_t)(knot - self->coordinates[axis]);
        table->knots[axis][at[axis]] = vi_hull(table->knots[axis][at[axis]], row->values[axis]);
    }
    for (int face = 0; face < 6; face++) {
        int normal = face / 2, first = (normal + 1) % 3, second = (normal + 2) % 3;
        if (at[normal] == (face % 2 ? (size_t)table->knot_count[normal] - 1 : 0))
            memcpy(table->faces[face] + 3 * (at[first] * (size_t)table->knot_count[second] + at[second]),
                   row->values + 3, 3 * sizeof(tmgo_interval));
    }
}

static tmgo_status build(builder *self)
{
    tmgo_field_table *table = self->table;
    drop_inner_rows(self);
    qsort(self->csv.rows, self->csv.count, sizeof *self->csv.rows, compare_rows);
    tmgo_status status = TMGO_OK;
    for (int axis = 0; axis < 3 && status == TMGO_OK; axis++)
        status = find_knots(self, axis);
    if (status == TMGO_OK)
        status = check_grid(self);
    if (status != TMGO_OK)
        return status;
    for (int face = 0; face < 6; face++) {
        size_t points = (size_t)table->knot_count[(face / 2 + 1) % 3] * (size_t)table->knot_count[(face / 2 + 2) % 3];
        table->faces[face] = TMGO_ARENA_NEW(&table->arena, tmgo_interval, 3 * points);
    }
    if (table->arena.failed)
        return tmgo_fail_memory(self->error);
    for (size_t row = 0; row < self->csv.count; row++)
        store_row(self, &self->csv.rows[row]);
    return TMGO_OK;
}

tmgo_status tmgo_field_table_read(tmgo_field_table *table, const tmgo_text *text, const char *name, tmgo_error **error)
{
    builder self = {.table = table, .text = text, .name = name, .error = error};
    tmgo_status status = tmgo_csv_read(&self.csv, text, name, 6, error);
    if (status == TMGO_OK)
        status = build(&self);
    free(self.csv.rows);
    return status;
}

void tmgo_field_table_clear(tmgo_field_table *table)
{
    tmgo_arena_clear(&table->arena);
}
