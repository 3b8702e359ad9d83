/* The state of the Minibex reader, which builds the graph as it goes and unrolls a loop by reading its text again.
 * After the first error every token is the end of the text and every value a scalar zero, so the calls just return. */
#ifndef TMGO_MODEL_MINIBEX_PARSER_H
#define TMGO_MODEL_MINIBEX_PARSER_H

#include "model/model.h"
#include "model/text.h"
#include "model/walk.h"

/* A token of one ASCII character is that character. */
enum {
    MBX_END_OF_TEXT = 0,
    MBX_NAME = 128,
    MBX_NUMBER,
    MBX_SUPERSCRIPT,
    MBX_INFINITY,
    MBX_AT_MOST,
    MBX_AT_LEAST,
    MBX_RETURN,
    MBX_FOR,
    MBX_END, /* from here on, the words that close a section */
    MBX_CONSTANTS,
    MBX_VARIABLES,
    MBX_FUNCTION,
    MBX_MINIMIZE,
    MBX_MAXIMIZE,
    MBX_CONSTRAINTS
};

typedef struct mbx_token {
    int kind;
    int node; /* of a NUMBER or a SUPERSCRIPT */
    const char *start, *end;
} mbx_token;

/* Where a bound may stand, a cell may hold one of these in place of a node. */
enum { MBX_PLUS_INFINITY = -2, MBX_MINUS_INFINITY = -3 };

/* A matrix of nodes. Cells are never changed once made, so values may share them. */
typedef struct mbx_value {
    int rows, columns;
    int scalar; /* the cell, if `cells` is NULL */
    int *cells; /* by rows */
} mbx_value;

typedef enum mbx_role { MBX_IS_CONSTANT, MBX_IS_VARIABLE, MBX_IS_LOCAL, MBX_IS_ITERATOR, MBX_IS_FUNCTION } mbx_role;

typedef struct mbx_symbol {
    mbx_token name;
    mbx_role role;
    mbx_value value; /* of a function, its result; no rows while it is being defined */
    const mbx_value *arguments;
    int argument_count;
    uint32_t hash;
    int hidden; /* the next older symbol in the same bucket, or -1 */
} mbx_symbol;

typedef struct mbx_parser {
    tmgo_model *model;
    tmgo_graph *graph;
    tmgo_text text;
    const char *file;
    mbx_token token;
    const char *previous_end; /* of the token before */
    tmgo_status status;
    tmgo_error **error;
    mbx_symbol *symbols; /* a stack: a scope ends by dropping the newest */
    int symbol_count;
    int *buckets;
    size_t symbol_capacity, bucket_count;
    int function_scope; /* the first symbol of the function being defined, or -1 */
    int depth;
    int64_t iterations; /* the product of the lengths of the open loops */
    mbx_value *stack;   /* the items of the open lists */
    size_t stack_count, stack_capacity;
    tmgo_arena arena;
    tmgo_walk walk;
} mbx_parser;

/* For printing a token with "%.*s". */
#define MBX_TEXT(token) ((token).end - (token).start > 60 ? 60 : (int)((token).end - (token).start)), (token).start

