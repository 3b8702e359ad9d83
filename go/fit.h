/* Recognises a least-squares fit: an objective g(c + sum w_k r_k^2 + rest), where the weights are positive, and g is
 * a chain of functions of one argument that may be empty. */
#ifndef TMGO_GO_FIT_H
#define TMGO_GO_FIT_H

#include "model/tape.h"

enum { TMGO_FIT_MOST_LINKS = 6 };

typedef struct tmgo_fit {
    int sum; /* its slot */
    int link_count;
    int links[TMGO_FIT_MOST_LINKS]; /* the slots of g's steps, from the output inward */
    int square_count, rest_count;
    tmgo_term *terms; /* the sum's, squares first */
} tmgo_fit;

/* False if the tape's first output is not worth treating as a fit, or without memory. */
bool tmgo_fit_find(tmgo_fit *fit, tmgo_arena *arena, const tmgo_tape *tape);

/* The one operand of a link. */
static inline int tmgo_fit_operand(const tmgo_tape *tape, int link)
{
    return tmgo_step_operand(tape, &tape->steps[link], 0);
}

#endif
