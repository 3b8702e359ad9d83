#include "tests/fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>

const fuzz_target fuzz_targets[] = {
    {"checkpoint", fuzz_checkpoint}, {"minibex", fuzz_minibex}, {"nl", fuzz_nl}, {"map", fuzz_map}, {NULL, NULL},
};

void fuzz_require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "not true: %s\n", what);
    abort();
}
