/* The segments that follow the header, in any order. */
#include <math.h>

#include "model/nl/reader.h"

enum { SUFFIX_OF = 3, SUFFIX_IS_REAL = 4, SUFFIX_KINDS = 256 };

typedef enum range_kind { BETWEEN, AT_MOST, AT_LEAST, FREE, EQUAL, COMPLEMENTS } range_kind;

static void refuse_repeat(nl_reader *r, bool repeated, char key)
{
    if (repeated)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "this '%c' segment repeats an earlier one", key);
}

static int linear_terms(nl_reader *r, int count, bool of_defined_variable)
{
    int sum = TMGO_NODE_ZERO;
    for (int i = 0; i < count && tmgo_nl_check(r); i++) {
        int variable = of_defined_variable
                           ? tmgo_nl_variable(r)
                           : tmgo_graph_variable(r->graph, tmgo_nl_below(r, r->variable_count, "a variable's index"));
        int coefficient = tmgo_graph_number(r->graph, tmgo_nl_real(r, "a coefficient"));
        tmgo_nl_end_line(r);
        sum = tmgo_graph_add(r->graph, sum, tmgo_graph_mul(r->graph, coefficient, variable));
    }
    return sum;
}

static void defined_variable(nl_reader *r)
{
    int total = r->variable_count + r->defined_count;
    int index = tmgo_nl_below(r, total, "a defined variable's index") - r->variable_count;
    if (index < 0 || r->status != TMGO_OK) {
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "defined variables are numbered from %d", r->variable_count);
        return;
    }
    refuse_repeat(r, r->defined[index] != TMGO_NO_NODE, 'V');
    int count = tmgo_nl_below(r, total + 1, "the number of linear terms");
    tmgo_nl_integer(r, "where the defined variable is used");
    tmgo_nl_end_line(r);
    int linear = linear_terms(r, count, true);
    r->defined[index] = tmgo_graph_add(r->graph, tmgo_nl_expression(r), linear);
}

static nl_row *read_row(nl_reader *r, bool objective)
{
    if (objective)
        return &r->rows[r->constraint_count + tmgo_nl_below(r, r->objective_count, "an objective's index")];
    return &r->rows[tmgo_nl_below(r, r->constraint_count, "a constraint's index")];
}

static void nonlinear_part(nl_reader *r, char key)
{
    nl_row *row = read_row(r, key == 'O');
    refuse_repeat(r, row->nonlinear != TMGO_NO_NODE, key);
    if (key == 'O')
        r->model->maximize = tmgo_nl_below(r, 2, "the objective's sense");
    tmgo_nl_end_line(r);
    row->nonlinear = tmgo_nl_expression(r);
}

/* `promised` counts down the terms that are still to come. */
static void linear_part(nl_reader *r, char key, int *promised)
{
    nl_row *row = read_row(r, key == 'G');
    refuse_repeat(r, row->linear != TMGO_NO_NODE, key);
    int count = tmgo_nl_below(r, r->variable_count + 1, "the number of linear terms");
    if (count > *promised)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "the '%c' segments hold more terms than the header declares", key);
    *promised -= count;
    tmgo_nl_end_line(r);
    row->linear = linear_terms(r, count, false);
}

static nl_range read_range(nl_reader *r)
{
    nl_range range = {-INFINITY, INFINITY};
    int kind = tmgo_nl_key(r, "a line of bounds") - '0';
    if (kind == COMPLEMENTS)
        tmgo_nl_fail(r, TMGO_UNSUPPORTED, "complementarity constraints are not supported");
    else if (kind < BETWEEN || kind > EQUAL || (!r->binary && tmgo_is_digit(*r->next)))
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "expected a line of bounds, which starts with a digit from 0 to 4");
    if (kind == BETWEEN || kind == AT_LEAST || kind == EQUAL)
        range.lower = tmgo_nl_extended_real(r, "a bound");
    if (kind == BETWEEN || kind == AT_MOST || kind == EQUAL)
        range.upper = kind == EQUAL ? range.lower : tmgo_nl_extended_real(r, "a bound");
    if (range.lower == INFINITY || range.upper == -INFINITY)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "a bound is infinite on the wrong side");
    tmgo_nl_end_line(r);
    return range;
}

/* People append a second segment of bounds to a file, and AMPL's own library lets it replace the first. */
static void ranges(nl_reader *r, nl_range **list, int count)
{
    tmgo_nl_end_line(r);
    if (!*list)
        *list = TMGO_ARENA_NEW(&r->arena, nl_range, count);
    for (int i = 0; i < count && tmgo_nl_check(r); i++)
        (*list)[i] = read_range(r);
}

