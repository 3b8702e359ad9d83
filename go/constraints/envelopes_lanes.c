#include "go/constraints/envelopes.h"

#include "interval/elementary.h"

/* A product x (c + ln(x / y)), which is convex for x, y > 0. */
typedef struct entropy {
    int x, y; /* slots; -1 if the step is something else */
    tmgo_interval shift;
} entropy;

static entropy entropy_in_order(const tmgo_tape *tape, int x, int other)
{
    entropy found = {-1, -1, {0, 0}};
    const tmgo_step *step = &tape->steps[other];
    if (step->op == TMGO_STEP_SUM && step->n == 1 && tape->terms[step->a].kind == TMGO_WEIGHT_ONE) {
        found.shift = step->constant;
        step = &tape->steps[tape->terms[step->a].slot];
    }
    if (step->op != TMGO_STEP_FUNCTION || step->function != TMGO_FN_LN)
        return found;
    step = &tape->steps[step->a];
    return step->op == TMGO_STEP_DIV && step->a == x ? (entropy){x, step->b, found.shift} : found;
}

static entropy as_entropy(const tmgo_tape *tape, const tmgo_step *step)
{
    if (step->op != TMGO_STEP_MUL)
        return (entropy){-1, -1, {0, 0}};
    entropy found = entropy_in_order(tape, step->a, step->b);
    return found.x >= 0 ? found : entropy_in_order(tape, step->b, step->a);
}

static void add_group(vlp_shape *shape, int slot, int a, int b)
{
    int *group = shape->groups[shape->group_count++];
    group[0] = slot;
    group[1] = a;
    group[2] = b;
}

static void fill_shape(vlp_shape *shape, const tmgo_tape *tape)
{
    for (int slot = 0; slot < tape->slot_count; slot++) {
        const tmgo_step *step = &tape->steps[slot];
        bool is_sum = step->op == TMGO_STEP_SUM;
        shape->first_term[slot] = is_sum ? step->a : 0;
        shape->term_counts[slot] = is_sum ? step->n : step->op == TMGO_STEP_CONSTANT ? 0 : VLP_COLUMN;
        if (tmgo_step_is_nonlinear(step))
            add_group(shape, slot, step->a, step->b < 0 ? step->a : step->b);
        entropy found = as_entropy(tape, step);
        if (found.x >= 0)
            add_group(shape, slot, found.x, found.y);
    }
    for (int term = 0; term < tape->term_count; term++)
        shape->term_quantities[term] = tape->terms[term].slot;
}

/* Only a variable under a nonlinear step makes the envelopes closer when it narrows. */
static void mark_nonlinear_variables(vrelaxation *relaxation, bool *marks, const tmgo_tape *tape)
{
    for (int slot = tape->slot_count - 1; slot >= tape->variable_count; slot--) {
        const tmgo_step *step = &tape->steps[slot];
        for (int i = 0; (marks[slot] || tmgo_step_is_nonlinear(step)) && i < tmgo_step_operand_count(step); i++)
            marks[tmgo_step_operand(tape, step, i)] = true;
    }
    for (int j = 0; j < tape->variable_count; j++)
        relaxation->tightens[j] = marks[j];
}

bool venvelopes_init(vrelaxation *relaxation, tmgo_arena *arena, const tmgo_tape *tape)
{
    vlp_shape *shape = &relaxation->shape;
    *shape = (vlp_shape){.quantity_count = tape->slot_count,
                         .term_count = tape->term_count,
                         .first_term = TMGO_ARENA_NEW(arena, int, tape->slot_count),
                         .term_counts = TMGO_ARENA_NEW(arena, int, tape->slot_count),
                         .term_quantities = TMGO_ARENA_NEW(arena, int, tape->term_count),
                         .groups = tmgo_arena_alloc(arena, 2 * (size_t)tape->slot_count, sizeof *shape->groups)};
    bool *marks = TMGO_ARENA_NEW(arena, bool, tape->slot_count);
    if (arena->failed)
        return false;
    fill_shape(shape, tape);
    relaxation->variable_count = tape->variable_count;
    if (!vrelaxation_init(relaxation, arena))
        return false;
    mark_nonlinear_variables(relaxation, marks, tape);
    for (int slot = tape->variable_count; slot < tape->slot_count; slot++)
        relaxation->constants[slot] = vi_set(tape->steps[slot].constant);
    for (int term = 0; term < tape->term_count; term++)
        relaxation->weights[term] = vi_set(tape->terms[term].weight);
    return true;
}

