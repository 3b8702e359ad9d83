/* Reduction of the angles that are too large for three doubles of pi/2. */
#ifndef TMGO_INTERVAL_HUGE_ANGLE_H
#define TMGO_INTERVAL_HUGE_ANGLE_H

/* Modulo 2 pi, the angle is within 2^-98 |r| + 2^-167 of quadrant pi/2 + r + r_tail. The quadrant is not 0. */
typedef struct tmgo_reduced_angle {
    double quadrant, r, r_tail;
} tmgo_reduced_angle;

/* For a finite x of at least 2^40 in magnitude. */
tmgo_reduced_angle tmgo_reduce_huge_angle(double x);

#endif
