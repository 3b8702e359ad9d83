/* The lemmas named are in docs/proofs/integrals.md. */
#include "go/integral/rule.h"

#include "model/tape_intervals.h"
#include "tm/program_lanes.h"

typedef struct rule {
    const tmgo_integrand *integrand;
    vtape_scratch intervals;
    vinterval *sides;
    vec *models;
    vec *shares; /* each variable's share in the terms of highest degree */
} rule;

static void *new_rule(tmgo_arena *arena, const tmgo_integrand *integrand)
{
    const tmgo_tape *tape = integrand->tape;
    const tmgo_limits *limits = &integrand->limits;
    size_t model_bytes = (tmgo_tm_program_scratch_size(integrand->program) + TMGO_MAX_LANES) * sizeof(vec);
    rule self = {.integrand = integrand,
                 .sides = TMGO_ARENA_NEW(arena, vinterval, integrand->dimension),
                 .models = tmgo_arena_alloc(arena, 1, model_bytes),
                 .shares = TMGO_ARENA_NEW(arena, vec, integrand->dimension)};
    vtape_scratch_init(&self.intervals, arena, tape->slot_count + limits->slots, tape->widest_sum + limits->slots);
    return arena->failed ? NULL : tmgo_arena_copy(arena, &self, 1, sizeof self);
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
static vinterval range_of(rule *self, const tmgo_tape *tape, vtape_domain *domain)
{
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

static void set_box(rule *self)
{
    for (int i = 0; i < self->integrand->dimension; i++)
        self->intervals.values[i] = self->sides[i];
}

/* Narrows the range by lemma "limits". Returns the lanes where the integrand is defined but for a set of no volume. */
static vmask apply_limit(rule *self, const tmgo_limit *limit, vinterval *range)
{
    vinterval between = vi_hull(self->sides[limit->variable], vi_point(v_set(limit->point)));
    set_box(self);
    self->intervals.values[limit->variable] = between;
    vmask smooth = vtape_forward(limit->operands, &self->intervals, false).smooth;
    set_box(self);
    for (int i = self->integrand->dimension; i < limit->replacement->variable_count; i++)
        self->intervals.values[i] = between;
    vtape_domain domain;
    vinterval both = vi_intersect(range_of(self, limit->replacement, &domain), *range);
    vmask usable = m_andnot(smooth, m_or(domain.empty, vi_is_empty(both)));
    *range = vi_select(usable, both, *range);
    return m_and(usable, domain.defined);
}

/* Encloses the integrand's mean over a bounded piece (lemma "one piece"). */
static vinterval mean_of(const rule *self, const vtm *model, vtm_frame frame)
{
    const tmgo_integrand *integrand = self->integrand;
    vinterval mean = vi_constant(0, 0);
    for (int k = integrand->even_count - 1; k >= 0; k--) {
        const tmgo_even_term *even = &integrand->even_terms[k];
        mean = vi_add(mean, vi_scale(vi_set(even->mean), model->coefficients[even->term]));
    }
    vec uncovered = v_zero(), size = v_zero();
    for (int k = 0; k < model->support->variable_count; k++) {
        int i = model->support->variables[k];
        vec covered = v_div_down(v_sub_down(self->sides[i].hi, self->sides[i].lo), frame.radius[i]);
        vec twice = v_select(v_gt(frame.radius[i], v_zero()), v_sub_up(v_set(2), covered), v_zero());
        uncovered = v_add_up(uncovered, twice);
    }
    for (int term = 1; m_any(v_gt(uncovered, v_zero())) && term < model->support->count; term++)
        size += v_abs(model->coefficients[term]);
    /* No support has the 2^33 terms that it would take to round the sum down by as much. */
    vec slip = v_nan_to_zero(v_mul_up(uncovered, v_mul_up(size, v_set(1 + 0x1p-20))));
    return vi_add(vi_add(vi_add(mean, model->remainder), vi_make(-slip, slip)), vi_point(model->coefficients[0]));
}

/* The variable that weighs most in the two highest degrees, where those are large enough to explain the remainder. */
static vec side_to_cut(rule *self, const vtm *model, vmask smooth)
{
    int dimension = self->integrand->dimension, order = self->integrand->order;
    if (dimension == 1)
        return v_zero();
    for (int i = 0; i < dimension; i++)
        self->shares[i] = v_zero();
    vtm_add_nonlinearity(self->shares, model, order > 3 ? order - 1 : 2);
    vec side = v_set(TMGO_TRY_EVERY_SIDE);
    vec best = v_select(smooth, vi_width_up(model->remainder) * 0x1p-11, v_set(INFINITY));
    for (int i = 0; i < dimension; i++) {
        side = v_select(v_gt(self->shares[i], best), v_set(i), side);
        best = v_max(best, self->shares[i]);
    }
    return side;
}

/* A generous guess at the width that no splitting removes from the integrand, by its width on a box of a few ulps. */
static vec noise_of(rule *self, vinterval range)
{
    for (int i = 0; i < self->integrand->dimension; i++) {
        vec centre = vi_mid(self->sides[i]), ulp = v_abs(centre) * 0x1p-52;
        self->intervals.values[i] = vi_intersect(vi_make(centre - ulp, centre + ulp), self->sides[i]);
    }
    vtape_domain domain;
    vec width = vi_width_up(range_of(self, self->integrand->tape, &domain));
    width = v_select(v_isfinite(width), width, v_zero());
    return (self->integrand->uncertain ? 4 : 256) * width + 0x1p-42 * vi_mag(range) + 0x1p-900;
}

static void apply(void *context, const tmgo_pieces *pieces, size_t first)
{
    rule *self = context;
    const tmgo_integrand *integrand = self->integrand;
    int count = pieces->count - first < LANES ? (int)(pieces->count - first) : LANES;
    load_sides(self, pieces, first, count);
    set_box(self);
    vtape_domain domain;
    vinterval range = range_of(self, integrand->tape, &domain);
    vinterval volume = vi_mul(volume_of(self), vi_set(integrand->weight));
    vmask defined = m_andnot(domain.defined, domain.empty), nearly_defined = defined;
    vmask modelled = m_and(defined, vi_is_bounded(volume));

    vtm_run(integrand->program, self->sides, self->intervals.values, self->models);
    vtm model = vtm_output(integrand->program, 0, self->models);
    vinterval mean = mean_of(self, &model, vtm_run_frame(integrand->program, self->models));
    for (int k = 0; k < integrand->limits.count; k++)
        nearly_defined = m_or(nearly_defined, apply_limit(self, &integrand->limits.items[k], &range));
    vinterval or_zero = vi_hull(range, vi_constant(0, 0));
    mean = vi_select(modelled, vi_intersect(mean, range), vi_select(nearly_defined, range, or_zero));
    mean = vi_intersect(vi_sub(mean, vi_scale(or_zero, share_outside(self))), or_zero);
    vinterval integral = vi_mul(mean, volume);

    vec side = side_to_cut(self, &model, m_and(modelled, domain.smooth));
    vmask noisy = m_and(vi_is_bounded(integral), v_le(vi_width_up(mean), noise_of(self, range)));
    for (int lane = 0; lane < count; lane++) {
        tmgo_piece *piece = tmgo_piece_at(pieces, first + (size_t)lane);
        piece->integral = vi_get(integral, lane);
        piece->side_to_cut = (int)v_get(side, lane);
        piece->defined = m_get(defined, lane);
        piece->nowhere = m_get(domain.empty, lane);
        piece->noisy = m_get(noisy, lane);
    }
}

const struct tmgo_rule_kernel TMGO_THIS_KERNEL(tmgo_rule_kernel) = {new_rule, apply};
