#include "go/structure/tuples.h"

#include "model/tape_intervals.h"
#include "tm/program_lanes.h"

typedef struct lane_scratch {
    vtape_scratch tape;
    vec *program;
} lane_scratch;

/* Indexed by the variables of the tape. */
typedef struct batch {
    vinterval box[TMGO_BAG_LIMIT];
    vec corners[TMGO_MOST_CORNERS], errors[TMGO_BAG_LIMIT];
    vec unowned_error;
} batch;

static void *prepare(tmgo_grid *grid)
{
    int slots = 0;
    size_t vectors = 0;
    for (int kind = 0; kind < grid->twins.count; kind++) {
        const tmgo_form *form = grid->forms[kind];
        slots = form->tape->slot_count > slots ? form->tape->slot_count : slots;
        slots = form->far_tape && form->far_tape->slot_count > slots ? form->far_tape->slot_count : slots;
        vectors = form->scratch_size > vectors ? form->scratch_size : vectors;
    }
    lane_scratch *scratch = TMGO_ARENA_NEW(&grid->arena, lane_scratch, 1);
    if (!scratch || !(scratch->program = TMGO_ARENA_NEW(&grid->arena, vec, vectors)))
        return NULL;
    return vtape_scratch_init(&scratch->tape, &grid->arena, slots, 0) ? scratch : NULL;
}

/* Lanes past the end repeat the last tuple. */
static void load(batch *b, const tmgo_table *table, int first, int count)
{
    for (int k = 0; k < table->form->tape->variable_count; k++) {
        double lo[LANES], hi[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            tmgo_interval range =
                tmgo_table_tuple(table, first + (lane < count ? lane : count - 1)).box[table->tape_places[k]];
            lo[lane] = range.lo;
            hi[lane] = range.hi;
        }
        b->box[k] = vi_make(v_load(lo), v_load(hi));
        b->errors[k] = v_zero();
    }
}

/* Empty where the tape is defined nowhere. */
static vinterval range_of(const tmgo_tape *tape, const batch *b, vtape_scratch *scratch)
{
    for (int k = 0; k < tape->variable_count; k++)
        scratch->values[k] = b->box[k];
    vmask empty = vtape_forward(tape, scratch, false).empty;
    return vi_select(empty, vi_empty(), scratch->values[tape->outputs[0]]);
}

/* How far the box's ends may lie from t = -1 and t = 1, summed over the variables. */
static vec offset_of_corners(const batch *b, const tmgo_tm_support *support, vtm_frame frame)
{
    vec offset = v_zero();
    for (int v = 0; v < support->variable_count; v++) {
        int k = support->variables[v];
        vec nearer = v_min(v_sub_down(frame.centre[k], b->box[k].lo), v_sub_down(b->box[k].hi, frame.centre[k]));
        vec gap = v_div_up(v_sub_up(frame.radius[k], nearer), frame.radius[k]);
        offset = v_add_up(offset, v_select(v_gt(frame.radius[k], v_zero()), gap, v_zero()));
    }
    return offset;
}

/* The terms t_i and t_i t_j are multilinear. A square is at least the lesser of 0 and its coefficient, and any other
 * term at least minus its coefficient's size. Lemma "corners" of the proofs. */
static void corners_of_model(batch *b, const vtm *model, vtm_frame frame, int variable_count)
{
    const tmgo_tm_support *support = model->support;
    vec base = v_add_down(model->coefficients[0], model->remainder.lo), size = v_zero();
    for (int corner = 0; corner < 1 << variable_count; corner++)
        b->corners[corner] = v_zero();
    for (int m = 1; m < support->count; m++) {
        tmgo_tm_factor factor = support->terms[m];
        vec c = model->coefficients[m];
        bool quadratic = m < tmgo_tm_support_up_to(support, 2);
        if (!quadratic || factor.exponent == 2) {
            base = v_add_down(base, quadratic ? v_min(c, v_zero()) : -v_abs(c));
            continue;
        }
        unsigned bits = 1U << support->variables[factor.variable];
        bits |= factor.parent ? 1U << support->variables[factor.parent - 1] : 0;
        for (unsigned corner = 0; corner < 1U << variable_count; corner++)
            b->corners[corner] = v_add_down(b->corners[corner], __builtin_parity(bits & ~corner) ? -c : c);
        size = v_add_up(size, v_abs(c));
    }
    base = v_sub_down(base, v_mul_up(size, offset_of_corners(b, support, frame)));
    for (int corner = 0; corner < 1 << variable_count; corner++)
        b->corners[corner] = v_add_down(b->corners[corner], base);
}

