/* libFuzzer's entry points. TMGO_FUZZ_TARGET names the target. */
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *name = getenv("TMGO_FUZZ_TARGET");
    const fuzz_target *target = fuzz_targets;
    while (target->name && (!name || strcmp(name, target->name) != 0))
        target++;
    fuzz_require(target->name != NULL, "TMGO_FUZZ_TARGET names a target");
    target->run(bytes, size);
    return 0;
}
