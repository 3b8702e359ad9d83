/* Files as people save them give the model of the clean file. */
#include "tests/model/suite.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

static const char clean[] =
    "// Modèle\nvariables\n  été in [-1, 2];\nminimize // coût\n  été^2 - 3*été/2;\nconstraints été <= 1;\n";

static tmgo_model *read_encoded(const char *text, const char *encoding)
{
    char bytes[2048];
    char *in = (char *)text;
    char *out = bytes;
    size_t in_left = strlen(text);
    size_t out_left = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &in_left, &out, &out_left), 0);
    iconv_close(converter);
    return test_read_bytes(bytes, sizeof bytes - out_left);
}

static char *with_line_ends(const char *start, const char *text, const char *line_end)
{
    char *result = calloc(strlen(start) + 2 * strlen(text) + 1, 1);
    assert_non_null(result);
    for (char *end = stpcpy(result, start); *text; text++)
        end = *text == '\n' ? stpcpy(end, line_end) : (*end = *text, end + 1);
    return result;
}

static void check_encodings(const char *text, const char *name)
{
    static const char *const encodings[] = {"ISO-8859-1", "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    tmgo_model *plain = test_read(text);
    for (size_t i = 0; i < COUNT(encodings) * COUNT(line_ends); i++) {
        size_t encoding = i / COUNT(line_ends);
        for (int marked = 0; marked <= (encoding > 0); marked++) {
            char *saved = with_line_ends(marked ? "\xef\xbb\xbf" : "", text, line_ends[i % COUNT(line_ends)]);
            tmgo_model *model = read_encoded(saved, encodings[encoding]);
            assert_same_model(plain, model);
            assert_string_equal(model->variables[0].name, name);
            tmgo_model_free(model);
            free(saved);
        }
    }
    tmgo_model_free(plain);
}

static void every_encoding_and_line_end_gives_one_model(void **state)
{
    (void)state;
    check_encodings(clean, "été");
    char *nl = test_nl_text(1, "o2 n-0.1 o41 v0");
    check_encodings(nl, "x1");
    free(nl);
}

static void a_formula_pasted_from_a_paper_is_read(void **state)
{
    (void)state;
    static const char *const changes[][2] = {{" - ", " − "},
                                             {" - ", " – "},
                                             {"[-1", "[−1"},
                                             {"*", "×"},
                                             {"*", " · "},
                                             {"*", "⋅"},
                                             {"*", "∗"},
                                             {"é/2", "é÷2"},
                                             {"^2", "²"},
                                             {"<=", "≤"},
                                             {" in ", "\u00a0in\u00a0"},
                                             {" - ", "\u2009-\u202f"},
                                             {"3*", "3\u200b*"},
                                             {"3*", "３＊"}};
    tmgo_model *plain = test_read(clean);
    for (size_t i = 0; i < COUNT(changes); i++) {
        char *text = test_replace(clean, changes[i][0], changes[i][1]);
        tmgo_model *model = read_encoded(text, i % 2 ? "UTF-8" : "UTF-16");
        assert_same_model(plain, model);
        tmgo_model_free(model);
        free(text);
    }
    tmgo_model_free(plain);
}

static void greek_and_italic_names_are_names(void **state)
{
    (void)state;
    tmgo_model *model = read_encoded("variables α in [0, ∞]; μ₁; x; minimize α⁻¹ + µ₁ * 𝑥 + cos(π);", "UTF-16");
    assert_string_equal(model->variables[1].name, "μ₁");
    assert_value(model, model->objective, (const double[]){4, 2, 3}, 5.25, "the objective");
    tmgo_model_free(model);
}

static void a_dot_between_digits_is_a_product_only_where_it_must_be(void **state)
{
    (void)state;
    tmgo_error_free(test_read_refused("variables x; minimize 1·5*x;", TMGO_BAD_INPUT, "decimal point or a product"));
    tmgo_error_free(test_read_refused("variables x; minimize 1·10*x;", TMGO_BAD_INPUT, "decimal point or a product"));
    tmgo_model *model = test_read("variables x1; minimize 5·10⁻¹ + 2·10^2 + 3·10³ + 1.5·4 + x1·2 + 7·x1;");
    assert_value(model, model->objective, (const double[]){1}, 3215.5, "the objective");
    tmgo_model_free(model);
}

/* The comment's first letter is an Å that was converted to UTF-8 twice. */
static void a_garbled_comment_stays_a_comment(void **state)
{
    (void)state;
    tmgo_model *model = test_read("variables x; minimize x // \xc3\x83\xc2\x85 - 1\n;");
    assert_value(model, model->objective, (const double[]){3}, 3, "the objective");
    tmgo_model_free(model);
}

static void errors_count_characters_and_show_plain_text(void **state)
{
    (void)state;
    tmgo_error *error = test_read_refused("\xef\xbb\xbfvariables \xe9;\r\n\r\nminimize \xe9 \xd7 y; // \x1b[2J\r\n",
                                          TMGO_BAD_INPUT, "'y'");
    assert_true(tmgo_error_line(error) == 3 && tmgo_error_column(error) == 14);
    assert_string_equal(tmgo_error_source_line(error), "minimize é * y; // \ufffd[2J");
    tmgo_error_free(error);
    tmgo_model *model = NULL;
    error = NULL;
    assert_int_equal(tmgo_model_read_buffer(&model, "PK\3\4\24\0\0\0\10", 9, NULL, &error), TMGO_BAD_INPUT);
    assert_contains(tmgo_error_message(error), "not a text file");
    tmgo_error_free(error);
}

int test_encodings(void)
{
    const struct CMUnitTest encodings[] = {
        cmocka_unit_test(every_encoding_and_line_end_gives_one_model),
        cmocka_unit_test(a_formula_pasted_from_a_paper_is_read),
        cmocka_unit_test(greek_and_italic_names_are_names),
        cmocka_unit_test(a_dot_between_digits_is_a_product_only_where_it_must_be),
        cmocka_unit_test(a_garbled_comment_stays_a_comment),
        cmocka_unit_test(errors_count_characters_and_show_plain_text),
    };
    return cmocka_run_group_tests(encodings, NULL, NULL);
}
