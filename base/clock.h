#ifndef TMGO_BASE_CLOCK_H
#define TMGO_BASE_CLOCK_H

#include <time.h>

/* Seconds from an arbitrary origin; never goes back. */
static inline double tmgo_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
