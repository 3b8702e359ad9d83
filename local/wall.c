#include "local/wall.h"

#include "local/dense.h"
#include "local/qp.h"

enum { POINTS_FOR_EACH_VARIABLE = 40 }; /* the latest are the nearest, and say the most */

/* A row for each point: its offset in reaches, and 1, negated if it succeeded. Returns how many. */
static int gather_rows(const tmgo_sampler *sampler, double *rows, int most, const double *centre, double reach)
{
    int n = sampler->size, count = 0, failures = 0;
    int oldest = sampler->seen.count > most ? sampler->seen.count - most : 0;
    for (int index = oldest; index < sampler->seen.count; index++) {
        double *row = rows + (size_t)count * (n + 1);
        tmgo_sampler_to_unit(sampler, row, tmgo_point_table_point(&sampler->seen, index));
        dense_subtract(n, row, row, centre);
        if (dense_largest(n, row) > reach)
            continue;
        bool failed = !isfinite(sampler->seen.results[index]);
        row[n] = reach;
        dense_scale(n + 1, row, (failed ? 1 : -1) / reach);
        failures += failed;
        count++;
    }
    return failures > 0 && failures < count ? count : 0;
}

/* The widest margin: the shortest w such that w . row >= 1 for every row. */
static bool part(tmgo_qp *qp, const double *rows)
{
    int size = qp->size, all = qp->row_count + size;
    qp->rows = rows;
    dense_set_identity(size, qp->hessian, 1);
    dense_fill(all, qp->lower, -INFINITY);
    dense_fill(qp->row_count, qp->lower, 1);
    dense_fill(all, qp->upper, INFINITY);
    dense_fill(all, qp->scales, 1);
    return tmgo_qp_factor(qp) && tmgo_qp_solve(qp);
}

bool tmgo_find_wall(tmgo_sampler *sampler, double *normal, double *distance, const double *centre, double reach)
{
    int n = sampler->size, most = POINTS_FOR_EACH_VARIABLE * n;
    if (most > sampler->seen.count)
        most = sampler->seen.count;
    tmgo_arena arena = {0};
    tmgo_qp qp;
    double *rows = TMGO_ARENA_NEW(&arena, double, ((size_t)most * (n + 1)));
    int count = rows ? gather_rows(sampler, rows, most, centre, reach) : 0;
    tmgo_qp_init(&qp, &arena, n + 1, count);
    bool found = !arena.failed && count > 0 && part(&qp, rows) && isnormal(dense_norm(n, qp.x));
    if (found) {
        double length = dense_norm(n, qp.x);
        dense_copy(n, normal, qp.x);
        dense_scale(n, normal, 1 / length);
        *distance = -qp.x[n] * reach / length;
    }
    sampler->out_of_memory |= arena.failed;
    tmgo_arena_clear(&arena);
    return found;
}
