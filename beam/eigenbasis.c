/* Series in the coordinates of the eigenvectors, u = q - ip and v = q + ip, and the tunes that they show. */
#include <math.h>
#include <string.h>

#include "beam/normal_form.h"

/* The weights of x^(n - j) y^j in (m00 x + m01 y)^a (m10 x + m11 y)^b, where n = a + b. */
static void substitution_weights(double complex *weights, int a, int b, const double complex matrix[2][2])
{
    weights[0] = 1;
    for (int n = 1; n <= a + b; n++) {
        const double complex *row = matrix[n > a];
        weights[n] = 0;
        for (int j = n; j > 0; j--)
            weights[j] = weights[j] * row[0] + weights[j - 1] * row[1];
        weights[0] *= row[0];
    }
}

static void change_plane(const tmgo_series_space *space, double complex *out, double complex coefficient, int term,
                         int plane, bool back)
{
    static const double complex floquet_from_eigen[2][2] = {{0.5, 0.5}, {0.5 * I, -0.5 * I}};
    static const double complex eigen_from_floquet[2][2] = {{1, -I}, {1, I}};
    uint8_t exponents[TMGO_MAX_DIMENSION];
    memcpy(exponents, tmgo_series_exponents(space, term), (size_t)space->variables);
    int a = exponents[2 * plane], b = exponents[2 * plane + 1];
    double complex weights[TMGO_TM_MAX_ORDER + 1];
    substitution_weights(weights, a, b, back ? eigen_from_floquet : floquet_from_eigen);
    for (int j = 0; j <= a + b; j++) {
        exponents[2 * plane] = (uint8_t)(a + b - j);
        exponents[2 * plane + 1] = (uint8_t)j;
        out[tmgo_series_find(space, exponents)] += coefficient * weights[j];
    }
}

void tmgo_change_basis(const tmgo_normal_form *form, double complex *a, int degree, bool back, double complex *work)
{
    int first = form->space.degree_start[degree], end = form->space.degree_start[degree + 1];
    for (int plane = 0; plane < form->plane_count; plane++) {
        if (!form->floquet.planes[plane].rotates)
            continue;
        memset(work + first, 0, (size_t)(end - first) * sizeof *work);
        for (int term = first; term < end; term++)
            if (a[term] != 0)
                change_plane(&form->space, work, a[term], term, plane, back);
        memcpy(a + first, work + first, (size_t)(end - first) * sizeof *a);
    }
}

static bool depends_on_amplitudes_alone(const tmgo_series_space *space, int term)
{
    const uint8_t *exponents = tmgo_series_exponents(space, term);
    for (int variable = 0; variable < space->variables; variable += 2)
        if (exponents[variable] != exponents[variable + 1])
            return false;
    return true;
}

typedef struct tune_finder {
    tmgo_normal_form *form;
    int *amplitudes; /* the terms that are products of the u v, by degree */
    int count;
    double complex *component, *factor, *logarithm;
} tune_finder;

/* Without its resonances N takes u to u times a function of the amplitudes. Sets `factor` to that over its constant. */
static void find_factor(tune_finder *t, int plane)
{
    const tmgo_series_space *space = &t->form->space;
    const tmgo_plane *linear = &t->form->floquet.planes[plane];
    const double *q = t->form->normal + 2 * plane * space->terms, *p = q + space->terms;
    for (int term = 0; term < space->terms; term++)
        t->component[term] = linear->rotates ? q[term] - I * p[term] : q[term];
    for (int degree = 3; degree <= space->order; degree += 2)
        tmgo_change_basis(t->form, t->component, degree, false, t->factor);
    for (int i = 1; i < t->count; i++)
        t->factor[t->amplitudes[i]] =
            t->component[space->products[1 + 2 * plane][t->amplitudes[i]]] / linear->eigenvalues[0];
}

/* With E the operator that multiplies a term by its degree, E ln f = (E f) / f: so E ln f = E f - (f - 1) E ln f. */
static void find_logarithm(tune_finder *t)
{
    const tmgo_series_space *space = &t->form->space;
    for (int i = 1; i < t->count; i++)
        t->logarithm[t->amplitudes[i]] = tmgo_series_degree(space, t->amplitudes[i]) * t->factor[t->amplitudes[i]];
    for (int i = 1; i < t->count; i++) {
        int term = t->amplitudes[i], degree = tmgo_series_degree(space, term);
        for (int j = 1; j < t->count && degree + tmgo_series_degree(space, t->amplitudes[j]) < space->order; j++)
            t->logarithm[space->products[term][t->amplitudes[j]]] -= t->logarithm[term] * t->factor[t->amplitudes[j]];
        t->logarithm[term] /= degree;
    }
}

static void list_tune_terms(const tune_finder *t, int plane)
{
    const double turn = 8 * atan(1);
    tmgo_normal_form *form = t->form;
    for (int i = 0; i < t->count; i++) {
        double complex value = i ? t->logarithm[t->amplitudes[i]] : clog(form->floquet.planes[plane].eigenvalues[0]);
        tmgo_tune_term *term = &form->tune_terms[form->tune_term_count++];
        *term = (tmgo_tune_term){.plane = plane, .tune = cimag(value) / turn, .growth = creal(value)};
        term->tune += i == 0 && term->tune < 0;
        for (int k = 0; k < form->plane_count; k++)
            term->exponents[k] = tmgo_series_exponents(&form->space, t->amplitudes[i])[2 * k];
    }
}

bool tmgo_normal_form_find_tunes(tmgo_normal_form *form)
{
    tmgo_series_space *space = &form->space;
    tune_finder t = {.form = form, .amplitudes = TMGO_ARENA_NEW(&space->arena, int, space->terms)};
    t.component = TMGO_ARENA_NEW(&space->arena, double complex, space->terms);
    t.factor = TMGO_ARENA_NEW(&space->arena, double complex, space->terms);
    t.logarithm = TMGO_ARENA_NEW(&space->arena, double complex, space->terms);
    for (int term = 0; term < space->degree_start[space->order] && !space->arena.failed; term++)
        if (depends_on_amplitudes_alone(space, term))
            t.amplitudes[t.count++] = term;
    form->tune_terms = TMGO_ARENA_NEW(&space->arena, tmgo_tune_term, form->plane_count * t.count);
    for (int plane = 0; plane < form->plane_count && !space->arena.failed; plane++) {
        find_factor(&t, plane);
        find_logarithm(&t);
        list_tune_terms(&t, plane);
    }
    return !space->arena.failed;
}

void tmgo_normal_form_tunes(double *tunes, const tmgo_normal_form *form, const double *invariants)
{
    memset(tunes, 0, (size_t)form->plane_count * sizeof *tunes);
    for (const tmgo_tune_term *term = form->tune_terms; term < form->tune_terms + form->tune_term_count; term++) {
        double value = term->tune;
        for (int k = 0; k < form->plane_count; k++) {
            for (int power = 0; power < term->exponents[k]; power++)
                value *= invariants ? invariants[k] : 0;
        }
        tunes[term->plane] += value;
    }
}
