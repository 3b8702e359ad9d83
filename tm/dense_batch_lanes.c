/* The product of coefficient arrays with one model in each lane. */
#include "tm/dense_parts.h"

#if LANES == 1

void vdense_convolve(const tmgo_tm_space *space, vec *out, const vec *a, const vec *b, vec *a_sizes, vec *b_sizes,
                     int order)
{
    TMGO_FOR_KERNEL(space->kernel, tmgo_single_kernel)->convolve(space, out, a, b, a_sizes, b_sizes, order);
}

#else

typedef vec element;
#define element_zero v_zero
#define element_abs v_abs
#define element_muladd v_muladd
#include "tm/dense_convolve.h"

void vdense_convolve(const tmgo_tm_space *space, vec *out, const vec *a, const vec *b, vec *a_sizes, vec *b_sizes,
                     int order)
{
    convolve(space, (convolution){out, a, b, a_sizes, b_sizes}, order);
}

#endif
