/* The ten lines of text that start an .nl file of either form. */
#include "model/nl/header.h"

#include <limits.h>
#include <string.h>

#include "model/nl/reader.h"
#include "model/size_limits.h"

enum { MOST_FIELDS = 6, ARITHMETIC_NATIVE = 0, ARITHMETIC_LITTLE_ENDIAN = 1, ARITHMETIC_BIG_ENDIAN = 2 };

/* The fewest bytes that a variable's bounds, and an expression's segment, can take in either form. */
enum { BYTES_OF_VARIABLE = 1, BYTES_OF_EXPRESSION = 6 };

typedef struct header_line {
    int fields[MOST_FIELDS]; /* 0 where absent */
    const char *places[MOST_FIELDS];
} header_line;

static header_line read_line(nl_reader *r, int required, const char *what)
{
    header_line line = {0};
    for (int i = 0; i < required || tmgo_nl_line_goes_on(r); i++) {
        int field = tmgo_nl_below(r, INT_MAX, what);
        if (i < MOST_FIELDS) {
            line.fields[i] = field;
            line.places[i] = r->place;
        }
    }
    tmgo_nl_end_line(r);
    return line;
}

static bool exceeds(nl_reader *r, const header_line *line, int field, int most)
{
    if (line->fields[field] > most)
        r->place = line->places[field];
    return line->fields[field] > most;
}

static void refuse_any(nl_reader *r, const header_line *line, int first, int last, const char *things)
{
    for (int field = first; field <= last; field++)
        if (exceeds(r, line, field, 0))
            tmgo_nl_fail(r, TMGO_UNSUPPORTED, "%s are not supported", things);
}

static void read_options(nl_reader *r, tmgo_nl_header *header)
{
    if (tmgo_nl_line_goes_on(r))
        header->option_count = tmgo_nl_below(r, TMGO_NL_MOST_OPTIONS + 1, "the number of options");
    for (int i = 0; i < header->option_count; i++)
        header->options[i] = tmgo_nl_integer(r, "an option");
    header->has_bound_tolerance = header->options[1] == 3 && tmgo_nl_line_goes_on(r);
    if (header->has_bound_tolerance)
        header->bound_tolerance = tmgo_nl_real(r, "the tolerance on bounds");
    r->next += strcspn(r->next, "\n");
    tmgo_nl_end_line(r);
}

static header_line read_sizes(nl_reader *r)
{
    header_line line = read_line(r, 3, "a count of variables, constraints or objectives");
    if (exceeds(r, &line, 0, TMGO_MAX_VARIABLES))
        tmgo_nl_fail(r, TMGO_TOO_LARGE, "the model is past the limit of %d variables", TMGO_MAX_VARIABLES);
    if (exceeds(r, &line, 1, TMGO_MAX_CONSTRAINTS))
        tmgo_nl_fail(r, TMGO_TOO_LARGE, "the model is past the limit of %d constraints", TMGO_MAX_CONSTRAINTS);
    if (exceeds(r, &line, 2, 1))
        tmgo_nl_fail(r, TMGO_UNSUPPORTED, "a second objective is not supported; drop all but one");
    refuse_any(r, &line, 5, 5, "logical constraints");
    r->variable_count = line.fields[0];
    r->constraint_count = line.fields[1];
    r->objective_count = line.fields[2];
    return line;
}

static void read_features(nl_reader *r, bool binary)
{
    header_line line = read_line(r, 2, "a count of nonlinear constraints or objectives");
    if (exceeds(r, &line, 0, r->constraint_count))
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "there are more nonlinear constraints than constraints");
    refuse_any(r, &line, 2, 3, "complementarity constraints");
    read_line(r, 2, "a count of network constraints");
    line = read_line(r, 2, "a count of nonlinear variables");
    if (exceeds(r, &line, 0, r->variable_count) || exceeds(r, &line, 1, r->variable_count))
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "there are more nonlinear variables than variables");
    line = read_line(r, 2, "a count of network variables or functions");
    refuse_any(r, &line, 1, 1, "imported functions");
    if (binary && exceeds(r, &line, 2, ARITHMETIC_BIG_ENDIAN))
        tmgo_nl_fail(r, TMGO_UNSUPPORTED, "binary numbers other than IEEE 754 are not supported");
    int own = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? ARITHMETIC_BIG_ENDIAN : ARITHMETIC_LITTLE_ENDIAN;
    r->swaps_bytes = line.fields[2] != ARITHMETIC_NATIVE && line.fields[2] != own;
    line = read_line(r, 2, "a count of integer variables");
    refuse_any(r, &line, 0, 4, "integer and binary variables");
}

static int64_t read_term_counts(nl_reader *r)
{
    header_line line = read_line(r, 2, "a count of linear terms");
    r->jacobian_count = line.fields[0];
    r->gradient_count = line.fields[1];
    read_line(r, 2, "the length of a name");
    line = read_line(r, 5, "a count of defined variables");
    int64_t defined = 0;
    for (int field = 0; field < 5; field++)
        defined += line.fields[field];
    return defined;
}

static size_t header_size(const char *bytes, size_t size)
{
    size_t length = 0;
    for (int lines = 0; length < size && lines < NL_HEADER_LINES; length++)
        lines += bytes[length] == '\n';
    return length;
}

void tmgo_nl_open(nl_reader *r, const char *bytes, size_t size)
{
    bool binary = size > 0 && bytes[0] == 'b';
    size_t text_size = binary ? header_size(bytes, size) : size;
    r->status = tmgo_text_decode(&r->text, bytes, text_size, r->file, r->error);
    if (r->status != TMGO_OK)
        return;
    r->next = r->place = r->text.bytes;
    r->end = r->next + r->text.length;
    if (tmgo_nl_key(r, "the header of an .nl file") != 'g' && !binary)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "an .nl file starts with 'g' (text) or 'b' (binary)");
    r->model->nl = TMGO_ARENA_NEW(&r->model->arena, tmgo_nl_header, 1);
    if (!tmgo_nl_check(r))
        return;
    read_options(r, r->model->nl);
    header_line sizes = read_sizes(r);
    read_features(r, binary);
    int64_t defined = read_term_counts(r);
    /* This keeps every allocation in proportion to the file. */
    int64_t left = binary ? (int64_t)(size - text_size) : r->end - r->next;
    if ((int64_t)BYTES_OF_VARIABLE * r->variable_count + BYTES_OF_EXPRESSION * (r->constraint_count + defined) > left) {
        r->place = sizes.places[0];
        tmgo_nl_fail(r, TMGO_BAD_INPUT,
                     "the file is truncated or its header is wrong: %d variables, %d constraints and %lld defined "
                     "variables do not fit in the %lld bytes that follow",
                     r->variable_count, r->constraint_count, (long long)defined, (long long)left);
    }
    if (r->status != TMGO_OK)
        return;
    r->defined_count = (int)defined;
    r->model->nl->constraint_count = r->constraint_count;
    r->model->nl->has_objective = r->objective_count > 0;
    if (binary) {
        r->binary = true;
        r->raw = bytes;
        r->next = r->place = r->body = bytes + text_size;
        r->end = bytes + size;
    }
}
