/* Encloses exp(-x y) on [0, 1]^2 in a Taylor model, and from it the integral over that square. */
#include <stdio.h>
#include <tmgo/tm.h>

/* Each call returns TMGO_OK, which is 0, so the chain stops at the first failure. */
static int integrate(tmgo_interval *integral, tmgo_tm *f, tmgo_tm *y, tmgo_error **error)
{
    if (tmgo_tm_set_variable(f, 0, error) || tmgo_tm_set_variable(y, 1, error) || tmgo_tm_mul(f, f, y, error) ||
        tmgo_tm_neg(f, f, error) || tmgo_tm_exp(f, f, error))
        return 1;

    tmgo_interval remainder = tmgo_tm_remainder(f);
    for (size_t term = 0; term < 6; term++) {
        int exponents[2];
        double coefficient = tmgo_tm_term(exponents, f, term);
        printf("%+.6f s^%d t^%d\n", coefficient, exponents[0], exponents[1]);
    }
    printf("... and a remainder about %.0e wide\n", remainder.hi - remainder.lo);

    if (tmgo_tm_integral(f, f, 0, 0, 1, error) || tmgo_tm_integral(f, f, 1, 0, 1, error))
        return 1;
    *integral = tmgo_tm_bound(f);
    return 0;
}

int main(void)
{
    const tmgo_interval box[] = {{0, 1}, {0, 1}};
    tmgo_tm_space *space = NULL;
    tmgo_tm *f = NULL, *y = NULL;
    tmgo_error *error = NULL;
    tmgo_interval integral;

    int failed = tmgo_tm_space_new(&space, 2, 20, &error) || tmgo_tm_new(&f, space, box, &error) ||
                 tmgo_tm_new(&y, space, box, &error) || integrate(&integral, f, y, &error);
    if (failed)
        fprintf(stderr, "%s\n", tmgo_error_message(error));
    else
        printf("the integral lies in [%.17g, %.17g]\n", integral.lo, integral.hi);

    tmgo_error_free(error);
    tmgo_tm_free(f);
    tmgo_tm_free(y);
    tmgo_tm_space_free(space);
    return failed;
}
