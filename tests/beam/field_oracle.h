/* Fields with closed forms, in MPFR. They share no code with the library. */
#ifndef TMGO_TESTS_FIELD_ORACLE_H
#define TMGO_TESTS_FIELD_ORACLE_H

#include <mpfr.h>

enum { ORACLE_PRECISION = 384 };

/* `quantity` is 0, 1 or 2 for a component of the field, or 3 for the potential of the charge. */
typedef void field_oracle(mpfr_t value, int quantity, mpfr_t point[3]);

field_oracle magnet_field; /* that of examples/fields/magnet.bch */
field_oracle brick_field;  /* of the density 1 on [-0.1, 0.2] x [0, 0.1] x [0.1, 0.3] */
field_oracle cubic_field;  /* the gradient of x^3 y - 3 x y z^2 + x z + 2 y, which is harmonic */
/* The cubic field, and that of a unit charge at (0.02, -0.01, 0.03). */
field_oracle cubic_and_point_field;

#endif
