/* Composition (lemma "composition"). The outer polynomial is first shifted to the constant parts of the inner models.
 * What is left of those has no constant term, so Horner's rule needs one order fewer at each depth, and nearly all of
 * its products are of low order. */
#include "tm/dense_parts.h"

struct vdense_composer {
    vdense *shifted;        /* the outer polynomial in hand */
    vec *centres;           /* [outer variable]: the constant part of an inner model, */
    vdense *offsets;        /* and the rest of it */
    vdense_factor *factors; /* describe the offsets */
    vdense *sums;           /* [depth]; the zero function between uses */
};

vdense_composer *vdense_composer_new(tmgo_arena *arena, const tmgo_tm_space *outer, const tmgo_tm_space *inner)
{
    vdense_composer composer = {.shifted = vdense_new(arena, outer, 1),
                                .centres = TMGO_ARENA_NEW(arena, vec, outer->variables),
                                .offsets = vdense_new(arena, inner, outer->variables),
                                .factors = TMGO_ARENA_NEW(arena, vdense_factor, outer->variables),
                                .sums = vdense_new(arena, inner, outer->order + 1)};
    return arena->failed ? NULL : tmgo_arena_copy(arena, &composer, 1, sizeof composer);
}

static void take_inner(vdense_composer *composer, int variable, const vdense *inner)
{
    vdense *offset = &composer->offsets[variable];
    vec centre = composer->centres[variable] = inner->coefficients[0];
    vdense_copy(offset, inner);
    offset->coefficients[0] = v_zero();
    offset->range = vi_sub(offset->range, vi_point(centre));
    offset->range = vdense_bound(offset);
    vdense_describe(&composer->factors[variable], offset);
}

static vdense_change centring_change(const void *context, int variable)
{
    const vdense_composer *composer = context;
    vec reach = vi_mag(composer->offsets[variable].range);
    return (vdense_change){.shift = composer->centres[variable], .scale = v_set(1), .slip = v_zero(), .reach = reach};
}

/* Puts into sums[degree of term] the outer terms that are `term` times a monomial in the variables from `first` on,
 * divided by `term`. False if they are all zero. */
static bool sum_multiples(vdense_composer *composer, int term, int first)
{
    const tmgo_tm_space *outer = composer->shifted->space;
    int depth = outer->degree[term];
    vdense *sum = &composer->sums[depth], *part = sum + 1;
    int order = sum->space->order > depth ? sum->space->order - depth : 0;
    bool any = false;
    for (int variable = first; depth < outer->order && variable < outer->variables; variable++) {
        if (!sum_multiples(composer, tmgo_space_raise(outer, term, variable), variable))
            continue;
        vdense_mul_to_order(part, &composer->offsets[variable], &composer->factors[variable], order);
        vdense_absorb(sum, part, order);
        any = true;
    }
    vec coefficient = composer->shifted->coefficients[term];
    if (m_all(v_eq(coefficient, v_zero())))
        return any;
    if (any) {
        vdense_add_constant(sum, sum, vi_point(coefficient));
    } else {
        sum->coefficients[0] = coefficient;
        sum->range = vi_point(coefficient);
    }
    return true;
}

void vdense_compose(vdense *out, const vdense *outer, int count, const vdense *inner, vdense_composer *composer)
{
    vdense *shifted = composer->shifted, *sum = composer->sums;
    vmask inner_defined = m_full();
    for (int variable = 0; variable < shifted->space->variables; variable++) {
        take_inner(composer, variable, &inner[variable]);
        inner_defined = m_and(inner_defined, inner[variable].defined);
    }
    for (int k = 0; k < count; k++) {
        vdense_copy(shifted, &outer[k]);
        shifted->range = vi_entire(); /* the inner values may lie outside its domain */
        vdense_change_variables(shifted, centring_change, composer);
        sum_multiples(composer, 0, 0);
        vdense_copy(&out[k], sum);
        out[k].remainder = vi_add(sum->remainder, shifted->remainder);
        out[k].range = vi_add(sum->range, shifted->remainder);
        out[k].defined = m_and(inner_defined, shifted->defined);
        vdense_set_constant(sum, vi_point(v_zero()));
    }
}
