/* The fuzz targets. Each takes any bytes, and aborts if the library does something wrong with them. */
#ifndef TMGO_TESTS_FUZZ_TARGETS_H
#define TMGO_TESTS_FUZZ_TARGETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* True if the input was accepted. */
typedef bool fuzz_function(const uint8_t *bytes, size_t size);

typedef struct fuzz_target {
    const char *name; /* also that of its folder in corpus/ */
    fuzz_function *run;
} fuzz_target;

extern const fuzz_target fuzz_targets[]; /* ends with a NULL name */

void fuzz_require(bool holds, const char *what);

fuzz_function fuzz_checkpoint;
fuzz_function fuzz_minibex;
fuzz_function fuzz_nl;
fuzz_function fuzz_map;

#endif
