/* The region in which the level sets of I close about the origin (docs/proofs/stability.md, "The region"). */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "beam/barrier.h"
#include "beam/norms.h"
#include "interval/arithmetic.h"
#include "interval/decimal.h"
#include "local/dense.h"

enum { SHOWN_DIGITS = 3, MOST_GUESSES = 8, REACH_BISECTIONS = 16 };

/* Where one turn can do this to |w| the nonlinear terms rule, and I is no invariant even if its level sets close. */
static const double largest_stretch = 2;

/* The double at or just above a short decimal that is at least x. What is proved for it, and for the next double,
 * holds for every decimal in between, and so for the region as it is printed. */
static double shown_above(double x)
{
    tmgo_decimal decimal = tmgo_decimal_up(x, SHOWN_DIGITS);
    tmgo_interval read = {INFINITY, INFINITY};
    tmgo_decimal_read(&read, NULL, decimal.text, strlen(decimal.text));
    return read.hi;
}

/* The box around the ellipsoid |K x| <= norm: side i is norm times the length of row i of K^-1. */
static void find_box(tmgo_stability *stability, tmgo_graph *graph, double norm)
{
    int n = stability->map->dimension;
    tmgo_interval squares[TMGO_MAX_DIMENSION] = {{0, 0}};
    for (int j = 0; j < n; j++) {
        int axis[TMGO_MAX_DIMENSION] = {TMGO_NODE_ZERO}, column[TMGO_MAX_DIMENSION];
        axis[j] = TMGO_NODE_ONE;
        tmgo_given_nodes(column, graph, stability, axis);
        for (int i = 0; i < n; i++)
            squares[i] = vi_add(squares[i], vi_sqr(tmgo_graph_constant(graph, column[i])->value));
    }
    for (int i = 0; i < n; i++) {
        double side = shown_above(vi_scale(vi_sqrt(squares[i]), norm).hi);
        stability->box[i] = (tmgo_interval){-side, side};
    }
}

/* |K x| is convex, so it is largest at a corner. */
static double corner_norm(const tmgo_stability *stability)
{
    int n = stability->map->dimension;
    double largest = 0;
    for (int corner = 0; corner < 1 << n; corner++) {
        tmgo_interval sum = {0, 0};
        for (int i = 0; i < n; i++) {
            tmgo_interval w = {0, 0};
            for (int j = 0; j < n; j++) {
                double x = nextafter(stability->box[j].hi, INFINITY) * (corner >> j & 1 ? 1 : -1);
                w = vi_add(w, vi_scale(vi_point(stability->form->floquet.to_floquet[i * n + j]), x));
            }
            sum = vi_add(sum, vi_sqr(w));
        }
        largest = larger(vi_sqrt(sum).hi, largest);
    }
    return largest;
}

/* A ball that holds the ball of this norm and its image. Infinite if there is none, or the norm is NaN. */
static tmgo_status enclose_image(double *ball, const tmgo_stability *stability, double norm, tmgo_error **error)
{
    double image = INFINITY;
    tmgo_status status = isnan(norm) ? TMGO_OK : tmgo_bound_image(&image, stability, norm, error);
    *ball = isfinite(image) ? larger(image, norm) : INFINITY;
    return status;
}

/* The norms through which I must stay above the last level: out to the ball as it is printed. */
static tmgo_interval up_to_shown(double norm, double ball)
{
    return (tmgo_interval){norm, nextafter(shown_above(ball), INFINITY)};
}

/* Sets *norm and *ball for a radius, as far as the rays show that they will do; *ball is infinite otherwise. */
static tmgo_status guess(double *norm, double *ball, const tmgo_rays *rays, double radius, tmgo_error **error)
{
    *norm = tmgo_rays_crossing(rays, radius);
    tmgo_status status = enclose_image(ball, rays->stability, *norm, error);
    if (!(*ball <= largest_stretch * *norm) || !tmgo_rays_stay_above(rays, radius, up_to_shown(*norm, *ball)))
        *ball = INFINITY;
    return status;
}

