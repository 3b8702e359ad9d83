#include "go/constraints/simplex.h"

#include <string.h>

static const double FEASIBLE = 1e-11, DUAL_SLACK = 1e-12, LEAST_PIVOT = 1e-9, NEGLIGIBLE = 1e-15;

static int whole_vectors(int count)
{
    return (count + LANES - 1) / LANES * LANES;
}

static double *new_doubles(tmgo_arena *arena, size_t count)
{
    return (double *)TMGO_ARENA_NEW(arena, vec, count / LANES);
}

void vlp_init(vlp *lp, tmgo_arena *arena, const vlp_shape *shape)
{
    *lp = (vlp){.shape = shape};
    for (int q = 0; q < shape->quantity_count; q++)
        lp->column_count += shape->term_counts[q] == VLP_COLUMN;
    lp->stride = whole_vectors(lp->column_count);
    lp->first_facet = whole_vectors(shape->quantity_count);
    lp->group_stride = whole_vectors(shape->group_count);
    lp->row_count = vlp_facet_row(lp, 0, VLP_GROUP_SIZE);
    lp->lower = new_doubles(arena, lp->row_count);
    lp->upper = new_doubles(arena, lp->row_count);
    lp->values = new_doubles(arena, lp->row_count);
    lp->rates = new_doubles(arena, lp->row_count);
    lp->ratios = new_doubles(arena, lp->row_count);
    lp->weights = TMGO_ARENA_NEW(arena, double, shape->term_count);
    for (int i = 0; i < VLP_FACET_TERMS; i++) {
        lp->coefficients[i] = new_doubles(arena, lp->row_count);
        lp->gathered[i] = new_doubles(arena, lp->group_stride);
    }
    lp->tableau = new_doubles(arena, (size_t)shape->quantity_count * lp->stride);
    lp->held = TMGO_ARENA_NEW(arena, int, lp->stride);
    lp->freedom = new_doubles(arena, lp->stride);
    lp->entering = new_doubles(arena, lp->stride);
    for (int row = 0; !arena->failed && row < lp->row_count; row++) {
        lp->lower[row] = -INFINITY;
        lp->upper[row] = INFINITY;
    }
}

static inline double *tableau_row(const vlp *lp, int quantity)
{
    return lp->tableau + (size_t)quantity * lp->stride;
}

static inline void add_multiple(int count, double *sum, double factor, const double *row)
{
    for (int k = 0; k < count; k += LANES)
        v_store(sum + k, v_muladd(v_set(factor), v_load(row + k), v_load(sum + k)));
}

static inline double greatest_lane(vec x)
{
    double lanes[LANES];
    v_store(lanes, x);
    for (int width = LANES / 2; width > 0; width /= 2)
        for (int i = 0; i < width; i++)
            lanes[i] = lanes[i] > lanes[i + width] ? lanes[i] : lanes[i + width];
    return lanes[0];
}

/* The place of the greatest of some scores, whose maximum in each lane is known; -1 unless it exceeds `least`. */
static inline int place_of_greatest(const double *scores, int count, vec greatest, double least)
{
    double wanted = greatest_lane(greatest);
    for (int k = 0; wanted > least && k < count; k += LANES) {
        unsigned found = m_bits(v_eq(v_load(scores + k), v_set(wanted)));
        if (found)
            return k + __builtin_ctz(found);
    }
    return -1;
}

/* Extends the quantities' part of `rows` to the facets. */
static void evaluate_facets(vlp *lp, double *rows)
{
    const vlp_shape *shape = lp->shape;
    for (int group = 0; group < shape->group_count; group++)
        for (int i = 0; i < VLP_FACET_TERMS; i++)
            lp->gathered[i][group] = rows[shape->groups[group][i]];
    for (int group = 0; group < lp->group_stride; group += LANES) {
        vec a = v_load(lp->gathered[0] + group), b = v_load(lp->gathered[1] + group);
        vec c = v_load(lp->gathered[2] + group);
        for (int facet = 0; facet < VLP_GROUP_SIZE; facet++) {
            int row = vlp_facet_row(lp, group, facet);
            vec sum = v_muladd(a, v_load(lp->coefficients[0] + row), b * v_load(lp->coefficients[1] + row));
            v_store(rows + row, v_muladd(c, v_load(lp->coefficients[2] + row), sum));
        }
    }
    lp->cost += 4.0 * shape->group_count + 8.0 * lp->row_count / LANES;
}

