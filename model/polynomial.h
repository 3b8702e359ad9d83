/* Sparse polynomials in a few atoms, with coefficients of two doubles and one bound for all that is left out. Such a
 * polynomial stands for a function f if |f - polynomial(atoms)| <= remainder on the box (Lemma "expansion"). */
#ifndef TMGO_MODEL_POLYNOMIAL_H
#define TMGO_MODEL_POLYNOMIAL_H

#include "model/walk.h"

enum { TMGO_POLY_ATOMS = 16, TMGO_POLY_EXPONENTS = 128, TMGO_POLY_LEVELS = 128, TMGO_ROUGH_ATOMS = 8 };

/* One byte for each atom, so that adding words multiplies monomials. */
typedef union tmgo_monomial {
    uint64_t words[2];
    uint8_t exponents[TMGO_POLY_ATOMS];
} tmgo_monomial;

typedef struct tmgo_poly_term {
    tmgo_monomial monomial;
    double hi, lo;
    double size; /* bounds the term's magnitude on the box */
} tmgo_poly_term;

/* Terms come in levels: each level's sizes are half those of the one before, and the last has all the rest. */
typedef struct tmgo_poly {
    int count;
    double remainder;
    int level_start[TMGO_POLY_LEVELS + 1];
    double size_from[TMGO_POLY_LEVELS + 1]; /* bounds the sum of sizes from a level on; [0] bounds the polynomial */
    tmgo_poly_term terms[];
} tmgo_poly;

typedef struct tmgo_rough_term {
    uint64_t key;
    double value;
} tmgo_rough_term;

/* A sum of products in plain doubles, for rings of at most TMGO_ROUGH_ATOMS atoms. */
typedef struct tmgo_rough_sum {
    tmgo_rough_term *slots, *moved, *partners;
    uint32_t *used;
    size_t count, slot_capacity, moved_capacity, partner_capacity, used_capacity;
    int bits; /* 2^bits slots are in use */
} tmgo_rough_sum;

/* The atoms, and the one sum that is being collected. The first 2 * pair_count atoms are the cosine and the sine of
 * one angle after another. */
typedef struct tmgo_poly_ring {
    int atom_count, pair_count;
    int atoms[TMGO_POLY_ATOMS];         /* nodes, scaled to at most 1 in magnitude */
    int angles[TMGO_POLY_ATOMS / 2];    /* nodes */
    bool harmonic[TMGO_POLY_ATOMS / 2]; /* the pair's exponent m now means cos(m angle) or sin(m angle) */
    double power_bounds[TMGO_POLY_ATOMS][TMGO_POLY_EXPONENTS];
    double half_powers[2 * TMGO_POLY_EXPONENTS]; /* n^(n/2) */
    tmgo_poly_term *sum;                         /* `size` holds the magnitudes that were rounded */
    uint32_t *slots;                             /* a hash table of indices into `sum`, counted from 1 */
    size_t sum_count, sum_capacity, slot_count, slot_capacity;
    double sum_remainder;
    tmgo_rough_sum rough;
    int64_t work_left; /* in products of terms */
    double deadline;   /* by tmgo_now(); 0 for none */
    bool failed;       /* out of work, time, range or memory. Sticky: every result is then NULL. */
} tmgo_poly_ring;

/* The caller zeroes a ring and sets its atoms and its work. `bounds` are at most 1, and 1 for cosines and sines. */
void tmgo_poly_ring_start(tmgo_poly_ring *ring, const double *bounds);
void tmgo_poly_ring_clear(tmgo_poly_ring *ring);

/* These add to the sum. A product leaves out pairs of terms that together stay below `allowance`. */
void tmgo_poly_add_term(tmgo_poly_ring *ring, tmgo_monomial monomial, double hi, double lo, double remainder);
void tmgo_poly_add(tmgo_poly_ring *ring, double sign, const tmgo_poly *a);
void tmgo_poly_add_product(tmgo_poly_ring *ring, double sign, const tmgo_poly *a, const tmgo_poly *b, double allowance);
/* Adds factor * the term's coefficient at another monomial. */
void tmgo_poly_add_scaled_term(tmgo_poly_ring *ring, tmgo_monomial monomial, const tmgo_poly_term *term, double factor);

/* The parts of a product that need only plain doubles: name the partners, add a term times partners first .. end-1, and
 * move all into the ring's sum. The caller accounts for the rounding errors. False without memory. */
bool tmgo_rough_start(tmgo_rough_sum *sum, const tmgo_poly_term *partners, int count);
bool tmgo_rough_add(tmgo_rough_sum *sum, tmgo_monomial monomial, double coefficient, int first, int end);
void tmgo_rough_flush(tmgo_poly_ring *ring);
void tmgo_rough_clear(tmgo_rough_sum *sum);

/* The sum so far, to be freed with free(), with terms of up to `allowance` in all swept away. Starts a new sum. */
tmgo_poly *tmgo_poly_take(tmgo_poly_ring *ring, double allowance);
/* How many terms such a sweep would leave, roughly. */
int tmgo_poly_count_above(const tmgo_poly *a, double allowance);

/* Bounds the function that `a` stands for. */
double tmgo_poly_magnitude(const tmgo_poly *a);

/* function(a), or a^n for n < 0, by its Taylor series. Fails the ring unless that is analytic on the range of `a`. */
tmgo_poly *tmgo_poly_series(tmgo_poly_ring *ring, tmgo_node operation, const tmgo_poly *a, double allowance);
/* Roughly the radius of that series about `centre`; 0 if the operation has none here. */
double tmgo_poly_series_reach(tmgo_node operation, double centre);
void tmgo_poly_add_constant(tmgo_poly_ring *ring, const tmgo_graph *graph, int constant);

typedef struct tmgo_expansion {
    tmgo_poly *polynomial; /* NULL if there is none */
    double uncancelled;    /* its size if no terms had cancelled */
    int guard;             /* a node that is zero where the atoms are defined, and undefined elsewhere */
} tmgo_expansion;

/* Sets up a zeroed ring, whose work is given, and multiplies the node out, aiming at a remainder below `allowance`. */
tmgo_expansion tmgo_poly_expand(tmgo_poly_ring *ring, tmgo_graph *graph, int node, const tmgo_interval *box,
                                double allowance);

/* Turns powers of cosines and sines into harmonics where that adds few terms, then sweeps. Frees `a`. */
tmgo_poly *tmgo_poly_to_harmonics(tmgo_poly_ring *ring, tmgo_poly *a, double allowance);

/* Nodes that evaluate `a`, nested by its atoms, with the remainder as an interval constant. Reorders the terms. */
int tmgo_poly_plan(tmgo_graph *graph, const tmgo_poly_ring *ring, tmgo_poly *a);

#endif
