#include "beam/stability.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/fp_mode.h"
#include "interval/arithmetic.h"
#include "interval/decimal.h"
#include "interval/mpfr_scope.h"
#include "local/dense.h"

static tmgo_status check_arguments(const tmgo_map *map, const tmgo_normal_form *form, const double *radii, int count,
                                   tmgo_error **error)
{
    if (form->space.variables != map->dimension)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the normal form has not the map's dimension");
    for (int k = 0; k < form->plane_count; k++) {
        const tmgo_plane *plane = &form->floquet.planes[k];
        if (plane->kind == TMGO_PLANE_HYPERBOLIC || plane->kind == TMGO_PLANE_GROWING)
            return tmgo_fail(error, TMGO_BAD_INPUT,
                             "the linear part is unstable: the plane of %s is %s, with an eigenvalue of modulus %s",
                             map->names[2 * k], tmgo_plane_kind_name(plane->kind),
                             tmgo_decimal_nearest(cabs(plane->eigenvalues[0]), 9).text);
    }
    if (count < 2)
        return tmgo_fail(error, TMGO_BAD_INPUT, "a shell needs two radii");
    for (int k = 0; k < count; k++) {
        if (!(radii[k] >= 1e-100 && radii[k] <= 1e100))
            return tmgo_fail(error, TMGO_BAD_INPUT, "the radii must be positive, from 1e-100 to 1e100");
        if (k > 0 && radii[k] <= radii[k - 1])
            return tmgo_fail(error, TMGO_BAD_INPUT, "the radii must increase, but %s follows %s",
                             tmgo_decimal_round_trip(radii[k]).text, tmgo_decimal_round_trip(radii[k - 1]).text);
    }
    return TMGO_OK;
}

/* Whatever the normal form gave, I is from here on the polynomial with exactly these coefficients. */
static void choose_invariant(tmgo_stability *stability)
{
    const tmgo_series_space *space = &stability->form->space;
    for (int plane = 0; plane < stability->form->plane_count; plane++)
        dense_add(space->terms, stability->invariant, 1, stability->form->invariants + plane * space->terms);
    dense_fill(space->degree_start[3], stability->invariant, 0);
    for (int i = 1; i <= space->variables; i++)
        stability->invariant[space->products[i][i]] = 1;
}

static tmgo_status start(tmgo_stability *stability, const double *radii, tmgo_error **error)
{
    tmgo_status status = check_arguments(stability->map, stability->form, radii, stability->shell_count, error);
    if (status != TMGO_OK)
        return status;
    stability->shells = calloc((size_t)stability->shell_count, sizeof *stability->shells);
    stability->invariant = calloc((size_t)stability->form->space.terms, sizeof *stability->invariant);
    if (!stability->shells || !stability->invariant)
        return tmgo_fail_memory(error);
    for (int k = 0; k < stability->shell_count; k++)
        stability->shells[k] =
            (tmgo_shell){k ? radii[k - 1] : 0, radii[k], .defect = vi_entire(), .outcome = TMGO_RUNNING};
    choose_invariant(stability);
    return tmgo_stability_find_region(stability, error);
}

tmgo_status tmgo_stability_new(tmgo_stability **stability, const tmgo_map *map, const tmgo_normal_form *form,
                               const double *radii, int radius_count, tmgo_error **error)
{
    *stability = malloc(sizeof **stability);
    if (!*stability)
        return tmgo_fail_memory(error);
    **stability = (tmgo_stability){.map = map, .form = form, .shell_count = radius_count};
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_mpfr_scope scope = tmgo_mpfr_enter();
    tmgo_status status = start(*stability, radii, error);
    tmgo_mpfr_leave(scope);
    tmgo_fp_leave(mode);
    if (status != TMGO_OK) {
        tmgo_stability_free(*stability);
        *stability = NULL;
    }
    return status;
}

void tmgo_stability_free(tmgo_stability *stability)
{
    if (!stability)
        return;
    for (int k = 0; stability->shells && k < stability->shell_count; k++)
        tmgo_model_free(stability->shells[k].model);
    free(stability->shells);
    free(stability->invariant);
    free(stability);
}

tmgo_status tmgo_stability_set_tolerance(tmgo_options *options, double tolerance, tmgo_error **error)
{
    tmgo_status status = tmgo_options_set_abs_tol(options, tolerance, error);
    return status == TMGO_OK ? tmgo_options_set_rel_tol(options, tolerance, error) : status;
}

