/* Every bound assumes round-to-nearest, gradual underflow and no traps. Each public entry point and each worker
 * thread enters that mode, and gives the caller's back when it leaves. */
#ifndef TMGO_BASE_FP_MODE_H
#define TMGO_BASE_FP_MODE_H

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || __FINITE_MATH_ONLY__
#error "tmgo's bounds are false under -ffast-math and its parts"
#endif

/* The compiler does not know that arithmetic depends on the mode, and may move inlined arithmetic across a change
 * of it. So the work between enter and leave must read and write memory, or be a call that is not inlined. */
#define TMGO_FP_BARRIER() __asm__ volatile("" ::: "memory")

#if defined(__x86_64__)

typedef unsigned tmgo_fp_mode;

enum { TMGO_MXCSR_FLAGS = 0x3f, TMGO_MXCSR_DEFAULT = 0x1f80 };

static inline tmgo_fp_mode tmgo_fp_enter(void)
{
    tmgo_fp_mode saved = __builtin_ia32_stmxcsr();
    if ((saved & ~(unsigned)TMGO_MXCSR_FLAGS) != TMGO_MXCSR_DEFAULT)
        __builtin_ia32_ldmxcsr(TMGO_MXCSR_DEFAULT);
    TMGO_FP_BARRIER();
    return saved;
}

static inline void tmgo_fp_leave(tmgo_fp_mode saved)
{
    TMGO_FP_BARRIER();
    if ((saved & ~(unsigned)TMGO_MXCSR_FLAGS) != TMGO_MXCSR_DEFAULT)
        __builtin_ia32_ldmxcsr(saved);
}

#else

#include <fenv.h>

typedef fenv_t tmgo_fp_mode;

static inline tmgo_fp_mode tmgo_fp_enter(void)
{
    tmgo_fp_mode saved;
    fegetenv(&saved);
    fesetenv(FE_DFL_ENV);
    TMGO_FP_BARRIER();
    return saved;
}

static inline void tmgo_fp_leave(tmgo_fp_mode saved)
{
    TMGO_FP_BARRIER();
    fesetenv(&saved);
}

#endif

#endif
