/* The product of the coefficient arrays of single models, with this kernel's registers and fused arithmetic. */
#include "tm/dense_parts.h"

typedef double element;

static inline double element_zero(void)
{
    return 0;
}

static inline double element_muladd(double a, double b, double c)
{
    return LANES_HAVE_FMA ? __builtin_fma(a, b, c) : a * b + c;
}

#define element_abs fabs
#include "tm/dense_convolve.h"

static void convolve_single(const tmgo_tm_space *space, double *out, const double *a, const double *b, double *a_sizes,
                            double *b_sizes, int order)
{
    convolve(space, (convolution){out, a, b, a_sizes, b_sizes}, order);
}

const struct tmgo_single_kernel TMGO_THIS_KERNEL(tmgo_single_kernel) = {convolve_single};
