#include "go/minimizers/newton.h"

#include "go/minimizers/hessian.h"
#include "interval/mpfr_scope.h"
#include "model/precise.h"
#include "model/tape_intervals.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FREE_VARIABLES = 1000, MOST_INFLATIONS = 4, MOST_STEPS = 20, MOST_TIGHTENINGS = 8 };
enum { PRECISE_BITS = 192, PRECISE_COST = 30, MOST_PRECISE_VARIABLES = 16 };

static const char NOT_SMOOTH[] = "the model is not proved smooth there: a kink, a jump or an edge of a domain";
static const char CONSTRAINED[] = "a constraint may be active there";
static const char SINGULAR[] = "the Hessian is not proved positive definite there, and may be singular";
static const char NO_SIGN[] = "the slope at a bound is not proved to have a strict sign";
static const char NO_ZERO[] = "the interval Newton test does not prove a zero of the gradient there";

struct tmgo_newton {
    const tmgo_problem *problem;
    const tmgo_model *model;
    tmgo_arena arena;
    int *gradient;
    const tmgo_tape *gradient_tape;
    vtape_scratch scratch;
    tmgo_hessian hessian;
    tmgo_certificate certificate;
    tmgo_interval *centre, *step, *reach, *tighter;
    double cost;
};

tmgo_newton *tmgo_newton_new(tmgo_problem *problem, const tmgo_model *model)
{
    tmgo_newton *newton = calloc(1, sizeof *newton);
    if (!newton)
        return NULL;
    int n = problem->variable_count;
    tmgo_arena *arena = &newton->arena;
    tmgo_certificate *certificate = &newton->certificate;
    newton->problem = problem;
    newton->model = model;
    tmgo_interval **boxes[] = {&certificate->box, &certificate->minimizer, &newton->centre,
                               &newton->step,     &newton->reach,          &newton->tighter};
    for (size_t i = 0; i < sizeof boxes / sizeof *boxes; i++)
        *boxes[i] = TMGO_ARENA_NEW(arena, tmgo_interval, n);
    certificate->places = TMGO_ARENA_NEW(arena, tmgo_place, n);
    certificate->free = TMGO_ARENA_NEW(arena, int, n);
    newton->gradient = TMGO_ARENA_NEW(arena, int, n);
    const tmgo_tape *tape = NULL;
    if (!arena->failed) {
        tmgo_graph_gradient(&problem->graph, newton->gradient, n, problem->roots[0], NULL);
        if (problem->graph.status == TMGO_OK)
            tape = tmgo_tape_compile(arena, &problem->graph, newton->gradient, n, NULL, n, NULL);
    }
    newton->gradient_tape = tape;
    if (tape && vtape_scratch_init(&newton->scratch, arena, tape->slot_count + problem->tape->slot_count,
                                   tape->widest_sum + problem->tape->widest_sum))
        return newton;
    tmgo_newton_free(newton);
    return NULL;
}

void tmgo_newton_free(tmgo_newton *newton)
{
    if (!newton)
        return;
    tmgo_hessian_clear(&newton->hessian);
    tmgo_arena_clear(&newton->arena);
    free(newton);
}

const tmgo_certificate *tmgo_newton_certificate(const tmgo_newton *newton)
{
    return &newton->certificate;
}

const int *tmgo_newton_gradient(const tmgo_newton *newton)
{
    return newton->gradient;
}

static void copy_box(const tmgo_newton *newton, tmgo_interval *to, const tmgo_interval *from)
{
    memcpy(to, from, (size_t)newton->problem->variable_count * sizeof *to);
}

static vtape_domain forward(tmgo_newton *newton, const tmgo_tape *tape, const tmgo_interval *box, bool for_gradient)
{
    copy_box(newton, newton->scratch.values, box);
    newton->cost += tape->cost;
    return vtape_forward(tape, &newton->scratch, for_gradient);
}

static tmgo_interval output(const tmgo_newton *newton, const tmgo_tape *tape, int index)
{
    return newton->scratch.values[tape->outputs[index]];
}

/* If the box is smooth and clear of the constraints, leaves the gradient on it in the scratch. */
static const char *check_box(tmgo_newton *newton, const tmgo_interval *box)
{
    const tmgo_problem *problem = newton->problem;
    for (int i = 0; i < problem->variable_count; i++)
        if (!vi_is_bounded(box[i]))
            return "the region is unbounded";
    if (!forward(newton, problem->tape, box, false).smooth)
        return NOT_SMOOTH;
    for (int i = 1; i <= problem->constraint_count; i++) {
        tmgo_interval value = output(newton, problem->tape, i), assured = problem->assured[i];
        if (!(assured.lo == -INFINITY || value.lo > assured.lo) || !(assured.hi == INFINITY || value.hi < assured.hi))
            return CONSTRAINED;
    }
    return forward(newton, newton->gradient_tape, box, true).smooth ? NULL : NOT_SMOOTH;
}

