/* The error bounds inside the elementary functions, against MPFR. The last, outward rounding of a function hides a
 * bound that is somewhat too small at all but a few arguments, so each is checked before it. */
#include "tests/support/test.h"

#include <mpfr.h>

/* NOLINTBEGIN(bugprone-suspicious-include): the steps under test are static */
#include "interval/arcsine_lanes.c"
#include "interval/arctangent_lanes.c"
#include "interval/circular_lanes.c"
/* NOLINTEND(bugprone-suspicious-include) */
#include "interval/ln_core.h"

enum { BITS = 256, ROUNDS = 2000 };

typedef int mpfr_function(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);

/* The part of its error bound that an estimate of function(x + x_tail) / 2^twos uses. */
static double share_used(vestimate estimate, mpfr_function *function, double x, double x_tail, double twos)
{
    MPFR_DECL_INIT(miss, BITS);
    mpfr_set_d(miss, x, MPFR_RNDN);
    mpfr_add_d(miss, miss, x_tail, MPFR_RNDN);
    function(miss, miss, MPFR_RNDN);
    mpfr_div_2si(miss, miss, (long)twos, MPFR_RNDN);
    mpfr_sub_d(miss, miss, estimate.head, MPFR_RNDN);
    mpfr_sub_d(miss, miss, estimate.tail, MPFR_RNDN);
    double share = mpfr_zero_p(miss) ? 0 : fabs(mpfr_get_d(miss, MPFR_RNDA)) / estimate.error;
    if (!(share <= 1))
        fail_msg("at %a + %a the error is %g times its bound", x, x_tail, share);
    return share;
}

/* Up to `most` in magnitude, and often near it, where the errors are largest. */
static double up_to(tmgo_random *random, double most)
{
    double unit = tmgo_random_unit(random);
    double size = tmgo_random_below(random, 4) ? 1 - unit * unit : ldexp(1 - unit, -(int)tmgo_random_below(random, 60));
    return tmgo_random_below(random, 2) ? most * size : -most * size;
}

static double exp_share(tmgo_random *random)
{
    double x = up_to(random, tmgo_random_below(random, 2) ? 746 : 0.3465);
    exp_parts parts = exp_split(x, 0);
    return share_used(exp_mantissa(parts), mpfr_exp, x, 0, parts.twos);
}

static double ln_argument(tmgo_random *random)
{
    return ldexp(exp(up_to(random, 0.3465)), tmgo_random_below(random, 2) ? 0 : tmgo_random_below(random, 2090) - 1070);
}

static double ln_share(tmgo_random *random)
{
    double x = ln_argument(random);
    return share_used(ln_estimate(x), mpfr_log, x, 0, 0);
}

static double long_ln_share(tmgo_random *random)
{
    double x = ln_argument(random);
    return share_used(ln_long_estimate(x), mpfr_log, x, 0, 0);
}

static double arcsine_share(tmgo_random *random)
{
    double head = fabs(up_to(random, 0.5)), tail = up_to(random, UNIT_ROUNDOFF) * head;
    return share_used(small_arcsine((vestimate){head, tail, 0}), mpfr_asin, head, tail, 0);
}

static double arctangent_share(tmgo_random *random)
{
    double head = up_to(random, 0.4143), tail = up_to(random, UNIT_ROUNDOFF) * head;
    return share_used(small_arctangent((vestimate){head, tail, 0}), mpfr_atan, head, tail, 0);
}

/* Small, moderate or huge, or next to a multiple of pi/2. */
static double angle_argument(tmgo_random *random)
{
    double x = up_to(random, 0.785);
    switch (tmgo_random_below(random, 4)) {
    case 0:
        return x;
    case 1:
        return ldexp(x, tmgo_random_below(random, 42));
    case 2:
        return ldexp(x, tmgo_random_below(random, 1025));
    default:
        return round(ldexp(x, tmgo_random_below(random, 42))) * vi_half_pi().lo;
    }
}

static double wave_share(tmgo_random *random)
{
    double x = angle_argument(random);
    angle reduced = reduce(x);
    sine_and_cosine of_r = sum_series(reduced);
    int shift = tmgo_random_below(random, 2), quadrant = (int)v_modulo(reduced.quadrant + shift, 4);
    vestimate value = quadrant % 2 ? of_r.cosine : of_r.sine;
    return share_used(quadrant < 2 ? value : ve_neg(value), shift ? mpfr_cos : mpfr_sin, x, 0, 0);
}

static void error_bounds_hold_and_are_not_idle(void **state)
{
    (void)state;
    double (*const shares[])(tmgo_random *) = {exp_share,     ln_share,         long_ln_share,
                                               arcsine_share, arctangent_share, wave_share};
    tmgo_random random = test_random();
    for (size_t i = 0; i < sizeof shares / sizeof *shares; i++) {
        double most = 0;
        for (int round = test_rounds(ROUNDS); round > 0; round--)
            most = fmax(most, shares[i](&random));
        print_message("estimate %zu uses up to %.2f of its bound\n", i, most);
        assert_true(most > 0.1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(error_bounds_hold_and_are_not_idle)};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failures;
}
