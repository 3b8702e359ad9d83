/* Fitting the mapping that carries the coarse model's differences to the fine model's. */
#include "local/surrogate.h"

#include "local/dense.h"

static const double SINGULAR = 1e-9; /* of the largest singular value */
/* Outputs that are fewer than the variables can all stand nearly still along a move, as active constraints do. Slopes
 * below this share of an output's scale then say little of the gain. */
static const double FAINT_SLOPE = 0.1;

/* The responses or the constraints. Matrices here are stored by columns, one for each neighbour. */
typedef struct block {
    tmgo_mapping *mapping;
    tmgo_arena *arena;
    int first, rows, columns;
    double *fine, *coarse; /* differences for a move of length 1, in units of each output's scale */
    double *gain;          /* by rows, in those units */
} block;

double tmgo_mapping_project_out(const tmgo_mapping *mapping, double *move, int count)
{
    int n = mapping->size;
    for (const double *direction = mapping->directions; count-- > 0; direction += n)
        dense_add(n, move, -dense_dot(n, move, direction), direction);
    return dense_norm(n, move);
}

/* Curvature spoils a slope in proportion to the length of the move, over the sine of its angle to the others. */
static double flaw_of(const tmgo_mapping *mapping, double *direction, int index)
{
    if (!dense_is_finite(mapping->seen.outputs, tmgo_point_table_results(&mapping->seen, index)))
        return INFINITY;
    tmgo_mapping_move_to(mapping, direction, tmgo_point_table_point(&mapping->seen, index));
    double length = dense_norm(mapping->size, direction);
    double across = tmgo_mapping_project_out(mapping, direction, mapping->neighbour_count);
    if (across <= 1e-6 * length || across < 1e-3 * mapping->settings->tolerance)
        return INFINITY;
    dense_scale(mapping->size, direction, 1 / across);
    return length * length / across;
}

void tmgo_mapping_choose_neighbours(tmgo_mapping *mapping, double reach)
{
    for (mapping->neighbour_count = 0; mapping->neighbour_count < mapping->size;) {
        double *direction = mapping->directions + mapping->neighbour_count * mapping->size;
        double least = reach;
        int best = -1;
        for (int index = 0; index < mapping->seen.count; index++) {
            double flaw = flaw_of(mapping, direction, index);
            if (flaw < least) {
                least = flaw;
                best = index;
            }
        }
        if (best < 0)
            return;
        flaw_of(mapping, direction, best);
        mapping->neighbours[mapping->neighbour_count++] = best;
    }
}

/* Whether to go on after a routine. Trouble with the numbers only leaves the mapping less corrected. */
static bool succeeded(tmgo_mapping *mapping, int info)
{
    if (tmgo_lapack_check(info, "", NULL) == TMGO_NO_MEMORY)
        mapping->status = tmgo_fail_memory(mapping->error);
    return info == 0;
}

/* Adds left right^+ to `sum`, which is stored by rows. `ridge` damps the singular values below it. Returns the rank of
 * `right`, which has `width` rows. */
static int add_quotient(const block *b, double *sum, const double *left, const double *right, int width, double ridge)
{
    int q = b->columns, most = width < q ? width : q, rank = 0;
    double *copy = tmgo_arena_copy(b->arena, right, (size_t)width * q, sizeof *right);
    double *sigma = TMGO_ARENA_NEW(b->arena, double, (2 * most));
    double *u = TMGO_ARENA_NEW(b->arena, double, (width * most));
    double *vt = TMGO_ARENA_NEW(b->arena, double, (most * q));
    if (b->arena->failed ||
        !succeeded(b->mapping, b->mapping->lapack.dgesvd(TMGO_COLUMN_MAJOR, 'S', 'S', width, q, copy, width, sigma, u,
                                                         width, vt, most, sigma + most)))
        return 0;
    for (; rank < most && sigma[rank] > SINGULAR * sigma[0]; rank++) {
        for (int i = 0; i < b->rows; i++) {
            double along = 0;
            for (int j = 0; j < q; j++)
                along += left[j * b->rows + i] * vt[j * most + rank];
            dense_add(width, sum + i * width, along / (sigma[rank] + ridge * ridge / sigma[rank]), u + rank * width);
        }
    }
    return rank;
}

/* With fine = U A W and coarse = V B W, the gain takes column i of V to that of U, times a_i / b_i. Damping draws each
 * ratio towards that of the largest pair, so that a direction in which a model is flat causes no long step. */
