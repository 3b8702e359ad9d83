/* The kernel 1/|x - s| depends on the difference alone. So its expansion in the variables of a cell and of an element
 * needs only its derivatives at the difference of their centres, and integrating out the element's variables pairs
 * those with the element's moments. The lemmas named are in docs/proofs/fields.md. */
#include "beam/field/share.h"

#include "interval/arithmetic.h"

#include <string.h>

/* Past this ratio of reach to distance, the series is no better than a plain bound. */
static const double STEEPEST_RATIO = 0.85;

/* Once majorants have outgrown the terms by this factor, a further degree adds more rounding than it takes tail. */
static const double MOST_GROWTH = 0x1p46;

typedef struct derivative {
    vec value, majorant;
} derivative;

typedef struct summer {
    derivative *kernel; /* [(along the normal * stride + first) * stride + second] */
    vec (*moments)[4];  /* [rank][channel], scaled to pair with the kernel's derivatives */
    int *offsets;       /* [rank]: the place of that derivative in `kernel` */
    vec (*sums)[2][4];
    vec series_error, source_error, potential_error;
} summer;

/* A group of elements as the cell sees it. Distances are bounded from below, and ratios from above. */
typedef struct view {
    vec offset[3];    /* from the element's centre to the cell's, in units, rounded once */
    vec centres;      /* the distance between them */
    vec nearest, gap; /* from the cell to the element's centre, and to the element */
    vec ratio;        /* of both reaches together to `centres` */
    vec source_ratio; /* of the element's reach to `nearest` */
    vmask expanded;
    int degree, source_degree;
} view;

static void *new_summer(tmgo_arena *arena, int source_order)
{
    size_t stride = TMGO_MOST_KERNEL_DEGREE + 2, layers = (size_t)source_order + 2;
    size_t terms = (layers - 1) * layers * (layers + 1) / 6;
    summer self = {.kernel = TMGO_ARENA_NEW(arena, derivative, layers * stride * stride),
                   .moments = tmgo_arena_alloc(arena, terms, sizeof *self.moments),
                   .offsets = TMGO_ARENA_NEW(arena, int, terms),
                   .sums = tmgo_arena_alloc(arena, stride * (stride + 1) / 2, sizeof *self.sums)};
    return arena->failed ? NULL : tmgo_arena_copy(arena, &self, 1, sizeof self);
}

static vec add_square_down(vec sum, vinterval x)
{
    return v_add_down(sum, v_mul_down(vi_mig(x), vi_mig(x)));
}

/* The least n, up to `most`, at which the sum of (k + 1) ratio^k from n on is within the accuracy in every lane,
 * or below the rounding errors, which gain on it by `growth` with each degree. */
static int terms_needed(vec ratio, vec growth, double accuracy, int most)
{
    vec slack = 1 / (1 - ratio), power = ratio, grown = growth;
    int n = 1;
    for (; n < most; n++) {
        vmask too_few = v_gt(power * slack * (slack + (double)n), v_set(accuracy));
        if (!m_any(m_and(too_few, v_lt(grown, v_set(MOST_GROWTH)))))
            break;
        power *= ratio;
        grown *= growth;
    }
    return n;
}

static view look(const vec *numbers, const tmgo_patch *patch, const tmgo_target *target, double unit)
{
    view seen;
    vec centres = v_zero(), nearest = v_zero(), gap = v_zero(), reach = v_zero(), alignment = v_zero();
    for (int axis = 0; axis < 3; axis++) {
        vec cell = v_set(target->centre[tmgo_patch_axis(patch, axis)]), centre = numbers[TMGO_ELEMENT_CENTRE + axis];
        vec half = v_set(target->radius[tmgo_patch_axis(patch, axis)]), radius = numbers[TMGO_ELEMENT_RADIUS + axis];
        vinterval offset = vi_sub(vi_point(cell), vi_point(centre)), spread = vi_add(offset, vi_make(-half, half));
        centres = add_square_down(centres, offset);
        nearest = add_square_down(nearest, spread);
        gap = add_square_down(gap, vi_add(spread, vi_make(-radius, radius)));
        reach = v_muladd_up(radius, radius, reach);
        if (axis != TMGO_NORMAL)
            alignment += v_abs(cell - centre) * half;
        seen.offset[axis] = (cell - centre) * (1 / unit);
    }
    reach = v_sqrt_up(reach);
    seen.centres = v_sqrt_down(centres);
    seen.nearest = v_sqrt_down(nearest);
    seen.gap = v_max(v_sub_down(v_sqrt_down(gap), numbers[TMGO_ELEMENT_SLIP]), v_zero());
    seen.ratio = v_div_up(v_add_up(reach, v_set(target->ball)), seen.centres);
    seen.source_ratio = v_div_up(reach, seen.nearest);
    vmask converges = m_and(v_lt(seen.ratio, v_set(STEEPEST_RATIO)), v_lt(seen.source_ratio, v_set(STEEPEST_RATIO)));
    vmask in_scale = m_and(v_gt(seen.centres, v_set(unit / 16)), v_lt(seen.centres, v_set(unit * 0x1p200)));
    seen.expanded = m_and(converges, in_scale);
    seen.ratio = v_select(seen.expanded, seen.ratio, v_zero());
    seen.source_ratio = v_select(seen.expanded, seen.source_ratio, v_zero());
    for (int axis = 0; axis < 3; axis++)
        seen.offset[axis] = v_select(seen.expanded, seen.offset[axis], v_set(1));
    /* The majorants grow about as the root of g^2 = 2 cosine g + 1; the recurrence hardly runs along the normal. */
    vec cosine = alignment / (seen.centres * (reach + target->ball));
    seen.degree = terms_needed(seen.ratio, cosine + v_sqrt(cosine * cosine + 1), target->accuracy, target->most_degree);
    seen.source_degree = terms_needed(seen.source_ratio, v_set(1), target->accuracy, patch->space->order + 1) - 1;
    if (seen.source_degree > seen.degree)
        seen.source_degree = seen.degree;
    return seen;
}

