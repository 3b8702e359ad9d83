/* DIRECT: divides in three each cell that could hold the minimum for some Lipschitz constant. All the new points of a
 * round form one batch, which a library's one-point callback could not give. */
#include "local/sampler.h"

#include "base/array.h"
#include "local/dense.h"

#include <stdlib.h>

enum { DEEPEST = 24 }; /* divisions of a side */

/* The centre of cell k is point k, and its value is values[k]. Only the longest sides of a cell are divided, so its
 * sides differ by one division at most. */
typedef struct partition {
    tmgo_sampler *sampler;
    int count;
    double *centres, *values;
    unsigned char *depths; /* of each side of each cell */
    size_t centre_capacity, value_capacity, depth_capacity;
} partition;

static unsigned char *depths_of(const partition *cells, int cell)
{
    return cells->depths + (size_t)cell * cells->sampler->size;
}

static int depth_of(const partition *cells, int cell)
{
    int least = DEEPEST;
    for (int i = 0; i < cells->sampler->size; i++)
        if (depths_of(cells, cell)[i] < least)
            least = depths_of(cells, cell)[i];
    return least;
}

static double side_at(int depth)
{
    double side = 1;
    while (depth-- > 0)
        side /= 3;
    return side;
}

static bool reserve(partition *cells, int more)
{
    size_t count = (size_t)cells->count + more;
    size_t numbers = count * cells->sampler->size;
    bool reserved = TMGO_RESERVE(cells->centres, cells->centre_capacity, numbers) &&
                    TMGO_RESERVE(cells->values, cells->value_capacity, count) &&
                    TMGO_RESERVE(cells->depths, cells->depth_capacity, numbers);
    cells->sampler->out_of_memory |= !reserved;
    return reserved;
}

/* The best cell of each depth, or -1, and its value. A failed cell counts as the worst that succeeded. */
static void find_leaders(const partition *cells, int *leaders, double *values)
{
    double worst = -INFINITY;
    for (int depth = 0; depth <= DEEPEST; depth++)
        leaders[depth] = -1;
    for (int cell = 0; cell < cells->count; cell++) {
        int *leader = &leaders[depth_of(cells, cell)];
        if (*leader < 0 || cells->values[cell] < cells->values[*leader])
            *leader = cell;
        if (isfinite(cells->values[cell]))
            worst = larger(cells->values[cell], worst);
    }
    for (int depth = 0; depth <= DEEPEST; depth++)
        values[depth] = leaders[depth] < 0 || !isfinite(worst) ? 0 : smaller(cells->values[leaders[depth]], worst);
}

/* The cells on the lower right hull of value against size, from the best to the largest. */
static int choose_cells(const partition *cells, int *chosen)
{
    int leaders[DEEPEST + 1];
    double values[DEEPEST + 1];
    find_leaders(cells, leaders, values);
    int at = -1;
    for (int depth = 0; depth < DEEPEST; depth++)
        if (leaders[depth] >= 0 && (at < 0 || values[depth] < values[at]))
            at = depth;
    int count = 0;
    while (at >= 0) {
        chosen[count++] = leaders[at];
        int next = -1;
        double least_slope = INFINITY;
        for (int depth = 0; depth < at; depth++) {
            double slope = (values[depth] - values[at]) / (side_at(depth) - side_at(at));
            if (leaders[depth] >= 0 && (next < 0 || slope < least_slope)) {
                least_slope = slope;
                next = depth;
            }
        }
        at = next;
    }
    return count;
}

/* Adds two cells for each longest side. They are sized by `divide`, once their values are known. */
static void add_neighbours(partition *cells, int cell)
{
    int n = cells->sampler->size;
    int depth = depth_of(cells, cell);
    for (int i = 0; i < n; i++) {
        for (int sign = -1; sign <= 1 && depths_of(cells, cell)[i] == depth; sign += 2) {
            double *centre = cells->centres + (size_t)cells->count++ * n;
            dense_copy(n, centre, cells->centres + (size_t)cell * n);
            centre[i] += sign * side_at(depth + 1);
        }
    }
}

/* The side with the best neighbour is divided first, which gives that neighbour the largest cell. */
static void divide(partition *cells, int cell, int first, int end)
{
    int n = cells->sampler->size;
    int depth = depth_of(cells, cell);
    unsigned char *depths = depths_of(cells, cell);
    for (int round = first; round < end; round += 2) {
        int best_pair = -1;
        int best_side = 0;
        double best = INFINITY;
        for (int pair = first, side = 0; pair < end; pair += 2, side++) {
            while (cells->centres[(size_t)pair * n + side] == cells->centres[(size_t)cell * n + side])
                side++;
            double value = smaller(cells->values[pair], cells->values[pair + 1]);
            if (depths[side] == depth && (best_pair < 0 || value < best)) {
                best = value;
                best_pair = pair;
                best_side = side;
            }
        }
        depths[best_side]++;
        memcpy(depths_of(cells, best_pair), depths, (size_t)n);
        memcpy(depths_of(cells, best_pair + 1), depths, (size_t)n);
    }
}

static bool run_round(partition *cells, int budget)
{
    int n = cells->sampler->size;
    int chosen[DEEPEST];
    int firsts[DEEPEST + 1] = {cells->count};
    int count = choose_cells(cells, chosen);
    if (count == 0 || !reserve(cells, 2 * n * count))
        return false;
    int taken = 0;
    do {
        add_neighbours(cells, chosen[taken]);
        firsts[++taken] = cells->count;
    } while (taken < count && cells->count < budget);
    if (!tmgo_sampler_evaluate(cells->sampler, cells->values + firsts[0], cells->centres + (size_t)firsts[0] * n,
                               cells->count - firsts[0]))
        return false;
    for (int k = 0; k < taken; k++)
        divide(cells, chosen[k], firsts[k], firsts[k + 1]);
    return true;
}

void tmgo_direct_search(tmgo_sampler *sampler, int budget)
{
    partition cells = {.sampler = sampler};
    if ((budget > 0 || !isfinite(sampler->best_value)) && reserve(&cells, 1)) {
        cells.count = 1;
        dense_fill(sampler->size, cells.centres, 0.5);
        memset(cells.depths, 0, (size_t)sampler->size);
        bool going = tmgo_sampler_evaluate(sampler, cells.values, cells.centres, 1);
        while (going) {
            int limit = isfinite(sampler->best_value) ? budget : sampler->budget + 1;
            going = cells.count < limit && run_round(&cells, limit);
        }
    }
    free(cells.centres);
    free(cells.values);
    free(cells.depths);
}
