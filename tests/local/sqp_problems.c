#include "tests/local/sqp_problems.h"

#include <math.h>

static number sq(number x)
{
    return x * x;
}

static number cube(number x)
{
    return x * x * x;
}

static number logarithm(number x)
{
    return creal(x) > 0 ? clog(x) : NAN;
}

static void hs6(number *values, const number *x)
{
    values[0] = sq(1 - x[0]);
    values[1] = 10 * (x[1] - x[0] * x[0]);
}

static void hs7(number *values, const number *x)
{
    values[0] = clog(1 + x[0] * x[0]) - x[1];
    values[1] = sq(1 + x[0] * x[0]) + x[1] * x[1] - 4;
}

static void hs10(number *values, const number *x)
{
    values[0] = x[0] - x[1];
    values[1] = -3 * x[0] * x[0] + 2 * x[0] * x[1] - x[1] * x[1] + 1;
}

static void hs15(number *values, const number *x)
{
    values[0] = 100 * sq(x[1] - x[0] * x[0]) + sq(1 - x[0]);
    values[1] = x[0] * x[1] - 1;
    values[2] = x[0] + x[1] * x[1];
}

static void hs19(number *values, const number *x)
{
    values[0] = cube(x[0] - 10) + cube(x[1] - 20);
    values[1] = sq(x[0] - 5) + sq(x[1] - 5) - 100;
    values[2] = 82.81 - sq(x[1] - 5) - sq(x[0] - 6);
}

static void hs26(number *values, const number *x)
{
    values[0] = sq(x[0] - x[1]) + sq(sq(x[1] - x[2]));
    values[1] = (1 + x[1] * x[1]) * x[0] + sq(x[2] * x[2]) - 3;
}

static void hs27(number *values, const number *x)
{
    values[0] = 0.01 * sq(x[0] - 1) + sq(x[1] - x[0] * x[0]);
    values[1] = x[0] + x[2] * x[2] + 1;
}

static void hs39(number *values, const number *x)
{
    values[0] = -x[0];
    values[1] = x[1] - cube(x[0]) - x[2] * x[2];
    values[2] = x[0] * x[0] - x[1] - x[3] * x[3];
}

static void hs40(number *values, const number *x)
{
    values[0] = -x[0] * x[1] * x[2] * x[3];
    values[1] = cube(x[0]) + x[1] * x[1] - 1;
    values[2] = x[0] * x[0] * x[3] - x[2];
    values[3] = x[3] * x[3] - x[1];
}

static void hs61(number *values, const number *x)
{
    values[0] = 4 * x[0] * x[0] + 2 * x[1] * x[1] + 2 * x[2] * x[2] - 33 * x[0] + 16 * x[1] - 24 * x[2];
    values[1] = 3 * x[0] - 2 * x[1] * x[1] - 7;
    values[2] = 4 * x[0] - x[2] * x[2] - 11;
}

static void hs64(number *values, const number *x)
{
    values[0] = 5 * x[0] + 50000 / x[0] + 20 * x[1] + 72000 / x[1] + 10 * x[2] + 144000 / x[2];
    values[1] = 1 - 4 / x[0] - 32 / x[1] - 120 / x[2];
}

static void hs71(number *values, const number *x)
{
    values[0] = x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2];
    values[1] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3] - 40;
    values[2] = x[0] * x[1] * x[2] * x[3] - 25;
}

static void hs74(number *values, const number *x)
{
    values[0] = 3 * x[0] + 1e-6 * cube(x[0]) + 2 * x[1] + 2e-6 / 3 * cube(x[1]);
    values[1] = 1000 * (csin(-x[2] - 0.25) + csin(-x[3] - 0.25)) + 894.8 - x[0];
    values[2] = 1000 * (csin(x[2] - 0.25) + csin(x[2] - x[3] - 0.25)) + 894.8 - x[1];
    values[3] = 1000 * (csin(x[3] - 0.25) + csin(x[3] - x[2] - 0.25)) + 1294.8;
    values[4] = x[3] - x[2] + 0.55;
    values[5] = x[2] - x[3] + 0.55;
}

