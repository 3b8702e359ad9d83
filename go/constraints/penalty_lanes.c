#include "go/constraints/penalty.h"

/* The most that a square may outweigh the Lagrangian's own quadratic part: outright, and for each time that the
 * constraint's linear part exceeds the rest of it. */
static const double STIFFNESS = 10, STIFFNESS_BY_FLATNESS = 0.3;

bool vpenalty_init(vpenalty *penalty, tmgo_arena *arena, const tmgo_tm_support *support, int variable_count)
{
    int n = variable_count, count = tmgo_tm_support_up_to(support, 2);
    *penalty = (vpenalty){.support = support};
    if (support->variable_count < n || count - 1 - n != (long long)n * (n + 1) / 2)
        return true;
    penalty->pairs = TMGO_ARENA_NEW(arena, int, n *n);
    penalty->sums = TMGO_ARENA_NEW(arena, vinterval, count);
    penalty->coefficients = TMGO_ARENA_NEW(arena, vec, support->count);
    for (int monomial = 1 + n; !arena->failed && monomial < count; monomial++) {
        int i = support->terms[monomial].variable, j = support->terms[monomial].parent - 1;
        penalty->pairs[i > j ? i * n + j : j * n + i] = monomial;
    }
    return !arena->failed;
}

void vpenalty_start(vpenalty *penalty, const vtm *lagrangian)
{
    penalty->lagrangian = *lagrangian;
    penalty->charge = penalty->curvature = v_zero();
    for (int i = 0; penalty->pairs && i < tmgo_tm_support_up_to(penalty->support, 2); i++) {
        penalty->sums[i] = vi_point(lagrangian->coefficients[i]);
        if (i > penalty->support->variable_count)
            penalty->curvature += v_abs(lagrangian->coefficients[i]);
    }
    penalty->cost += 10.0 * penalty->support->count;
}

/* Adds weight * (offset + the constraint's linear part)^2. */
static void add_square(vpenalty *penalty, const vtm *constraint, vec offset, vec weight)
{
    const int *variables = constraint->support->variables;
    const vec *linear = constraint->coefficients + 1;
    vinterval *sums = penalty->sums;
    int n = penalty->support->variable_count, count = constraint->support->variable_count;
    sums[0] = vi_add(sums[0], vi_scale(vi_sqr(vi_point(offset)), weight));
    for (int i = 0; i < count; i++) {
        vinterval once = vi_scale(vi_point(linear[i]), weight), twice = vi_add(once, once);
        sums[1 + variables[i]] = vi_add(sums[1 + variables[i]], vi_scale(twice, offset));
        for (int j = 0; j <= i; j++) {
            vinterval *sum = &sums[penalty->pairs[variables[i] * n + variables[j]]];
            *sum = vi_add(*sum, vi_scale(j == i ? once : twice, linear[j]));
        }
    }
    penalty->cost += 5.0 * count * (count + 4);
}

/* The square costs about weight * error^2, and must not outgrow the multiplier's term inside an inequality. */
static vec choose_weight(const vpenalty *penalty, const vtm *constraint, vec error, vec width, vec multiplier)
{
    vec length = v_zero();
    for (int i = 1; i <= constraint->support->variable_count; i++)
        length += constraint->coefficients[i] * constraint->coefficients[i];
    vec stiffness = v_min(STIFFNESS_BY_FLATNESS * v_sqrt(length) / error, v_set(STIFFNESS));
    vec weight = stiffness * penalty->curvature / length;
    vmask is_thin = v_le(width, error + 1e-5 * v_sqrt(length));
    weight = v_select(is_thin, weight, v_min(v_abs(multiplier) / (width + 2 * error), weight));
    return v_select(m_and(v_isfinite(width + error), m_and(v_gt(weight, v_zero()), v_lt(weight, v_set(1e100)))), weight,
                    v_zero());
}

/* With g in affine + linear part, what is added is at most multiplier * g + weight * (g - affine + offset)^2. That is
 * convex in g, so it is greatest at an end of the range. */
void vpenalty_add(vpenalty *penalty, const vtm *constraint, vinterval range, vec multiplier)
{
    vec charge = vi_scale(range, multiplier).hi;
    vinterval affine = penalty->pairs ? vtm_affine(constraint) : vi_entire();
    vec weight = choose_weight(penalty, constraint, 0.5 * (affine.hi - affine.lo), range.hi - range.lo, multiplier);
    vec offset = vi_mid(affine) - v_select(v_gt(multiplier, v_zero()), range.hi, range.lo);
    vmask squared = m_and(v_gt(weight, v_zero()), v_isfinite(offset));
    if (m_any(squared)) {
        add_square(penalty, constraint, v_select(squared, offset, v_zero()), v_select(squared, weight, v_zero()));
        vec most = v_set(-INFINITY);
        for (int side = 0; side < 2; side++) {
            vinterval g = vi_point(side ? range.hi : range.lo);
            vinterval square = vi_sqr(vi_add(vi_sub(g, affine), vi_point(offset)));
            most = v_max(vi_add(vi_scale(g, multiplier), vi_scale(square, weight)).hi, most);
        }
        charge = v_select(squared, most, charge);
    }
    penalty->charge = v_add_up(penalty->charge, charge);
    penalty->cost += 150 + 2.0 * constraint->support->count;
}

vtm vpenalty_finish(vpenalty *penalty)
{
    vtm model = penalty->lagrangian;
    vinterval remainder = vi_sub(model.remainder, vi_point(penalty->charge));
    vmask known = m_and(v_isfinite(penalty->charge), vi_is_bounded(model.remainder));
    if (penalty->pairs) {
        int low_count = tmgo_tm_support_up_to(penalty->support, 2);
        for (int i = 0; i < penalty->support->count; i++)
            penalty->coefficients[i] = i < low_count ? vi_mid(penalty->sums[i]) : model.coefficients[i];
        for (int i = 0; i < low_count; i++) {
            vec error = vi_mag(vi_sub(penalty->sums[i], vi_point(penalty->coefficients[i])));
            remainder = vi_add(remainder, vi_make(-error, error));
        }
        model.coefficients = penalty->coefficients;
    }
    model.remainder = vi_select(m_and(known, vi_is_bounded(remainder)), remainder, vi_entire());
    return model;
}
