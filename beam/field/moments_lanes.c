/* Taylor models of the channels on each element, integrated against the monomials (lemma "elements"). */
#include "base/clock.h"
#include "beam/field/patch.h"
#include "model/expand.h"

enum { MOST_NODES = TMGO_MOST_TABLE_DEGREE + 1 };

typedef struct measurer {
    const tmgo_patch *patch;
    vdense_expander *expander;
    vdense *position, *field; /* by x, y, z */
    vdense *basis[2], *row, *term;
    int span[3][LANES];
    vinterval measure; /* the elements' area or volume; zero in spare lanes */
} measurer;

static vec distance_within(vec point, vinterval x)
{
    return vi_mag(vi_sub(x, vi_point(point)));
}

/* Returns the slip along that axis. */
static vec place_along(measurer *self, vec *numbers, int axis, const int *index)
{
    const tmgo_patch *patch = self->patch;
    vdense *position = &self->position[tmgo_patch_axis(patch, axis)];
    vinterval centre = vi_set(patch->knots[axis][0]), radius = vi_constant(0, 0);
    if (axis < patch->dimension) {
        vinterval from = centre, to = centre;
        vec odd = v_zero();
        for (int lane = 0; lane < LANES; lane++) {
            int span = self->span[axis][lane] = index[lane] / patch->pieces[axis];
            from = vi_put(from, lane, patch->knots[axis][span]);
            to = vi_put(to, lane, patch->knots[axis][span + 1]);
            odd = v_put(odd, lane, 2 * (index[lane] % patch->pieces[axis]) + 1);
        }
        radius = vi_div(vi_sub(to, from), vi_point(v_set(2 * patch->pieces[axis])));
        centre = vi_add(from, vi_scale(radius, odd));
        self->measure = vi_mul(self->measure, vi_add(radius, radius));
    }
    vec middle = vi_mid(centre), half = v_abs(vi_mid(radius));
    vec slip = v_add_up(distance_within(middle, centre), distance_within(half, radius));
    vdense_set_constant(position, vi_point(middle));
    if (axis < patch->dimension)
        position->coefficients[tmgo_space_raise(patch->space, 0, axis)] = half;
    vdense_set_remainder(position, vi_make(-slip, slip));
    /* The element lies within the patch, and a formula may be defined no further. */
    int last = axis < patch->dimension ? patch->spans[axis] : 0;
    position->range = vi_intersect(position->range, vi_constant(patch->knots[axis][0].lo, patch->knots[axis][last].hi));
    numbers[TMGO_ELEMENT_CENTRE + axis] = middle;
    numbers[TMGO_ELEMENT_RADIUS + axis] = half;
    return slip;
}

/* Spare lanes repeat the patch's last element. */
static void place(measurer *self, vec *numbers, size_t first)
{
    const tmgo_patch *patch = self->patch;
    int index[3][LANES];
    vec present = v_zero();
    for (int lane = 0; lane < LANES; lane++) {
        size_t element = first + (size_t)lane;
        present = v_put(present, lane, element < patch->count);
        element = element < patch->count ? element : patch->count - 1;
        for (int axis = 0; axis < 3; axis++) {
            size_t along = (size_t)patch->spans[axis] * (size_t)patch->pieces[axis];
            index[axis][lane] = (int)(element % along);
            element /= along;
        }
    }
    self->measure = vi_point(present);
    vec slip = v_zero();
    for (int axis = 0; axis < 3; axis++)
        slip = v_add_up(slip, place_along(self, numbers, axis, index[axis]));
    numbers[TMGO_ELEMENT_SLIP] = slip;
}

/* Lagrange's polynomials on the knots nearest to each element's span, which begin at start[lane]. Returns how many. */
static int make_basis(measurer *self, int axis, int *start)
{
    const tmgo_patch *patch = self->patch;
    int degree = patch->degree < patch->spans[axis] ? patch->degree : patch->spans[axis];
    vinterval nodes[MOST_NODES] = {0};
    for (int lane = 0; lane < LANES; lane++) {
        int centred = self->span[axis][lane] - (degree - 1) / 2, latest = patch->spans[axis] - degree;
        start[lane] = centred < 0 ? 0 : centred > latest ? latest : centred;
        for (int k = 0; k <= degree; k++)
            nodes[k] = vi_put(nodes[k], lane, patch->knots[axis][start[lane] + k]);
    }
    for (int k = 0; k <= degree; k++) {
        vdense *basis = &self->basis[axis][k];
        vdense_set_constant(basis, vi_constant(1, 1));
        for (int other = 0; other <= degree; other++) {
            if (other == k)
                continue;
            vdense_add_constant(self->term, &self->position[tmgo_patch_axis(patch, axis)], vi_neg(nodes[other]));
            vdense_scale(self->term, self->term, vi_recip(vi_sub(nodes[k], nodes[other])));
            vdense_mul(basis, basis, self->term);
        }
    }
    return degree + 1;
}