static void regularize(block *b, double damping)
{
    int m = b->rows, q = b->columns, only_fine = 0, shared = 0;
    double *u = TMGO_ARENA_NEW(b->arena, double, (m * m)), *v = TMGO_ARENA_NEW(b->arena, double, (m * m));
    double *alpha = TMGO_ARENA_NEW(b->arena, double, q), *beta = TMGO_ARENA_NEW(b->arena, double, q);
    int *order = TMGO_ARENA_NEW(b->arena, int, q);
    if (b->arena->failed ||
        !succeeded(b->mapping,
                   b->mapping->lapack.dggsvd3(TMGO_COLUMN_MAJOR, 'U', 'V', 'N', m, q, m, &only_fine, &shared, b->fine,
                                              m, b->coarse, m, alpha, beta, u, m, v, m, NULL, q, order)) ||
        shared != q)
        return;
    double largest_alpha = dense_largest(q, alpha), largest_beta = dense_largest(q, beta);
    dense_set_identity(m, b->gain, 1);
    for (int k = 0; k < q; k++) {
        double ratio = (alpha[k] + damping * largest_alpha) / (beta[k] + damping * largest_beta);
        for (int i = 0; i < m; i++)
            dense_add(m, b->gain + i * m, ratio * u[k * m + i] - v[k * m + i], v + k * m);
    }
}

static void take_differences(block *b, double *moves)
{
    const tmgo_mapping *mapping = b->mapping;
    const double *centre = tmgo_point_table_results(&mapping->seen, mapping->current) + b->first;
    for (int j = 0; j < b->columns; j++) {
        const double *other = tmgo_point_table_results(&mapping->seen, mapping->neighbours[j]) + b->first;
        double *move = moves + j * mapping->size;
        tmgo_mapping_move_to(mapping, move, tmgo_point_table_point(&mapping->seen, mapping->neighbours[j]));
        double length = dense_norm(mapping->size, move);
        dense_scale(mapping->size, move, 1 / length);
        for (int i = 0, c = mapping->fine_count; i < b->rows; i++) {
            double unit = length * mapping->scales[b->first + i];
            b->fine[j * b->rows + i] = (other[i] - centre[i]) / unit;
            b->coarse[j * b->rows + i] = (other[c + i] - centre[c + i]) / unit;
        }
    }
}

/* The gain is the identity in the directions that no difference has shown. What it cannot explain goes to the tilt:
 * no gain could turn the gradient of a single constraint. */
static void fit_block(block *b, double damping)
{
    tmgo_mapping *mapping = b->mapping;
    int m = b->rows, q = b->columns, n = mapping->size;
    double *moves = TMGO_ARENA_NEW(b->arena, double, (q * n)), *misses = TMGO_ARENA_NEW(b->arena, double, (q * m));
    b->fine = TMGO_ARENA_NEW(b->arena, double, (q * m));
    b->coarse = TMGO_ARENA_NEW(b->arena, double, (q * m));
    b->gain = TMGO_ARENA_NEW(b->arena, double, (m * m));
    if (m == 0 || q == 0 || b->arena->failed)
        return;
    take_differences(b, moves);
    dense_set_identity(m, b->gain, 1);
    dense_subtract(q * m, misses, b->fine, b->coarse);
    double ridge = m < n || b->first > 0 ? FAINT_SLOPE : 0;
    int rank = add_quotient(b, b->gain, misses, b->coarse, m, ridge);
    double *tilt = mapping->tilt + b->first * n;
    if (rank < q || ridge > 0) {
        for (int j = 0; j < q; j++)
            dense_multiply(m, m, misses + j * m, b->gain, b->coarse + j * m);
        dense_subtract(q * m, misses, b->fine, misses);
        add_quotient(b, tilt, misses, moves, n, 0);
    } else if (damping > 0) {
        regularize(b, damping);
    }
    const double *scales = mapping->scales + b->first;
    for (int i = 0; i < m; i++) {
        dense_scale(n, tilt + i * n, scales[i]);
        for (int j = 0; j < m; j++)
            mapping->gain[(b->first + i) * mapping->fine_count + b->first + j] =
                b->gain[i * m + j] * scales[i] / scales[j];
    }
}

void tmgo_mapping_fit(tmgo_mapping *mapping, double damping)
{
    const tmgo_surrogate *settings = mapping->settings;
    tmgo_arena arena = {0};
    dense_set_identity(mapping->fine_count, mapping->gain, 1);
    dense_fill(mapping->fine_count * mapping->size, mapping->tilt, 0);
    block b = {mapping, &arena, .rows = settings->responses, .columns = mapping->neighbour_count};
    fit_block(&b, damping);
    b.first = settings->responses;
    b.rows = settings->constraints;
    fit_block(&b, 0);
    if (arena.failed)
        mapping->status = tmgo_fail_memory(mapping->error);
    tmgo_arena_clear(&arena);
}
