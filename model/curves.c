#include "model/curves.h"

#include <string.h>

enum { NO_SOURCE = -1 };

typedef struct slot_facts {
    int source;   /* the earliest slot of which this one is a function alone; NO_SOURCE for a constant */
    bool repeats; /* it reaches its source along several paths */
    bool needed;  /* in the new tape */
    int renamed;  /* its slot there */
    int in_curve; /* its slot in the curve being cut out */
    int sharers;  /* as a source: its terms in the sum at hand */
} slot_facts;

typedef struct finder {
    tmgo_arena *arena;
    const tmgo_tape *old;
    slot_facts *facts;
    tmgo_term *group;
    tmgo_curves found;
    int limit;
} finder;

static void find_sources(finder *f)
{
    for (int slot = 0; slot < f->old->slot_count; slot++) {
        const tmgo_step *step = &f->old->steps[slot];
        slot_facts facts = {.source = step->op == TMGO_STEP_VARIABLE ? slot : NO_SOURCE};
        for (int i = 0; i < tmgo_step_operand_count(step) && facts.source != slot; i++) {
            const slot_facts *operand = &f->facts[tmgo_step_operand(f->old, step, i)];
            if (operand->source == NO_SOURCE)
                continue;
            facts.repeats = facts.source != NO_SOURCE || operand->repeats;
            facts.source = facts.source == NO_SOURCE || facts.source == operand->source ? operand->source : slot;
        }
        facts.repeats &= facts.source != slot;
        f->facts[slot] = facts;
    }
}

static void count_sharers(finder *f, const tmgo_step *sum, int change)
{
    for (int i = 0; i < sum->n; i++) {
        int source = f->facts[f->old->terms[sum->a + i].slot].source;
        if (source != NO_SOURCE)
            f->facts[source].sharers = change ? f->facts[source].sharers + change : 0;
    }
}

/* Terms of a sum that share their source make one curve. Once it is cut out, their count is set to -1. */
static bool is_grouped(const finder *f, int slot)
{
    int source = f->facts[slot].source;
    return source != NO_SOURCE && f->facts[source].sharers != 1;
}

static void mark_needed(finder *f)
{
    for (int i = 0; i < f->old->output_count; i++)
        f->facts[f->old->outputs[i]].needed = true;
    for (int slot = f->old->slot_count - 1; slot >= 0; slot--) {
        const tmgo_step *step = &f->old->steps[slot];
        if (!f->facts[slot].needed)
            continue;
        if (f->facts[slot].repeats) {
            f->facts[f->facts[slot].source].needed = true;
            continue;
        }
        bool is_sum = step->op == TMGO_STEP_SUM;
        if (is_sum)
            count_sharers(f, step, 1);
        for (int i = 0; i < tmgo_step_operand_count(step); i++) {
            int operand = tmgo_step_operand(f->old, step, i);
            f->facts[is_sum && is_grouped(f, operand) ? f->facts[operand].source : operand].needed = true;
        }
        if (is_sum)
            count_sharers(f, step, 0);
    }
}

static tmgo_tape *new_tape(finder *f, int variable_count, int slots, int terms, int outputs)
{
    tmgo_tape *tape = TMGO_ARENA_NEW(f->arena, tmgo_tape, 1);
    if (!tape)
        return NULL;
    *tape = (tmgo_tape){.variable_count = variable_count,
                        .slot_count = variable_count,
                        .output_count = outputs,
                        .steps = TMGO_ARENA_NEW(f->arena, tmgo_step, slots),
                        .terms = TMGO_ARENA_NEW(f->arena, tmgo_term, terms),
                        .outputs = TMGO_ARENA_NEW(f->arena, int, outputs),
                        .undefined = f->old->undefined,
                        .doubtful = f->old->doubtful};
    if (f->arena->failed)
        return NULL;
    memcpy(tape->steps, f->old->steps, (size_t)variable_count * sizeof *tape->steps);
    return tape;
}

static int append(tmgo_tape *tape, tmgo_step step)
{
    tmgo_tape_count_step(tape, &step);
    tape->steps[tape->slot_count] = step;
    return tape->slot_count++;
}

static int append_to_curve(const finder *f, tmgo_tape *curve, tmgo_step step, const tmgo_term *terms)
{
    if (step.op == TMGO_STEP_SUM) {
        step.a = curve->term_count;
        for (int i = 0; i < step.n; i++) {
            curve->terms[curve->term_count] = terms[i];
            curve->terms[curve->term_count++].slot = f->facts[terms[i].slot].in_curve;
        }
    } else {
        step.a = step.a < 0 ? -1 : f->facts[step.a].in_curve;
        step.b = step.b < 0 ? -1 : f->facts[step.b].in_curve;
    }
    return append(curve, step);
}

/* Marks with 1 the slots between the source and the terms, and returns the size of the curve. */
static void mark_curve(finder *f, int source, const tmgo_term *terms, int count, int *slots, int *term_count)
{
    for (int slot = 0; slot < f->old->slot_count; slot++)
        f->facts[slot].in_curve = 0;
    for (int i = 0; i < count; i++)
        f->facts[terms[i].slot].in_curve = 1;
    for (int slot = f->old->slot_count - 1; slot >= 0; slot--) {
        const tmgo_step *step = &f->old->steps[slot];
        if (!f->facts[slot].in_curve || slot == source)
            continue;
        ++*slots;
        *term_count += step->op == TMGO_STEP_SUM ? step->n : 0;
        for (int i = 0; i < tmgo_step_operand_count(step); i++)
            f->facts[tmgo_step_operand(f->old, step, i)].in_curve = 1;
    }
    f->facts[source].in_curve = 0;
}