static void express_entering(vlp *lp, int row)
{
    if (row < lp->first_facet) {
        memcpy(lp->entering, tableau_row(lp, row), (size_t)lp->stride * sizeof(double));
        return;
    }
    const int *quantities = lp->shape->groups[(row - lp->first_facet) % lp->group_stride];
    const double *a = tableau_row(lp, quantities[0]), *b = tableau_row(lp, quantities[1]);
    const double *c = tableau_row(lp, quantities[2]);
    for (int k = 0; k < lp->stride; k += LANES)
        v_store(lp->entering + k, lp->coefficients[0][row] * v_load(a + k) + lp->coefficients[1][row] * v_load(b + k) +
                                      lp->coefficients[2][row] * v_load(c + k));
}

/* Holds the entering row at its lower limit (freedom 1) or its upper one, in the place of another. */
static void pivot(vlp *lp, int place, int row, double freedom)
{
    double inverse = 1 / lp->entering[place];
    double move = (freedom > 0 ? lp->lower[row] : lp->upper[row]) - lp->values[row];
    int changed = 0, stride = lp->stride;
    for (int q = 0; q < lp->shape->quantity_count; q++) {
        double *entries = tableau_row(lp, q);
        if (fabs(entries[place]) <= NEGLIGIBLE) {
            entries[place] = 0;
            continue;
        }
        double rate = entries[place] * inverse;
        add_multiple(stride, entries, -rate, lp->entering);
        entries[place] = rate;
        lp->values[q] += rate * move;
        changed++;
    }
    lp->held[place] = row;
    lp->freedom[place] = lp->upper[row] - lp->lower[row] > FEASIBLE ? freedom : NAN;
    evaluate_facets(lp, lp->values);
    lp->pivots++;
    lp->cost += 200 + 4.0 * lp->shape->quantity_count + (changed + 8) * (6 + 2.0 * stride / LANES);
}

static void hold_columns(vlp *lp)
{
    const vlp_shape *shape = lp->shape;
    memset(lp->tableau, 0, (size_t)shape->quantity_count * lp->stride * sizeof(double));
    for (int q = 0, place = 0; q < shape->quantity_count; q++) {
        if (shape->term_counts[q] == VLP_COLUMN) {
            lp->held[place] = q;
            tableau_row(lp, q)[place++] = 1;
        }
        for (int i = 0, term = shape->first_term[q]; i < shape->term_counts[q]; i++, term++)
            add_multiple(lp->stride, tableau_row(lp, q), lp->weights[term],
                         tableau_row(lp, shape->term_quantities[term]));
    }
    lp->cost += (shape->quantity_count + shape->term_count) * (10 + 2.0 * lp->stride / LANES);
}

/* Each column goes to the limit that the goal favours, or else stays loose near zero. */
static void choose_first_vertex(vlp *lp)
{
    const vlp_shape *shape = lp->shape;
    const double *costs = tableau_row(lp, lp->goal);
    for (int place = lp->column_count; place < lp->stride; place++)
        lp->freedom[place] = NAN;
    for (int q = 0, place = 0; q < shape->quantity_count; q++) {
        double value = 0;
        if (shape->term_counts[q] == VLP_COLUMN) {
            double cost = costs[place], lower = lp->lower[q], upper = lp->upper[q];
            value = cost > 0 || (cost == 0 && lower > 0) ? lower : cost < 0 || upper < 0 ? upper : 0;
            lp->freedom[place++] = !(lower < upper) ? NAN : value == lower ? 1 : value == upper ? -1 : 0;
        }
        for (int i = 0, term = shape->first_term[q]; i < shape->term_counts[q]; i++, term++)
            value += lp->weights[term] * lp->values[shape->term_quantities[term]];
        lp->values[q] = value;
    }
    evaluate_facets(lp, lp->values);
}

/* The goal's own lower limit would end the search at once, at a vertex that tells nothing. So it is not enforced. */
static int most_violated_row(vlp *lp)
{
    if (lp->values[lp->goal] > lp->upper[lp->goal] + FEASIBLE)
        return lp->goal;
    vec worst = v_zero();
    for (int row = 0; row < lp->row_count; row += LANES) {
        vec value = v_load(lp->values + row);
        vec violation = v_max(v_load(lp->lower + row) - value, value - v_load(lp->upper + row));
        v_store(lp->ratios + row, violation);
        worst = v_max(violation, worst);
    }
    return place_of_greatest(lp->ratios, lp->row_count, worst, FEASIBLE);
}

/* How fast each held row can move `rates` up; not positive, or NaN, if it cannot. */
static inline vec usable_rate(vec rates, vec freedom)
{
    return v_select(v_eq(freedom, v_zero()), v_abs(rates), rates * freedom);
}

