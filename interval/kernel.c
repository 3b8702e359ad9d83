#include "interval/kernel.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

const char *tmgo_kernel_name(tmgo_kernel kernel)
{
    static const char *const names[TMGO_KERNEL_COUNT] = {"portable", "avx2", "avx512"};
    return names[kernel];
}

int tmgo_kernel_lanes(tmgo_kernel kernel)
{
    static const int lanes[TMGO_KERNEL_COUNT] = {1, 4, 8};
    return lanes[kernel];
}

bool tmgo_kernel_available(tmgo_kernel kernel)
{
#ifdef TMGO_HAVE_AVX512
    if (kernel == TMGO_KERNEL_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("fma");
#endif
#ifdef TMGO_HAVE_AVX2
    if (kernel == TMGO_KERNEL_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
    return kernel == TMGO_KERNEL_PORTABLE;
}

tmgo_status tmgo_kernel_choose(tmgo_kernel *kernel, tmgo_error **error)
{
    const char *wanted = getenv("TMGO_KERNEL");
    bool forced = wanted && *wanted;
    for (int index = TMGO_KERNEL_COUNT - 1; index >= 0; index--) {
        *kernel = (tmgo_kernel)index;
        if (forced && strcmp(wanted, tmgo_kernel_name(*kernel)) != 0)
            continue;
        if (tmgo_kernel_available(*kernel))
            return TMGO_OK;
        if (forced)
            return tmgo_fail(error, TMGO_UNSUPPORTED, "TMGO_KERNEL is %s, which this CPU or this build lacks", wanted);
    }
    return tmgo_fail(error, TMGO_BAD_INPUT, "TMGO_KERNEL is '%s'; it must be avx512, avx2 or portable", wanted);
}
