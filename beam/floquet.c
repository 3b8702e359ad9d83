#include "beam/floquet.h"

#include "local/dense.h"
#include "local/lapack.h"

enum { SQUARE = TMGO_MAX_DIMENSION * TMGO_MAX_DIMENSION };

/* Listings carry seven digits, so a modulus this near 1 is no sign of damping or growth. */
static const double modulus_slack = 1e-6;
static const double worst_condition = 1e7;

typedef struct mode {
    tmgo_plane plane;
    double axes[2][TMGO_MAX_DIMENSION]; /* the directions of q and p */
} mode;

typedef struct spectrum {
    int dimension;
    double real[TMGO_MAX_DIMENSION], imaginary[TMGO_MAX_DIMENSION], vectors[SQUARE];
} spectrum;

static mode mode_of(const spectrum *s, int first, int second)
{
    mode m = {.plane.rotates = s->imaginary[first] != 0};
    for (int k = 0; k < 2; k++) {
        int column = k ? second : first;
        m.plane.eigenvalues[k] = s->real[column] + s->imaginary[column] * I;
        for (int i = 0; i < s->dimension; i++)
            m.axes[k][i] = s->vectors[i * s->dimension + column];
    }
    double modulus = cabs(m.plane.eigenvalues[0]);
    if (modulus < 1 - modulus_slack)
        m.plane.kind = TMGO_PLANE_DAMPED;
    else if (!m.plane.rotates)
        m.plane.kind = TMGO_PLANE_HYPERBOLIC;
    else
        m.plane.kind = modulus > 1 + modulus_slack ? TMGO_PLANE_GROWING : TMGO_PLANE_ELLIPTIC;
    return m;
}

/* Real eigenvalues pair off as the largest with the smallest, which is its reciprocal if the map is symplectic. */
static void find_modes(mode *modes, const spectrum *s)
{
    int reals[TMGO_MAX_DIMENSION], real_count = 0;
    for (int i = 0; i < s->dimension; i++) {
        if (s->imaginary[i] > 0)
            *modes++ = mode_of(s, i, i + 1);
        if (s->imaginary[i] != 0)
            continue;
        int at = real_count++;
        for (; at > 0 && fabs(s->real[reals[at - 1]]) < fabs(s->real[i]); at--)
            reals[at] = reals[at - 1];
        reals[at] = i;
    }
    for (int i = 0; 2 * i < real_count; i++)
        *modes++ = mode_of(s, reals[i], reals[real_count - 1 - i]);
}

static double area_in(const mode *m, int plane)
{
    return m->axes[0][2 * plane] * m->axes[1][2 * plane + 1] - m->axes[0][2 * plane + 1] * m->axes[1][2 * plane];
}

/* Gives each plane the mode that lies most in it, the clearest cases first. */
static void assign_modes(mode *modes, int planes)
{
    bool settled[TMGO_MAX_PLANES] = {false};
    for (int round = 0; round < planes; round++) {
        int best_mode = 0, best_plane = 0;
        double best = -1;
        for (int i = 0; i < planes * planes; i++) {
            int m = i / planes, plane = i % planes;
            double total = 0x1p-1000;
            for (int other = 0; other < planes; other++)
                total += fabs(area_in(&modes[m], other));
            double share = fabs(area_in(&modes[m], plane)) / total;
            if (!settled[m] && !settled[plane] && share > best) {
                best = share;
                best_mode = m;
                best_plane = plane;
            }
        }
        mode moved = modes[best_plane];
        modes[best_plane] = modes[best_mode];
        modes[best_mode] = moved;
        settled[best_plane] = true;
    }
}

/* Makes the axes span a unit of symplectic area. Their orientation decides between a tune and one minus it. The phase
 * is that of Courant and Snyder: p does not move the plane's own position. */
