/* The lemmas named are in docs/proofs/integrals.md. */
#include "go/integral/rule.h"

#include "model/expand.h"
#include "model/tape_intervals.h"

typedef struct rule {
    const tmgo_integrand *integrand;
    vtape_scratch intervals;
    vdense_expander *expander;
    vinterval *sides;
    vdense_axis *axes;
    vdense *variables, *model;
    vec *shares; /* each variable's share in the terms of highest degree */
} rule;

static void *new_rule(tmgo_arena *arena, const tmgo_integrand *integrand)
{
    int dimension = integrand->dimension;
    rule self = {.integrand = integrand,
                 .expander = vdense_expander_new(arena, &integrand->graph, &integrand->root, 1, integrand->space),
                 .sides = TMGO_ARENA_NEW(arena, vinterval, dimension),
                 .axes = TMGO_ARENA_NEW(arena, vdense_axis, dimension),
                 .variables = vdense_new(arena, integrand->space, dimension),
                 .model = vdense_new(arena, integrand->space, 1),
                 .shares = TMGO_ARENA_NEW(arena, vec, dimension)};
    vtape_scratch_init(&self.intervals, arena, integrand->tape->slot_count, integrand->tape->widest_sum);
    return arena->failed || !self.expander ? NULL : tmgo_arena_copy(arena, &self, 1, sizeof self);
}

/* Spare lanes repeat the last piece. */
static void load_sides(rule *self, const tmgo_pieces *pieces, size_t first, int count)
{
    for (int i = 0; i < self->integrand->dimension; i++) {
        double lo[LANES], hi[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            tmgo_interval side = tmgo_piece_at(pieces, first + (size_t)(lane < count ? lane : count - 1))->sides[i];
            lo[lane] = side.lo;
            hi[lane] = side.hi;
        }
        self->sides[i] = vi_make(v_load(lo), v_load(hi));
    }
}

/* Evaluates the box that the scratch holds. Where there is no value, the integrand counts as zero. */
static vinterval range_of(rule *self, vtape_domain *domain)
{
    const tmgo_tape *tape = self->integrand->tape;
    *domain = vtape_forward(tape, &self->intervals, false);
    return vi_select(domain->empty, vi_constant(0, 0), self->intervals.values[tape->outputs[0]]);
}

static vinterval volume_of(const rule *self)
{
    vinterval volume = vi_constant(1, 1);
    for (int i = 0; i < self->integrand->dimension; i++) {
        vinterval side = self->sides[i];
        volume = vi_mul(volume, vi_make(v_min(v_sub_down(side.hi, side.lo), v_set(DBL_MAX)), vi_width_up(side)));
    }
    return volume;
}

/* Bounds the share of a piece's volume that may lie outside the true box (lemma "slivers"). */
static vec share_outside(const rule *self)
{
    vec share = v_zero();
    for (int i = 0; i < self->integrand->dimension; i++) {
        vinterval side = self->sides[i], inward = vi_set(self->integrand->inward[i]);
        vec below = v_select(v_lt(side.lo, inward.lo), v_sub_up(inward.lo, side.lo), v_zero());
        vec above = v_select(v_gt(side.hi, inward.hi), v_sub_up(side.hi, inward.hi), v_zero());
        vec excess = v_add_up(below, above), length = v_min(v_sub_down(side.hi, side.lo), v_set(DBL_MAX));
        vec part = v_select(v_lt(excess, length), v_div_up(excess, length), v_set(1));
        share = v_add_up(share, v_select(v_eq(excess, v_zero()), v_zero(), part));
    }
    return v_min(share, v_set(1));
}

/* Returns the lanes that are bounded, which alone get a model. */
static vmask expand(rule *self)
{
    vmask bounded = m_full();
    for (int i = 0; i < self->integrand->dimension; i++)
        bounded = m_and(bounded, vi_is_bounded(self->sides[i]));
    for (int i = 0; i < self->integrand->dimension; i++) {
        self->axes[i] = vdense_axis_of(vi_select(bounded, self->sides[i], vi_constant(1, 1)));
        vdense_set_variable(&self->variables[i], i, &self->axes[i]);
    }
    vdense_expand(self->model, self->expander, self->variables);
    return bounded;
}