static bool is_fixed(const tmgo_newton *newton, int i)
{
    const tmgo_variable *variable = &newton->model->variables[i];
    return variable->outward.lo == variable->outward.hi ||
           (variable->lower == variable->upper && variable->lower != TMGO_NO_NODE);
}

/* Holds the true bound. */
static tmgo_interval sliver(const tmgo_problem *problem, int i, tmgo_place place)
{
    tmgo_interval outer = problem->outer[i], inner = problem->inner[i];
    if (vi_is_empty(inner))
        return outer;
    return place == TMGO_AT_LOWER ? vi_make(outer.lo, inner.lo) : vi_make(inner.hi, outer.hi);
}

/* The gradient on the certificate's box is in the scratch. */
static bool is_pressed(const tmgo_newton *newton, int i, tmgo_place place)
{
    tmgo_interval slope = output(newton, newton->gradient_tape, i);
    return is_fixed(newton, i) || (place == TMGO_AT_LOWER ? slope.lo > 0 : slope.hi < 0);
}

/* A guess, which prove_box checks on the box that it ends with. */
static const char *choose_places(tmgo_newton *newton)
{
    const tmgo_problem *problem = newton->problem;
    tmgo_certificate *certificate = &newton->certificate;
    certificate->free_count = 0;
    for (int i = 0; i < problem->variable_count; i++) {
        tmgo_interval *side = &certificate->box[i], inner = problem->inner[i];
        tmgo_place place = TMGO_FREE;
        if (side->lo <= inner.lo && is_pressed(newton, i, TMGO_AT_LOWER))
            place = TMGO_AT_LOWER;
        else if (side->hi >= inner.hi && is_pressed(newton, i, TMGO_AT_UPPER))
            place = TMGO_AT_UPPER;
        certificate->places[i] = place;
        if (place != TMGO_FREE) {
            newton->centre[i] = certificate->minimizer[i] = sliver(problem, i, place);
            *side = vi_hull(*side, newton->centre[i]);
        } else if (vi_is_subset(*side, inner)) {
            newton->centre[i] = vi_point(vi_mid(*side));
            certificate->free[certificate->free_count++] = i;
        } else {
            return NO_SIGN;
        }
    }
    return certificate->free_count > MOST_FREE_VARIABLES ? "the test takes at most 1000 free variables" : NULL;
}

/* Proves the signs at the bounds, and strict convexity in the free variables. */
static const char *prove_box(tmgo_newton *newton)
{
    const tmgo_certificate *certificate = &newton->certificate;
    const tmgo_tape *tape = newton->gradient_tape;
    const char *failure = check_box(newton, certificate->box);
    if (failure)
        return failure;
    for (int i = 0; i < tape->variable_count; i++)
        if (certificate->places[i] != TMGO_FREE && !is_pressed(newton, i, certificate->places[i]))
            return NO_SIGN;
    int m = certificate->free_count;
    if (!tmgo_hessian_resize(&newton->hessian, m))
        return "there was no memory for the Hessian";
    for (int a = 0; a < m; a++) {
        vtape_gradient(tape, &newton->scratch, tape->outputs[certificate->free[a]]);
        newton->cost += tape->cost;
        for (int b = 0; b < m; b++)
            newton->hessian.entries[a * m + b] = newton->scratch.adjoints[certificate->free[b]];
        if (!(newton->hessian.entries[a * m + a].lo > 0))
            return SINGULAR;
    }
    return tmgo_hessian_prove_definite(&newton->hessian) ? NULL : SINGULAR;
}

/* Puts the free variables' gradient at the centre in `step`. In doubles, cancellation may leave it few digits. */
static void enclose_slopes(tmgo_newton *newton, bool precisely)
{
    const tmgo_certificate *certificate = &newton->certificate;
    bool defined = forward(newton, newton->gradient_tape, newton->centre, false).defined;
    tmgo_mpfr_scope scope = tmgo_mpfr_enter();
    for (int a = 0; a < certificate->free_count; a++) {
        int i = certificate->free[a];
        tmgo_interval slope;
        tmgo_regularity regularity;
        newton->step[a] = defined ? output(newton, newton->gradient_tape, i) : vi_entire();
        if (precisely &&
            tmgo_precise_range(&slope, &regularity, &newton->problem->graph, newton->gradient[i], newton->centre,
                               PRECISE_BITS) &&
            regularity >= TMGO_DEFINED)
            newton->step[a] = slope;
        newton->cost += precisely ? PRECISE_COST * newton->gradient_tape->cost : 0;
    }
    tmgo_mpfr_leave(scope);
}