/* Cuts out the weighted sum of the terms, and returns the slot of its table step, or -1. */
static int add_curve(finder *f, int source, const tmgo_term *terms, int count)
{
    if (f->found.count == f->limit)
        return -1;
    int slots = 2, term_count = count;
    mark_curve(f, source, terms, count, &slots, &term_count);
    tmgo_tape *curve = slots <= f->old->slot_count ? new_tape(f, 1, slots, term_count, 1) : NULL;
    if (!curve)
        return -1;
    for (int slot = 0; slot < f->old->slot_count; slot++) {
        const tmgo_step *step = &f->old->steps[slot];
        if (f->facts[slot].in_curve)
            f->facts[slot].in_curve =
                append_to_curve(f, curve, *step, f->old->terms + (step->op == TMGO_STEP_SUM ? step->a : 0));
    }
    curve->outputs[0] = append_to_curve(f, curve, (tmgo_step){.op = TMGO_STEP_SUM, .b = -1, .n = count}, terms);
    f->found.curves[f->found.count] = (tmgo_curve){curve, source};
    return append(f->found.tape,
                  (tmgo_step){.op = TMGO_STEP_TABLE, .a = f->facts[source].renamed, .b = -1, .n = f->found.count++});
}

static tmgo_term unit_term(int slot)
{
    return (tmgo_term){slot, TMGO_WEIGHT_ONE, 1, {1, 1}, {1, 1}};
}

static int add_group(finder *f, const tmgo_step *sum, int source)
{
    int count = 0;
    for (const tmgo_term *term = f->old->terms + sum->a; term < f->old->terms + sum->a + sum->n; term++)
        if (f->facts[term->slot].source == source)
            f->group[count++] = *term;
    f->facts[source].sharers = -1;
    return add_curve(f, source, f->group, count);
}

static int copy_sum(finder *f, const tmgo_step *sum)
{
    tmgo_tape *tape = f->found.tape;
    tmgo_step step = *sum;
    step.a = tape->term_count;
    count_sharers(f, sum, 1);
    for (int i = 0; i < sum->n; i++) {
        tmgo_term term = f->old->terms[sum->a + i];
        int source = f->facts[term.slot].source;
        if (!is_grouped(f, term.slot))
            term.slot = f->facts[term.slot].renamed;
        else if (f->facts[source].sharers < 0)
            continue;
        else if ((term = unit_term(add_group(f, sum, source))).slot < 0)
            return -1;
        tape->terms[tape->term_count++] = term;
    }
    count_sharers(f, sum, 0);
    step.n = tape->term_count - step.a;
    return append(tape, step);
}

static int copy_step(finder *f, int slot)
{
    tmgo_step step = f->old->steps[slot];
    if (f->facts[slot].repeats) {
        tmgo_term whole = unit_term(slot);
        return add_curve(f, f->facts[slot].source, &whole, 1);
    }
    if (step.op == TMGO_STEP_SUM)
        return copy_sum(f, &step);
    step.a = step.a < 0 ? -1 : f->facts[step.a].renamed;
    step.b = step.b < 0 ? -1 : f->facts[step.b].renamed;
    return append(f->found.tape, step);
}

tmgo_curves tmgo_tape_find_curves(tmgo_arena *arena, const tmgo_tape *tape, int limit)
{
    finder f = {.arena = arena, .old = tape, .limit = limit};
    f.facts = TMGO_ARENA_NEW(arena, slot_facts, tape->slot_count);
    f.group = TMGO_ARENA_NEW(arena, tmgo_term, tape->widest_sum);
    f.found.curves = TMGO_ARENA_NEW(arena, tmgo_curve, limit);
    f.found.tape = new_tape(&f, tape->variable_count, tape->slot_count + limit, tape->term_count, tape->output_count);
    if (!f.found.tape || tape->widest_sum < 1)
        return (tmgo_curves){0};
    find_sources(&f);
    mark_needed(&f);
    for (int slot = 0; slot < tape->slot_count; slot++) {
        if (slot < tape->variable_count)
            f.facts[slot].renamed = slot;
        else if (f.facts[slot].needed && (f.facts[slot].renamed = copy_step(&f, slot)) < 0)
            return (tmgo_curves){0};
    }
    for (int i = 0; i < tape->output_count; i++)
        f.found.tape->outputs[i] = f.facts[tape->outputs[i]].renamed;
    return f.found.tape->slot_count <= tape->slot_count ? f.found : (tmgo_curves){0};
}

static bool same_interval(tmgo_interval a, tmgo_interval b)
{
    return a.lo == b.lo && a.hi == b.hi;
}

bool tmgo_curves_are_equal(const tmgo_curve *a, const tmgo_curve *b)
{
    if (a->tape->slot_count != b->tape->slot_count || a->tape->term_count != b->tape->term_count)
        return false;
    for (int i = 0; i < a->tape->slot_count; i++) {
        const tmgo_step *x = &a->tape->steps[i], *y = &b->tape->steps[i];
        if (x->op != y->op || x->function != y->function || x->a != y->a || x->b != y->b || x->n != y->n ||
            !same_interval(x->constant, y->constant))
            return false;
    }
    for (int i = 0; i < a->tape->term_count; i++) {
        const tmgo_term *x = &a->tape->terms[i], *y = &b->tape->terms[i];
        if (x->slot != y->slot || !same_interval(x->weight, y->weight))
            return false;
    }
    return true;
}
