#include "go/fit.h"

#include <math.h>

static bool is_link(const tmgo_tape *tape, const tmgo_step *step)
{
    if (step->op == TMGO_STEP_SUM)
        return step->n == 1 && tape->terms[step->a].kind != TMGO_WEIGHT_ANY;
    return step->op == TMGO_STEP_FUNCTION || step->op == TMGO_STEP_SQR;
}

static bool is_square(const tmgo_tape *tape, const tmgo_term *term)
{
    const tmgo_step *step = &tape->steps[term->slot];
    return (term->kind == TMGO_WEIGHT_ONE || term->kind == TMGO_WEIGHT_POSITIVE) &&
           (step->op == TMGO_STEP_SQR || (step->op == TMGO_STEP_POWN && step->n % 2 == 0));
}

/* Intervals are exact for the square of a shifted variable. */
static bool is_plain(const tmgo_tape *tape, const tmgo_term *square)
{
    int base = tape->steps[square->slot].a;
    const tmgo_step *step = &tape->steps[base];
    return (step->op == TMGO_STEP_SUM && step->n == 1 ? tape->terms[step->a].slot : base) < tape->variable_count;
}

bool tmgo_fit_find(tmgo_fit *fit, tmgo_arena *arena, const tmgo_tape *tape)
{
    *fit = (tmgo_fit){.sum = tape->outputs[0]};
    while (fit->link_count < TMGO_FIT_MOST_LINKS && is_link(tape, &tape->steps[fit->sum])) {
        fit->links[fit->link_count++] = fit->sum;
        fit->sum = tmgo_fit_operand(tape, fit->sum);
    }
    const tmgo_step *sum = &tape->steps[fit->sum];
    if (sum->op != TMGO_STEP_SUM || !isfinite(sum->constant.lo))
        return false;
    const tmgo_term *terms = tape->terms + sum->a;
    int squares = 0, plain = 0;
    for (int i = 0; i < sum->n; i++)
        if (is_square(tape, &terms[i])) {
            squares++;
            plain += is_plain(tape, &terms[i]);
        }
    if (squares < 2 || plain == squares || 2 * squares < sum->n)
        return false;
    fit->terms = TMGO_ARENA_NEW(arena, tmgo_term, sum->n);
    for (int i = 0; fit->terms && i < sum->n; i++)
        fit->terms[is_square(tape, &terms[i]) ? fit->square_count++ : squares + fit->rest_count++] = terms[i];
    return fit->terms != NULL;
}
