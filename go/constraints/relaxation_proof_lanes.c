/* The proof behind a relaxation's bounds. Any multipliers give an identity
 *     0 = constant + sum of multiplier * facet + sum of factor * quantity,
 * so each term is at most minus the least that all the others can be. */
#include "go/constraints/relaxation_work.h"

static inline bool is_zero(vinterval x)
{
    return m_all(v_eq(vi_mag(x), v_zero()));
}

/* Takes the facets' expansions off the factors, and returns a lower bound of the facets' own terms. */
static vec expand_facets(vrelaxation *relaxation, const vec *multipliers)
{
    vinterval *factors = relaxation->work->factors;
    vec least = v_zero();
    for (int group = 0; group < relaxation->shape.group_count; group++)
        for (int k = 0; k < VLP_GROUP_SIZE; k++) {
            vec multiplier = multipliers[vlp_facet_row(&relaxation->lp, group, k)];
            if (m_all(v_eq(multiplier, v_zero())))
                continue;
            const vfacet *facet = &relaxation->facets[group][k];
            least = v_add_down(least, vi_scale(facet->range, multiplier).lo);
            for (int i = 0; i < VLP_FACET_TERMS; i++) {
                vinterval *factor = &factors[relaxation->shape.groups[group][i]];
                *factor = vi_sub(*factor, vi_scale(vi_point(facet->coefficients[i]), multiplier));
            }
            relaxation->cost += 50;
        }
    return least;
}

/* A sum keeps its multiplier as its factor, and hands the difference down to its terms. Returns a lower bound of what
 * the sums' constants add. */
static vec expand_sums(vrelaxation *relaxation, const vec *multipliers)
{
    const vlp_shape *shape = &relaxation->shape;
    vinterval *factors = relaxation->work->factors;
    vec least = v_zero();
    for (int q = shape->quantity_count - 1; q >= 0; q--) {
        if (shape->term_counts[q] == VLP_COLUMN)
            continue;
        vinterval rest = vi_sub(factors[q], vi_point(multipliers[q]));
        factors[q] = vi_point(multipliers[q]);
        if (is_zero(rest))
            continue;
        least = v_add_down(least, vi_mul(rest, relaxation->constants[q]).lo);
        for (int i = 0, term = shape->first_term[q]; i < shape->term_counts[q]; i++, term++) {
            vinterval *factor = &factors[shape->term_quantities[term]];
            *factor = vi_add(*factor, vi_mul(rest, relaxation->weights[term]));
        }
        relaxation->cost += 20.0 * (1 + shape->term_counts[q]);
    }
    return least;
}

/* Keeps the x that have factor * x <= most for some factor. */
static inline vinterval at_most(vinterval x, vinterval factor, vec most)
{
    vinterval size = vi_abs(factor);
    vec reach = v_div_up(most, v_select(v_lt(most, v_zero()), size.hi, size.lo));
    vmask known = m_and(v_isfinite(most), v_isfinite(size.hi));
    return vi_make(v_select(m_and(known, v_lt(factor.hi, v_zero())), v_max(-reach, x.lo), x.lo),
                   v_select(m_and(known, v_gt(factor.lo, v_zero())), v_min(reach, x.hi), x.hi));
}

vmask vrelaxation_prove(vrelaxation *relaxation, const vec *multipliers, vmask live)
{
    vrelaxation_work *work = relaxation->work;
    int count = 0;
    for (int q = 0; q < relaxation->shape.quantity_count; q++)
        work->factors[q] = vi_point(v_zero());
    vec total = expand_facets(relaxation, multipliers);
    total = v_add_down(total, expand_sums(relaxation, multipliers));
    for (int q = 0; q < relaxation->shape.quantity_count; q++) {
        if (is_zero(work->factors[q]))
            continue;
        work->involved[count] = q;
        work->partial_sums[count++] = total;
        total = v_add_down(total, vi_mul(work->factors[q], relaxation->ranges[q]).lo);
    }
    live = m_andnot(live, v_gt(total, v_zero()));
    vec later = v_zero();
    for (int i = count - 1; i >= 0; i--) {
        vinterval factor = work->factors[work->involved[i]], *range = &relaxation->ranges[work->involved[i]];
        vinterval next = at_most(*range, factor, -v_add_down(work->partial_sums[i], later));
        later = v_add_down(later, vi_mul(factor, *range).lo);
        live = m_andnot(live, v_gt(next.lo, next.hi));
        *range = vi_select(live, next, *range);
    }
    relaxation->cost += 60.0 * count + 3.0 * relaxation->lp.row_count;
    return live;
}
