/* Reading models in tests, and looking at what was read. Whatever goes wrong fails the test. */
#ifndef TMGO_TESTS_MODEL_READING_H
#define TMGO_TESTS_MODEL_READING_H

#include "tests/support/run.h"

#include "model/model.h"
#include "model/precise.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A malloc'd text, as by printf. */
char *test_format(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The malloc'd text `before`, `count` copies of `item`, and `after`. */
char *test_repeat(const char *before, const char *item, int count, const char *after);
/* A malloc'd copy of the text with the first `old` replaced. */
char *test_replace(const char *text, const char *old, const char *replacement);

tmgo_model *test_read_bytes(const void *bytes, size_t size);
tmgo_model *test_read(const char *text);
tmgo_model *test_read_file(const char *path);

/* The error, for the caller to free, which has that status and `cause` in its message. */
tmgo_error *test_read_refused(const char *text, tmgo_status status, const char *cause);

/* A tight enclosure at a point of up to 64 variables; empty where the node is proved undefined. */
tmgo_interval test_value(const tmgo_model *model, int node, const double *point);
/* The value is within a few ulps of `expected`, or undefined if that is NaN. `label` names the case. */
void assert_value(const tmgo_model *model, int node, const double *point, double expected, const char *label);

/* The same bounds, objective and constraints, node for node. */
void assert_same_model(const tmgo_model *a, const tmgo_model *b);

/* A folder that is removed with its files. */
test_path test_make_folder(void);
test_path test_in_folder(const test_path *folder, const char *name);
test_path test_write_file(const test_path *folder, const char *name, const char *text);
void test_remove_folder(const test_path *folder);

/* The malloc'd text of an .nl file that minimizes `objective`, whose lines are separated by spaces, in free variables.
 */
char *test_nl_text(int variable_count, const char *objective);

#endif
