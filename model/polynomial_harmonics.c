/* cos^a sin^b as a sum of harmonics. These are orthogonal, so little cancels among them on any box. */
#include <stdlib.h>

#include "model/polynomial.h"

enum { HIGHEST_HARMONIC = 52 };

/* With z = exp(i angle) and n = a + b, cos^a sin^b = (z + 1/z)^a (z - 1/z)^b / (2^n i^b). Sets weights[j] to the
 * coefficient of z^(n - 2j) without the power of i: an integer of at most 2^n over 2^n, and so exact. */
static void binomial_weights(double *weights, int a, int b)
{
    weights[0] = 1;
    for (int n = 1; n <= a + b; n++) {
        weights[n] = 0;
        for (int j = n; j > 0; j--)
            weights[j] = 0.5 * (weights[j] + (n <= a ? weights[j - 1] : -weights[j - 1]));
        weights[0] *= 0.5;
    }
}

/* The terms in z^m and z^-m join to 2 cos(m angle) for even b, and to 2i sin(m angle) for odd b. */
static void add_harmonics(tmgo_poly_ring *ring, const tmgo_poly_term *term, int pair)
{
    int a = term->monomial.exponents[2 * pair], b = term->monomial.exponents[2 * pair + 1];
    double weights[HIGHEST_HARMONIC + 1], sign = b / 2 % 2 ? -1 : 1;
    binomial_weights(weights, a, b);
    for (int j = 0; 2 * j <= a + b; j++) {
        int harmonic = a + b - 2 * j;
        tmgo_monomial monomial = term->monomial;
        monomial.exponents[2 * pair] = (uint8_t)(b % 2 ? 0 : harmonic);
        monomial.exponents[2 * pair + 1] = (uint8_t)(b % 2 ? harmonic : 0);
        if (weights[j] != 0)
            tmgo_poly_add_scaled_term(ring, monomial, term, sign * weights[j] * (harmonic > 0 ? 2 : 1));
    }
}

static bool is_convertible(const tmgo_poly *a, int pair)
{
    for (int i = 0; i < a->count; i++)
        if (a->terms[i].monomial.exponents[2 * pair] + a->terms[i].monomial.exponents[2 * pair + 1] > HIGHEST_HARMONIC)
            return false;
    return true;
}

tmgo_poly *tmgo_poly_to_harmonics(tmgo_poly_ring *ring, tmgo_poly *a, double allowance)
{
    for (int pair = 0; pair < ring->pair_count && !ring->failed; pair++) {
        if (!is_convertible(a, pair))
            continue;
        for (int i = 0; i < a->count; i++)
            add_harmonics(ring, &a->terms[i], pair);
        tmgo_poly_add_term(ring, (tmgo_monomial){{0, 0}}, 0, 0, a->remainder);
        tmgo_poly *converted = tmgo_poly_take(ring, 0);
        ring->harmonic[pair] =
            converted && tmgo_poly_count_above(converted, allowance) <= 1.5 * tmgo_poly_count_above(a, allowance);
        free(ring->harmonic[pair] ? a : converted);
        a = ring->harmonic[pair] ? converted : a;
    }
    tmgo_poly_add(ring, 1, a);
    free(a);
    return tmgo_poly_take(ring, allowance);
}