static void hs77(number *values, const number *x)
{
    values[0] = sq(x[0] - 1) + sq(x[0] - x[1]) + sq(x[2] - 1) + sq(sq(x[3] - 1)) + sq(cube(x[4] - 1));
    values[1] = x[0] * x[0] * x[3] + csin(x[3] - x[4]) - 2 * sqrt(2);
    values[2] = x[1] + sq(x[2] * x[2] * x[3]) - 8 - sqrt(2);
}

static void hs78(number *values, const number *x)
{
    values[0] = x[0] * x[1] * x[2] * x[3] * x[4];
    values[1] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3] + x[4] * x[4] - 10;
    values[2] = x[1] * x[2] - 5 * x[3] * x[4];
    values[3] = cube(x[0]) + cube(x[1]) + 1;
}

static void hs100(number *values, const number *x)
{
    values[0] = sq(x[0] - 10) + 5 * sq(x[1] - 12) + sq(x[2] * x[2]) + 3 * sq(x[3] - 11) + 10 * sq(cube(x[4])) +
                7 * x[5] * x[5] + sq(x[6] * x[6]) - 4 * x[5] * x[6] - 10 * x[5] - 8 * x[6];
    values[1] = 127 - 2 * x[0] * x[0] - 3 * sq(x[1] * x[1]) - x[2] - 4 * x[3] * x[3] - 5 * x[4];
    values[2] = 282 - 7 * x[0] - 3 * x[1] - 10 * x[2] * x[2] - x[3] + x[4];
    values[3] = 196 - 23 * x[0] - x[1] * x[1] - 6 * x[5] * x[5] + 8 * x[6];
    values[4] = -4 * x[0] * x[0] - x[1] * x[1] + 3 * x[0] * x[1] - 2 * x[2] * x[2] - 5 * x[5] + 11 * x[6];
}

static void hs106(number *values, const number *x)
{
    values[0] = x[0] + x[1] + x[2];
    values[1] = 1 - 0.0025 * (x[3] + x[5]);
    values[2] = 1 - 0.0025 * (x[4] + x[6] - x[3]);
    values[3] = 1 - 0.01 * (x[7] - x[4]);
    values[4] = x[0] * x[5] - 833.33252 * x[3] - 100 * x[0] + 83333.333;
    values[5] = x[1] * x[6] - 1250 * x[4] - x[1] * x[3] + 1250 * x[3];
    values[6] = x[2] * x[7] - 1250000 - x[2] * x[4] + 2500 * x[4];
}

static void repeated_equalities(number *values, const number *x)
{
    values[0] = x[0] + x[1] + x[2];
    values[1] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] - 2;
    values[2] = x[0] - x[1];
    values[3] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] - 2;
    values[4] = 3 * (x[0] * x[0] + x[1] * x[1] + x[2] * x[2] - 2) + x[1] - x[0];
}

static void equality_as_two_inequalities(number *values, const number *x)
{
    values[0] = x[0] + 2 * x[1];
    values[1] = x[0] * x[0] + x[1] * x[1] - 5;
    values[2] = 5 - x[0] * x[0] - x[1] * x[1];
}

static void start_with_no_gradient(number *values, const number *x)
{
    values[0] = sq(x[0] - x[1]) + sq(x[0] * x[1]);
    values[1] = x[0] * x[0] + x[1] * x[1] - 2;
}

static void more_equalities_than_variables(number *values, const number *x)
{
    values[0] = x[0];
    values[1] = x[0] * x[1] - 2;
    values[2] = x[0] + x[1] - 3;
    values[3] = x[0] * x[0] - x[1] + 1;
}

static void undefined_start(number *values, const number *x)
{
    values[0] = x[0] * logarithm(x[0]) + x[1] * logarithm(x[1]);
    values[1] = x[0] + x[1] - 0.02;
}

