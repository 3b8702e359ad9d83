#include "go/constraints/lifted.h"

#include "interval/elementary.h"

#include <string.h>

enum { MOST_FACTORS = 16, MOST_VISITS = 64 };

/* The product of slot ^ weight over the terms. */
typedef struct monomial {
    int count, visits;
    tmgo_term factors[MOST_FACTORS];
    tmgo_interval scale_logarithm;
} monomial;

/* A sum of one term with a positive weight is a factor too. */
static bool is_scaling(const tmgo_tape *tape, const tmgo_step *step)
{
    return step->op == TMGO_STEP_SUM && step->n == 1 && vi_mag(step->constant) == 0 &&
           tape->terms[step->a].weight.lo > 0;
}

/* False unless the step is a power of its first operand. */
static bool get_exponent(tmgo_interval *exponent, const tmgo_tape *tape, const tmgo_step *step)
{
    bool is_function = step->op == TMGO_STEP_FUNCTION;
    if (step->op == TMGO_STEP_POW && tape->steps[step->b].op == TMGO_STEP_CONSTANT)
        *exponent = tape->steps[step->b].constant;
    else if (step->op == TMGO_STEP_POWN || step->op == TMGO_STEP_SQR)
        *exponent = vi_point(step->op == TMGO_STEP_SQR ? 2 : step->n);
    else if (is_function && (step->function == TMGO_FN_SQRT || step->function == TMGO_FN_RECIP))
        *exponent = vi_point(step->function == TMGO_FN_SQRT ? 0.5 : -1);
    else
        return false;
    return true;
}

static bool is_product(const tmgo_step *step)
{
    return step->op == TMGO_STEP_MUL || step->op == TMGO_STEP_DIV;
}

static bool add_factor(monomial *product, int slot, tmgo_interval power)
{
    int place = 0;
    while (place < product->count && product->factors[place].slot != slot)
        place++;
    if (place == MOST_FACTORS)
        return false;
    if (place == product->count)
        product->factors[product->count++] = (tmgo_term){.slot = slot, .kind = TMGO_WEIGHT_ANY};
    tmgo_term *factor = &product->factors[place];
    factor->weight = vi_add(factor->weight, power);
    factor->guess = vi_mid(factor->weight);
    return vi_is_bounded(factor->weight);
}

/* If all the factors are positive, so is every step between them and the slot. False if there are too many. */
static bool gather(monomial *product, const tmgo_tape *tape, int slot, tmgo_interval power)
{
    const tmgo_step *step = &tape->steps[slot];
    tmgo_interval exponent;
    if (++product->visits > MOST_VISITS)
        return false;
    if (is_product(step))
        return gather(product, tape, step->a, power) &&
               gather(product, tape, step->b, step->op == TMGO_STEP_MUL ? power : vi_neg(power));
    if (get_exponent(&exponent, tape, step))
        return gather(product, tape, step->a, vi_mul(power, exponent));
    if (!is_scaling(tape, step))
        return add_factor(product, slot, power);
    const tmgo_term *term = &tape->terms[step->a];
    product->scale_logarithm = vi_add(product->scale_logarithm, vi_mul(power, vi_ln(term->weight)));
    return gather(product, tape, term->slot, power);
}

/* Marks the slots that are used as more than a factor. */
static void mark_whole_products(bool *whole, const tmgo_tape *tape)
{
    for (int root = 0; root < tape->output_count; root++)
        whole[tape->outputs[root]] = true;
    for (int slot = tape->slot_count - 1; slot >= tape->variable_count; slot--) {
        const tmgo_step *step = &tape->steps[slot];
        tmgo_interval exponent;
        if (is_product(step) || get_exponent(&exponent, tape, step) || (is_scaling(tape, step) && !whole[slot]))
            continue;
        for (int i = 0; i < tmgo_step_operand_count(step); i++)
            whole[tmgo_step_operand(tape, step, i)] = true;
    }
}

