/* The normal form, one degree after another. If B and N are right below a degree and E is that degree's part of
 * B(M) - N(B), then in the eigenvectors' coordinates each term needs b (lambda^m - lambda_j) + e = n. */
#include "beam/normal_form.h"

#include <stdlib.h>

#include "base/array.h"
#include "base/error.h"
#include "base/fp_mode.h"
#include "interval/mpfr_scope.h"
#include "local/dense.h"

static const double listed_denominator = 0.1;

typedef struct normaliser {
    tmgo_normal_form *form;
    const tmgo_series_space *space;
    double *map;          /* M */
    double *left, *right; /* B(M) and N(B) */
    double complex *removed, *kept, *work;
    bool failed;
} normaliser;

/* The multiples of the planes' phases in a term of component j, with the first one positive. False if all are zero. */
static bool find_multiples(tmgo_denominator *d, const uint8_t *exponents, int j, int planes)
{
    int sign = 0;
    for (int k = 0; k < planes; k++) {
        int multiple = exponents[2 * k] - exponents[2 * k + 1] - (j == 2 * k) + (j == 2 * k + 1);
        sign = sign ? sign : (multiple > 0) - (multiple < 0);
        d->multiples[k] = sign * multiple;
        d->order += abs(multiple);
    }
    return d->order > 0;
}

static void record(normaliser *n, tmgo_denominator d)
{
    tmgo_normal_form *form = n->form;
    for (int i = 0; i < form->denominator_count; i++) {
        tmgo_denominator *known = &form->denominators[i];
        if (!memcmp(known->multiples, d.multiples, sizeof d.multiples)) {
            known->size = smaller(d.size, known->size);
            known->driven |= d.driven;
            known->kept |= d.kept;
            return;
        }
    }
    if (TMGO_RESERVE(form->denominators, form->denominator_capacity, form->denominator_count + 1))
        form->denominators[form->denominator_count++] = d;
    else
        n->failed = true;
}

static double complex denominator_of(const tmgo_normal_form *form, const uint8_t *exponents, int j)
{
    double complex product = 1;
    for (int variable = 0; variable < 2 * form->plane_count; variable++)
        for (int k = 0; k < exponents[variable]; k++)
            product *= form->floquet.planes[variable / 2].eigenvalues[variable % 2];
    return product - form->floquet.planes[j / 2].eigenvalues[j % 2];
}

/* Splits `removed`, which holds E for component j, into the terms of B and those of N. Terms that depend on the
 * amplitudes alone always go to N: under weak damping their denominators are small but not zero. */
static void split(normaliser *n, int j, int degree)
{
    for (int term = n->space->degree_start[degree]; term < n->space->degree_start[degree + 1]; term++) {
        const uint8_t *exponents = tmgo_series_exponents(n->space, term);
        double complex error = n->removed[term], denominator = denominator_of(n->form, exponents, j);
        tmgo_denominator d = {.degree = degree, .size = cabs(denominator), .driven = error != 0};
        bool has_phase = find_multiples(&d, exponents, j, n->form->plane_count);
        d.kept = !has_phase || d.size < n->form->threshold || d.size == 0;
        n->kept[term] = d.kept ? error : 0;
        n->removed[term] = d.kept ? 0 : -error / denominator;
        if (has_phase && (d.kept || d.size < listed_denominator))
            record(n, d);
    }
}

/* Adds a series in the eigenvectors' coordinates to a map, as its component j. In a plane that rotates that is u, and
 * gives both q and p. */
static void add_component(normaliser *n, double *map, double complex *a, int j, int degree)
{
    double *component = map + j * n->space->terms;
    tmgo_change_basis(n->form, a, degree, true, n->work);
    for (int term = n->space->degree_start[degree]; term < n->space->degree_start[degree + 1]; term++) {
        component[term] += creal(a[term]);
        if (n->form->floquet.planes[j / 2].rotates)
            component[term + n->space->terms] -= cimag(a[term]);
    }
}

static void normalise_degree(normaliser *n, int degree)
{
    tmgo_normal_form *form = n->form;
    int terms = n->space->terms, dimension = n->space->variables;
    tmgo_series_compose(n->space, n->left, form->to_normal, dimension, n->map, degree);
    tmgo_series_compose(n->space, n->right, form->normal, dimension, form->to_normal, degree);
    dense_add(dimension * terms, n->left, -1, n->right);
    for (int j = 0; j < dimension; j += 1 + form->floquet.planes[j / 2].rotates) {
        const double *error = n->left + j * terms;
        for (int term = n->space->degree_start[degree]; term < n->space->degree_start[degree + 1]; term++)
            n->removed[term] =
                form->floquet.planes[j / 2].rotates ? error[term] - I * error[term + terms] : error[term];
        tmgo_change_basis(form, n->removed, degree, false, n->work);
        split(n, j, degree);
        add_component(n, form->to_normal, n->removed, j, degree);
        add_component(n, form->normal, n->kept, j, degree);
    }
}