typedef struct tail {
    vec field, potential;
} tail;

/* What the series leaves out from degree n on, for a unit mass (lemma "tails"). The potential keeps `more` degrees. */
static tail tail_from(int n, int more, vec ratio, vec distance)
{
    vec slack = v_div_up(v_set(1), v_sub_down(v_set(1), ratio)), sum = v_div_up(slack, distance);
    for (int k = 0; k < n; k++)
        sum = v_mul_up(sum, ratio);
    return (tail){v_div_up(v_mul_up(sum, v_add_up(slack, v_set(n))), distance), more ? v_mul_up(sum, ratio) : sum};
}

/* A NaN that arises here stays, and makes the cell's remainder infinite. */
static void add_errors(summer *self, const view *seen, const vec *numbers, double unit)
{
    vec mass = numbers[TMGO_ELEMENT_MASS], zero = v_zero();
    vec closeness = v_div_up(v_set(1), seen->gap), squared = v_mul_up(closeness, closeness);
    vec moved = v_mul_up(v_mul_up(mass, numbers[TMGO_ELEMENT_SLIP]), closeness);
    vec loose = v_add_up(numbers[TMGO_ELEMENT_REST], v_add_up(moved, moved));
    vec underflow = (1 + mass) * (0x1p-450 * (1 + 1 / unit) * (1 + 1 / unit));

    tail series = tail_from(seen->degree, 1, seen->ratio, seen->centres);
    tail source = tail_from(seen->source_degree + 1, 0, seen->source_ratio, seen->nearest);
    vec cut_short = v_mul_up(mass, v_select(seen->expanded, series.field, squared));
    vec too_coarse = v_muladd_up(mass, v_select(seen->expanded, source.field, zero), underflow);
    vec potential = v_select(seen->expanded, v_add_up(series.potential, source.potential), closeness);
    potential = v_muladd_up(mass, potential, v_muladd_up(loose, closeness, underflow));
    self->series_error = v_add_up(self->series_error, cut_short);
    self->source_error = v_add_up(self->source_error, v_muladd_up(loose, squared, too_coarse));
    self->potential_error = v_add_up(self->potential_error, potential);
}

/* Lemma "recurrence". The derivatives of one degree past the last are set to zero. */
static void differentiate(derivative *kernel, const view *seen, int layers)
{
    const vec *offset = seen->offset;
    int last = seen->degree, stride = last + 2, steps[] = {stride, 1, stride * stride};
    vec inverse_square = 1 / (offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]);
    kernel[0].value = kernel[0].majorant = v_sqrt(inverse_square);
    for (int n = 1; n <= last + 1; n++) {
        vec once[3], twice = inverse_square * ((n - 1.0) / n);
        for (int axis = 0; axis < 3; axis++)
            once[axis] = offset[axis] * inverse_square * ((2 * n - 1.0) / n);
        for (int layer = 0; layer < layers && layer <= n; layer++) {
            for (int first = 0; first <= n - layer; first++) {
                int exponents[] = {first, n - layer - first, layer};
                derivative *at = kernel + first * steps[0] + exponents[1] + layer * steps[2];
                vec value = v_zero(), majorant = v_zero();
#pragma GCC unroll 3
                for (int axis = 0; axis < 3; axis++) {
                    int k = exponents[axis];
                    if (k == 0 || n > last)
                        continue;
                    vec factor = once[axis] * (double)k;
                    value = v_muladd(factor, at[-steps[axis]].value, value);
                    majorant = v_muladd(v_abs(factor), at[-steps[axis]].majorant, majorant);
                    if (k == 1)
                        continue;
                    factor = twice * (double)(k * (k - 1));
                    value = v_muladd(factor, at[-2 * steps[axis]].value, value);
                    majorant = v_muladd(factor, at[-2 * steps[axis]].majorant, majorant);
                }
                *at = (derivative){-value, majorant};
            }
        }
    }
}