static void normalise(mode *m, int plane, int dimension)
{
    double area = 0, *q = m->axes[0], *p = m->axes[1];
    for (int other = 0; 2 * other < dimension; other++)
        area += area_in(m, other);
    if (area < 0) {
        dense_scale(dimension, p, -1);
        m->plane.eigenvalues[0] = conj(m->plane.eigenvalues[0]);
        m->plane.eigenvalues[1] = conj(m->plane.eigenvalues[1]);
    }
    double scale = fabs(area) > 1e-12 ? 1 / sqrt(fabs(area)) : 1, length = hypot(q[2 * plane], p[2 * plane]);
    bool turns = m->plane.rotates && length > 0;
    double cosine = turns ? q[2 * plane] / length : 1, sine = turns ? p[2 * plane] / length : 0;
    for (int i = 0; i < dimension; i++) {
        double turned = cosine * q[i] + sine * p[i];
        p[i] = scale * (cosine * p[i] - sine * q[i]);
        q[i] = scale * turned;
    }
}

/* Zeros that rounding has spoilt would fill every later series. */
static void restore_zeros(double *matrix, int dimension)
{
    for (double *row = matrix; row < matrix + dimension * dimension; row += dimension) {
        double noise = 0x1p-50 * dense_largest(dimension, row);
        for (int j = 0; j < dimension; j++)
            row[j] = fabs(row[j]) < noise ? 0 : row[j];
    }
}

static tmgo_status invert(tmgo_floquet *floquet, int n, const tmgo_lapack *lapack, tmgo_error **error)
{
    double factors[SQUARE];
    int pivots[TMGO_MAX_DIMENSION];
    restore_zeros(floquet->from_floquet, n);
    dense_copy(n * n, factors, floquet->from_floquet);
    dense_set_identity(n, floquet->to_floquet, 1);
    int info = lapack->dgesv(TMGO_ROW_MAJOR, n, n, factors, n, pivots, floquet->to_floquet, n);
    if (info < 0)
        return tmgo_lapack_check(info, "dgesv", error);
    if (info > 0 ||
        !(dense_norm(n * n, floquet->to_floquet) * dense_norm(n * n, floquet->from_floquet) < worst_condition))
        return tmgo_fail(error, TMGO_BAD_INPUT,
                         "the linear part is unstable and has no normal form: it has a repeated eigenvalue with one "
                         "eigenvector, as at an integer or half-integer tune, or in a plane without focusing");
    restore_zeros(floquet->to_floquet, n);
    return TMGO_OK;
}

static tmgo_status decouple(tmgo_floquet *floquet, const double *matrix, int n, const tmgo_lapack *lapack,
                            tmgo_error **error)
{
    spectrum s = {.dimension = n};
    double copy[SQUARE];
    dense_copy(n * n, copy, matrix);
    int info = lapack->dgeev(TMGO_ROW_MAJOR, 'N', 'V', n, copy, n, s.real, s.imaginary, NULL, n, s.vectors, n);
    if (info != 0)
        return tmgo_lapack_check(info, "dgeev", error);
    for (int i = 0; i < n; i++)
        if (hypot(s.real[i], s.imaginary[i]) < 1e-12)
            return tmgo_fail(error, TMGO_BAD_INPUT, "the linear part is singular, so the map has no normal form");
    mode modes[TMGO_MAX_PLANES] = {0};
    find_modes(modes, &s);
    assign_modes(modes, n / 2);
    for (int plane = 0; 2 * plane < n; plane++) {
        normalise(&modes[plane], plane, n);
        floquet->planes[plane] = modes[plane].plane;
        for (int i = 0; i < 2 * n; i++)
            floquet->from_floquet[i / 2 * n + 2 * plane + i % 2] = modes[plane].axes[i % 2][i / 2];
    }
    return invert(floquet, n, lapack, error);
}

tmgo_status tmgo_floquet_find(tmgo_floquet *floquet, const double *matrix, int dimension, tmgo_error **error)
{
    tmgo_lapack lapack;
    tmgo_status status = tmgo_lapack_open(&lapack, error);
    if (status == TMGO_OK)
        status = decouple(floquet, matrix, dimension, &lapack, error);
    tmgo_lapack_close(&lapack);
    return status;
}

const char *tmgo_plane_kind_name(tmgo_plane_kind kind)
{
    static const char *const names[] = {"elliptic", "damped", "growing", "hyperbolic"};
    return names[kind];
}
