#include "tests/beam/field_oracle.h"

#include <string.h>

enum { DEPTH = 12 };

static void operate(mpfr_t *top, char operation)
{
    if (operation == 'L')
        mpfr_log(*top, *top, MPFR_RNDN);
    else if (operation == 'A')
        mpfr_atan(*top, *top, MPFR_RNDN);
    else if (operation == '+' || operation == '-')
        (operation == '+' ? mpfr_add : mpfr_sub)(top[-1], top[-1], *top, MPFR_RNDN);
    else
        (operation == '*' ? mpfr_mul : mpfr_div)(top[-1], top[-1], *top, MPFR_RNDN);
}

/* Adds sign times a formula in reverse Polish, one character to a word: digits, P for pi, L for ln, A for atan, and
 * x, y, z and r for the point less the origin, and its length. `turn` shifts the three cyclically. */
static void add_term(mpfr_t sum, int sign, const char *formula, mpfr_t point[3], const char *const origin[3], int turn)
{
    mpfr_t stack[DEPTH + 4], *offset = stack + DEPTH;
    for (int k = 0; k < DEPTH + 4; k++)
        mpfr_init2(stack[k], ORACLE_PRECISION);
    for (int k = 0; k < 3; k++) {
        mpfr_set_str(offset[k], origin[(k + turn) % 3], 10, MPFR_RNDN);
        mpfr_sub(offset[k], point[(k + turn) % 3], offset[k], MPFR_RNDN);
    }
    mpfr_hypot(offset[3], offset[0], offset[1], MPFR_RNDN);
    mpfr_hypot(offset[3], offset[3], offset[2], MPFR_RNDN);
    int count = 0;
    for (const char *word = formula; *word; word++) {
        if (strchr("xyzr", *word)) {
            mpfr_set(stack[count++], offset[*word == 'r' ? 3 : *word - 'x'], MPFR_RNDN);
        } else if (*word == 'P') {
            mpfr_const_pi(stack[count++], MPFR_RNDN);
        } else if (*word >= '0' && *word <= '9') {
            mpfr_set_si(stack[count++], *word - '0', MPFR_RNDN);
        } else if (*word != ' ') {
            operate(&stack[count - 1], *word);
            count -= *word != 'L' && *word != 'A';
        }
    }
    (sign > 0 ? mpfr_add : mpfr_sub)(sum, sum, stack[0], MPFR_RNDN);
    for (int k = 0; k < DEPTH + 4; k++)
        mpfr_clear(stack[k]);
}

/* The sum over a box's corners, with a minus for each upper end. */
static void add_corners(mpfr_t sum, int sign, const char *formula, mpfr_t point[3], const char *const ends[3][2],
                        int turn)
{
    for (int corner = 0; corner < 8; corner++) {
        int i = corner & 1, j = corner >> 1 & 1, k = corner >> 2;
        add_term(sum, (i + j + k) % 2 ? -sign : sign, formula, point,
                 (const char *[]){ends[0][i], ends[1][j], ends[2][k]}, turn);
    }
}

void magnet_field(mpfr_t value, int quantity, mpfr_t point[3])
{
    static const char *const ends[3][2] = {{"-0.5", "0.5"}, {"-0.5", "0.5"}, {"-0.5", "0.5"}};
    static const char *const formulas[] = {"zr+L 4P*/", "xz* yr*/A 4P*/", "xr+L 4P*/"};
    mpfr_set_zero(value, 1);
    add_corners(value, quantity == 1 ? 1 : -1, formulas[quantity], point, ends, 0);
}

void brick_field(mpfr_t value, int quantity, mpfr_t point[3])
{
    static const char *const ends[3][2] = {{"-0.1", "0.2"}, {"0", "0.1"}, {"0.1", "0.3"}};
    mpfr_set_zero(value, 1);
    if (quantity < 3)
        add_corners(value, -1, "y zr+L* z yr+L*+ x yz* xr*/A*- 4P*/", point, ends, quantity);
    for (int turn = 0; quantity == 3 && turn < 3; turn++)
        add_corners(value, 1, "yz* xr+L* xx*2/ yz* xr*/A*- 4P*/", point, ends, turn);
}

void cubic_field(mpfr_t value, int quantity, mpfr_t point[3])
{
    static const char *const formulas[] = {"3x*x*y* 3y*z*z*- z+", "xx*x* 3x*z*z*- 2+", "x 6x*y*z*-", "0"};
    mpfr_set_zero(value, 1);
    add_term(value, 1, formulas[quantity], point, (const char *[]){"0", "0", "0"}, 0);
}

void cubic_and_point_field(mpfr_t value, int quantity, mpfr_t point[3])
{
    cubic_field(value, quantity, point);
    add_term(value, 1, quantity < 3 ? "xr/r/r/ 4P*/" : "1r/ 4P*/", point, (const char *[]){"0.02", "-0.01", "0.03"},
             quantity % 3);
}
