/* Scales each lane's relaxation into a program, solves it, and hands the multipliers to the proof. */
#include "go/constraints/relaxation_work.h"

/* A column wider than VAST times its size gets limits FAR times its size away. */
static const double VAST = 1e12, FAR = 1e4;

/* An end of a variable is left alone once a vertex has come this near, as a share of its radius. */
static const double NEAR_END = 0.1;

static vec *new_vectors(tmgo_arena *arena, int count)
{
    return TMGO_ARENA_NEW(arena, vec, count);
}

static void init_work(vrelaxation_work *work, tmgo_arena *arena, const vrelaxation *relaxation)
{
    int rows = relaxation->lp.row_count, quantities = relaxation->shape.quantity_count;
    work->centres = new_vectors(arena, quantities);
    work->scales = new_vectors(arena, quantities);
    work->inverse_scales = new_vectors(arena, rows);
    work->lower = new_vectors(arena, rows);
    work->upper = new_vectors(arena, rows);
    work->weights = new_vectors(arena, relaxation->shape.term_count);
    for (int i = 0; i < VLP_FACET_TERMS; i++)
        work->coefficients[i] = new_vectors(arena, rows);
    work->certificate_limit = 1 + 2 * relaxation->variable_count;
    size_t certificates = (size_t)LANES * work->certificate_limit;
    work->sizes = TMGO_ARENA_NEW(arena, int, certificates);
    work->certificates = TMGO_ARENA_NEW(arena, vlp_multiplier, certificates * (relaxation->lp.column_count + 1));
    work->multipliers = new_vectors(arena, rows);
    work->reached = TMGO_ARENA_NEW(arena, double, 2 * relaxation->variable_count);
    work->factors = TMGO_ARENA_NEW(arena, vinterval, quantities);
    work->partial_sums = new_vectors(arena, quantities);
    work->involved = TMGO_ARENA_NEW(arena, int, quantities);
}

bool vrelaxation_init(vrelaxation *relaxation, tmgo_arena *arena)
{
    const vlp_shape *shape = &relaxation->shape;
    vlp_init(&relaxation->lp, arena, shape);
    relaxation->ranges = TMGO_ARENA_NEW(arena, vinterval, shape->quantity_count);
    relaxation->constants = TMGO_ARENA_NEW(arena, vinterval, shape->quantity_count);
    relaxation->weights = TMGO_ARENA_NEW(arena, vinterval, shape->term_count);
    relaxation->facets = tmgo_arena_alloc(arena, (size_t)shape->group_count, sizeof *relaxation->facets);
    relaxation->tightens = TMGO_ARENA_NEW(arena, bool, relaxation->variable_count);
    relaxation->minimizer = new_vectors(arena, shape->quantity_count);
    relaxation->multipliers = new_vectors(arena, relaxation->lp.row_count);
    relaxation->work = TMGO_ARENA_NEW(arena, vrelaxation_work, 1);
    if (relaxation->work)
        init_work(relaxation->work, arena, relaxation);
    return !arena->failed;
}

/* A row that hardly varies is measured against its rounding errors instead. */
static inline vec limit_row(vrelaxation_work *work, int row, vinterval range, vec centre, vec spread, vec magnitude)
{
    vec scale = v_max(spread, 1e-4 * magnitude + 1e-200), inverse = 1 / scale;
    work->inverse_scales[row] = inverse;
    work->lower[row] = (range.lo - centre) * inverse;
    work->upper[row] = (range.hi - centre) * inverse;
    return scale;
}

static void scale_column(vrelaxation_work *work, int q, vinterval range)
{
    vec near = v_clamp(v_min(v_max(v_zero(), range.lo), range.hi), -1e100, 1e100), size = 1 + v_abs(near);
    vmask vast = m_not(v_lt(range.hi - range.lo, VAST * size));
    vec radius = v_select(vast, size, 0.5 * (range.hi - range.lo));
    work->centres[q] = v_select(vast, near, range.lo + radius);
    work->scales[q] = limit_row(work, q, range, work->centres[q], radius, v_abs(work->centres[q]));
    work->lower[q] = v_max(work->lower[q], v_set(-FAR));
    work->upper[q] = v_min(work->upper[q], v_set(FAR));
}

