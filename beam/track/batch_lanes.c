/* One turn of a batch of pieces (lemma "one turn"), and the advice on which to halve. */
#include "beam/track/batch.h"

#include <string.h>
#include <tmgo/track.h>

#include "beam/track/piece.h"
#include "model/expand.h"
#include "model/tape_intervals.h"

/* A remainder within this factor of the width of one point's image is noise, which no halving reduces. */
static const double NOISE_FACTOR = 16;
/* How much the growth of the spread through the width of the slopes counts beside a new remainder. */
static const double SLOPE_WEIGHT = 0x1p-8;

typedef struct worker {
    const tmgo_track_plan *plan;
    tmgo_track_rows rows;
    int dimension;
    vdense *before, *after; /* [coordinate]; their coefficients lie in a batch */
    vdense_expander *expander;
    vtape_scratch tape;
    vpiece_scratch scratch;
    vinterval *slopes; /* by rows: those of the map between any two points of a piece */
} worker;

static void *new_worker(tmgo_arena *arena, const tmgo_track_plan *plan)
{
    const tmgo_tm_space *space = plan->space;
    int n = space->variables;
    worker self = {.plan = plan, .rows = tmgo_track_rows_of(space), .dimension = n};
    self.before = TMGO_ARENA_NEW(arena, vdense, n);
    self.after = TMGO_ARENA_NEW(arena, vdense, n);
    self.expander = vdense_expander_new(arena, &plan->map->model->graph, plan->map->images, n, space);
    self.scratch.changed = vdense_new(arena, space, n);
    self.scratch.inner = vdense_new(arena, space, n);
    self.scratch.composer = vdense_composer_new(arena, space, space);
    self.scratch.powers = TMGO_ARENA_NEW(arena, vec, space->terms);
    self.slopes = TMGO_ARENA_NEW(arena, vinterval, n * n);
    bool ready = vtape_scratch_init(&self.tape, arena, plan->tape->slot_count, plan->tape->widest_sum);
    return ready && self.expander && !arena->failed ? tmgo_arena_copy(arena, &self, 1, sizeof self) : NULL;
}

/* The piece whose numbers are those of the batch. Its polynomials have no remainder or range yet. */
static vpiece view(const worker *self, vdense *polynomials, vec *batch)
{
    const tmgo_tm_space *space = self->plan->space;
    for (int i = 0; i < self->dimension; i++) {
        polynomials[i].space = space;
        polynomials[i].coefficients = batch + self->rows.coefficients + i * space->terms;
    }
    return (vpiece){self->dimension, polynomials, batch + self->rows.frame, batch + self->rows.spread};
}

/* Stores the box of the piece, cut down to `known`. */
static void store_box(const worker *self, vec *batch, const vpiece *piece, const vinterval *known)
{
    vinterval box[TMGO_TRACK_DIMENSION];
    vpiece_bound(box, batch + self->rows.margin, piece);
    for (int i = 0; i < self->dimension; i++) {
        vinterval both = vi_intersect(known[i], box[i]);
        both = vi_select(vi_is_empty(both), box[i], both);
        batch[self->rows.lo + i] = both.lo;
        batch[self->rows.hi + i] = both.hi;
    }
}

static vpiece open_batch(worker *self, vec *batch)
{
    vpiece piece = view(self, self->before, batch);
    for (int i = 0; i < self->dimension; i++)
        vdense_set_remainder(&piece.polynomials[i], vi_point(v_zero()));
    vec cut = batch[self->rows.cut];
    if (m_all(v_eq(cut, v_zero())))
        return piece;
    vinterval known[TMGO_TRACK_DIMENSION];
    for (int i = 0; i < self->dimension; i++)
        known[i] = vi_make(batch[self->rows.lo + i], batch[self->rows.hi + i]);
    vpiece_halve(&piece, cut, &self->scratch);
    store_box(self, batch, &piece, known);
    batch[self->rows.cut] = v_zero();
    return piece;
}