static void linear_program(number *values, const number *x)
{
    values[0] = -3 * x[0] - 5 * x[1];
    values[1] = 4 - x[0];
    values[2] = 12 - 2 * x[1];
    values[3] = 18 - 3 * x[0] - 2 * x[1];
    values[4] = 36 - 3 * x[0] - 5 * x[1];
}

const sqp_problem sqp_problems[] = {
    {"hs6", hs6, 2, 1, 0, 0, {-1.2, 1}, {0}, {0}},
    {"hs7", hs7, 2, 1, 0, -1.7320508075688772, {2, 2}, {0}, {0}},
    {"hs10", hs10, 2, 0, 1, -1, {-10, 10}, {0}, {0}},
    {"hs15", hs15, 2, 0, 2, 306.5, {0.2, 1}, {-INFINITY, 0}, {0.5, 0}},
    {"hs19", hs19, 2, 0, 2, -6961.81387558, {20.1, 5.84}, {13, 0}, {100, 100}},
    {"hs26", hs26, 3, 1, 0, 0, {-2.6, 2, 2}, {0}, {0}},
    {"hs27", hs27, 3, 1, 0, 0.04, {2, 2, 2}, {0}, {0}},
    {"hs39", hs39, 4, 2, 0, -1, {2, 2, 2, 2}, {0}, {0}},
    {"hs40", hs40, 4, 3, 0, -0.25, {0.8, 0.8, 0.8, 0.8}, {0}, {0}},
    {"hs61", hs61, 3, 2, 0, -143.6461422, {0, 0, 0}, {0}, {0}},
    {"hs64", hs64, 3, 0, 1, 6299.842428, {1, 1, 1}, {1e-05, 1e-05, 1e-05}, {INFINITY, INFINITY, INFINITY}},
    {"hs71", hs71, 4, 1, 1, 17.0140173, {1, 5, 5, 1}, {1, 1, 1, 1}, {5, 5, 5, 5}},
    {"hs74", hs74, 4, 3, 2, 5126.4981, {0, 0, 0, 0}, {0, 0, -0.55, -0.55}, {1200, 1200, 0.55, 0.55}},
    {"hs77", hs77, 5, 2, 0, 0.24150513, {2, 2, 2, 2, 2}, {0}, {0}},
    {"hs78", hs78, 5, 3, 0, -2.91970041, {-2, 1.5, 2, -1, -1}, {0}, {0}},
    {"hs100", hs100, 7, 0, 4, 680.6300573, {1, 2, 0, 4, 0, 1, 1}, {0}, {0}},
    {"hs106",
     hs106,
     8,
     0,
     6,
     7049.2480205,
     {5000, 5000, 5000, 200, 350, 150, 225, 425},
     {100, 1000, 1000, 10, 10, 10, 10, 10},
     {10000, 10000, 10000, 1000, 1000, 1000, 1000, 1000}},
    {"repeated_equalities", repeated_equalities, 3, 4, 0, -2.449489742783178, {3, -1, 0.5}, {0}, {0}},
    {"equality_as_two_inequalities", equality_as_two_inequalities, 2, 0, 2, -5, {0.1, 0.3}, {0}, {0}},
    {"start_with_no_gradient", start_with_no_gradient, 2, 1, 0, 1, {0, 0}, {0}, {0}},
    {"more_equalities_than_variables", more_equalities_than_variables, 2, 3, 0, 1, {4, 0.5}, {0}, {0}},
    {"undefined_start", undefined_start, 2, 1, 0, -0.09210340371976183, {-1, 3}, {0}, {0}},
    {"linear_program", linear_program, 2, 0, 4, -36, {10000.0, 10000.0}, {0, 0}, {100000000.0, 100000000.0}},
};

const int sqp_problem_count = sizeof sqp_problems / sizeof *sqp_problems;
