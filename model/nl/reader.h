/* The state of the .nl reader. After the first error every number read is zero, so a loop need only watch `status`. */
#ifndef TMGO_MODEL_NL_READER_H
#define TMGO_MODEL_NL_READER_H

#include "model/model.h"
#include "model/text.h"
#include "model/walk.h"

enum { NL_HEADER_LINES = 10 };

typedef struct nl_range {
    double lower, upper;
} nl_range;

/* A constraint or the objective: the sum of two nodes, each TMGO_NO_NODE until its segment is read. */
typedef struct nl_row {
    int nonlinear, linear;
} nl_row;

typedef struct nl_reader {
    tmgo_model *model;
    tmgo_graph *graph;
    const char *file;
    tmgo_status status;
    tmgo_error **error;

    tmgo_text text;           /* decoded: the whole of a text file, or the header of a binary one */
    const char *raw, *body;   /* a binary file, and the first byte after its header */
    const char *next, *end;   /* what is left to read */
    const char *place;        /* of the last item read */
    bool binary, swaps_bytes; /* `binary` is set once the header is read */

    int variable_count, constraint_count, objective_count, defined_count;
    int jacobian_count, gradient_count; /* the linear terms that the header promises */

    int *defined;              /* the node of each defined variable, or TMGO_NO_NODE */
    nl_row *rows;              /* the constraints, then the objective */
    nl_range *ranges, *bounds; /* NULL until read */
    double *start;
    struct nl_operation *stack;
    size_t stack_capacity;
    tmgo_arena arena;
    tmgo_walk walk;
} nl_reader;

/* scan.c. An error is shown at the last item read. */
void tmgo_nl_fail(nl_reader *r, tmgo_status status, const char *format, ...) __attribute__((format(printf, 3, 4)));
bool tmgo_nl_check(nl_reader *r); /* turns a failure of the graph, or too much work, into an error */
bool tmgo_nl_at_end(nl_reader *r);
char tmgo_nl_key(nl_reader *r, const char *what); /* the character that starts a line */
bool tmgo_nl_line_goes_on(nl_reader *r);
void tmgo_nl_end_line(nl_reader *r);
int tmgo_nl_integer(nl_reader *r, const char *what);
int tmgo_nl_short(nl_reader *r, const char *what);
int tmgo_nl_below(nl_reader *r, int limit, const char *what); /* an integer from 0 to limit - 1 */
double tmgo_nl_extended_real(nl_reader *r, const char *what); /* may be infinite */
double tmgo_nl_real(nl_reader *r, const char *what);
size_t tmgo_nl_word(nl_reader *r, const char *what); /* returns its length, and leaves `place` at its start */

/* header.c: reads the ten lines, and leaves the reader at the first segment. */
void tmgo_nl_open(nl_reader *r, const char *bytes, size_t size);

/* segments.c: reads to the end of the file, and checks that nothing is missing. */
void tmgo_nl_segments(nl_reader *r);

/* expression.c */
int tmgo_nl_expression(nl_reader *r);
int tmgo_nl_variable(nl_reader *r); /* reads the index of a variable, which may be a defined one, and gives its node */

/* operators.c */
enum { NL_LIST = -1 }; /* as an arity: a count comes first, and the operator joins the operands two at a time */
int tmgo_nl_arity(nl_reader *r, int code); /* refuses an operator that is unknown or not supported */
int tmgo_nl_apply(nl_reader *r, int code, const int *operands);

/* branches.c: `chosen` where the node `condition`, which is 0 or 1, is 1, and `otherwise` elsewhere. */
int tmgo_nl_choose(nl_reader *r, int condition, int chosen, int otherwise);

/* names.c: `count` names from the file beside `path` with that extension, or NULL if it does not hold them. */
const char **tmgo_nl_names(nl_reader *r, const char *path, const char *extension, int count);

#endif