/* A side without width gets that of a rounding error, since shrink wrapping can only stretch what is there. */
static void start(void *state, double *doubles, const tmgo_interval *box)
{
    worker *self = state;
    vec *batch = (vec *)doubles;
    memset(batch, 0, self->rows.count * sizeof *batch);
    vpiece piece = view(self, self->before, batch);
    double size = 0;
    vinterval known[TMGO_TRACK_DIMENSION];
    for (int i = 0; i < self->dimension; i++)
        size = fmax(size, fmax(-box[i].lo, box[i].hi));
    for (int i = 0; i < self->dimension; i++) {
        known[i] = vi_set(box[i]);
        vdense_axis axis = vdense_axis_of(known[i]);
        if (box[i].lo == box[i].hi)
            axis.radius = v_set(size == 0 ? 0x1p-80 : 0x1p-53 * (box[i].lo == 0 ? size : fabs(box[i].lo)));
        vdense_set_variable(&piece.polynomials[i], i, &axis);
        vdense_set_remainder(&piece.polynomials[i], vi_point(v_zero()));
    }
    vmatrix_identity(piece.frame, self->dimension);
    store_box(self, batch, &piece, known);
}

/* The variable with the most weight in the terms of that degree or more. */
static vec heaviest_axis(const vpiece *piece, int least_degree)
{
    const tmgo_tm_space *space = piece->polynomials->space;
    vec weights[TMGO_TRACK_DIMENSION], axis = v_zero(), most = v_zero();
    for (int j = 0; j < piece->dimension; j++)
        weights[j] = v_zero();
    for (int place = 1; place < space->terms; place++) {
        int term = space->graded[place];
        vec size = v_zero();
        for (int i = 0; i < piece->dimension; i++)
            size += v_abs(piece->polynomials[i].coefficients[term]);
        /* The lower terms decide only where there are no others. */
        size *= space->degree[term] < least_degree ? 0x1p-200 : 1;
        for (int j = 0; j < piece->dimension; j++)
            weights[j] = v_muladd(size, v_set(tmgo_space_exponents(space, term)[j]), weights[j]);
    }
    for (int j = 0; j < piece->dimension; j++) {
        axis = v_select(v_gt(weights[j], most), v_set(j), axis);
        most = v_max(weights[j], most);
    }
    return axis;
}

/* Evaluates the map and its slopes on the box. Returns where it is defined, and in *sloped where they are finite. */
static vmask find_slopes(worker *self, vinterval *image, vmask *sloped, const vinterval *box)
{
    int n = self->dimension;
    const tmgo_tape *tape = self->plan->tape;
    memcpy(self->tape.values, box, (size_t)n * sizeof *box);
    vmask defined = *sloped = vtape_forward(tape, &self->tape, true).defined;
    for (int i = 0; i < n; i++) {
        image[i] = vi_select(defined, self->tape.values[tape->outputs[i]], vi_entire());
        vtape_gradient(tape, &self->tape, tape->outputs[i]);
        for (int j = 0; j < n; j++) {
            self->slopes[i * n + j] = self->tape.adjoints[j];
            *sloped = m_and(*sloped, vi_is_bounded(self->tape.adjoints[j]));
        }
    }
    for (int k = 0; k < n * n; k++)
        self->slopes[k] = vi_select(*sloped, self->slopes[k], vi_point(v_zero()));
    return defined;
}

/* The spread goes to slopes frame e. The new frame follows its longest edges (Lohner's QR method). */
static void carry_spread(vpiece *next, const vpiece *piece, const vinterval *slopes)
{
    int n = piece->dimension;
    vinterval edges[TMGO_TRACK_DIMENSION * TMGO_TRACK_DIMENSION];
    vmatrix work, inverse;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            vinterval sum = vi_point(v_zero());
            for (int k = 0; k < n; k++)
                sum = vi_add(sum, vi_scale(slopes[i * n + k], piece->frame[k * n + j]));
            edges[i * n + j] = sum;
            work[i * n + j] = (sum.lo + sum.hi) * piece->spread[j];
        }
    }
    vmatrix_qr(next->frame, work, NULL, n);
    vmatrix_transpose(inverse, next->frame, n);
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            vinterval sum = vi_point(v_zero());
            for (int k = 0; k < n; k++)
                sum = vi_add(sum, vi_scale(edges[k * n + j], inverse[i * n + k]));
            work[i * n + j] = vi_mag(sum);
        }
        next->spread[i] = v_zero();
    }
    vmatrix_add_reach(next->spread, work, piece->spread, n);
    vmatrix_correct_bound(next->spread, inverse, next->frame, n);
}