/* The variable that weighs most in the two highest degrees, where those are large enough to explain the remainder. */
static vec side_to_cut(rule *self, vmask smooth)
{
    const tmgo_tm_space *space = self->integrand->space;
    if (space->variables == 1)
        return v_zero();
    for (int i = 0; i < space->variables; i++)
        self->shares[i] = v_zero();
    for (int rank = space->degree_start[space->order > 1 ? space->order - 1 : 1]; rank < space->terms; rank++) {
        int term = space->graded[rank];
        const uint8_t *exponents = tmgo_space_exponents(space, term);
        for (int i = 0; i < space->variables; i++)
            if (exponents[i])
                self->shares[i] += v_abs(self->model->coefficients[term]) * (double)exponents[i];
    }
    vec side = v_set(TMGO_TRY_EVERY_SIDE),
        best = v_select(smooth, vi_width_up(self->model->remainder) * 0x1p-8, v_set(INFINITY));
    for (int i = 0; i < space->variables; i++) {
        side = v_select(v_gt(self->shares[i], best), v_set(i), side);
        best = v_max(best, self->shares[i]);
    }
    return side;
}

/* A generous guess at the width that no splitting removes from the integrand, by its width on a box of a few ulps. */
static vec noise_of(rule *self, vinterval range)
{
    for (int i = 0; i < self->integrand->dimension; i++) {
        vec centre = self->axes[i].centre, ulp = v_abs(centre) * 0x1p-52;
        self->intervals.values[i] = vi_intersect(vi_make(centre - ulp, centre + ulp), self->axes[i].side);
    }
    vtape_domain domain;
    vec width = vi_width_up(range_of(self, &domain));
    width = v_select(v_isfinite(width), width, v_zero());
    return (self->integrand->uncertain ? 4 : 256) * width + 0x1p-42 * vi_mag(range) + 0x1p-900;
}

static void apply(void *context, const tmgo_pieces *pieces, size_t first)
{
    rule *self = context;
    int count = pieces->count - first < LANES ? (int)(pieces->count - first) : LANES;
    load_sides(self, pieces, first, count);
    for (int i = 0; i < self->integrand->dimension; i++)
        self->intervals.values[i] = self->sides[i];
    vtape_domain domain;
    vinterval range = range_of(self, &domain), volume = volume_of(self);

    /* Lemma "one piece". */
    vmask modelled = m_andnot(expand(self), domain.empty);
    vmask defined = m_andnot(m_or(domain.defined, m_and(modelled, self->model->defined)), domain.empty);
    vinterval both = vi_intersect(range, vdense_bound(self->model));
    range = vi_select(m_andnot(modelled, vi_is_empty(both)), both, range);
    vinterval or_zero = vi_hull(range, vi_constant(0, 0));
    vinterval plain = vi_mul(vi_select(defined, range, or_zero), volume);
    vinterval integral = vi_select(m_and(modelled, defined),
                                   vi_intersect(vdense_integral_over_box(self->model, self->axes), plain), plain);
    vinterval sliver = vi_mul(vi_scale(or_zero, share_outside(self)), volume);
    integral = vi_intersect(vi_sub(integral, sliver), vi_mul(or_zero, volume));

    vec side = side_to_cut(self, m_and(modelled, domain.smooth)), width = vi_width_up(integral);
    vmask noisy = m_and(modelled, m_and(v_isfinite(width), v_le(width, noise_of(self, range) * volume.hi)));
    integral = vi_mul(integral, vi_set(self->integrand->weight));
    for (int lane = 0; lane < count; lane++) {
        tmgo_piece *piece = tmgo_piece_at(pieces, first + (size_t)lane);
        piece->integral = vi_get(integral, lane);
        piece->side_to_cut = (short)v_get(side, lane);
        piece->defined = m_get(defined, lane);
        piece->nowhere = m_get(domain.empty, lane);
        piece->noisy = m_get(noisy, lane);
    }
}

const struct tmgo_rule_kernel TMGO_THIS_KERNEL(tmgo_rule_kernel) = {new_rule, apply};