/* Outside the `valid` lanes, and where a number has overflowed, the facet says nothing. */
static inline vfacet make_facet(vec of_result, vec of_a, vec of_b, vinterval range, vmask valid)
{
    valid = m_and(valid, v_lt(v_abs(of_result) + v_abs(of_a) + v_abs(of_b), v_set(1e100)));
    valid = m_andnot(valid, vi_is_empty(range));
    vec zero = v_zero();
    return (vfacet){{v_select(valid, of_result, zero), v_select(valid, of_a, zero), v_select(valid, of_b, zero)},
                    vi_select(valid, range, vi_entire())};
}

/* McCormick's planes. For z = x y and any p and q, z - q x - p y = (x - p)(y - q) - p q; at a corner of the ranges
 * the product has one sign. A quotient is the same with z as its dividend and x as its value. */
static void set_product(vfacet *facets, vinterval x, vinterval y, bool is_quotient)
{
    for (int corner = 0; corner < 4; corner++) {
        vec p = corner & 1 ? x.hi : x.lo, q = corner & 2 ? y.hi : y.lo, one = v_set(1);
        vinterval range = vi_sub(vi_mul(vi_sub(x, vi_point(p)), vi_sub(y, vi_point(q))), vi_scale(vi_point(p), q));
        facets[corner] =
            is_quotient ? make_facet(-q, one, -p, range, m_full()) : make_facet(one, -q, -p, range, m_full());
    }
}

/* min(a, b) - a = min(0, b - a), and likewise for b and for a maximum. */
static void set_extreme(vfacet *facets, vinterval a, vinterval b, bool is_minimum)
{
    vinterval zero = vi_point(v_zero()), rise = vi_sub(b, a), fall = vi_neg(rise);
    vec one = v_set(1);
    facets[0] = make_facet(one, -one, zero.lo, is_minimum ? vi_min(zero, rise) : vi_max(zero, rise), m_full());
    facets[1] = make_facet(one, zero.lo, -one, is_minimum ? vi_min(zero, fall) : vi_max(zero, fall), m_full());
}

/* From ln t >= 1 - 1/t at t = x / (r y): x (c + ln(x / y)) >= k x - r y, for any k and r >= exp(k - c - 1). */
static void set_entropy(vfacet *facets, entropy step, vinterval x, vinterval y, const double *touch)
{
    vinterval shift = vi_add(vi_set(step.shift), vi_constant(1, 1));
    vmask valid = m_and(v_gt(x.lo, v_zero()), v_gt(y.lo, v_zero()));
    vinterval ratios = vi_select(valid, vi_div(x, y), vi_constant(1, 1));
    vinterval logarithms = vi_ln(vi_make(v_clamp(ratios.lo, 1e-30, 1e30), v_clamp(ratios.hi, 1e-30, 1e30)));
    double wanted = touch ? log(touch[step.x] / touch[step.y]) : NAN;
    for (int i = 0; i < VLP_GROUP_SIZE; i++) {
        vec place = logarithms.lo + (logarithms.hi - logarithms.lo) * ((double)i / (VLP_GROUP_SIZE - 1));
        vec k = vi_mid(shift) + (i == 1 && fabs(wanted) < 100 ? v_set(wanted) : place);
        vec r = vi_exp(vi_sub(vi_point(k), shift)).hi;
        facets[i] = make_facet(v_set(1), -k, r, vi_constant(0, INFINITY), valid);
    }
}

