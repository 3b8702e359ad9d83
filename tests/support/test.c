#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char *setting(const char *name, const char *fallback)
{
    const char *value = getenv(name);
    return value && *value ? value : fallback;
}

tmgo_random test_random(void)
{
    unsigned long long seed = strtoull(setting("TMGO_TEST_SEED", "1788"), NULL, 10);
    print_message("seed %llu\n", seed);
    return (tmgo_random){seed};
}

int test_rounds(int count)
{
    return count * (int)strtol(setting("TMGO_TEST_MULTIPLIER", "1"), NULL, 10);
}

static test_path join(const char *root, const char *folder, const char *relative)
{
    test_path path;
    snprintf(path.text, sizeof path.text, "%s/%s%s", root, folder, relative);
    return path;
}

test_path test_source_path(const char *relative)
{
    return join(setting("TMGO_SOURCE_DIR", ".."), "", relative);
}

test_path test_build_path(const char *relative)
{
    return join(setting("TMGO_BUILD_DIR", "."), "", relative);
}

test_path test_shared_path(const char *relative)
{
    test_path path = join(setting("TMGO_SOURCE_DIR", ".."), "../shared/", relative);
    if (access(path.text, R_OK) != 0)
        skip();
    return path;
}