/* Each moment times (-radius)^exponents / exponents!, as Taylor's formula pairs it with a derivative. */
static void scale_moments(summer *self, const view *seen, const vec *numbers, const tmgo_patch *patch, double unit)
{
    const tmgo_tm_space *space = patch->space;
    int stride = seen->degree + 2;
    vec powers[3][TMGO_MOST_SOURCE_ORDER + 1];
    for (int axis = 0; axis < 3; axis++) {
        vec step = numbers[TMGO_ELEMENT_RADIUS + axis] * (-1 / unit);
        powers[axis][0] = v_select(seen->expanded, v_set(1), v_zero());
        for (int k = 1; k <= seen->source_degree; k++)
            powers[axis][k] = powers[axis][k - 1] * step * (1.0 / k);
    }
    for (int rank = 0; rank < space->degree_start[seen->source_degree + 1]; rank++) {
        const uint8_t *exponents = tmgo_space_exponents(space, space->graded[rank]);
        int layer = patch->dimension == 3 ? exponents[TMGO_NORMAL] : 0;
        vec power = powers[0][exponents[0]] * powers[1][exponents[1]] * powers[2][layer];
        self->offsets[rank] = (layer * stride + exponents[0]) * stride + exponents[1];
        for (int channel = 0; channel < patch->channels; channel++)
            self->moments[rank][channel] = power * numbers[TMGO_ELEMENT_MOMENTS + channel * space->terms + rank];
        self->moments[rank][TMGO_MAJORANT] = v_abs(power) * numbers[TMGO_ELEMENT_MASS];
    }
}

/* `channels` is a constant at each call, so that the partial sums stay in registers. */
__attribute__((always_inline)) static inline void
pair_moments(const summer *self, vec (*sums)[4], const derivative *kernel, int layer_step, int terms, int channels)
{
    vec parts[2][4] = {0};
    for (int rank = 0; rank < terms; rank++) {
        const vec *moments = self->moments[rank];
#pragma GCC unroll 2
        for (int layer = 0; layer < 2; layer++) {
            const derivative *at = kernel + self->offsets[rank] + layer * layer_step;
#pragma GCC unroll 3
            for (int channel = 0; channel < channels; channel++)
                parts[layer][channel] = v_muladd(at->value, moments[channel], parts[layer][channel]);
            parts[layer][TMGO_MAJORANT] = v_muladd(at->majorant, moments[TMGO_MAJORANT], parts[layer][TMGO_MAJORANT]);
        }
    }
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++)
        sums[k / 4][k % 4] += parts[k / 4][k % 4];
}

static void integrate_elements(summer *self, const view *seen, const tmgo_patch *patch)
{
    int stride = seen->degree + 2;
    for (int first = 0; first <= seen->degree; first++) {
        for (int second = 0; first + second <= seen->degree; second++) {
            int room = seen->degree - first - second;
            int terms = patch->space->degree_start[(room < seen->source_degree ? room : seen->source_degree) + 1];
            vec(*sums)[4] = self->sums[tmgo_share_index(first, second)];
            const derivative *kernel = self->kernel + first * stride + second;
            if (patch->channels == 3)
                pair_moments(self, sums, kernel, stride * stride, terms, 3);
            else
                pair_moments(self, sums, kernel, stride * stride, terms, 1);
        }
    }
}

static double total_up(vec x)
{
    vec sum = v_zero();
    for (int lane = 0; lane < LANES; lane++)
        sum = v_add_up(sum, v_set(v_get(x, lane)));
    return v_get(sum, 0);
}

static void add_lanes(tmgo_share *share, const summer *self)
{
    share->series_error = total_up(self->series_error);
    share->source_error = total_up(self->source_error);
    share->potential_error = total_up(self->potential_error);
    for (int index = 0; index < tmgo_share_index(share->degree + 1, 0); index++) {
        for (int k = 0; k < 8; k++) {
            double lanes[LANES];
            v_store(lanes, self->sums[index][k / 4][k % 4]);
            for (int lane = 0; lane < LANES; lane++)
                share->derivatives[index][k / 4][k % 4] += lanes[lane];
        }
    }
}

static void sum(void *context, tmgo_share *share, const tmgo_slab *slab, const tmgo_target *target)
{
    summer *self = context;
    const tmgo_patch *patch = slab->patch;
    double unit = tmgo_share_unit(target, patch);
    self->series_error = self->source_error = self->potential_error = v_zero();
    memset(self->sums, 0, (size_t)tmgo_share_index(target->most_degree + 1, 0) * sizeof *self->sums);
    for (size_t first = slab->first; first < slab->first + slab->count; first += LANES) {
        const vec *numbers = (const vec *)(const void *)(patch->elements + first * tmgo_patch_numbers(patch));
        view seen = look(numbers, patch, target, unit);
        add_errors(self, &seen, numbers, unit);
        differentiate(self->kernel, &seen, 2 + (patch->dimension == 3 ? seen.source_degree : 0));
        scale_moments(self, &seen, numbers, patch, unit);
        integrate_elements(self, &seen, patch);
        if (seen.degree > share->degree)
            share->degree = seen.degree;
    }
    add_lanes(share, self);
}

const struct tmgo_share_kernel TMGO_THIS_KERNEL(tmgo_share_kernel) = {new_summer, sum};
