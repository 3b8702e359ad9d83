#include "tests/model/reading.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_VARIABLES = 64, PRECISION = 200 };

char *test_format(const char *format, ...)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    assert_non_null(stream);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stream, format, arguments);
    va_end(arguments);
    assert_int_equal(fclose(stream), 0);
    return text;
}

char *test_repeat(const char *before, const char *item, int count, const char *after)
{
    char *text = malloc(strlen(before) + (size_t)count * strlen(item) + strlen(after) + 1);
    assert_non_null(text);
    char *end = stpcpy(text, before);
    for (int i = 0; i < count; i++)
        end = stpcpy(end, item);
    stpcpy(end, after);
    return text;
}

char *test_replace(const char *text, const char *old, const char *replacement)
{
    assert_contains(text, old);
    const char *place = strstr(text, old);
    return test_format("%.*s%s%s", (int)(place - text), text, replacement, place + strlen(old));
}

static tmgo_model *accepted(tmgo_model *model, const tmgo_error *error)
{
    if (!model)
        fail_msg("%s:%ld:%ld: %s\n%s", tmgo_error_file(error), tmgo_error_line(error), tmgo_error_column(error),
                 tmgo_error_message(error), tmgo_error_source_line(error) ? tmgo_error_source_line(error) : "");
    return model;
}

tmgo_model *test_read_bytes(const void *bytes, size_t size)
{
    tmgo_model *model = NULL;
    tmgo_error *error = NULL;
    tmgo_model_read_buffer(&model, bytes, size, NULL, &error);
    return accepted(model, error);
}

tmgo_model *test_read(const char *text)
{
    return test_read_bytes(text, strlen(text));
}

tmgo_model *test_read_file(const char *path)
{
    tmgo_model *model = NULL;
    tmgo_error *error = NULL;
    tmgo_model_read_file(&model, path, &error);
    return accepted(model, error);
}

tmgo_error *test_read_refused(const char *text, tmgo_status status, const char *cause)
{
    tmgo_model *model = NULL;
    tmgo_error *error = NULL;
    tmgo_status found = tmgo_model_read_buffer(&model, text, strlen(text), NULL, &error);
    if (found != status || !strstr(tmgo_error_message(error), cause))
        fail_msg("expected \"%s\", but got status %d, \"%s\" for:\n%.300s", cause, found,
                 error ? tmgo_error_message(error) : "", text);
    assert_null(model);
    return error;
}

tmgo_interval test_value(const tmgo_model *model, int node, const double *point)
{
    tmgo_interval box[MOST_VARIABLES];
    assert_true(model->variable_count <= MOST_VARIABLES);
    for (int i = 0; i < model->variable_count; i++)
        box[i] = (tmgo_interval){point[i], point[i]};
    tmgo_interval value;
    tmgo_regularity regularity;
    assert_true(tmgo_precise_range(&value, &regularity, &model->graph, node, box, PRECISION));
    assert_int_not_equal(regularity, TMGO_PERHAPS_DEFINED);
    return value;
}

void assert_value(const tmgo_model *model, int node, const double *point, double expected, const char *label)
{
    tmgo_interval value = test_value(model, node, point);
    double slack = 1e-15 * fabs(expected);
    bool right = isnan(expected) ? value.lo > value.hi
                                 : fabs(value.lo - expected) <= slack && fabs(value.hi - expected) <= slack;
    if (!right)
        fail_msg("%s: [%.17g, %.17g], not %.17g", label, value.lo, value.hi, expected);
}

static void assert_same_graph(const tmgo_graph *a, const tmgo_graph *b)
{
    assert_int_equal(a->count, b->count);
    for (int i = 0; i < a->count; i++) {
        tmgo_node x = a->nodes[i];
        tmgo_node y = b->nodes[i];
        assert_true(x.op == y.op && x.function == y.function && x.a == y.a && x.b == y.b && x.n == y.n);
    }
    for (int i = 0; i < a->constant_count; i++)
        assert_true(a->constants[i].value.lo == b->constants[i].value.lo &&
                    a->constants[i].value.hi == b->constants[i].value.hi);
}

void assert_same_model(const tmgo_model *a, const tmgo_model *b)
{
    assert_same_graph(&a->graph, &b->graph);
    assert_true(a->objective == b->objective && a->maximize == b->maximize);
    assert_true(a->variable_count == b->variable_count && a->constraint_count == b->constraint_count);
    for (int i = 0; i < a->variable_count; i++)
        assert_true(a->variables[i].lower == b->variables[i].lower && a->variables[i].upper == b->variables[i].upper);
    for (int i = 0; i < a->constraint_count; i++)
        assert_true(a->constraints[i].node == b->constraints[i].node &&
                    a->constraints[i].relation == b->constraints[i].relation);
}

test_path test_make_folder(void)
{
    test_path folder = test_build_path("scratch-XXXXXX");
    assert_non_null(mkdtemp(folder.text));
    return folder;
}

test_path test_in_folder(const test_path *folder, const char *name)
{
    test_path path;
    assert_true(snprintf(path.text, sizeof path.text, "%s/%s", folder->text, name) < (int)sizeof path.text);
    return path;
}

test_path test_write_file(const test_path *folder, const char *name, const char *text)
{
    test_path path = test_in_folder(folder, name);
    FILE *file = fopen(path.text, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
    return path;
}

void test_remove_folder(const test_path *folder)
{
    test_run run = test_finish(test_start((const char *const[]){"rm", "-r", folder->text, NULL}, (test_streams){0}));
    assert_int_equal(run.status, 0);
    test_run_free(&run);
}

char *test_nl_text(int variable_count, const char *objective)
{
    char *lines = test_format("%s", objective);
    for (char *space = lines; (space = strchr(space, ' '));)
        *space = '\n';
    char *bounds = test_repeat("b\n", "3\n", variable_count, "");
    char *text =
        test_format("g3 1 1 0\n %d 0 1 0 0\n 0 1\n 0 0\n 0 %d 0\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n"
                    "O0 0\n%s\n%s",
                    variable_count, variable_count, lines, bounds);
    free(lines);
    free(bounds);
    return text;
}