static tmgo_status refuse(const tmgo_rays *rays, double radius, tmgo_error **error)
{
    double norm = tmgo_rays_crossing(rays, radius), ball, reach = 1e-100, beyond = radius;
    tmgo_status status = enclose_image(&ball, rays->stability, norm, error);
    bool unbounded = !isnan(norm) && !isfinite(ball);
    for (int step = 0; step < REACH_BISECTIONS && status == TMGO_OK; step++) {
        double middle = sqrt(reach) * sqrt(beyond);
        status = guess(&norm, &ball, rays, middle, error);
        *(isfinite(ball) ? &reach : &beyond) = middle;
    }
    if (status != TMGO_OK)
        return status;
    /* The rays may have missed the worst direction. */
    tmgo_decimal asked = tmgo_decimal_round_trip(radius), advised = tmgo_decimal_down(0.9 * reach, 2);
    if (unbounded)
        return tmgo_fail(error, TMGO_BAD_INPUT,
                         "the map is not proved defined and bounded out to the radius %s; try radii up to about %s",
                         asked.text, advised.text);
    return tmgo_fail(
        error, TMGO_BAD_INPUT,
        "the radius %s is beyond the invariant's reach: that far out its level sets do not close around "
        "the origin, or one turn may take a particle far from them; try radii up to about %s, or a lower order",
        asked.text, advised.text);
}

/* From the outside in: I > R_k^2 between the norms of shells k and k + 1, and from the last out to the ball. */
static tmgo_status prove_guesses(bool *proved, tmgo_stability *stability, tmgo_rays *rays, double ball,
                                 tmgo_error **error)
{
    tmgo_shell *last = &stability->shells[stability->shell_count - 1];
    tmgo_status status = tmgo_prove_barrier(proved, rays, last->outer, up_to_shown(last->norm, ball), error);
    for (int k = stability->shell_count - 2; k >= 0 && *proved && status == TMGO_OK; k--) {
        tmgo_shell *shell = &stability->shells[k];
        double norm =
            shell->is_far ? tmgo_rays_crossing(rays, shell->outer) : tmgo_nearest_barrier(stability, shell->outer);
        shell->norm = fmin(norm, shell[1].norm);
        if (shell->norm < shell[1].norm)
            status = tmgo_prove_barrier(proved, rays, shell->outer, (tmgo_interval){shell->norm, shell[1].norm}, error);
    }
    return status;
}

/* Each proof that fails adds a ray, and so mends the next guess. */
static tmgo_status search_for_barriers(double *ball, tmgo_stability *stability, tmgo_error **error)
{
    tmgo_shell *last = &stability->shells[stability->shell_count - 1];
    tmgo_rays rays;
    tmgo_status status = tmgo_rays_start(&rays, stability) ? TMGO_OK : tmgo_fail_memory(error);
    bool proved = false;
    for (int round = 0; round < MOST_GUESSES && !proved && status == TMGO_OK; round++) {
        status = guess(&last->norm, ball, &rays, last->outer, error);
        if (status != TMGO_OK || !isfinite(*ball))
            break;
        status = prove_guesses(&proved, stability, &rays, *ball, error);
    }
    if (status == TMGO_OK && !proved)
        status = refuse(&rays, last->outer, error);
    free(rays.parts);
    return status;
}

tmgo_status tmgo_stability_find_region(tmgo_stability *stability, tmgo_error **error)
{
    tmgo_stability_find_norms(stability);
    tmgo_shell *last = &stability->shells[stability->shell_count - 1];
    bool all_near = true;
    for (tmgo_shell *shell = stability->shells; shell <= last; shell++) {
        shell->norm = tmgo_nearest_barrier(stability, shell->outer);
        shell->is_far = isnan(shell->norm);
        all_near &= !shell->is_far;
    }
    double ball;
    tmgo_status status = enclose_image(&ball, stability, last->norm, error);
    bool by_norms = all_near && ball <= largest_stretch * last->norm &&
                    tmgo_is_barrier(stability, up_to_shown(last->norm, ball).hi, last->outer);
    if (status == TMGO_OK && !by_norms)
        status = search_for_barriers(&ball, stability, error);
    if (status != TMGO_OK)
        return status;
    tmgo_graph graph;
    if (tmgo_graph_init(&graph)) {
        find_box(stability, &graph, ball);
        bool whole_box = by_norms && tmgo_is_barrier(stability, corner_norm(stability), last->outer);
        stability->ball = whole_box ? INFINITY : shown_above(ball);
        status = tmgo_graph_check(&graph, error);
    } else {
        status = tmgo_fail_memory(error);
    }
    tmgo_graph_clear(&graph);
    return status;
}
