/* Which nodes under a root are multiplied out, which are atoms, and how much an error in each would matter. Only the
 * atoms' ranges are proved; the other numbers are estimates that steer. */
#ifndef TMGO_MODEL_POLYNOMIAL_PARTS_H
#define TMGO_MODEL_POLYNOMIAL_PARTS_H

#include "model/polynomial.h"

typedef enum tmgo_part_kind {
    TMGO_PART_ATOM,
    TMGO_PART_CONSTANT,
    TMGO_PART_POLYNOMIAL, /* a sum, a product or a natural power */
    TMGO_PART_SERIES      /* a function of a narrow argument, or a quotient by one */
} tmgo_part_kind;

typedef struct tmgo_part {
    tmgo_part_kind kind;
    bool covered;  /* made only of nodes that the root's polynomial part has anyway */
    bool defined;  /* of an atom: proved so on the box */
    bool in_a_sum; /* has a sum among its users */
    int uses;
    double centre, spread; /* the constant term, and the size of the rest if nothing cancels; an atom's is proved */
    double influence;      /* the root's error for a unit of this node's */
    int slot;              /* of an atom in the ring, where it is (node - centre) / unit */
    double unit;
    tmgo_poly *polynomial;
} tmgo_part;

/* Fills one zeroed part for each node of the walk, and starts the ring. False if the atoms are too many or unbounded.
 */
bool tmgo_poly_find_parts(tmgo_part *parts, tmgo_poly_ring *ring, tmgo_graph *graph, const tmgo_walk *walk,
                          const tmgo_interval *box);

#endif