/* Puts N = centre - H^-1 g(centre) in the certificate's minimizer, and tells whether it lies in the box. N holds any
 * zero of the gradient in the box, and if N lies in the box there is one. Moves the centre to the middle of N. */
static bool newton_step(tmgo_newton *newton, bool precisely, bool *moved)
{
    tmgo_certificate *certificate = &newton->certificate;
    bool inside = true;
    enclose_slopes(newton, precisely);
    tmgo_hessian_solve(&newton->hessian, newton->step);
    *moved = false;
    for (int a = 0; a < certificate->free_count; a++) {
        int i = certificate->free[a];
        tmgo_interval side = certificate->box[i], image = vi_sub(newton->centre[i], newton->step[a]);
        certificate->minimizer[i] = image;
        inside &= vi_is_subset(image, side);
        double next = v_clamp(vi_mid(image), side.lo, side.hi);
        *moved |= fabs(next - newton->centre[i].lo) > 0.25 * (image.hi - image.lo) + 0x1p-52 * fabs(next);
        newton->centre[i] = vi_point(next);
    }
    return inside;
}

/* Rounding errors make N wider than a very small box, which must then grow around it. */
static void inflate(tmgo_newton *newton)
{
    tmgo_certificate *certificate = &newton->certificate;
    for (int a = 0; a < certificate->free_count; a++) {
        int i = certificate->free[a];
        tmgo_interval image = certificate->minimizer[i];
        double margin = image.hi - image.lo + 0x1p-50 * vi_mag(image) + DBL_MIN;
        tmgo_interval wider = vi_hull(certificate->box[i], vi_add(image, vi_make(-margin, margin)));
        certificate->box[i] = vi_intersect(wider, newton->problem->inner[i]);
    }
}

static const char *test_once(tmgo_newton *newton, const tmgo_interval *box, bool precisely)
{
    copy_box(newton, newton->certificate.box, box);
    const char *failure = check_box(newton, box);
    if (!failure)
        failure = choose_places(newton);
    for (int round = 0; !failure && round < MOST_INFLATIONS; round++) {
        if ((failure = prove_box(newton)) != NULL)
            return round == 0 ? failure : NO_ZERO;
        bool inside = false, moved = true;
        for (int step = 0; moved && step < MOST_STEPS; step++)
            inside = newton_step(newton, precisely, &moved);
        if (inside)
            return NULL;
        inflate(newton);
    }
    return failure ? failure : NO_ZERO;
}

/* On a smaller box the Hessian is sharper. Any N there holds the minimizer, whether or not it lies inside. */
static void tighten(tmgo_newton *newton)
{
    tmgo_certificate *certificate = &newton->certificate;
    copy_box(newton, newton->reach, certificate->box);
    copy_box(newton, newton->tighter, certificate->minimizer);
    bool gaining = newton->hessian.defect > 1e-3;
    for (int round = 0; gaining && round < MOST_TIGHTENINGS; round++) {
        copy_box(newton, certificate->box, newton->tighter);
        for (int a = 0; a < certificate->free_count; a++)
            newton->centre[certificate->free[a]] = vi_point(vi_mid(newton->tighter[certificate->free[a]]));
        if (prove_box(newton) != NULL)
            break;
        bool moved;
        newton_step(newton, false, &moved);
        gaining = false;
        for (int i = 0; i < newton->problem->variable_count; i++) {
            tmgo_interval before = newton->tighter[i], after = vi_intersect(certificate->minimizer[i], before);
            gaining |= after.hi - after.lo < 0.5 * (before.hi - before.lo);
            newton->tighter[i] = after;
        }
    }
    copy_box(newton, certificate->box, newton->reach);
    copy_box(newton, certificate->minimizer, newton->tighter);
}

const char *tmgo_newton_test(tmgo_newton *newton, const tmgo_interval *box, double *cost)
{
    tmgo_certificate *certificate = &newton->certificate;
    const tmgo_tape *tape = newton->problem->tape;
    newton->cost = newton->hessian.cost = 0;
    const char *failure = test_once(newton, box, false);
    if (failure == NO_ZERO && certificate->free_count <= MOST_PRECISE_VARIABLES)
        failure = test_once(newton, box, true);
    if (!failure) {
        certificate->inverse_norm = tmgo_hessian_inverse_norm(&newton->hessian);
        tighten(newton);
        bool defined = forward(newton, tape, certificate->minimizer, false).defined;
        certificate->value = defined ? output(newton, tape, 0) : vi_entire();
    }
    *cost += newton->cost + newton->hessian.cost;
    return failure;
}