/* Harris's test: of the held rows whose multipliers reach zero about first, the one with the largest pivot. */
static int dual_ratio_test(vlp *lp, double sign)
{
    const double *costs = tableau_row(lp, lp->goal);
    vec steepest = v_zero(), best = v_zero();
    for (int k = 0; k < lp->stride; k += LANES) {
        vec rate = usable_rate(sign * v_load(lp->entering + k), v_load(lp->freedom + k));
        vec price = v_max(v_load(costs + k) * v_load(lp->freedom + k), v_zero());
        steepest = v_max(v_select(v_gt(rate, v_set(LEAST_PIVOT)), rate / (price + DUAL_SLACK), v_zero()), steepest);
    }
    double limit = greatest_lane(steepest);
    for (int k = 0; k < lp->stride; k += LANES) {
        vec rate = usable_rate(sign * v_load(lp->entering + k), v_load(lp->freedom + k));
        vec price = v_load(costs + k) * v_load(lp->freedom + k);
        vec score = v_select(v_le(price * limit, rate * (1 + 1e-14)), rate, v_zero());
        v_store(lp->ratios + k, score);
        best = v_max(score, best);
    }
    return place_of_greatest(lp->ratios, lp->stride, best, LEAST_PIVOT);
}

vlp_outcome vlp_solve(vlp *lp, int goal)
{
    lp->goal = goal;
    lp->goal_sign = 1;
    lp->blocked = -1;
    hold_columns(lp);
    choose_first_vertex(lp);
    lp->lower[goal] = -INFINITY;
    for (int left = 20 + 6 * lp->column_count; left > 0; left--) {
        int row = most_violated_row(lp);
        if (row < 0)
            return VLP_OPTIMAL;
        double sign = lp->values[row] < lp->lower[row] ? 1 : -1;
        express_entering(lp, row);
        int place = dual_ratio_test(lp, sign);
        if (place < 0) {
            lp->blocked = row;
            lp->blocked_sign = sign;
            return VLP_INFEASIBLE;
        }
        pivot(lp, place, row, sign);
    }
    return VLP_UNFINISHED;
}

static int steepest_descent(vlp *lp)
{
    const double *costs = tableau_row(lp, lp->goal);
    vec best = v_zero();
    for (int k = 0; k < lp->stride; k += LANES) {
        vec score = usable_rate(-lp->goal_sign * v_load(costs + k), v_load(lp->freedom + k));
        v_store(lp->ratios + k, score);
        best = v_max(score, best);
    }
    return place_of_greatest(lp->ratios, lp->stride, best, LEAST_PIVOT);
}

/* The row that the `rates` take to its limit first. Among rows that are there already, the fastest. */
static int primal_ratio_test(vlp *lp)
{
    vec best = v_zero();
    for (int row = 0; row < lp->row_count; row += LANES) {
        vec rate = v_load(lp->rates + row), value = v_load(lp->values + row), speed = v_abs(rate);
        vec room = v_select(v_gt(rate, v_zero()), v_load(lp->upper + row) - value, value - v_load(lp->lower + row));
        vec score = v_select(v_gt(speed, v_set(LEAST_PIVOT)), speed / (v_max(room, v_zero()) + FEASIBLE), v_zero());
        v_store(lp->ratios + row, score);
        best = v_max(score, best);
    }
    lp->cost += 2.0 * lp->shape->quantity_count + 16.0 * lp->row_count / LANES;
    return place_of_greatest(lp->ratios, lp->row_count, best, 0);
}

vlp_outcome vlp_resolve(vlp *lp, int goal, double sign, double enough)
{
    lp->goal = goal;
    lp->goal_sign = sign;
    lp->blocked = -1;
    for (int left = 10 + 2 * lp->column_count; left > 0 && sign * lp->values[goal] > enough; left--) {
        int place = steepest_descent(lp);
        if (place < 0)
            return VLP_OPTIMAL;
        double direction = sign * tableau_row(lp, goal)[place] > 0 ? -1 : 1;
        for (int q = 0; q < lp->shape->quantity_count; q++)
            lp->rates[q] = direction * tableau_row(lp, q)[place];
        evaluate_facets(lp, lp->rates);
        int row = primal_ratio_test(lp);
        if (row < 0)
            break;
        express_entering(lp, row);
        pivot(lp, place, row, lp->rates[row] < 0 ? 1 : -1);
    }
    return VLP_UNFINISHED;
}

int vlp_multipliers(const vlp *lp, vlp_multiplier *multipliers)
{
    bool blocked = lp->blocked >= 0;
    const double *entries = blocked ? lp->entering : tableau_row(lp, lp->goal);
    double sign = blocked ? -lp->blocked_sign : lp->goal_sign;
    int count = 0;
    for (int place = 0; place < lp->column_count; place++) {
        double value = sign * entries[place];
        if (fabs(value) > NEGLIGIBLE && !(value * lp->freedom[place] <= 0))
            multipliers[count++] = (vlp_multiplier){lp->held[place], value};
    }
    multipliers[count++] = (vlp_multiplier){blocked ? lp->blocked : lp->goal, -sign};
    return count;
}
