/* Finds the strengths of sixteen sources of a pollutant from the readings of sensors. On the unit square the
 * concentration y is zero at the edge, and obeys
 *
 *     -DIFFUSION laplace(y) + WIND . grad(y) + DECAY y^3 = sum_j u_j source_j.
 *
 * The same inversion is run with each of the SQP methods, to compare their counts of linear solves. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <tmgo/sqp.h>

enum { SIDE = 20, CELLS = SIDE * SIDE, SOURCES = 16, LENGTH = SOURCES + CELLS };

static const double DIFFUSION = 0.05, WIND_X = 1, WIND_Y = 0.4, DECAY = 2, SPACING = 1.0 / (SIDE + 1);

typedef struct simulation {
    double sources[SOURCES][CELLS];
    double readings[CELLS];
    double band[CELLS][2 * SIDE + 1]; /* dr/dy or its transpose; entry (i, j) is band[i][SIDE + j - i] */
} simulation;

static int has_sensor(int cell)
{
    return cell % SIDE % 2 == 1 && cell / SIDE % 2 == 1;
}

/* The coefficient of cell j in the equation of cell i, with upwind differences. */
static double transport(int i, int j)
{
    double spread = DIFFUSION / (SPACING * SPACING);
    if (j == i)
        return 4 * spread + (WIND_X + WIND_Y) / SPACING;
    if (j < 0 || j >= CELLS)
        return 0;
    if (abs(j - i) == SIDE)
        return -spread - (j < i ? WIND_Y / SPACING : 0);
    if (abs(j - i) == 1 && j / SIDE == i / SIDE)
        return -spread - (j < i ? WIND_X / SPACING : 0);
    return 0;
}

/* dr/du is minus the sources. */
static int multiply(void *context, double *result, const double *vector, int transposed, const double *x)
{
    (void)x;
    const simulation *model = context;
    for (int i = 0; i < (transposed ? SOURCES : CELLS); i++)
        result[i] = 0;
    for (int j = 0; j < SOURCES; j++)
        for (int i = 0; i < CELLS; i++)
            result[transposed ? j : i] -= model->sources[j][i] * vector[transposed ? i : j];
    return 0;
}

static int values(void *context, double *result, const double *x)
{
    const simulation *model = context;
    const double *y = x + SOURCES;
    double *residuals = result + 1;
    multiply(context, residuals, x, 0, x);
    result[0] = 0;
    for (int i = 0; i < CELLS; i++) {
        const int stencil[] = {i - SIDE, i - 1, i, i + 1, i + SIDE};
        for (int k = 0; k < 5; k++)
            if (stencil[k] >= 0 && stencil[k] < CELLS)
                residuals[i] += transport(i, stencil[k]) * y[stencil[k]];
        residuals[i] += DECAY * y[i] * y[i] * y[i];
        if (has_sensor(i))
            result[0] += (y[i] - model->readings[i]) * (y[i] - model->readings[i]);
    }
    return 0;
}

static int gradients(void *context, double *result, const double *x)
{
    const simulation *model = context;
    for (int j = 0; j < SOURCES; j++)
        result[j] = 0;
    for (int i = 0; i < CELLS; i++)
        result[SOURCES + i] = has_sensor(i) ? 2 * (x[SOURCES + i] - model->readings[i]) : 0;
    return 0;
}