static void interpolate(measurer *self)
{
    const tmgo_patch *patch = self->patch;
    int start[2][LANES], rows = make_basis(self, 0, start[0]), columns = make_basis(self, 1, start[1]);
    for (int component = 0; component < 3; component++) {
        vdense_set_constant(&self->field[component], vi_constant(0, 0));
        for (int i = 0; i < rows; i++) {
            vdense_set_constant(self->row, vi_constant(0, 0));
            for (int j = 0; j < columns; j++) {
                vinterval sample = vi_constant(0, 0);
                for (int lane = 0; lane < LANES; lane++) {
                    size_t knot = (size_t)(start[0][lane] + i) * (size_t)(patch->spans[1] + 1) + start[1][lane] + j;
                    sample = vi_put(sample, lane, patch->samples[3 * knot + component]);
                }
                vdense_add_scaled(self->row, self->row, sample, &self->basis[1][j]);
            }
            vdense_mul(self->row, self->row, &self->basis[0][i]);
            vdense_add(&self->field[component], &self->field[component], self->row);
        }
    }
}

static void take_moments(vec *moments, const tmgo_patch *patch, const vec *coefficients)
{
    int terms = patch->space->terms;
    for (int rank = 0; rank < terms; rank++) {
        const double *means = patch->means + (size_t)rank * (size_t)terms;
        vec sum = v_zero();
        for (int term = 0; term < terms; term++)
            if (means[term] != 0)
                sum = v_muladd(coefficients[term], v_set(means[term]), sum);
        moments[rank] = sum;
    }
}

static void add_flux(tmgo_slab *slab, const vdense *channel)
{
    vdense_axis unit = vdense_axis_of(vi_constant(-1, 1)), axes[] = {unit, unit, unit};
    vinterval four_pi_over_unit_box = vi_scale(vi_pi(), v_set(slab->patch->dimension == 2 ? 1 : 0.5));
    vinterval flux = vi_mul(vdense_integral_over_box(channel, axes), four_pi_over_unit_box), sum = vi_set(slab->flux);
    for (int lane = 0; lane < LANES; lane++) {
        sum = vi_add(sum, vi_set(vi_get(flux, lane)));
        slab->gross_flux += v_get(vi_mag(flux), lane);
    }
    slab->flux = vi_get(sum, 0);
}

static void measure_group(measurer *self, tmgo_slab *slab, size_t first)
{
    const tmgo_patch *patch = self->patch;
    vec *numbers = (vec *)(void *)(patch->elements + first * tmgo_patch_numbers(patch));
    place(self, numbers, first);
    if (patch->graph)
        vdense_expand(self->field, self->expander, self->position);
    else
        interpolate(self);

    vinterval weight = vi_div(self->measure, vi_scale(vi_pi(), v_set(4 * patch->sign)));
    vec mass = v_zero(), rest = v_zero();
    vmask sound = m_full();
    for (int k = 0; k < patch->channels; k++) {
        vdense *channel = &self->field[patch->channels == 1 ? 0 : tmgo_patch_axis(patch, TMGO_NORMAL - k)];
        sound = m_and(sound, channel->defined);
        vdense_scale(channel, channel, weight);
        for (int term = 0; term < patch->space->terms; term++)
            mass = v_add_up(mass, v_abs(channel->coefficients[term]));
        rest = v_add_up(rest, vi_mag(channel->remainder));
        take_moments(numbers + TMGO_ELEMENT_MOMENTS + k * patch->space->terms, patch, channel->coefficients);
        if (k == 0)
            add_flux(slab, channel);
    }
    numbers[TMGO_ELEMENT_MASS] = mass;
    numbers[TMGO_ELEMENT_REST] = rest;
    sound = m_and(sound, v_isfinite(mass + rest));
    for (int lane = 0; lane < LANES && !slab->faulty; lane++) {
        slab->mass += v_get(mass, lane);
        slab->faulty = !m_get(sound, lane);
        for (int axis = 0; axis < 3; axis++)
            slab->fault[tmgo_patch_axis(patch, axis)] = v_get(numbers[TMGO_ELEMENT_CENTRE + axis], lane);
    }
}

static bool measure(tmgo_slab *slab, double deadline)
{
    const tmgo_patch *patch = slab->patch;
    const tmgo_tm_space *space = patch->space;
    tmgo_arena arena = {0};
    measurer self = {.patch = patch,
                     .position = vdense_new(&arena, space, 3),
                     .field = vdense_new(&arena, space, 3),
                     .basis = {vdense_new(&arena, space, MOST_NODES), vdense_new(&arena, space, MOST_NODES)},
                     .row = vdense_new(&arena, space, 1),
                     .term = vdense_new(&arena, space, 1)};
    if (patch->graph)
        self.expander = vdense_expander_new(&arena, patch->graph, patch->roots, patch->channels, space);
    bool ready = !arena.failed && (self.expander || !patch->graph);
    for (size_t done = 0; ready && done < slab->count && !slab->faulty && !slab->late; done += LANES) {
        slab->late = tmgo_now() >= deadline;
        if (!slab->late)
            measure_group(&self, slab, slab->first + done);
    }
    tmgo_arena_clear(&arena);
    return ready;
}

const struct tmgo_moment_kernel TMGO_THIS_KERNEL(tmgo_moment_kernel) = {measure};
