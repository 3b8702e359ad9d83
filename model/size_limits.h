/* The stated limits on a model. docs/limits.md lists them. */
#ifndef TMGO_MODEL_SIZE_LIMITS_H
#define TMGO_MODEL_SIZE_LIMITS_H

enum {
    TMGO_MAX_FILE_BYTES = 256 << 20,
    TMGO_MAX_NESTING = 1000, /* a level takes nearly 2 KiB of stack */
    TMGO_MAX_VARIABLES = 2000000,
    TMGO_MAX_CONSTRAINTS = 4000000,
    TMGO_MAX_ARRAY_CELLS = 4000000,
    TMGO_MAX_ITERATIONS = 10000000, /* of one loop, times those of the loops around it */
    TMGO_MAX_NODES = 16000000,
    TMGO_MAX_COPIED_NODES = 500000, /* in a function that is called, or in the argument of diff */
    TMGO_MAX_CONSTANTS = 4000000,
    TMGO_MAX_NAME_BYTES = 255,
    TMGO_MAX_DIGITS = 2000,
    TMGO_MAX_DECIMAL_EXPONENT = 100000000,
    /* Past these two a constant is enclosed instead of being kept exactly. */
    TMGO_MAX_RATIONAL_BITS = 16384,
    TMGO_MAX_RATIONAL_BYTES = 32 << 20
};

/* Steps of unrolling: a byte of text costs one each time it is read, and an operation a few. Fuzzers set it lower. */
#ifndef TMGO_MAX_WORK
#define TMGO_MAX_WORK 500000000
#endif

#endif
