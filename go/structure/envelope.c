#include "go/structure/envelope.h"

#include "base/array.h"

bool tmgo_envelope_start(double **messages, size_t *capacity, const tmgo_table *table)
{
    size_t size = (size_t)table->cell_count * tmgo_message_size(table->width);
    if (!TMGO_RESERVE(*messages, *capacity, size))
        return false;
    for (size_t i = 0; i < size; i++)
        (*messages)[i] = INFINITY;
    return true;
}

/* A lower bound of the line from a to b at the cut. The share is off by three roundings and the line by three more,
 * each of at most 2^-53 (|a| + |b|). */
static inline double at_cut(double a, double b, double share)
{
    if (a == b)
        return a;
    return v_max(a + share * (b - a) - (0x1p-50 * (fabs(a) + fabs(b)) + DBL_MIN), -INFINITY);
}

/* A multilinear function is one on each half too, and the least of several lies above the one through their least
 * corners. */
TMGO_UNROLLED void hand_down(double *messages, const tmgo_cell *cell, const double *whole, int corners)
{
    double *low = messages + (size_t)cell->halves * (size_t)(corners + 1), *high = low + corners + 1;
    int bit = corners == 2 ? 1 : 1 << cell->place;
    for (int a = 0; a < corners; a++) {
        if (a & bit)
            continue;
        int b = a | bit;
        double middle = at_cut(whole[a], whole[b], cell->shares[0]);
        low[a] = v_min(whole[a], low[a]);
        low[b] = v_min(middle, low[b]);
        high[a] = v_min(middle, high[a]);
        high[b] = v_min(whole[b], high[b]);
    }
}

/* One line under the two halves of an edge. Any line through the middle will do once its ends are cut down to the
 * edge's. Of those that need no cutting it takes the one whose rise is nearest to `wish`. Returns what the ends lose.
 */
static inline double join_edge(double *a, double *b, double middle, const double *shares, double wish)
{
    double left = *a, right = *b;
    if (isnan(shares[0]) || !isfinite(middle)) {
        *a = *b = v_min(v_min(left, right), middle);
    } else {
        double least = (middle - left) / shares[0], most = (right - middle) / shares[1];
        double rise = v_clamp(v_nan_to_zero(v_min(v_max(wish, least), most)), -TMGO_GRID_LARGEST, TMGO_GRID_LARGEST);
        if (left < middle && right < middle)
            return 0;
        /* If the edge is concave, the line starts from its lower end, and the other end is cut down. */
        rise = least > most && left < middle ? v_min(least, TMGO_GRID_LARGEST) : rise;
        double slack = 0x1p-50 * (fabs(middle) + fabs(rise)) + DBL_MIN;
        *a = v_min(middle - shares[0] * rise - slack, left);
        *b = v_min(middle + shares[1] * rise - slack, right);
    }
    return v_max(left - *a, v_max(right - *b, 0));
}

TMGO_UNROLLED void hand_up(const double *messages, const tmgo_cell *cell, double *whole, const double *opposite,
                           int corners)
{
    const double *low = messages + (size_t)cell->halves * (size_t)(corners + 1), *high = low + corners + 1;
    int bit = corners == 2 ? 1 : 1 << cell->place;
    double loss = 0;
    for (int a = 0; a < corners; a++) {
        if (a & bit)
            continue;
        int b = a | bit;
        whole[a] = low[a];
        whole[b] = high[b];
        double wish = v_nan_to_zero(opposite[a] - opposite[b]);
        loss = v_max(join_edge(&whole[a], &whole[b], v_min(low[b], high[a]), cell->shares, wish), loss);
    }
    whole[corners] = loss + v_max(low[corners], high[corners]);
}

TMGO_UNROLLED void finish(double *messages, const double *opposite, const tmgo_table *table, int corners)
{
    for (int i = 0; i < table->cell_count; i++) {
        double *message = messages + (size_t)i * (size_t)(corners + 1);
        message[corners] = 0;
        if (table->cells[i].halves > 0 && message[0] < INFINITY)
            hand_down(messages, &table->cells[i], message, corners);
    }
    for (int i = table->cell_count - 1; i >= 0; i--)
        if (table->cells[i].halves > 0)
            hand_up(messages, &table->cells[i], messages + (size_t)i * (size_t)(corners + 1),
                    opposite + (size_t)i * (size_t)(corners + 1), corners);
}

void tmgo_envelope_finish(double *messages, const double *opposite, const tmgo_table *table)
{
    if (table->width == 2)
        finish(messages, opposite, table, 2);
    else
        finish(messages, opposite, table, 1 << (table->width - 1));
}

double tmgo_envelope_least_sum(const tmgo_table *table)
{
    size_t size = tmgo_message_size(table->width);
    double least = INFINITY;
    for (int i = 0; i < table->cell_count; i++) {
        const double *up = table->up + (size_t)i * size, *down = table->down + (size_t)i * size;
        for (size_t k = 0; table->cells[i].halves <= 0 && up[0] < INFINITY && down[0] < INFINITY && k < size - 1; k++)
            least = v_min(tmgo_sum_below(up[k], down[k]), least);
    }
    return least;
}
