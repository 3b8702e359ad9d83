/* Shrink wrapping and realignment with spreads far larger than tracking meets, where a flaw in either would show. */
#include "tests/support/test.h"

#include "beam/track/piece.h"
#include "tests/beam/track.h"

enum { ORDER = 3, EDGE_POINTS = 64, NEWTON_STEPS = 60 };

typedef struct plane_piece {
    tmgo_tm_space *space;
    tmgo_arena arena;
    vpiece piece;
    vpiece_scratch scratch;
} plane_piece;

static void open_piece(plane_piece *p)
{
    *p = (plane_piece){0};
    assert_int_equal(tmgo_tm_space_new(&p->space, 2, ORDER, NULL), TMGO_OK);
    tmgo_arena *arena = &p->arena;
    p->piece =
        (vpiece){2, vdense_new(arena, p->space, 2), TMGO_ARENA_NEW(arena, vec, 4), TMGO_ARENA_NEW(arena, vec, 2)};
    p->scratch =
        (vpiece_scratch){vdense_new(arena, p->space, 2), vdense_new(arena, p->space, 2),
                         vdense_composer_new(arena, p->space, p->space), TMGO_ARENA_NEW(arena, vec, p->space->terms)};
    assert_false(arena->failed);
    vmatrix_identity(p->piece.frame, 2);
}

static void close_piece(plane_piece *p)
{
    tmgo_arena_clear(&p->arena);
    tmgo_tm_space_free(p->space);
}

static double *coefficient(const plane_piece *p, int i, int first, int second)
{
    return &p->piece.polynomials[i].coefficients[tmgo_space_find(p->space, (int[]){first, second})];
}

/* Coordinate i at t, or its derivative by variable `by` unless that is -1. */
static long double value(const plane_piece *p, int i, const long double *t, int by)
{
    long double sum = 0;
    for (int term = 0; term < p->space->terms; term++) {
        long double product = p->piece.polynomials[i].coefficients[term];
        for (int j = 0; j < 2; j++) {
            int exponent = tmgo_space_exponents(p->space, term)[j];
            product *= j == by ? exponent-- : 1;
            while (exponent-- > 0)
                product *= t[j];
        }
        sum += product;
    }
    return sum;
}

/* How far out in the unit box the polynomials take that value, by Newton's method. */
static double preimage_size(const plane_piece *p, const long double *target)
{
    long double t[2] = {0, 0}, x = 1, y = 1;
    for (int step = 0; step < NEWTON_STEPS && fabsl(x) + fabsl(y) > 1e-14; step++) {
        long double a = value(p, 0, t, 0), b = value(p, 0, t, 1), c = value(p, 1, t, 0), d = value(p, 1, t, 1);
        x = value(p, 0, t, -1) - target[0];
        y = value(p, 1, t, -1) - target[1];
        t[0] -= (d * x - b * y) / (a * d - b * c);
        t[1] -= (a * y - c * x) / (a * d - b * c);
    }
    assert_true(fabsl(x) + fabsl(y) <= 1e-14);
    return (double)fmaxl(fabsl(t[0]), fabsl(t[1]));
}

static double signed_unit(tmgo_random *random)
{
    return 2 * tmgo_random_unit(random) - 1;
}

/* A bent parallelogram, turned at random. */
static void draw_piece(plane_piece *p, double thickness, double shear, tmgo_random *random)
{
    double angle = 4 * signed_unit(random), c = cos(angle), s = sin(angle), bend = 0.03 * tmgo_random_unit(random);
    int along = tmgo_random_below(random, 2);
    for (int term = 0; term < p->space->terms; term++) {
        const uint8_t *exponents = tmgo_space_exponents(p->space, term);
        double u = bend * thickness * signed_unit(random), v = bend * thickness * signed_unit(random);
        if (p->space->degree[term] == 1) {
            u = exponents[along] ? 1 : shear;
            v = exponents[along] ? 0 : thickness;
        }
        p->piece.polynomials[0].coefficients[term] = c * u - s * v;
        p->piece.polynomials[1].coefficients[term] = s * u + c * v;
    }
    angle = 4 * signed_unit(random);
    for (int i = 0; i < 2; i++) {
        vdense_set_remainder(&p->piece.polynomials[i], vi_point(0));
        p->piece.frame[3 * i] = cos(angle);
        p->piece.frame[1 + i] = i ? sin(angle) : -sin(angle);
        p->piece.spread[i] = 0.1 * thickness * tmgo_random_unit(random);
    }
}