/* Writes the errors of this turn that are above both the tolerance and the noise. Returns the lanes with one. */
static vmask find_excess(worker *self, vec *excess, const vpiece *next, const vpiece *piece, const vec *margin,
                         const double *tolerance)
{
    vmask above = m_none();
    for (int i = 0; i < self->dimension; i++) {
        excess[i] = vi_mag(next->polynomials[i].remainder);
        for (int j = 0; j < self->dimension; j++)
            excess[i] += SLOPE_WEIGHT * vi_width_up(self->slopes[i * self->dimension + j]) * margin[j];
        above = m_or(above, v_gt(excess[i], v_set(tolerance[i])));
        vec centre = piece->polynomials[i].coefficients[0], blur = 0x1p-53 * v_abs(centre);
        blur += vi_mag(piece->polynomials[i].remainder);
        self->tape.values[i] = vi_make(centre - blur, centre + blur);
    }
    if (!m_any(above))
        return above;
    const tmgo_tape *tape = self->plan->tape;
    vmask defined = vtape_forward(tape, &self->tape, false).defined;
    above = m_none();
    for (int i = 0; i < self->dimension; i++) {
        vec noise = NOISE_FACTOR * vi_width_up(self->tape.values[tape->outputs[i]]);
        vmask matters = m_and(v_gt(excess[i], v_set(tolerance[i])), m_not(m_and(defined, v_le(excess[i], noise))));
        excess[i] = v_select(matters, excess[i], v_zero());
        above = m_or(above, matters);
    }
    return above;
}

static void turn(void *state, double *next_doubles, double *doubles, const double *tolerance)
{
    worker *self = state;
    int n = self->dimension;
    const tmgo_track_rows *rows = &self->rows;
    vec *out = (vec *)next_doubles, margin[TMGO_TRACK_DIMENSION];
    vpiece piece = open_batch(self, (vec *)doubles), next = view(self, self->after, out);
    vinterval box[TMGO_TRACK_DIMENSION], image[TMGO_TRACK_DIMENSION];
    vpiece_bound(box, margin, &piece);
    vmask sloped, defined = find_slopes(self, image, &sloped, box);

    /* Without slopes, the spread goes through the Taylor model arithmetic as a plain remainder. */
    for (int i = 0; i < n; i++) {
        piece.polynomials[i].remainder = vi_select(sloped, vi_point(v_zero()), vi_make(-margin[i], margin[i]));
        piece.polynomials[i].range = vi_select(sloped, piece.polynomials[i].range, box[i]);
    }
    vdense_expand(next.polynomials, self->expander, piece.polynomials);
    vmask expanded = m_full();
    for (int i = 0; i < n; i++)
        expanded = m_and(expanded, next.polynomials[i].defined);
    defined = m_or(defined, expanded);
    vmask above = find_excess(self, out + rows->excess, &next, &piece, margin, tolerance);
    carry_spread(&next, &piece, self->slopes);
    vpiece_absorb_remainders(&next);

    vmatrix inverse;
    vmask upright = vpiece_realign(&next, inverse, &self->scratch);
    if (m_any(upright))
        vpiece_shrink_wrap(&next, upright, inverse, &self->scratch);
    store_box(self, out, &next, image);

    vmask bounded = m_full();
    for (int i = 0; i < n; i++)
        bounded = m_and(bounded, v_isfinite(vi_mag(next.polynomials[i].range) + out[rows->margin + i]));
    vec fault = v_select(bounded, v_set(TMGO_TRACK_ENCLOSED), v_set(TMGO_TRACK_BLOWN_UP));
    out[rows->fault] = v_select(defined, fault, v_set(TMGO_TRACK_UNDEFINED));
    out[rows->cut] = out[rows->axis] = v_zero();
    if (m_any(above) || !m_all(m_and(defined, bounded)))
        out[rows->axis] = v_select(m_and(sloped, bounded), heaviest_axis(&piece, self->plan->space->order - 1),
                                   heaviest_axis(&piece, 1));
}

/* The bound of a polynomial exceeds its value at some corner by at most twice the size of its nonlinear terms. */
static void measure(void *state, double *doubles)
{
    worker *self = state;
    vec *batch = (vec *)doubles;
    vpiece piece = open_batch(self, batch);
    const tmgo_tm_space *space = self->plan->space;
    for (int i = 0; i < self->dimension; i++) {
        vec size = v_zero();
        for (int place = 1 + self->dimension; place < space->terms; place++)
            size += v_abs(piece.polynomials[i].coefficients[space->graded[place]]);
        batch[self->rows.excess + i] = 2 * size;
    }
    batch[self->rows.axis] = heaviest_axis(&piece, 2);
}

const struct tmgo_track_kernel TMGO_THIS_KERNEL(tmgo_track_kernel) = {new_worker, start, turn, measure};
