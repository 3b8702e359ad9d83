#include "local/point_table.h"

#include "base/array.h"
#include "base/random.h"
#include "local/dense.h"

#include <stdlib.h>

static bool is_same_point(int size, const double *a, const double *b)
{
    for (int i = 0; i < size; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

/* The slot that holds the point, or the empty one where it belongs. */
static int *slot_of(const tmgo_point_table *table, const double *point)
{
    uint64_t hash = 0;
    for (int i = 0; i < table->size; i++) {
        uint64_t bits = 0;
        if (point[i] != 0)
            memcpy(&bits, &point[i], sizeof bits);
        hash = tmgo_mix_bits(hash + bits + 1);
    }
    for (;; hash++) {
        int *slot = &table->slots[hash & (table->slot_count - 1)];
        if (*slot == 0 || is_same_point(table->size, tmgo_point_table_point(table, *slot - 1), point))
            return slot;
    }
}

int tmgo_point_table_find(const tmgo_point_table *table, const double *point)
{
    return table->count == 0 ? -1 : *slot_of(table, point) - 1;
}

static bool double_slots(tmgo_point_table *table)
{
    size_t slot_count = table->slot_count ? 2 * table->slot_count : 64;
    int *slots = calloc(slot_count, sizeof *slots);
    if (!slots)
        return false;
    free(table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
    for (int index = 0; index < table->count; index++)
        *slot_of(table, tmgo_point_table_point(table, index)) = index + 1;
    return true;
}

int tmgo_point_table_add(tmgo_point_table *table, const double *point)
{
    size_t count = (size_t)table->count + 1;
    if (!TMGO_RESERVE(table->points, table->point_capacity, count * table->size) ||
        !TMGO_RESERVE(table->results, table->result_capacity, count * table->outputs) ||
        (2 * count > table->slot_count && !double_slots(table)))
        return -1;
    int index = table->count++;
    dense_copy(table->size, tmgo_point_table_point(table, index), point);
    dense_fill(table->outputs, tmgo_point_table_results(table, index), NAN);
    *slot_of(table, point) = index + 1;
    return index;
}

void tmgo_point_table_clear(tmgo_point_table *table)
{
    free(table->points);
    free(table->results);
    free(table->slots);
    *table = (tmgo_point_table){.size = table->size, .outputs = table->outputs};
}
