/* Plans: which coefficients meet in a product or a sum, and where the result goes. */
#include "tm/program_parts.h"

#include "base/random.h"

/* Keeps every count of monomials, pairs and roundings well inside an int. */
#define LARGEST_PLAN 0x1p27

static int last_row_degree(const tmgo_tm_plan *plan)
{
    int degree = plan->kind == TMGO_TM_PLAN_SQUARE ? plan->limit / 2 : plan->limit;
    return degree < plan->a->support.degree ? degree : plan->a->support.degree;
}

static double pair_count(const tmgo_tm_plan *plan)
{
    const int *start = plan->a->support.start;
    double pairs = 0;
    for (int d = 0; d <= last_row_degree(plan); d++) {
        double rows = start[d + 1] - start[d];
        pairs += rows * tmgo_tm_support_up_to(&plan->b->support, plan->limit - d);
        if (plan->kind == TMGO_TM_PLAN_SQUARE)
            pairs -= rows * (start[d] + start[d + 1] - 1) / 2;
    }
    return pairs;
}

static double plan_size(const tmgo_tm_plan *plan)
{
    if (plan->kind == TMGO_TM_PLAN_EMBEDDING)
        return plan->a->support.count;
    if (plan->kind != TMGO_TM_PLAN_POWERS)
        return pair_count(plan);
    double count = 1;
    for (int d = 1; d <= plan->limit; d++)
        count = count * (plan->a->support.variable_count + d) / d;
    return count;
}

/* Collects the product of each pair, and writes its number. A row's products follow from their parents'. */
static void collect_pairs(int *products, int *row, const tmgo_tm_plan *plan, tmgo_tm_table *table)
{
    const tmgo_tm_support *a = &plan->a->support, *b = &plan->b->support;
    for (int d = 0; d <= last_row_degree(plan); d++) {
        int width = tmgo_tm_support_up_to(b, plan->limit - d);
        for (int i = a->start[d]; i < a->start[d + 1]; i++) {
            row[0] = plan->a->monomials[i];
            for (int j = 1; j < width; j++)
                row[j] = tmgo_tm_table_times(table, row[b->terms[j].parent], b->variables[b->terms[j].variable]);
            for (int j = plan->kind == TMGO_TM_PLAN_SQUARE ? i : 0; j < width; j++) {
                tmgo_tm_table_collect(table, row[j]);
                *products++ = row[j];
            }
        }
    }
}

static void plan_product(tmgo_tm_plan *plan, tmgo_tm_table *table, int pairs)
{
    int *targets = TMGO_ARENA_NEW(table->arena, int, pairs);
    int *row = TMGO_ARENA_NEW(table->arena, int, plan->b->support.count);
    if (!targets || !row)
        return;
    tmgo_tm_table_begin(table);
    collect_pairs(targets, row, plan, table);
    plan->result = tmgo_tm_table_end(table);
    int *hits = plan->result ? TMGO_ARENA_NEW(table->arena, int, plan->result->support.count) : NULL;
    if (!hits)
        return;
    for (int i = 0; i < pairs; i++) {
        targets[i] = table->monomials[targets[i]].place;
        if (++hits[targets[i]] > plan->overlap)
            plan->overlap = hits[targets[i]];
    }
    plan->targets = targets;
}

static void plan_powers(tmgo_tm_plan *plan, tmgo_tm_table *table)
{
    const tmgo_tm_support *a = &plan->a->support;
    tmgo_tm_table_begin(table);
    for (size_t i = 0; i < table->collected_count; i++) {
        int parent = table->collected[i];
        tmgo_tm_monomial monomial = table->monomials[parent];
        if (monomial.degree == plan->limit)
            break;
        for (int v = 0; v < a->variable_count; v++)
            if (a->variables[v] >= monomial.term.variable)
                tmgo_tm_table_collect(table, tmgo_tm_table_times(table, parent, a->variables[v]));
    }
    plan->result = tmgo_tm_table_end(table);
    double *ratios = plan->result ? TMGO_ARENA_NEW(table->arena, double, plan->result->support.count) : NULL;
    if (!ratios)
        return;
    for (int i = 1; i < plan->result->support.count; i++) {
        const tmgo_tm_monomial *monomial = &table->monomials[plan->result->monomials[i]];
        ratios[i] = (double)monomial->degree / monomial->term.exponent;
    }
    plan->ratios = ratios;
}

static void plan_embedding(tmgo_tm_plan *plan, tmgo_tm_table *table)
{
    int *places = TMGO_ARENA_NEW(table->arena, int, plan->a->support.count);
    for (int i = 0; places && i < plan->a->support.count; i++)
        places[i] = table->monomials[plan->a->monomials[i]].place;
    plan->targets = places;
}

static bool is_same(const tmgo_tm_plan *a, const tmgo_tm_plan *b)
{
    return a->kind == b->kind && a->a == b->a && a->b == b->b && a->limit == b->limit;
}

const tmgo_tm_plan *tmgo_tm_program_plan(tmgo_tm_program *program, tmgo_tm_plan_kind kind, const tmgo_tm_shape *a,
                                         const tmgo_tm_shape *b, int limit)
{
    tmgo_tm_plan wanted = {.kind = kind, .a = a, .b = b, .limit = limit};
    tmgo_tm_plan **bucket = &program->plans[tmgo_mix_bits(3 * a->hash + b->hash + (uint64_t)limit) % TMGO_TM_BUCKETS];
    for (const tmgo_tm_plan *known = *bucket; known; known = known->next)
        if (is_same(known, &wanted))
            return tmgo_tm_program_charge(program, known->cost) ? known : NULL;

    double size = plan_size(&wanted);
    if (size > LARGEST_PLAN && program->status == TMGO_TM_PROGRAM_OK)
        program->status = TMGO_TM_PROGRAM_TOO_COSTLY;
    wanted.cost = (kind == TMGO_TM_PLAN_POWERS ? 3 : 2) * size;
    if (!tmgo_tm_program_charge(program, wanted.cost))
        return NULL;
    if (kind == TMGO_TM_PLAN_EMBEDDING)
        plan_embedding(&wanted, &program->table);
    else if (kind == TMGO_TM_PLAN_POWERS)
        plan_powers(&wanted, &program->table);
    else
        plan_product(&wanted, &program->table, (int)size);
    wanted.next = *bucket;
    tmgo_tm_plan *plan = tmgo_arena_copy(&program->arena, &wanted, 1, sizeof wanted);
    return tmgo_tm_program_charge(program, 0) ? *bucket = plan : NULL;
}