/* Each lane takes the Taylor model's corners or the interval bound, whichever is higher on average. */
static void bound_lanes(batch *b, const tmgo_form *form, lane_scratch *scratch)
{
    int n = form->tape->variable_count, corner_count = 1 << n;
    vinterval range = form->far_tape ? range_of(form->far_tape, b, &scratch->tape) : vi_entire();
    range = vi_intersect(range_of(form->tape, b, &scratch->tape), range);
    vmask empty = vi_is_empty(range), sloped = m_none();
    b->unowned_error = range.hi - range.lo;
    if (form->program) {
        vtm_run(form->program, b->box, scratch->tape.values, scratch->program);
        vtm model = vtm_output(form->program, 0, scratch->program);
        corners_of_model(b, &model, vtm_run_frame(form->program, scratch->program), n);
        vtm_add_nonlinearity(b->errors, &model, 2);
        vec sum = v_zero(), size = v_zero();
        for (int corner = 0; corner < corner_count; corner++) {
            sum += b->corners[corner];
            size += v_abs(b->corners[corner]);
        }
        sloped = m_and(v_gt(sum, range.lo * corner_count), v_lt(size, v_set(TMGO_GRID_LARGEST)));
        for (int k = 0; k < n; k++)
            sloped = m_and(sloped, v_isfinite(b->box[k].hi - b->box[k].lo));
        b->unowned_error = v_select(sloped, model.remainder.hi - model.remainder.lo, b->unowned_error);
    }
    vec floor = v_min(range.lo, v_set(TMGO_GRID_LARGEST));
    for (int corner = 0; corner < corner_count; corner++)
        b->corners[corner] =
            v_select(empty, v_set(INFINITY), m_any(sloped) ? v_select(sloped, b->corners[corner], floor) : floor);
    for (int k = 0; k < n; k++)
        b->errors[k] = v_select(sloped, b->errors[k], v_zero());
}

/* What no variable is known to cause goes to the wide ones. */
static void share_out_error(batch *b, const tmgo_grid *grid, const tmgo_table *table)
{
    int n = table->form->tape->variable_count;
    vec widths[TMGO_BAG_LIMIT], total = v_set(DBL_MIN), unowned = v_min(b->unowned_error, v_set(FLT_MAX / 2));
    for (int k = 0; k < n; k++) {
        double scale = tmgo_grid_scale(grid, table->bag->scope.variables[table->tape_places[k]]);
        vec against = scale > 0 ? v_set(scale) : v_max(vi_mig(b->box[k]), v_set(1));
        widths[k] = v_min((b->box[k].hi - b->box[k].lo) / against, v_set(1));
        total += widths[k];
    }
    for (int k = 0; k < n; k++)
        b->errors[k] = v_min(v_max(b->errors[k] + unowned * (widths[k] / total), v_zero()), v_set(FLT_MAX));
}

static void store(const batch *b, const tmgo_table *table, const int *tape_corners, int first, int count)
{
    int n = table->form->tape->variable_count;
    double corners[TMGO_MOST_CORNERS][LANES], errors[TMGO_BAG_LIMIT][LANES];
    for (int corner = 0; corner < 1 << n; corner++)
        v_store(corners[corner], b->corners[corner]);
    for (int k = 0; k < n; k++)
        v_store(errors[k], b->errors[k]);
    for (int lane = 0; lane < count; lane++) {
        tmgo_tuple tuple = tmgo_table_tuple(table, first + lane);
        for (int corner = 0; corner < 1 << table->width; corner++)
            tuple.corners[corner] = corners[tape_corners[corner]][lane];
        for (int k = 0; k < n; k++)
            tuple.errors[table->tape_places[k]] = (float)errors[k][lane];
    }
}

static void bound(const tmgo_grid *grid, const tmgo_table *table, int first, int end, void *scratch)
{
    int tape_corners[TMGO_MOST_CORNERS] = {0};
    for (int corner = 0; corner < 1 << table->width; corner++)
        for (int k = 0; k < table->form->tape->variable_count; k++)
            tape_corners[corner] |= (corner >> table->tape_places[k] & 1) << k;
    tmgo_form form = *table->form;
    tmgo_tm_program *passing = form.planning_cost > 0 ? form.program = tmgo_form_plan(&form) : NULL;
    for (batch b; first < end; first += LANES) {
        int count = end - first < LANES ? end - first : LANES;
        load(&b, table, first, count);
        bound_lanes(&b, &form, scratch);
        share_out_error(&b, grid, table);
        store(&b, table, tape_corners, first, count);
    }
    tmgo_tm_program_free(passing);
}

const tmgo_tuples_kernel TMGO_THIS_KERNEL(tmgo_tuples_kernel) = {prepare, bound};