static void scale_sum(vrelaxation *relaxation, int q)
{
    vrelaxation_work *work = relaxation->work;
    const vlp_shape *shape = &relaxation->shape;
    int first = shape->first_term[q], end = first + shape->term_counts[q];
    vec centre = vi_mid(relaxation->constants[q]), spread = v_zero();
    for (int term = first; term < end; term++) {
        vec weight = vi_mid(relaxation->weights[term]);
        centre += weight * work->centres[shape->term_quantities[term]];
        work->weights[term] = weight * work->scales[shape->term_quantities[term]];
        spread += v_abs(work->weights[term]);
    }
    work->centres[q] = centre;
    work->scales[q] = limit_row(work, q, relaxation->ranges[q], centre, spread, v_abs(centre));
    for (int term = first; term < end; term++)
        work->weights[term] *= work->inverse_scales[q];
}

static void scale_facet(vrelaxation_work *work, int row, const vfacet *facet, const int *quantities)
{
    vec centre = v_zero(), spread = v_zero(), scaled[VLP_FACET_TERMS];
    for (int i = 0; i < VLP_FACET_TERMS; i++) {
        centre += facet->coefficients[i] * work->centres[quantities[i]];
        scaled[i] = facet->coefficients[i] * work->scales[quantities[i]];
        spread += v_abs(scaled[i]);
    }
    limit_row(work, row, facet->range, centre, spread, v_zero());
    for (int i = 0; i < VLP_FACET_TERMS; i++)
        work->coefficients[i][row] = scaled[i] * work->inverse_scales[row];
}

static void scale_rows(vrelaxation *relaxation)
{
    const vlp_shape *shape = &relaxation->shape;
    for (int q = 0; q < shape->quantity_count; q++)
        if (shape->term_counts[q] == VLP_COLUMN)
            scale_column(relaxation->work, q, relaxation->ranges[q]);
        else
            scale_sum(relaxation, q);
    for (int group = 0; group < shape->group_count; group++)
        for (int k = 0; k < VLP_GROUP_SIZE; k++)
            scale_facet(relaxation->work, vlp_facet_row(&relaxation->lp, group, k), &relaxation->facets[group][k],
                        shape->groups[group]);
    relaxation->cost += 40.0 * relaxation->lp.row_count + 10.0 * shape->term_count;
}

static inline double *lane_of(vec *x, int lane)
{
    return (double *)x + lane;
}

static void extract(double *to, vec *from, int first, int count, int lane)
{
    for (int i = first; i < first + count; i++)
        to[i] = *lane_of(from + i, lane);
}

static void load_program(vrelaxation *relaxation, int lane)
{
    vrelaxation_work *work = relaxation->work;
    vlp *lp = &relaxation->lp;
    const vlp_shape *shape = &relaxation->shape;
    extract(lp->lower, work->lower, 0, shape->quantity_count, lane);
    extract(lp->upper, work->upper, 0, shape->quantity_count, lane);
    extract(lp->weights, work->weights, 0, shape->term_count, lane);
    for (int k = 0; k < VLP_GROUP_SIZE; k++) {
        int first = vlp_facet_row(lp, 0, k);
        extract(lp->lower, work->lower, first, shape->group_count, lane);
        extract(lp->upper, work->upper, first, shape->group_count, lane);
        for (int i = 0; i < VLP_FACET_TERMS; i++)
            extract(lp->coefficients[i], work->coefficients[i], first, shape->group_count, lane);
    }
    relaxation->cost += 10.0 * lp->row_count + 2.0 * shape->term_count;
}

static vlp_multiplier *certificate_at(const vrelaxation *relaxation, int place)
{
    return relaxation->work->certificates + (size_t)place * (relaxation->lp.column_count + 1);
}

static void keep_certificate(vrelaxation *relaxation, int lane)
{
    vrelaxation_work *work = relaxation->work;
    int place = lane * work->certificate_limit + work->certificate_counts[lane]++;
    work->sizes[place] = vlp_multipliers(&relaxation->lp, certificate_at(relaxation, place));
}

