/* Runs each fuzz target on its corpus: the seeds, which it must accept, and whatever fuzzing has found. */
#include "tests/support/test.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/text.h"
#include "tests/fuzz/targets.h"

/* A copy of the exact size lets a sanitizer see a read past the end. */
static bool replay(const fuzz_target *target, const char *path)
{
    tmgo_text raw;
    assert_int_equal(tmgo_text_load(&raw, path, NULL), TMGO_OK);
    uint8_t *bytes = malloc(raw.length ? raw.length : 1);
    assert_non_null(bytes);
    bool accepted = target->run(memcpy(bytes, raw.bytes, raw.length), raw.length);
    free(bytes);
    tmgo_text_clear(&raw);
    return accepted;
}

static void every_corpus_replays(void **state)
{
    (void)state;
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        char pattern[128];
        snprintf(pattern, sizeof pattern, "tests/fuzz/corpus/%s/*", target->name);
        glob_t files;
        assert_int_equal(glob(test_source_path(pattern).text, 0, NULL, &files), 0);
        for (size_t i = 0; i < files.gl_pathc; i++) {
            const char *name = strrchr(files.gl_pathv[i], '/') + 1;
            print_message("%s/%s\n", target->name, name);
            if (!replay(target, files.gl_pathv[i]) && strncmp(name, "seed-", strlen("seed-")) == 0)
                fail_msg("the seed was refused");
        }
        globfree(&files);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_corpus_replays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