static tmgo_status solve_here(tmgo_result **result, const tmgo_model *model, double tolerance, int shell, void *context,
                              tmgo_error **error)
{
    (void)shell;
    (void)context;
    tmgo_options *options = tmgo_options_new();
    tmgo_status status = options ? tmgo_stability_set_tolerance(options, tolerance, error) : tmgo_fail_memory(error);
    if (status == TMGO_OK)
        status = tmgo_solve(result, model, options, error);
    tmgo_options_free(options);
    return status;
}

static void keep_result(tmgo_shell *shell, const tmgo_result *result)
{
    tmgo_interval bounds = {tmgo_result_lower(result), tmgo_result_upper(result)};
    shell->outcome = tmgo_result_outcome(result);
    shell->defect = shell->outcome == TMGO_INFEASIBLE ? vi_entire() : vi_scale(bounds, shell->unit);
    shell->boxes = tmgo_result_boxes(result);
    shell->has_worst = tmgo_result_point(result) != NULL;
    if (shell->has_worst)
        dense_copy(shell->model->variable_count, shell->worst, tmgo_result_point(result));
}

/* `entry` bounds I just after any step from below the shell. From there the way across takes steps of at most the
 * shell's own defect. It starts a double beyond the core and ends a double short of each radius, so that the count
 * also holds for the decimals that the radii are read from and printed as. */
static void count_turns(tmgo_stability *stability)
{
    double entry = vi_sqr(vi_point(nextafter(stability->shells[0].outer, INFINITY))).hi;
    for (tmgo_shell *shell = stability->shells; shell < stability->shells + stability->shell_count; shell++) {
        tmgo_interval top = vi_sqr((tmgo_interval){nextafter(shell->outer, 0), shell->outer});
        double growth = shell->defect.hi, room = isfinite(entry) ? v_sub_down(top.lo, entry) : -1;
        if (shell == stability->shells || room < 0 || growth == INFINITY)
            shell->turns = 0;
        else
            shell->turns = growth > 0 ? floor(v_div_down(room, growth)) : INFINITY;
        entry = growth == INFINITY ? growth : larger(v_add_up(top.hi, larger(growth, 0)), entry);
    }
}

static tmgo_status prove(tmgo_stability *stability, double tolerance, tmgo_shell_solver *solver, void *context,
                         tmgo_error **error)
{
    if (!(tolerance >= 1e-9 && tolerance <= 0.5))
        return tmgo_fail(error, TMGO_BAD_INPUT, "the relative tolerance of a defect must be from 1e-9 to 0.5");
    tmgo_status status = TMGO_OK;
    for (int k = 0; k < stability->shell_count && status == TMGO_OK; k++) {
        tmgo_shell *shell = &stability->shells[k];
        tmgo_result *result = NULL;
        double started = tmgo_now();
        status = tmgo_shell_build(shell, stability, tolerance, error);
        if (status == TMGO_OK)
            status = solver(&result, shell->model, tolerance, k, context, error);
        if (status == TMGO_OK)
            keep_result(shell, result);
        tmgo_result_free(result);
        shell->seconds = tmgo_now() - started;
        if (shell->outcome == TMGO_INTERRUPTED)
            break;
    }
    count_turns(stability);
    return status;
}

tmgo_status tmgo_stability_prove(tmgo_stability *stability, double tolerance, tmgo_shell_solver *solver, void *context,
                                 tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_mpfr_scope scope = tmgo_mpfr_enter();
    tmgo_status status = prove(stability, tolerance, solver ? solver : solve_here, context, error);
    tmgo_mpfr_leave(scope);
    tmgo_fp_leave(mode);
    return status;
}

tmgo_interval tmgo_stability_defect(const tmgo_stability *stability, int shell)
{
    return shell >= 0 && shell < stability->shell_count ? stability->shells[shell].defect : tmgo_interval_empty();
}

double tmgo_stability_turns(const tmgo_stability *stability, int shell)
{
    tmgo_interval total = {0, 0};
    for (int k = 1; k <= shell && k < stability->shell_count; k++) {
        if (stability->shells[k].turns == INFINITY)
            return INFINITY;
        total = tmgo_interval_add(total, (tmgo_interval){stability->shells[k].turns, stability->shells[k].turns});
    }
    return total.lo;
}

const tmgo_interval *tmgo_stability_region(double *ball, const tmgo_stability *stability)
{
    *ball = stability->ball;
    return stability->box;
}
