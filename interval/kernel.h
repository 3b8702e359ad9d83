/* Kernels: the instruction sets for which the lane sources are compiled, and the choice among them. */
#ifndef TMGO_INTERVAL_KERNEL_H
#define TMGO_INTERVAL_KERNEL_H

#include <stdbool.h>
#include <tmgo/error.h>

typedef enum tmgo_kernel { TMGO_KERNEL_PORTABLE, TMGO_KERNEL_AVX2, TMGO_KERNEL_AVX512, TMGO_KERNEL_COUNT } tmgo_kernel;

enum { TMGO_MAX_LANES = 8 };

const char *tmgo_kernel_name(tmgo_kernel kernel);
int tmgo_kernel_lanes(tmgo_kernel kernel);
bool tmgo_kernel_available(tmgo_kernel kernel); /* built, and this CPU runs it */

/* The kernel that TMGO_KERNEL names, or else the widest available. */
tmgo_status tmgo_kernel_choose(tmgo_kernel *kernel, tmgo_error **error);

/* A lane source is compiled once for each kernel. Put LANE_SYMBOL(name) after the declaration of each of its
 * external names: the source and its callers keep the plain name, and the linker sees name_avx512 and so on.
 * Ordinary sources are compiled as the portable kernel, so they may call lane functions on plain doubles. */
#if defined(TMGO_LANES_AVX512)
#define LANE_SUFFIX "_avx512"
#elif defined(TMGO_LANES_AVX2)
#define LANE_SUFFIX "_avx2"
#else
#define LANE_SUFFIX "_portable"
#endif
#define LANE_QUOTE(text) #text
#define LANE_PREFIX(prefix) LANE_QUOTE(prefix)
#define LANE_SYMBOL(name) __asm__(LANE_PREFIX(__USER_LABEL_PREFIX__) #name LANE_SUFFIX)

/* Ordinary code reaches a chosen kernel through a constant table of functions, which a lane source defines:
 *     header:       TMGO_KERNEL_TABLE(struct tmgo_foo_kernel, tmgo_foo_kernel);
 *     lane source:  const struct tmgo_foo_kernel TMGO_THIS_KERNEL(tmgo_foo_kernel) = {...};
 *     caller:       TMGO_FOR_KERNEL(kernel, tmgo_foo_kernel)->run(...); */
#define TMGO_KERNEL_TABLE(type, name) extern const type name##_portable, name##_avx2, name##_avx512

#if defined(TMGO_LANES_AVX512)
#define TMGO_THIS_KERNEL(name) name##_avx512
#elif defined(TMGO_LANES_AVX2)
#define TMGO_THIS_KERNEL(name) name##_avx2
#else
#define TMGO_THIS_KERNEL(name) name##_portable
#endif

#ifdef TMGO_HAVE_AVX2 /* NOLINTBEGIN(bugprone-macro-parentheses): each is half of a conditional */
#define TMGO_IF_AVX2(kernel, name) (kernel) == TMGO_KERNEL_AVX2 ? &name##_avx2:
#else
#define TMGO_IF_AVX2(kernel, name)
#endif
#ifdef TMGO_HAVE_AVX512
#define TMGO_IF_AVX512(kernel, name) (kernel) == TMGO_KERNEL_AVX512 ? &name##_avx512:
#else
#define TMGO_IF_AVX512(kernel, name)
#endif /* NOLINTEND(bugprone-macro-parentheses) */
#define TMGO_FOR_KERNEL(kernel, name)                                                                                  \
    ((void)(kernel), TMGO_IF_AVX512(kernel, name) TMGO_IF_AVX2(kernel, name) & name##_portable)

#endif