/* errors.c */
void tmgo_mbx_fail(mbx_parser *p, const char *place, tmgo_status status, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
/* Turns a failure of the graph, or too much work, into an error there. True if all is still well. */
bool tmgo_mbx_check(mbx_parser *p, const char *place);
void tmgo_mbx_fail_expected(mbx_parser *p, const char *wanted);
bool tmgo_mbx_descend(mbx_parser *p); /* counts one level of nesting, which the caller takes off again */

/* lexer.c */
void tmgo_mbx_advance(mbx_parser *p);
void tmgo_mbx_rewind(mbx_parser *p, const char *place); /* reads the token that starts there */
int tmgo_mbx_peek(mbx_parser *p);                       /* the kind of the token after this one */
bool tmgo_mbx_accept(mbx_parser *p, int kind);
bool tmgo_mbx_expect(mbx_parser *p, int kind, const char *wanted);

/* symbols.c. A pointer to a symbol lasts until the next one is defined. */
mbx_symbol *tmgo_mbx_find(mbx_parser *p, mbx_token name);
void tmgo_mbx_define(mbx_parser *p, mbx_token name, mbx_role role, mbx_value value);
void tmgo_mbx_drop_symbols(mbx_parser *p, int kept);
mbx_token tmgo_mbx_new_name(mbx_parser *p); /* reads a name that is not in use */

/* values.c. `place` is where an error would be shown. */
mbx_value tmgo_mbx_matrix(mbx_parser *p, const char *place, int64_t rows, int64_t columns);
int tmgo_mbx_node(mbx_parser *p, const char *place, mbx_value value, const char *what); /* of a finite scalar */
int tmgo_mbx_integer(mbx_parser *p, const char *place, mbx_value value, const char *what);
bool tmgo_mbx_finite(mbx_parser *p, const char *place, mbx_value value);
/* Calls and derivatives can double a model with each line, so what they copy has a limit that is reached sooner. */
bool tmgo_mbx_may_copy(mbx_parser *p, const char *place, mbx_value value, const char *what);
mbx_value tmgo_mbx_negate(mbx_parser *p, const char *place, mbx_value a);
mbx_value tmgo_mbx_combine(mbx_parser *p, const char *place, int sign, mbx_value a, mbx_value b); /* + - * / */
mbx_value tmgo_mbx_transpose(mbx_parser *p, const char *place, mbx_value a);
mbx_value tmgo_mbx_join(mbx_parser *p, const char *place, const mbx_value *items, size_t count, bool in_a_row);
/* The exact ends of a cell's range: nodes or infinities. */
void tmgo_mbx_ends(int ends[2], mbx_parser *p, const char *place, int cell);
/* Turns two cells into bounds for the graph, with TMGO_NO_NODE for an infinite one. */
void tmgo_mbx_bounds(int ends[2], mbx_parser *p, const char *place);
/* The bounds of a cell's range. */
void tmgo_mbx_range(int ends[2], mbx_parser *p, const char *place, int cell);

/* expression.c */
mbx_value tmgo_mbx_expression(mbx_parser *p);
int tmgo_mbx_integer_expression(mbx_parser *p, const char *what);
void tmgo_mbx_push_expression(mbx_parser *p); /* onto the stack */
void tmgo_mbx_close(mbx_parser *p, int kind, const char *opening);
mbx_value tmgo_mbx_power(mbx_parser *p, const char *place, mbx_value base, mbx_value exponent);

/* indexing.c */
mbx_value tmgo_mbx_index(mbx_parser *p, mbx_value value);

/* calls.c: whatever starts with a name. */
mbx_value tmgo_mbx_named(mbx_parser *p);

/* builtins.c. False if there is no such function; with no arguments it only tells that. */
bool tmgo_mbx_builtin(mbx_value *result, mbx_parser *p, mbx_token name, const mbx_value *arguments, int count);

/* loops.c */
typedef struct mbx_loop {
    mbx_token name;
    int64_t next, last, outer_iterations;
    int scope;
    const char *body;
} mbx_loop;

/* Reads "i = first:last" and the separator. Each true step leaves the parser at the start of the body, and the false
 * one at the token that closes it. */
mbx_loop tmgo_mbx_open_loop(mbx_parser *p, int separator);
bool tmgo_mbx_step_loop(mbx_parser *p, mbx_loop *loop);

/* declarations.c, constraints.c: each reads one statement or block. */
void tmgo_mbx_constant(mbx_parser *p);
void tmgo_mbx_variable(mbx_parser *p);
void tmgo_mbx_command_line_variable(mbx_parser *p);
void tmgo_mbx_function(mbx_parser *p);
void tmgo_mbx_constraints(mbx_parser *p);
void tmgo_mbx_end_statement(mbx_parser *p);

static inline mbx_value mbx_scalar(int node)
{
    return (mbx_value){1, 1, node, NULL};
}

static inline int mbx_size(mbx_value value)
{
    return value.rows * value.columns;
}

/* A scalar stands for any number of equal cells. */
static inline int mbx_cell(mbx_value value, int index)
{
    return value.cells ? value.cells[index] : value.scalar;
}

static inline int *mbx_cells(mbx_value *value)
{
    return value->cells ? value->cells : &value->scalar;
}

static inline bool mbx_same_shape(mbx_value a, mbx_value b)
{
    return a.rows == b.rows && a.columns == b.columns;
}

static inline bool mbx_is_word(mbx_token token, const char *word)
{
    return token.kind == MBX_NAME && tmgo_text_is_word(token.start, (size_t)(token.end - token.start), word);
}

static inline bool mbx_at_section_end(const mbx_parser *p)
{
    return p->token.kind == MBX_END_OF_TEXT || p->token.kind >= MBX_END;
}

#endif