/* Banded elimination. The matrix is diagonally dominant, so it needs no pivoting. */
static int solve(void *context, double *result, const double *vector, int transposed, const double *x)
{
    double(*band)[2 * SIDE + 1] = ((simulation *)context)->band;
    for (int i = 0; i < CELLS; i++) {
        for (int j = i - SIDE; j <= i + SIDE; j++)
            band[i][SIDE + j - i] = j < 0 || j >= CELLS ? 0 : transposed ? transport(j, i) : transport(i, j);
        band[i][SIDE] += 3 * DECAY * x[SOURCES + i] * x[SOURCES + i];
        result[i] = vector[i];
    }
    for (int i = 0; i < CELLS; i++) {
        for (int below = 1; below <= SIDE && i + below < CELLS; below++) {
            double factor = band[i + below][SIDE - below] / band[i][SIDE];
            for (int k = 1; k <= SIDE; k++)
                band[i + below][SIDE - below + k] -= factor * band[i][SIDE + k];
            result[i + below] -= factor * result[i];
        }
    }
    for (int i = CELLS - 1; i >= 0; i--) {
        for (int k = 1; k <= SIDE && i + k < CELLS; k++)
            result[i] -= band[i][SIDE + k] * result[i + k];
        result[i] /= band[i][SIDE];
    }
    return 0;
}

/* Puts the sources on a 4 by 4 grid, and takes the readings from a simulation with the true strengths. */
static void set_up(simulation *model, const double *strengths)
{
    double x[LENGTH] = {0};
    for (int j = 0; j < SOURCES; j++) {
        x[j] = strengths[j];
        for (int i = 0; i < CELLS; i++) {
            div_t cell = div(i, SIDE);
            div_t place = div(j, 4);
            double distance = hypot((cell.rem + 1) * SPACING - 0.2 * (place.rem + 1),
                                    (cell.quot + 1) * SPACING - 0.2 * (place.quot + 1));
            model->sources[j][i] = 5 * exp(-100 * distance * distance);
        }
    }
    for (int newton = 0; newton < 12; newton++) {
        double result[1 + CELLS];
        double step[CELLS];
        values(model, result, x);
        solve(model, step, result + 1, 0, x);
        for (int i = 0; i < CELLS; i++)
            model->readings[i] = x[SOURCES + i] -= step[i];
    }
}

int main(void)
{
    static simulation model;
    const char *const names[] = {"nested, differences", "nested, direct", "nested, adjoint", "simultaneous, direct",
                                 "simultaneous, adjoint"};
    const double truth[SOURCES] = {0, 3, 0, 0, 1, 0, 0, 2, 0, 0, 4, 0, 2, 0, 0, 1};
    double lower[SOURCES] = {0};
    double upper[SOURCES];
    for (int j = 0; j < SOURCES; j++)
        upper[j] = 10;
    set_up(&model, truth);

    tmgo_sqp *sqp = NULL;
    tmgo_error *error = NULL;
    if (tmgo_sqp_new(&sqp, SOURCES, 0, CELLS, &error) == TMGO_OK) {
        tmgo_sqp_set_functions(sqp, values, gradients, &model);
        tmgo_sqp_set_state_operators(sqp, solve, multiply);
        tmgo_sqp_set_bounds(sqp, lower, upper, &error);
        tmgo_sqp_set_tolerance(sqp, 1e-6, &error);
    }
    int recovered = 0;
    printf("%-22s %10s %13s %18s\n", "method", "iterations", "linear solves", "error in a source");
    for (int method = 0; sqp && method <= TMGO_SQP_SIMULTANEOUS_ADJOINT; method++) {
        double x[LENGTH] = {0};
        if (tmgo_sqp_set_method(sqp, method, &error) != TMGO_OK || tmgo_sqp_minimize(sqp, x, &error) != TMGO_OK)
            break;
        double miss = 0;
        for (int j = 0; j < SOURCES; j++)
            miss = fmax(miss, fabs(x[j] - truth[j]));
        printf("%-22s %10ld %13ld %18.0e\n", names[method], tmgo_sqp_iterations(sqp), tmgo_sqp_linear_solves(sqp),
               miss);
        recovered += tmgo_sqp_result(sqp) == TMGO_SQP_CONVERGED && miss < 1e-4;
    }
    if (error)
        fprintf(stderr, "%s\n", tmgo_error_message(error));
    tmgo_error_free(error);
    tmgo_sqp_free(sqp);
    return recovered == sizeof names / sizeof *names ? EXIT_SUCCESS : EXIT_FAILURE;
}