static void note_vertex(vrelaxation *relaxation, bool first)
{
    double *reached = relaxation->work->reached;
    for (int end = 0; end < 2 * relaxation->variable_count; end++) {
        double value = (end % 2 ? -1 : 1) * relaxation->lp.values[end / 2];
        reached[end] = first || value < reached[end] ? value : reached[end];
    }
}

/* Lower ends go first and then upper ends, as the two ends of one variable lie many pivots apart. */
static void tighten_lane(vrelaxation *relaxation, int lane)
{
    vlp *lp = &relaxation->lp;
    note_vertex(relaxation, true);
    for (int side = 0; side < 2; side++)
        for (int j = 0; j < relaxation->variable_count; j++) {
            double end =
                side ? -*lane_of(relaxation->work->upper + j, lane) : *lane_of(relaxation->work->lower + j, lane);
            double enough = end + NEAR_END;
            if ((!relaxation->tightens[j] && end > -FAR) || relaxation->work->reached[2 * j + side] <= enough)
                continue;
            if (vlp_resolve(lp, j, side ? -1 : 1, enough) == VLP_OPTIMAL)
                keep_certificate(relaxation, lane);
            note_vertex(relaxation, false);
        }
}

static bool solve_lane(vrelaxation *relaxation, int lane, int goal, bool tighten)
{
    vlp *lp = &relaxation->lp;
    load_program(relaxation, lane);
    vlp_outcome outcome = vlp_solve(lp, goal);
    keep_certificate(relaxation, lane);
    for (int q = 0; q < relaxation->shape.quantity_count; q++)
        *lane_of(relaxation->minimizer + q, lane) = lp->values[q];
    if (tighten && outcome == VLP_OPTIMAL)
        tighten_lane(relaxation, lane);
    return outcome == VLP_OPTIMAL;
}

/* Spreads out each lane's certificate of this number, in the units of the true rows. */
static void unpack_certificates(vrelaxation *relaxation, vec *multipliers, int number)
{
    vrelaxation_work *work = relaxation->work;
    for (int row = 0; row < relaxation->lp.row_count; row++)
        multipliers[row] = v_zero();
    for (int lane = 0; lane < LANES; lane++) {
        if (number >= work->certificate_counts[lane])
            continue;
        int place = lane * work->certificate_limit + number, size = work->sizes[place];
        const vlp_multiplier *entries = certificate_at(relaxation, place);
        double unit = 1 / *lane_of(work->inverse_scales + entries[size - 1].row, lane);
        for (int i = 0; i < size; i++) {
            double value = entries[i].value * *lane_of(work->inverse_scales + entries[i].row, lane) * unit;
            *lane_of(multipliers + entries[i].row, lane) += fabs(value) < 1e150 ? value : 0;
        }
        relaxation->cost += 8.0 * size;
    }
}

vmask vrelaxation_solve(vrelaxation *relaxation, int goal, bool tighten, vmask live)
{
    vrelaxation_work *work = relaxation->work;
    unsigned solved = 0;
    int most = 0;
    scale_rows(relaxation);
    for (int lane = 0; lane < LANES; lane++) {
        work->certificate_counts[lane] = 0;
        if (m_get(live, lane) && solve_lane(relaxation, lane, goal, tighten))
            solved |= 1U << lane;
        most = work->certificate_counts[lane] > most ? work->certificate_counts[lane] : most;
    }
    for (int q = 0; q < relaxation->shape.quantity_count; q++)
        relaxation->minimizer[q] = work->centres[q] + work->scales[q] * relaxation->minimizer[q];
    for (int number = 0; number < most; number++) {
        vec *multipliers = number == 0 ? relaxation->multipliers : work->multipliers;
        unpack_certificates(relaxation, multipliers, number);
        live = vrelaxation_prove(relaxation, multipliers, live);
    }
    relaxation->solved = m_and(live, m_from_bits(solved));
    relaxation->cost += relaxation->lp.cost;
    relaxation->lp.cost = 0;
    return live;
}