/* Each corner of the spread, at the corners and the middles of the sides of the unit box and between them. */
static void list_edge_points(long double points[][2], const plane_piece *p)
{
    for (int k = 0; k < EDGE_POINTS; k++) {
        long double along = (k >> 4) / 2.0L - 1, t[2], e[2];
        t[k & 1] = k & 2 ? 1 : -1;
        t[1 - (k & 1)] = (k & 1) == (k >> 1 & 1) ? along : -along;
        for (int j = 0; j < 2; j++)
            e[j] = k >> (2 + j) & 1 ? p->piece.spread[j] : -p->piece.spread[j];
        for (int i = 0; i < 2; i++)
            points[k][i] = value(p, i, t, -1) + p->piece.frame[2 * i] * e[0] + p->piece.frame[2 * i + 1] * e[1];
    }
}

void reshaping_a_piece_loses_no_point(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    plane_piece p;
    open_piece(&p);
    int rounds = test_rounds(100), wrapped = 0;
    for (int round = 0; round < rounds; round++) {
        long double points[EDGE_POINTS][2];
        bool skewed = round % 2;
        draw_piece(&p, skewed ? 0.01 : 0.7, skewed ? 0.3 : 0.3 * signed_unit(&random), &random);
        list_edge_points(points, &p);
        vmatrix inverse;
        vmask upright = vpiece_realign(&p.piece, inverse, &p.scratch);
        assert_true(m_all(upright));
        if (!m_all(vpiece_shrink_wrap(&p.piece, upright, inverse, &p.scratch)))
            continue;
        wrapped++;
        assert_true(p.piece.spread[0] + p.piece.spread[1] < 1e-13);
        double farthest = 0;
        for (int k = 0; k < EDGE_POINTS; k++)
            farthest = fmax(farthest, preimage_size(&p, points[k]));
        assert_true(farthest <= 1 + 1e-10 && farthest > 0.9);
    }
    assert_true(wrapped > rounds * 3 / 4);
    close_piece(&p);
}

/* t + 0.45 t^2 rises on all of [-1, 1], but never falls below -0.556: no stretch reaches -0.55 - 0.02. A test of the
 * slopes on the unit box alone would pass it. */
void a_fold_is_not_shrink_wrapped(void **state)
{
    (void)state;
    plane_piece p;
    open_piece(&p);
    *coefficient(&p, 0, 1, 0) = *coefficient(&p, 1, 0, 1) = 1;
    *coefficient(&p, 0, 2, 0) = 0.45;
    vec inverse[] = {1, 0, 0, 1};
    for (int step = 0; step < 100; step++) {
        p.piece.spread[0] = 0.006 + 0.002 * step;
        assert_false(m_any(vpiece_shrink_wrap(&p.piece, m_full(), inverse, &p.scratch)));
    }
    close_piece(&p);
}

void a_poor_inverse_is_corrected_or_refused(void **state)
{
    (void)state;
    const vec matrix[] = {0.75, 0, 0, 1}, identity[] = {1, 0, 0, 1}, singular[] = {1, 1, 1, 1};
    vec bound[] = {3, 1};
    vmatrix_correct_bound(bound, identity, matrix, 2);
    assert_true(bound[0] >= 4 && bound[0] <= 4.5 && bound[1] == 1);
    vmatrix_correct_bound(bound, identity, singular, 2);
    assert_true(isinf(bound[0]) && isinf(bound[1]));
    bound[0] = bound[1] = 0;
    vmatrix_correct_bound(bound, (vec[]){NAN, 0, 0, 1}, identity, 2);
    assert_true(isinf(bound[0]) && isinf(bound[1]));
}
