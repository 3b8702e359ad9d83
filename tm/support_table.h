/* Numbering monomials and interning supports, while a program is built. */
#ifndef TMGO_TM_SUPPORT_TABLE_H
#define TMGO_TM_SUPPORT_TABLE_H

#include <stdint.h>

#include "tm/support.h"

enum { TMGO_TM_BUCKETS = 512 };

/* Monomial 0 is the constant and 1 + v is variable v. The others are numbered as they are met. */
typedef struct tmgo_tm_monomial {
    tmgo_tm_factor term; /* `variable` is its greatest */
    int degree, odd_exponents;
    int stamp, place; /* the last collection that held it, and where that support has it */
} tmgo_tm_monomial;

typedef struct tmgo_tm_shape {
    tmgo_tm_support support;
    const int *monomials;
    uint64_t hash;
    struct tmgo_tm_shape *next;
} tmgo_tm_shape;

typedef struct tmgo_tm_table {
    tmgo_arena *arena; /* holds the supports; its `failed` flag records every failure of the table */
    tmgo_tm_monomial *monomials;
    size_t monomial_count, monomial_capacity;
    struct tmgo_tm_multiple *multiples; /* a hash table of the products by one variable */
    size_t multiple_count, multiple_capacity;
    int *collected;
    size_t collected_count, collected_capacity;
    int stamp;
    tmgo_tm_shape *shapes[TMGO_TM_BUCKETS];
} tmgo_tm_table;

/* Takes a zeroed table. Clearing leaves the supports alive, and may be repeated. */
bool tmgo_tm_table_init(tmgo_tm_table *table, tmgo_arena *arena, int variable_count);
void tmgo_tm_table_clear(tmgo_tm_table *table);

/* The number of monomial * variable; 0 after a failure. */
int tmgo_tm_table_times(tmgo_tm_table *table, int monomial, int variable);

/* Begin, collect monomials (repeats are fine; every divisor must come too), and end. That gives their support, or NULL
 * if memory is short, and sets the `place` of each. The constant is always collected. */
void tmgo_tm_table_begin(tmgo_tm_table *table);
void tmgo_tm_table_collect(tmgo_tm_table *table, int monomial);
tmgo_tm_shape *tmgo_tm_table_end(tmgo_tm_table *table);

/* Makes the tables of a new support from the collected monomials. */
bool tmgo_tm_shape_fill(tmgo_tm_shape *shape, tmgo_tm_table *table);

/* Adds the links, which the bounders need. False if memory is short or a divisor is missing. */
bool tmgo_tm_shape_link(tmgo_tm_shape *shape, tmgo_tm_table *table);

#endif
