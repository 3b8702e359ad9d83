/* An MPFR interval as decimals. */
#ifndef TMGO_GO_MINIMIZERS_DIGITS_H
#define TMGO_GO_MINIMIZERS_DIGITS_H

#include "base/arena.h"
#include "model/precise.h"

#include <tmgo/minimizers.h>

/* The largest d up to `most` for which the width is at most 10^-d / 2, times the least magnitude unless the interval
 * holds 0. The factor of 2 leaves room for printing. */
int tmgo_digits_proved(const tmgo_precise *x, int most);

/* Rounds outward to three more digits than are proved, or to 17, whatever the locale. A failure is recorded in the
 * arena. */
tmgo_digits tmgo_digits_of(tmgo_arena *arena, const tmgo_precise *x, int most);

#endif
