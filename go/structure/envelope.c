#include "go/structure/envelope.h"

#include "base/array.h"

/* Below this a share is not trusted as a divisor. */
static const double LEAST_SHARE = 1e-6;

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

/* The far end of a line that starts at `near` and is at most `middle`, which is no lower, after this share of the way.
 */
static inline double far_end(double near, double middle, double far, double share)
{
    double rise = share >= LEAST_SHARE && near > -INFINITY ? (middle - near) / share * (1 - 0x1p-49) - DBL_MIN : 0;
    return v_min(tmgo_sum_below(near, v_min(v_max(rise, 0), TMGO_GRID_LARGEST)), far);
}

/* One line under the two halves of an edge. Of all such it takes one that touches their lowest point, so that a coarse
 * receiver never sees less than the least that was sent. Returns what the ends lose. */
static inline double join_edge(double *a, double *b, double middle, const double *shares)
{
    double left = *a, right = *b;
    if (isnan(shares[0]) || (left >= middle && right >= middle))
        *a = *b = v_min(v_min(left, right), middle);
    else if (right > middle)
        *b = far_end(left, middle, right, shares[0]);
    else if (left > middle)
        *a = far_end(right, middle, left, shares[1]);
    return v_max(left - *a, v_max(right - *b, 0));
}

TMGO_UNROLLED void hand_up(const double *messages, const tmgo_cell *cell, double *whole, int corners)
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
        loss = v_max(join_edge(&whole[a], &whole[b], v_min(low[b], high[a]), cell->shares), loss);
    }
    whole[corners] = loss + v_max(low[corners], high[corners]);
}

TMGO_UNROLLED void finish(double *messages, const tmgo_table *table, int corners)
{
    for (int i = 0; i < table->cell_count; i++) {
        double *message = messages + (size_t)i * (size_t)(corners + 1);
        message[corners] = 0;
        if (table->cells[i].halves > 0 && message[0] < INFINITY)
            hand_down(messages, &table->cells[i], message, corners);
    }
    for (int i = table->cell_count - 1; i >= 0; i--)
        if (table->cells[i].halves > 0)
            hand_up(messages, &table->cells[i], messages + (size_t)i * (size_t)(corners + 1), corners);
}

void tmgo_envelope_finish(double *messages, const tmgo_table *table)
{
    if (table->width == 2)
        finish(messages, table, 2);
    else
        finish(messages, table, 1 << (table->width - 1));
}
