/* What every test program needs: cmocka, a seed, and the places of its input files. */
#ifndef TMGO_TESTS_TEST_H
#define TMGO_TESTS_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/random.h"

/* A stream from TMGO_TEST_SEED (fixed by default), which it prints. */
tmgo_random test_random(void);

/* `count` times TMGO_TEST_MULTIPLIER, which makes a long run of the property tests. */
int test_rounds(int count);

typedef struct test_path {
    char text[4096];
} test_path;

test_path test_source_path(const char *relative);
test_path test_build_path(const char *relative);

/* A file in the folder of outside data beside the source tree. Skips the test if it is absent. */
test_path test_shared_path(const char *relative);

#endif