/* McCormick's planes are the best there are for two plain factors. */
static bool find_long_product(monomial *product, const tmgo_tape *tape, const bool *whole, int slot)
{
    *product = (monomial){0};
    return whole[slot] && is_product(&tape->steps[slot]) && gather(product, tape, slot, vi_point(1)) &&
           product->count >= 3 && add_factor(product, slot, vi_point(-1));
}

static bool is_positive_sum(const tmgo_tape *tape, const tmgo_step *step)
{
    bool positive = step->op == TMGO_STEP_SUM && step->n >= 2 && step->n < MOST_FACTORS && vi_mag(step->constant) == 0;
    for (int i = 0; positive && i < step->n; i++)
        positive =
            tape->terms[step->a + i].kind == TMGO_WEIGHT_ONE || tape->terms[step->a + i].kind == TMGO_WEIGHT_POSITIVE;
    return positive;
}

/* The factors' slots become those of their logarithms. */
static void append_sum(tmgo_tape *tape, int *logarithms, const monomial *product, int mean_of)
{
    tmgo_step sum = {TMGO_STEP_SUM, .a = tape->term_count, .b = mean_of, .n = product->count,
                     .constant = product->scale_logarithm};
    for (int i = 0; i < product->count; i++) {
        tmgo_term term = product->factors[i];
        if (!logarithms[term.slot]) {
            logarithms[term.slot] = tape->slot_count;
            tape->steps[tape->slot_count++] = (tmgo_step){TMGO_STEP_FUNCTION, TMGO_FN_LN, .a = term.slot, .b = -1};
        }
        term.slot = logarithms[term.slot];
        tape->terms[tape->term_count++] = term;
    }
    tape->steps[tape->slot_count++] = sum;
}

static void append_mean(tmgo_tape *tape, int *logarithms, int slot)
{
    const tmgo_step *sum = &tape->steps[slot];
    monomial terms = {.count = sum->n + 1};
    for (int i = 0; i <= sum->n; i++)
        terms.factors[i].slot = i < sum->n ? tape->terms[sum->a + i].slot : slot;
    append_sum(tape, logarithms, &terms, slot);
}

const tmgo_tape *tmgo_lifted_logarithms(tmgo_arena *arena, const tmgo_tape *tape)
{
    bool *whole = TMGO_ARENA_NEW(arena, bool, tape->slot_count);
    if (!whole)
        return NULL;
    mark_whole_products(whole, tape);
    monomial product;
    size_t more_terms = 0;
    for (int slot = tape->variable_count; slot < tape->slot_count; slot++)
        more_terms += find_long_product(&product, tape, whole, slot) ? product.count : 0;
    if (more_terms == 0)
        return tape;
    more_terms += tape->term_count + tape->slot_count; /* room for the means */
    tmgo_tape *longer = tmgo_arena_copy(arena, tape, 1, sizeof *tape);
    tmgo_step *steps = TMGO_ARENA_NEW(arena, tmgo_step, tape->slot_count + 2 * more_terms);
    tmgo_term *terms = TMGO_ARENA_NEW(arena, tmgo_term, tape->term_count + more_terms);
    int *logarithms = TMGO_ARENA_NEW(arena, int, tape->slot_count);
    if (arena->failed)
        return NULL;
    longer->steps = memcpy(steps, tape->steps, (size_t)tape->slot_count * sizeof *steps);
    longer->terms = terms;
    for (int i = 0; i < tape->term_count; i++)
        terms[i] = tape->terms[i];
    for (int slot = tape->variable_count; slot < tape->slot_count; slot++)
        if (find_long_product(&product, tape, whole, slot))
            append_sum(longer, logarithms, &product, -1);
    for (int slot = tape->variable_count; slot < tape->slot_count; slot++)
        if (logarithms[slot] && is_positive_sum(tape, &tape->steps[slot]))
            append_mean(longer, logarithms, slot);
    return longer;
}
