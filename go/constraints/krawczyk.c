#include "go/constraints/krawczyk.h"

#include "local/dense.h"

enum { INFLATIONS = 5 };

/* A row that elimination shrinks to this share depends on the others. */
static const double LEAST_PIVOT = 1e-11;

void tmgo_krawczyk_init(tmgo_krawczyk *test, tmgo_arena *arena, const tmgo_tape *tape, vtape_scratch *scratch,
                        double *cost)
{
    int n = tape->variable_count, most = tape->output_count - 1;
    *test = (tmgo_krawczyk){.tape = tape, .scratch = scratch, .cost = cost};
    test->slots = TMGO_ARENA_NEW(arena, int, most);
    test->rows = TMGO_ARENA_NEW(arena, double, (size_t)most *n);
    test->unknowns = TMGO_ARENA_NEW(arena, int, n);
    test->elimination = TMGO_ARENA_NEW(arena, double, (size_t)most *n);
    test->centre = TMGO_ARENA_NEW(arena, tmgo_interval, n);
    test->shift = TMGO_ARENA_NEW(arena, tmgo_interval, n);
    test->slopes = TMGO_ARENA_NEW(arena, tmgo_interval, (size_t)most * n);
    test->reach = TMGO_ARENA_NEW(arena, tmgo_interval, n);
}

static void swap_doubles(int count, double *a, double *b)
{
    for (int i = 0; i < count; i++) {
        double kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

static double largest_entry(int *column, int n, const double *row, const double *freedom)
{
    double largest = 0;
    for (int j = 0; j < n; j++)
        if (fabs(row[j]) * freedom[j] > largest) {
            largest = fabs(row[j]) * freedom[j];
            *column = j;
        }
    return largest;
}

/* Gauss-Jordan elimination, a row at a time. Returns the rank; row k of `elimination` then holds the weights of the
 * first equations in the combination that isolates unknown k. */
static int eliminate(tmgo_krawczyk *test, const double *freedom)
{
    int n = test->tape->variable_count, rank = 0;
    for (int i = 0; i < test->count && rank < n; i++) {
        double *row = test->rows + rank * n, *weights = test->elimination + rank * n;
        int column = 0, slot = test->slots[i];
        test->slots[i] = test->slots[rank];
        test->slots[rank] = slot;
        swap_doubles(n, row, test->rows + i * n);
        double size = largest_entry(&column, n, row, freedom);
        dense_fill(n, weights, 0);
        weights[rank] = 1;
        for (int k = 0; k < rank; k++) {
            double factor = -row[test->unknowns[k]];
            dense_add(n, row, factor, test->rows + k * n);
            dense_add(rank, weights, factor, test->elimination + k * n);
            row[test->unknowns[k]] = 0;
        }
        if (!(largest_entry(&column, n, row, freedom) > LEAST_PIVOT * size))
            continue;
        dense_scale(rank + 1, weights, 1 / row[column]);
        dense_scale(n, row, 1 / row[column]);
        for (int k = 0; k < rank; k++) {
            double factor = -test->rows[k * n + column];
            dense_add(n, test->rows + k * n, factor, row);
            dense_add(rank + 1, test->elimination + k * n, factor, weights);
            test->rows[k * n + column] = 0;
        }
        test->unknowns[rank++] = column;
    }
    *test->cost += 3.0 * test->count * rank * n;
    for (int k = 0; k < rank; k++)
        if (!dense_is_finite(rank, test->elimination + k * n))
            return -1;
    return rank;
}

static bool is_defined_on(tmgo_krawczyk *test, const tmgo_interval *box)
{
    for (int j = 0; j < test->tape->variable_count; j++)
        test->scratch->values[j] = box[j];
    *test->cost += 2 * test->tape->cost;
    return vtape_forward(test->tape, test->scratch, true).defined;
}

/* -C h(c), after a forward pass at the centre c. */
static void find_shift(tmgo_krawczyk *test, int rank)
{
    int n = test->tape->variable_count;
    for (int k = 0; k < rank; k++) {
        tmgo_interval sum = vi_point(0);
        for (int i = 0; i < rank; i++)
            sum = vi_sub(sum, vi_scale(test->scratch->values[test->slots[i]], test->elimination[k * n + i]));
        test->shift[k] = test->reach[k] = sum;
    }
}

/* After a forward pass on the box. False unless the slopes are bounded, which makes the equations continuous. */
static bool find_slopes(tmgo_krawczyk *test, int rank)
{
    for (int i = 0; i < rank; i++) {
        vtape_gradient(test->tape, test->scratch, test->slots[i]);
        for (int j = 0; j < rank; j++)
            if (!vi_is_bounded(test->slopes[i * rank + j] = test->scratch->adjoints[test->unknowns[j]]))
                return false;
    }
    *test->cost += 2 * test->tape->cost + 3.0 * rank * test->tape->slot_count;
    return true;
}

/* Sets the reach to K - c = -C h(c) + (I - C J)(X - c), and returns whether K lies strictly inside X. */
static bool maps_inside(tmgo_krawczyk *test, const tmgo_interval *box, int rank)
{
    int n = test->tape->variable_count;
    bool inside = true;
    for (int k = 0; k < rank; k++) {
        tmgo_interval reach = test->shift[k];
        for (int j = 0; j < rank; j++) {
            tmgo_interval entry = vi_point(j == k);
            for (int i = 0; i < rank; i++)
                if (vi_mag(test->slopes[i * rank + j]) > 0)
                    entry = vi_sub(entry, vi_scale(test->slopes[i * rank + j], test->elimination[k * n + i]));
            reach = vi_add(reach, vi_mul(entry, vi_sub(box[test->unknowns[j]], test->centre[j])));
        }
        tmgo_interval image = vi_add(test->centre[k], reach), range = box[test->unknowns[k]];
        inside = inside && image.lo > range.lo && image.hi < range.hi;
        test->reach[k] = reach;
    }
    *test->cost += (60.0 + 4.0 * rank) * rank * rank;
    return inside;
}

int tmgo_krawczyk_solve(tmgo_krawczyk *test, tmgo_interval *box, const double *freedom)
{
    int rank = eliminate(test, freedom);
    if (rank < 0 || !is_defined_on(test, box))
        return -1;
    for (int k = 0; k < rank; k++)
        test->centre[k] = box[test->unknowns[k]];
    find_shift(test, rank);
    for (int round = 0; round < INFLATIONS; round++) {
        for (int k = 0; k < rank; k++) {
            double radius = 1.5 * vi_mag(test->reach[k]) + 2 * DBL_EPSILON * vi_mag(test->centre[k]) + 1e-200;
            if (!(radius + vi_mag(test->centre[k]) < 1e300))
                return -1;
            box[test->unknowns[k]] = vi_add(test->centre[k], vi_make(-radius, radius));
        }
        if (!is_defined_on(test, box) || !find_slopes(test, rank))
            return -1;
        if (maps_inside(test, box, rank))
            return rank;
    }
    return -1;
}
