/* The linear dominated bounder, which here keeps each variable's square beside its linear term (lemma "Separable
 * minorants" in docs/proofs/bounders.md). */
#include "tm/bound_parts.h"

enum { SEARCH_ROUNDS = 6, MINIMUM_ROUNDS = 24, CUT_COST = 100 };

/* Re-expansion can win back only what the terms outside the parabolas cost: below this part of the gap to the cutoff
 * it does not pay. */
#define WORTHWHILE_LOSS 0.05

vec vtm_minorant_minimum(vtm_bounder *bounder, const vtm_minorant *minorant)
{
    vec sum = v_zero();
    for (int v = 0; v < bounder->model.support->variable_count; v++) {
        bounder->work[v] = vtm_parabola_minimum(minorant->squares[v], minorant->slopes[v]);
        sum = v_add_down(sum, bounder->work[v]);
    }
    bounder->cost += tmgo_tm_plain_cost(bounder->model.support);
    return v_add_down(sum, minorant->rest);
}

/* A point of [-1, 1] such that a t^2 + b t > level for all greater t in it. The root is guessed for a slightly higher
 * level, and then proved: the parabola is above the level there, and no chord from there falls. */
static vec last_below(vec a, vec b, vec level)
{
    vec one = v_set(1), unit = 1 / (v_abs(a) + v_abs(b));
    vec p = a * unit, q = b * unit, e = level * unit;
    e += 0x1p-49 * (v_abs(e) + v_min(one, v_abs(q) * 4));
    vec root = v_sqrt(q * q + 4 * p * e);
    vmask rising = v_gt(q, v_zero());
    vec t = v_clamp(v_select(rising, 2 * e, root - q) / v_select(rising, q + root, 2 * p), -1, 1);

    vec value = vi_scale(vi_make(v_muladd_down(a, t, b), v_muladd_up(a, t, b)), t).lo;
    vec ends = v_select(v_lt(a, v_zero()), v_add_up(t, one), t + t);
    vmask proved = m_and(v_gt(value, level), v_ge(v_muladd_down(a, ends, b), v_zero()));
    return v_select(proved, t, one);
}

void vtm_minorant_apply(vtm_bounder *bounder, const vtm_minorant *minorant, vec minimum)
{
    bounder->lower = v_max(minimum, bounder->lower);
    vec slack = v_sub_up(bounder->cutoff, minimum);
    vmask open = m_and(vtm_undecided(bounder), v_isfinite(slack));
    for (int v = 0; m_any(open) && v < bounder->model.support->variable_count; v++) {
        vec a = minorant->squares[v], b = minorant->slopes[v], level = v_add_up(bounder->work[v], slack);
        bool cuts_top = m_any(m_and(open, v_gt(a + b, level))), cuts_bottom = m_any(m_and(open, v_gt(a - b, level)));
        if (!cuts_top && !cuts_bottom)
            continue;
        vinterval kept =
            vi_make(cuts_bottom ? -last_below(a, -b, level) : v_set(-1), cuts_top ? last_below(a, b, level) : v_set(1));
        vtm_narrow(bounder, v, kept, open);
        bounder->cost += CUT_COST;
    }
}

/* Returns the lanes where a re-expansion could help. */
static vmask run_round(vtm_bounder *bounder, bool own_cutoff)
{
    const vtm *model = &bounder->model;
    int n = model->support->variable_count;
    vec *squares = bounder->work + n;
    vmask undecided = vtm_undecided(bounder);
    for (int v = 0; v < n; v++) {
        squares[v] = vtm_square_coefficient(model, v);
        vtm_suggest(bounder, v, vtm_parabola_minimizer(squares[v], model->coefficients[1 + v]), undecided);
    }
    vinterval others = vtm_others_range(model, 0);
    vtm_minorant minorant = {squares, model->coefficients + 1, v_add_down(vtm_least_offset(model), others.lo)};
    vec minimum = vtm_minorant_minimum(bounder, &minorant);
    if (own_cutoff) {
        vec attained = minimum + (others.hi - others.lo) + 2 * (bounder->first.remainder.lo - model->remainder.lo);
        bounder->cutoff = v_select(undecided, v_min(attained, bounder->cutoff), bounder->cutoff);
    }
    vtm_minorant_apply(bounder, &minorant, minimum);
    return m_and(vtm_undecided(bounder), v_gt(others.hi - others.lo, WORTHWHILE_LOSS * (bounder->cutoff - minimum)));
}

static void run_rounds(vtm_bounder *bounder, int rounds, bool own_cutoff)
{
    if (!m_any(vtm_undecided(bounder)))
        return;
    vtm_reexpand_if_narrowed(bounder, vtm_undecided(bounder));
    vmask promising = run_round(bounder, own_cutoff);
    while (--rounds > 0 && vtm_reexpand_if_narrowed(bounder, promising))
        promising = run_round(bounder, own_cutoff);
}

void vtm_ldb(vtm_bounder *bounder)
{
    run_rounds(bounder, SEARCH_ROUNDS, false);
}

/* min(lower, cutoff) is a bound whatever the cutoffs were, so they need no proof. */
vec vtm_ldb_minimum(vtm_bounder *bounder)
{
    vec before = v_min(bounder->lower, bounder->cutoff);
    run_rounds(bounder, MINIMUM_ROUNDS, true);
    return v_max(v_min(bounder->lower, bounder->cutoff), before);
}