/* B's amplitude terms are free. Adding c (uv)^m times u to U, and times v to V, adds 2 c (m + 1) (uv)^m to {Q, P}, with
 * m the plane's own exponent there. So c can keep that bracket at 1, which makes the invariant twice the action. */
static void keep_area(normaliser *n, int plane, int degree)
{
    const tmgo_series_space *space = n->space;
    const double *q = n->form->to_normal + 2 * plane * space->terms;
    int first = space->degree_start[degree - 1], end = space->degree_start[degree];
    tmgo_series_bracket(space, n->left, q, q + space->terms, degree - 1, n->right);
    for (int term = first; term < end; term++)
        n->kept[term] = n->left[term];
    tmgo_change_basis(n->form, n->kept, degree - 1, false, n->work);
    for (int j = 2 * plane; j < 2 * plane + 2; j += 1 + n->form->floquet.planes[plane].rotates) {
        memset(n->removed, 0, (size_t)space->terms * sizeof *n->removed);
        for (int term = first; term < end; term++) {
            int raised = space->products[1 + j][term], own = tmgo_series_exponents(space, term)[j];
            if (!find_multiples(&(tmgo_denominator){0}, tmgo_series_exponents(space, raised), j, n->form->plane_count))
                n->removed[raised] = -creal(n->kept[term]) / (2 * (own + 1));
        }
        add_component(n, n->form->to_normal, n->removed, j, degree);
    }
}

static void multiply_by_matrix(const tmgo_series_space *space, double *out, const double *matrix, const double *map)
{
    int dimension = space->variables, terms = space->terms;
    dense_fill(dimension * terms, out, 0);
    for (int i = 0; i < dimension * dimension; i++)
        dense_add(terms, out + i / dimension * terms, matrix[i], map + i % dimension * terms);
}

/* M = K map K^-1, and the linear terms of B and N. N's are M's without the rounding errors that couple the planes. */
static void start_in_floquet_coordinates(normaliser *n)
{
    tmgo_normal_form *form = n->form;
    int terms = n->space->terms, dimension = n->space->variables;
    tmgo_series_set_linear(n->space, n->left, form->floquet.from_floquet);
    tmgo_series_compose(n->space, n->right, form->taylor, dimension, n->left, n->space->order);
    multiply_by_matrix(n->space, n->map, form->floquet.to_floquet, n->right);
    for (int j = 0; j < dimension; j++) {
        double complex eigenvalue = form->floquet.planes[j / 2].eigenvalues[j % 2];
        form->to_normal[j * terms + 1 + j] = 1;
        form->normal[j * terms + 1 + j] = creal(eigenvalue);
        form->normal[j * terms + 1 + (j ^ 1)] = cimag(eigenvalue);
    }
}

static void find_invariants(tmgo_normal_form *form)
{
    const tmgo_series_space *space = &form->space;
    for (int plane = 0; plane < form->plane_count; plane++) {
        const double *q = form->to_normal + 2 * plane * space->terms, *p = q + space->terms;
        double *invariant = form->invariants + plane * space->terms;
        bool hyperbolic = form->floquet.planes[plane].kind == TMGO_PLANE_HYPERBOLIC;
        tmgo_series_add_product(space, invariant, 1, q, hyperbolic ? p : q, space->order);
        if (!hyperbolic)
            tmgo_series_add_product(space, invariant, 1, p, p, space->order);
    }
}

static int smallest_first(const void *a, const void *b)
{
    const tmgo_denominator *left = a, *right = b;
    if (left->size != right->size)
        return left->size < right->size ? -1 : 1;
    return left->order != right->order ? left->order - right->order : memcmp(a, b, sizeof left->multiples);
}