/* A step of one operand. A power with a constant exponent is one. */
typedef struct curve {
    const tmgo_step *step;
    vinterval exponent;
    vinterval x;
    vmask convex, concave; /* on the part of x where it is defined, which is then an interval */
    vmask defined;         /* on all of x */
} curve;

static vinterval curve_value(const curve *f, vinterval x)
{
    switch (f->step->op) {
    case TMGO_STEP_SQR:
        return vi_sqr(x);
    case TMGO_STEP_POWN:
        return vi_pown(x, f->step->n);
    case TMGO_STEP_POW:
        return vi_pow(x, f->exponent);
    default:
        return vi_apply((tmgo_function)f->step->function, x);
    }
}

static vinterval curve_slope(const curve *f, vinterval x, vinterval value)
{
    switch (f->step->op) {
    case TMGO_STEP_SQR:
        return vi_add(x, x);
    case TMGO_STEP_POWN:
        return vi_scale(vi_pown(x, f->step->n - 1), v_set(f->step->n));
    case TMGO_STEP_POW:
        return vi_mul(f->exponent, vi_pow(x, vi_sub(f->exponent, vi_constant(1, 1))));
    default:
        return vi_apply_derivative((tmgo_function)f->step->function, x, value);
    }
}

static vmask curve_is_defined(const curve *f, vinterval x)
{
    switch (f->step->op) {
    case TMGO_STEP_SQR:
        return m_full();
    case TMGO_STEP_POWN:
        return f->step->n > 0 ? m_full() : m_not(vi_has_zero(x));
    case TMGO_STEP_POW:
        return m_or(v_gt(x.lo, v_zero()), m_and(v_ge(x.lo, v_zero()), v_gt(f->exponent.lo, v_zero())));
    default:
        return vi_defined_on((tmgo_function)f->step->function, x);
    }
}

/* An interval with the signs that the second derivative has on x. Poles inside x leave both signs. */
static vinterval function_bend(tmgo_function function, vinterval x, vinterval value)
{
    switch (function) {
    case TMGO_FN_SQR:
    case TMGO_FN_EXP:
    case TMGO_FN_XLNX:
    case TMGO_FN_COSH:
    case TMGO_FN_ABS:
        return vi_constant(1, 1);
    case TMGO_FN_SQRT:
    case TMGO_FN_LN:
    case TMGO_FN_ACOSH:
        return vi_constant(-1, -1);
    case TMGO_FN_RECIP:
    case TMGO_FN_ASIN:
    case TMGO_FN_SINH:
    case TMGO_FN_ATANH:
        return x;
    case TMGO_FN_ACOS:
    case TMGO_FN_ATAN:
    case TMGO_FN_TANH:
    case TMGO_FN_ASINH:
        return vi_neg(x);
    case TMGO_FN_SIN:
    case TMGO_FN_COS:
        return vi_neg(value);
    case TMGO_FN_TAN:
        return value;
    default:
        return vi_entire();
    }
}

/* `value` must cover all of x, also the points that constraints exclude. */
static vinterval curve_bend(const curve *f, vinterval value)
{
    switch (f->step->op) {
    case TMGO_STEP_SQR:
        return vi_constant(1, 1);
    case TMGO_STEP_POWN:
        if (f->step->n % 2)
            return f->x;
        return f->step->n > 0 ? vi_constant(1, 1) : vi_sign(vi_mul(f->x, f->x));
    case TMGO_STEP_POW:
        return vi_mul(f->exponent, vi_sub(f->exponent, vi_constant(1, 1)));
    default:
        return function_bend((tmgo_function)f->step->function, f->x, value);
    }
}

