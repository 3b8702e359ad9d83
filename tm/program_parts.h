/* The insides of a program: its operations, their plans, and the steps that run them. */
#ifndef TMGO_TM_PROGRAM_PARTS_H
#define TMGO_TM_PROGRAM_PARTS_H

#include "tm/program.h"
#include "tm/series_function.h"
#include "tm/support_table.h"

/* Vectors of a register before its coefficients. After them comes one magnitude for each degree. */
enum { TMGO_TM_REGISTER_HEADER = 5 };

/* Vector operations that do not grow with a support: mostly interval arithmetic on remainders and series. */
enum {
    TMGO_TM_FRAME_COST = 10,
    TMGO_TM_OP_COST = 60,
    TMGO_TM_OPERAND_COST = 25,
    TMGO_TM_FUNCTION_COST = 300,
    TMGO_TM_SERIES_TERM_COST = 70
};

typedef enum tmgo_tm_plan_kind {
    TMGO_TM_PLAN_PRODUCT,  /* each monomial of a with each of b, up to degree `limit` */
    TMGO_TM_PLAN_SQUARE,   /* the same with b = a, each pair once */
    TMGO_TM_PLAN_POWERS,   /* all monomials in a's variables, up to degree `limit` */
    TMGO_TM_PLAN_EMBEDDING /* the places of a's monomials in b */
} tmgo_tm_plan_kind;

typedef struct tmgo_tm_plan {
    tmgo_tm_plan_kind kind;
    const tmgo_tm_shape *a, *b;
    int limit;
    tmgo_tm_shape *result;
    const int *targets;   /* the place in the result of each pair, row by row */
    const double *ratios; /* POWERS: each monomial's multinomial coefficient over its parent's */
    int overlap;          /* the most pairs with one target: 1 for an outer product */
    double cost;
    struct tmgo_tm_plan *next;
} tmgo_tm_plan;

typedef enum tmgo_tm_op_kind {
    TMGO_TM_OP_VARIABLE,
    TMGO_TM_OP_CONSTANT,
    TMGO_TM_OP_SUM,
    TMGO_TM_OP_COMBINATION,
    TMGO_TM_OP_PRODUCT,
    TMGO_TM_OP_SQUARE,
    TMGO_TM_OP_SERIES,
    TMGO_TM_OP_STAIRS, /* sign, floor and ceil */
    TMGO_TM_OP_ABS,
    TMGO_TM_OP_MIN,    /* of a, b and a - b */
    TMGO_TM_OP_MAX,    /* likewise */
    TMGO_TM_OP_ALONG,  /* x0 x + y0 y, of y and x with constant coefficients y0 and x0 */
    TMGO_TM_OP_ACROSS, /* x0 y - y0 x */
    TMGO_TM_OP_ANGLE   /* atan2, of atan(across / along), y, x and along */
} tmgo_tm_op_kind;

typedef struct tmgo_tm_operand {
    int op;
    const int *places; /* in a sum: where its monomials go; NULL if the supports are the same */
    tmgo_interval weight;
    double middle, slack; /* a point of the weight, and the error for each unit of the operand's magnitude */
} tmgo_tm_operand;

/* Operation i writes register i. */
typedef struct tmgo_tm_op {
    tmgo_tm_op_kind kind;
    int slot, variable, operand_count;
    tmgo_tm_operand *operands;
    tmgo_tm_shape *shape;
    tmgo_interval constant;
    tmgo_series_function function;
    int last_term;              /* SERIES: the degree of its polynomial in the operand */
    const tmgo_tm_plan *plan;   /* of a product, a square, or a series in an affine operand */
    const tmgo_tm_plan **steps; /* of any other series: Horner's products, where steps[k] comes before adding term k */
    double cost;
    size_t offset; /* of its register in the scratch */
} tmgo_tm_op;

/* A sum takes one step for each operand, so that no operand waits in the scratch for the others. */
typedef struct tmgo_tm_step {
    int op, operand;
} tmgo_tm_step;

/* The scratch holds the centres, the radii, two polynomials of horner_size, and then the registers. */
struct tmgo_tm_program {
    int variable_count, order;
    tmgo_tm_program_status status;
    bool finished;
    double cost, cost_limit;
    tmgo_tm_op *ops;
    int *outputs;
    tmgo_tm_step *steps;
    size_t op_count, op_capacity, output_count, output_capacity, step_count;
    size_t horner_size, scratch_size;
    tmgo_arena arena;
    tmgo_tm_table table;
    tmgo_tm_plan *plans[TMGO_TM_BUCKETS];
};

/* Adds to the cost; false, with the status set, if that passes the limit or the program has failed. */
bool tmgo_tm_program_charge(tmgo_tm_program *program, double cost);

/* Whether building may go on, given a condition on the arguments, or given that `a` must be a register. */
bool tmgo_tm_program_require(tmgo_tm_program *program, bool condition);
bool tmgo_tm_program_has(tmgo_tm_program *program, int a);

int tmgo_tm_program_add_output(tmgo_tm_program *program, int op);

/* The interned plan, with its cost charged; NULL on failure. An embedding may be made only while the table's places
 * are b's. */
const tmgo_tm_plan *tmgo_tm_program_plan(tmgo_tm_program *program, tmgo_tm_plan_kind kind, const tmgo_tm_shape *a,
                                         const tmgo_tm_shape *b, int limit);

/* Orders the operations that the outputs need, places their registers and counts their cost. */
bool tmgo_tm_program_schedule(tmgo_tm_program *program);

#endif
