/* Truncated, inconsistent and unsupported .nl files. */
#include "tests/model/suite.h"

#include <stdlib.h>
#include <string.h>

#include "model/text.h"

static tmgo_text load_seed(const char *name)
{
    test_path folder = test_source_path("tests/fuzz/corpus/nl");
    tmgo_text raw;
    assert_int_equal(tmgo_text_load(&raw, test_in_folder(&folder, name).text, NULL), TMGO_OK);
    return raw;
}

static void a_file_cut_at_any_byte_is_refused(void **state)
{
    (void)state;
    static const char *const names[] = {"seed-text.nl", "seed-little-endian.nl"};
    for (size_t i = 0; i < COUNT(names); i++) {
        tmgo_text raw = load_seed(names[i]);
        for (size_t size = 0; size < raw.length; size++) {
            tmgo_model *model = NULL;
            tmgo_error *error = NULL;
            assert_int_equal(tmgo_model_read_buffer(&model, raw.bytes, size, "cut.nl", &error), TMGO_BAD_INPUT);
            assert_true(tmgo_error_line(error) > 0);
            if (size + 1 == raw.length)
                assert_contains(tmgo_error_message(error),
                                i ? "at byte offset 583: the file is truncated" : "truncated");
            tmgo_error_free(error);
        }
        tmgo_text_clear(&raw);
    }
}

typedef struct damage {
    const char *old, *replacement, *cause;
    long line;
} damage;

static void check_damages(tmgo_status status, const damage *damages)
{
    tmgo_text raw = load_seed("seed-text.nl");
    for (const damage *d = damages; d->old; d++) {
        char *text = test_replace(raw.bytes, d->old, d->replacement);
        tmgo_error *error = test_read_refused(text, status, d->cause);
        if (tmgo_error_line(error) != d->line)
            fail_msg("\"%s\" is on line %ld, not %ld", d->cause, tmgo_error_line(error), d->line);
        tmgo_error_free(error);
        free(text);
    }
    tmgo_text_clear(&raw);
}

static void an_inconsistent_file_is_refused_at_the_place(void **state)
{
    (void)state;
    check_damages(TMGO_BAD_INPUT,
                  (const damage[]){{" 3 4 1", " 1999999 4 1", "do not fit", 2},
                                   {" 3 4 1", " 3 3999999 1", "do not fit", 2},
                                   {" 1 0 0 0 0\nS", " 2000000000 2000000000 0 0 0\nS", "do not fit", 2},
                                   {" 3 4 1", " -3 4 1", "must be from 0", 2},
                                   {" 3 4 1", " 3 4 0", "declares none", 53},
                                   {" 3 4 1", " 3 3 1", "from 0 to 2, not 3", 51},
                                   {" 3 4 1", " 3 5 1", "line of bounds", 70},
                                   {" 3 3 3", " 3 4 3", "more nonlinear variables", 5},
                                   {" 4 2", " 3 2", "more terms", 79},
                                   {" 4 2", " 5 2", "lacks 1 of its linear", 86},
                                   {"V3 1 0", "V2 1 0", "numbered from 3", 13},
                                   {"o2\nv0", "o2\nv3", "used before", 16},
                                   {"o2\nv0", "o2\nv4", "from 0 to 3", 16},
                                   {"C3\nn0\n", "C2\nn0\n", "repeats", 51},
                                   {"C3\nn0\n", "", "'C3'", 84},
                                   {"o54\n3", "o54\n4", "expected an operator", 29},
                                   {"o54\n3", "o54\n2", "start of a segment", 26},
                                   {"o54\n3", "o54\n0", "at least 1", 20},
                                   {"o41", "o9", "no operator 9", 24},
                                   {"n0.5", "n0,5", "comma", 48},
                                   {"n0.5", "nnan", "expected a number", 48},
                                   {"n0.5", "n1e999", "finite", 48},
                                   {"n0.5", "v1", "must be a number", 48},
                                   {"O0 1", "O0 2", "sense", 53},
                                   {"2 0.1", "2 inf", "wrong side", 72},
                                   {"k2", "k3", "must be 2", 74},
                                   {"2 -1.5", "3 -1.5", "from 0 to 2", 78},
                                   {0}});
    check_damages(TMGO_TOO_LARGE, (const damage[]){{" 3 4 1", " 2000000000 4 1", "limit of 2000000 variables", 2},
                                                   {" 3 4 1", " 3 99999999999 1", "past the limit", 2},
                                                   {0}});
}

static void what_is_not_supported_is_named(void **state)
{
    (void)state;
    check_damages(TMGO_UNSUPPORTED, (const damage[]){{" 0 0 0 0 0", " 1 0 0 0 0", "integer and binary variables", 7},
                                                     {" 0 0 0 0 0", " 0 0 0 0 1", "integer", 7},
                                                     {"\n 3 1\n", "\n 3 1 1 0\n", "complementarity", 3},
                                                     {"1 3.0", "5 1 2", "complementarity", 67},
                                                     {" 0 0 0 1", " 0 1 0 1", "imported functions", 6},
                                                     {"o41", "f0 1", "imported functions", 24},
                                                     {" 3 4 1 1 1", " 3 4 1 1 1 1", "logical constraints", 2},
                                                     {" 3 4 1", " 3 4 2", "second objective", 2},
                                                     {"priority", "sosno", "SOS", 11},
                                                     {"o41", "o57", "'round'", 24},
                                                     {0}});
}

int test_nl_refusals(void)
{
    const struct CMUnitTest nl_refusals[] = {
        cmocka_unit_test(a_file_cut_at_any_byte_is_refused),
        cmocka_unit_test(an_inconsistent_file_is_refused_at_the_place),
        cmocka_unit_test(what_is_not_supported_is_named),
    };
    return cmocka_run_group_tests(nl_refusals, NULL, NULL);
}