/* If f(x) - f(p) lies in slopes * (x - p), then f(x) - s x lies in f(p) - s p + (slopes - s)(x - p). */
static inline vinterval offset_from(const curve *f, vec p, vinterval value, vinterval slopes, vec s)
{
    vinterval spread = vi_mul(vi_sub(slopes, vi_point(s)), vi_sub(f->x, vi_point(p)));
    return vi_add(vi_sub(value, vi_scale(vi_point(p), s)), spread);
}

static inline vinterval keep_sides(vinterval range, vmask lower, vmask upper)
{
    return vi_make(v_select(lower, range.lo, v_set(-INFINITY)), v_select(upper, range.hi, v_set(INFINITY)));
}

/* A convex curve lies above its tangent at p, and a concave one below. Others get a line of one of their extreme
 * slopes, which bounds them on one side if p is an end. Leaves the value at p, or the whole line. */
static vfacet line_through(const curve *f, vec p, vinterval *value, vinterval all_slopes, bool steepest)
{
    vmask valid = m_and(v_isfinite(p), m_and(v_ge(p, f->x.lo), v_le(p, f->x.hi))), bends = m_or(f->convex, f->concave);
    vinterval at = vi_point(v_select(valid, p, v_set(1)));
    valid = m_and(valid, curve_is_defined(f, at));
    *value = vi_select(valid, curve_value(f, at), vi_entire());
    vinterval slopes = vi_select(bends, curve_slope(f, at, *value), all_slopes);
    valid = m_andnot(m_and(valid, m_or(bends, f->defined)), vi_is_empty(slopes));
    /* Towards an infinite end, the slope's rounding must err on the safe side. */
    vmask takes_high = m_xor(f->concave, v_eq(f->x.lo, v_set(-INFINITY)));
    takes_high = m_or(m_and(bends, takes_high), steepest ? m_not(bends) : m_none());
    vec s = v_select(takes_high, slopes.hi, slopes.lo);
    vinterval range = keep_sides(offset_from(f, at.lo, *value, slopes, s), m_or(f->convex, m_not(bends)),
                                 m_or(f->concave, m_not(bends)));
    return make_facet(v_set(1), -s, v_zero(), range, valid);
}

/* For any s, a convex f(x) - s x is greatest at an end, and a concave one least. */
static vfacet secant(const curve *f, vinterval at_lo, vinterval at_hi)
{
    vec s = (vi_mid(at_hi) - vi_mid(at_lo)) / (f->x.hi - f->x.lo);
    vinterval range =
        vi_hull(vi_sub(at_lo, vi_scale(vi_point(f->x.lo), s)), vi_sub(at_hi, vi_scale(vi_point(f->x.hi), s)));
    return make_facet(v_set(1), -s, v_zero(), keep_sides(range, f->concave, f->convex),
                      m_and(vi_is_bounded(at_lo), vi_is_bounded(at_hi)));
}

/* Curves that are steep at zero look alike on every scale, so their tangents are spread by ratio. */
static vec halfway(const curve *f, vec from, vec to)
{
    const tmgo_step *step = f->step;
    bool by_ratio = step->op == TMGO_STEP_FUNCTION ? step->function == TMGO_FN_LN || step->function == TMGO_FN_RECIP
                                                   : step->op == TMGO_STEP_POWN && step->n < 0;
    vec middle = 0.5 * from + 0.5 * to;
    return by_ratio ? v_select(v_gt(from, v_zero()), v_sqrt(v_max(from, 1e-6 * to) * to), middle) : middle;
}