/* Pairs of an index below `limit` and a value, which is kept if there is an array for it. */
static void indexed_values(nl_reader *r, double *values, int count, int limit, bool real)
{
    tmgo_nl_end_line(r);
    for (int i = 0; i < count && r->status == TMGO_OK; i++) {
        int index = tmgo_nl_below(r, limit, "an index");
        double value = real ? tmgo_nl_extended_real(r, "a value") : tmgo_nl_integer(r, "an integer value");
        tmgo_nl_end_line(r);
        if (values && isfinite(value))
            values[index] = value;
    }
}

static void starting_values(nl_reader *r, double *values, int limit)
{
    indexed_values(r, values, tmgo_nl_below(r, limit + 1, "the number of starting values"), limit, true);
}

/* Suffixes are hints, but for those that declare special ordered sets. */
static void suffix(nl_reader *r)
{
    int kind = tmgo_nl_below(r, SUFFIX_KINDS, "the kind of a suffix");
    int limit = (const int[]){r->variable_count, r->constraint_count, r->objective_count, 1}[kind & SUFFIX_OF];
    int count = tmgo_nl_below(r, limit + 1, "the number of a suffix's values");
    size_t length = tmgo_nl_word(r, "the name of a suffix");
    if (count > 0 && (tmgo_text_is_word(r->place, length, "sosno") || tmgo_text_is_word(r->place, length, "sos")))
        tmgo_nl_fail(r, TMGO_UNSUPPORTED, "special ordered sets (SOS constraints) are not supported");
    indexed_values(r, NULL, count, limit, kind & SUFFIX_IS_REAL);
}

static void column_counts(nl_reader *r, int terms)
{
    int count = tmgo_nl_integer(r, "the number of columns");
    if (count != r->variable_count - 1 && r->variable_count > 0)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "the header declares %d variables, so this must be %d", r->variable_count,
                     r->variable_count - 1);
    tmgo_nl_end_line(r);
    for (int i = 0; i < count && r->status == TMGO_OK; i++) {
        tmgo_nl_below(r, terms + 1, "a running count of linear terms");
        tmgo_nl_end_line(r);
    }
}

/* A file cut between two segments lacks one of these. */
static void check_whole(nl_reader *r, int missing_terms)
{
    const char *const lacks = "the file is truncated or its header is wrong: it lacks";
    r->place = r->end;
    for (int i = 0; i < r->constraint_count && r->status == TMGO_OK; i++)
        if (r->rows[i].nonlinear == TMGO_NO_NODE)
            tmgo_nl_fail(r, TMGO_BAD_INPUT, "%s the segment 'C%d'", lacks, i);
    if (r->objective_count > 0 && r->rows[r->constraint_count].nonlinear == TMGO_NO_NODE)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "%s the objective's segment 'O0'", lacks);
    if (r->constraint_count > 0 && !r->ranges)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "%s the constraints' bounds (segment 'r')", lacks);
    if (r->variable_count > 0 && !r->bounds)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "%s the variables' bounds (segment 'b')", lacks);
    if (missing_terms > 0)
        tmgo_nl_fail(r, TMGO_BAD_INPUT, "%s %d of its linear terms (segments 'J' and 'G')", lacks, missing_terms);
}

void tmgo_nl_segments(nl_reader *r)
{
    int jacobian_left = r->jacobian_count;
    int gradient_left = r->gradient_count;
    while (tmgo_nl_check(r) && !tmgo_nl_at_end(r)) {
        char key = tmgo_nl_key(r, "a segment");
        switch (key) {
        case 'C':
        case 'O':
            nonlinear_part(r, key);
            break;
        case 'J':
        case 'G':
            linear_part(r, key, key == 'J' ? &jacobian_left : &gradient_left);
            break;
        case 'V':
            defined_variable(r);
            break;
        case 'r':
            ranges(r, &r->ranges, r->constraint_count);
            break;
        case 'b':
            ranges(r, &r->bounds, r->variable_count);
            break;
        case 'x':
            starting_values(r, r->start, r->variable_count);
            break;
        case 'd':
            starting_values(r, NULL, r->constraint_count);
            break;
        case 'k':
        case 'K':
            column_counts(r, r->jacobian_count);
            break;
        case 'S':
            suffix(r);
            break;
        case 'F':
        case 'L':
            tmgo_nl_fail(r, TMGO_UNSUPPORTED, "%s are not supported",
                         key == 'F' ? "imported functions" : "logical constraints");
            break;
        default:
            tmgo_nl_fail(r, TMGO_BAD_INPUT, "expected the start of a segment; does the one before match the header?");
        }
    }
    check_whole(r, jacobian_left > 0 ? jacobian_left : gradient_left);
}