static tmgo_status normalise(tmgo_normal_form *form, tmgo_error **error)
{
    tmgo_series_space *space = &form->space;
    int dimension = space->variables;
    normaliser n = {.form = form, .space = space, .map = tmgo_series_new(space, dimension)};
    n.left = tmgo_series_new(space, dimension);
    n.right = tmgo_series_new(space, dimension);
    n.removed = TMGO_ARENA_NEW(&space->arena, double complex, space->terms);
    n.kept = TMGO_ARENA_NEW(&space->arena, double complex, space->terms);
    n.work = TMGO_ARENA_NEW(&space->arena, double complex, space->terms);
    form->to_normal = tmgo_series_new(space, dimension);
    form->normal = tmgo_series_new(space, dimension);
    form->invariants = tmgo_series_new(space, form->plane_count);
    if (space->arena.failed)
        return tmgo_fail_memory(error);

    start_in_floquet_coordinates(&n);
    for (int degree = 2; degree <= space->order; degree++) {
        normalise_degree(&n, degree);
        for (int plane = 0; plane < form->plane_count && form->symplectic && degree % 2; plane++)
            keep_area(&n, plane, degree);
    }
    find_invariants(form);
    if (n.failed || !tmgo_normal_form_find_tunes(form))
        return tmgo_fail_memory(error);
    if (!dense_is_finite(dimension * space->terms, form->to_normal) ||
        !dense_is_finite(dimension * space->terms, form->normal) ||
        !dense_is_finite(form->plane_count * space->terms, form->invariants))
        return tmgo_fail(error, TMGO_TOO_LARGE, "the normal form's coefficients overflow; use a lower order");
    if (form->denominator_count > 1)
        qsort(form->denominators, (size_t)form->denominator_count, sizeof *form->denominators, smallest_first);
    return TMGO_OK;
}

static tmgo_status compute(tmgo_normal_form *form, const tmgo_map *map, int order, tmgo_error **error)
{
    if (order < 2)
        return tmgo_fail(error, TMGO_BAD_INPUT, "a normal form's order must be 2 or more");
    if (!(form->threshold >= 0))
        return tmgo_fail(error, TMGO_BAD_INPUT, "the threshold for resonances must not be negative");
    tmgo_status status = tmgo_normal_form_start(form, map, order, error);
    if (status != TMGO_OK)
        return status;
    double linear[TMGO_MAX_DIMENSION * TMGO_MAX_DIMENSION];
    for (int k = 0; k < map->dimension; k++)
        dense_copy(map->dimension, linear + k * map->dimension, form->taylor + k * form->space.terms + 1);
    status = tmgo_floquet_find(&form->floquet, linear, map->dimension, error);
    return status == TMGO_OK ? normalise(form, error) : status;
}

tmgo_status tmgo_normal_form_new(tmgo_normal_form **form, const tmgo_map *map, int order, double threshold,
                                 tmgo_error **error)
{
    *form = calloc(1, sizeof **form);
    if (!*form)
        return tmgo_fail_memory(error);
    (*form)->threshold = threshold;
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_mpfr_scope scope = tmgo_mpfr_enter();
    tmgo_status status = compute(*form, map, order, error);
    tmgo_mpfr_leave(scope);
    tmgo_fp_leave(mode);
    if (status != TMGO_OK) {
        tmgo_normal_form_free(*form);
        *form = NULL;
    }
    return status;
}

void tmgo_normal_form_free(tmgo_normal_form *form)
{
    if (!form)
        return;
    tmgo_series_space_clear(&form->space);
    free(form->denominators);
    free(form);
}

void tmgo_normal_form_invariants(double *invariants, const tmgo_normal_form *form, const double *point)
{
    double w[TMGO_MAX_DIMENSION];
    dense_multiply(form->space.variables, form->space.variables, w, form->floquet.to_floquet, point);
    for (int plane = 0; plane < form->plane_count; plane++)
        invariants[plane] = tmgo_series_evaluate(&form->space, form->invariants + plane * form->space.terms, w);
}

static double *in_given_coordinates(tmgo_normal_form *form, const double *series, int count)
{
    tmgo_series_space *space = &form->space;
    double *linear = tmgo_series_new(space, space->variables), *out = tmgo_series_new(space, count);
    if (space->arena.failed)
        return NULL;
    tmgo_series_set_linear(space, linear, form->floquet.to_floquet);
    tmgo_series_compose(space, out, series, count, linear, space->order);
    return out;
}

double *tmgo_normal_form_given_invariants(tmgo_normal_form *form)
{
    return in_given_coordinates(form, form->invariants, form->plane_count);
}

double *tmgo_normal_form_given_to_normal(tmgo_normal_form *form)
{
    return in_given_coordinates(form, form->to_normal, form->space.variables);
}

double *tmgo_normal_form_normal_to_given(tmgo_normal_form *form)
{
    tmgo_series_space *space = &form->space;
    double *inverse = tmgo_series_new(space, space->variables), *out = tmgo_series_new(space, space->variables);
    if (space->arena.failed)
        return NULL;
    tmgo_series_invert(space, inverse, form->to_normal, out);
    multiply_by_matrix(space, out, form->floquet.from_floquet, inverse);
    return out;
}