static void set_curve(vfacet *facets, curve f, double touch)
{
    vinterval x = f.x, value = curve_value(&f, x), bend = curve_bend(&f, value), at_lo, at_hi, unused;
    f.convex = v_ge(bend.lo, v_zero());
    f.concave = m_andnot(v_le(bend.hi, v_zero()), f.convex);
    f.defined = curve_is_defined(&f, x);
    vmask bends = m_or(f.convex, f.concave);
    vinterval slopes = m_all(bends) ? vi_entire() : curve_slope(&f, x, value);
    vec near = v_min(v_max(v_zero(), x.lo), x.hi), reach = 2 + 2 * v_abs(near);
    vinterval part = vi_select(vi_is_bounded(x), x, vi_intersect(vi_make(near - reach, near + reach), x));
    vec wanted = v_set(touch);
    vmask touches = m_and(v_gt(wanted, x.lo), v_lt(wanted, x.hi));
    vec middle = halfway(&f, part.lo, part.hi);
    vec first = v_select(touches, middle, halfway(&f, part.lo, middle));
    vec second = v_select(touches, wanted, halfway(&f, middle, part.hi));
    facets[0] = line_through(&f, x.lo, &at_lo, slopes, false);
    facets[1] = line_through(&f, x.hi, &at_hi, slopes, false);
    facets[2] = line_through(&f, v_select(bends, first, x.lo), &unused, slopes, true);
    facets[3] = line_through(&f, v_select(bends, second, x.hi), &unused, slopes, true);
    facets[4] = secant(&f, at_lo, at_hi);
}

static bool is_curve(const tmgo_tape *tape, const tmgo_step *step)
{
    if (step->op == TMGO_STEP_POWN)
        return step->n != 0 && step->n != INT32_MIN;
    if (step->op == TMGO_STEP_POW)
        return tape->steps[step->b].op == TMGO_STEP_CONSTANT;
    return step->op == TMGO_STEP_SQR || step->op == TMGO_STEP_FUNCTION;
}

void venvelopes_set(vrelaxation *relaxation, const tmgo_tape *tape, const double *touch)
{
    for (int group = 0; group < relaxation->shape.group_count; group++) {
        const int *slots = relaxation->shape.groups[group];
        const tmgo_step *step = &tape->steps[slots[0]];
        vinterval a = relaxation->ranges[slots[1]], b = relaxation->ranges[slots[2]];
        vfacet *facets = relaxation->facets[group];
        for (int k = 0; k < VLP_GROUP_SIZE; k++)
            facets[k] = (vfacet){.range = vi_entire()};
        if (group > 0 && relaxation->shape.groups[group - 1][0] == slots[0]) {
            set_entropy(facets, as_entropy(tape, step), a, b, touch);
            relaxation->cost += 600;
        } else if (step->op == TMGO_STEP_MUL || step->op == TMGO_STEP_DIV) {
            bool is_quotient = step->op == TMGO_STEP_DIV;
            set_product(facets, is_quotient ? relaxation->ranges[slots[0]] : a, b, is_quotient);
        } else if (step->op == TMGO_STEP_MIN || step->op == TMGO_STEP_MAX) {
            set_extreme(facets, a, b, step->op == TMGO_STEP_MIN);
        } else if (is_curve(tape, step)) {
            set_curve(facets, (curve){.step = step, .exponent = b, .x = a}, touch ? touch[step->a] : NAN);
            relaxation->cost += 200 + 6 * tmgo_step_cost(step);
        }
        relaxation->cost += 150;
    }
}

vec venvelopes_miss(const vrelaxation *relaxation, const tmgo_tape *tape, int slot)
{
    const tmgo_step *step = &tape->steps[slot];
    const vec *z = relaxation->minimizer;
    vinterval range = relaxation->ranges[slot];
    vec width = range.hi - range.lo, value = v_set(NAN);
    if (step->op == TMGO_STEP_MUL) {
        value = z[step->a] * z[step->b];
    } else if (step->op == TMGO_STEP_DIV) {
        value = z[step->a] / z[step->b];
    } else if (is_curve(tape, step)) {
        curve f = {.step = step, .exponent = relaxation->ranges[step->b < 0 ? slot : step->b]};
        value = curve_value(&f, vi_point(v_clamp(v_nan_to_zero(z[step->a]), -DBL_MAX, DBL_MAX))).lo;
    }
    vec miss = v_abs(value - z[slot]);
    return v_select(v_isfinite(miss), miss, width);
}
