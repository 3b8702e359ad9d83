/* Evaluated points and their results, found again by their exact coordinates. */
#ifndef TMGO_LOCAL_POINT_TABLE_H
#define TMGO_LOCAL_POINT_TABLE_H

#include <stddef.h>

/* Ready for use when `size` and `outputs` are set and the rest is zero. */
typedef struct tmgo_point_table {
    int size, outputs;
    int count;
    double *points, *results; /* one after another, in the order of adding; adding may move them */
    int *slots;               /* an index plus 1, or 0 */
    size_t point_capacity, result_capacity, slot_count;
} tmgo_point_table;

int tmgo_point_table_find(const tmgo_point_table *table, const double *point); /* its index, or -1 */
/* Adds a point that is not there, with NaN results. Returns its index, or -1 without memory. */
int tmgo_point_table_add(tmgo_point_table *table, const double *point);
void tmgo_point_table_clear(tmgo_point_table *table); /* leaves it ready for use */

static inline double *tmgo_point_table_point(const tmgo_point_table *table, int index)
{
    return table->points + (size_t)index * table->size;
}

static inline double *tmgo_point_table_results(const tmgo_point_table *table, int index)
{
    return table->results + (size_t)index * table->outputs;
}

#endif
