#include "go/minimizers/product.h"

#include "go/minimizers/regions.h"
#include "go/structure/excerpt.h"
#include "interval/arithmetic.h"

/* The group's constants become unknowns within their enclosures, so its regions hold for the true ones too. */
static tmgo_problem *make_part(const tmgo_problem *whole, tmgo_excerpt group)
{
    tmgo_problem *part = NULL;
    tmgo_graph graph;
    if (tmgo_graph_init(&graph)) {
        int root = tmgo_excerpt_to_graph(&graph, group.tape, group.inputs);
        if (graph.status == TMGO_OK)
            part = tmgo_problem_new_part(whole, &graph, root, group.inputs, group.tape->variable_count, NULL);
    }
    tmgo_graph_clear(&graph);
    return part;
}

static bool locate_part(tmgo_regions *regions, const tmgo_problem *part, const tmgo_sieve *whole, double x_tol)
{
    tmgo_sieve sieve;
    tmgo_cover cover = {.n = part->variable_count};
    double *start = TMGO_ARENA_NEW(&regions->arena, double, cover.n);
    bool found = tmgo_sieve_init(&sieve, part, whole->budget, TMGO_ALL_BOUNDERS) && start;
    if (found) {
        for (int i = 0; i < cover.n; i++)
            start[i] = whole->cutoff.witness[part->origins[i]].lo;
        tmgo_scout_try(sieve.worker->scout, start, true);
        tmgo_cover_add_sides(&cover, part->outer, -INFINITY);
        tmgo_sieve_settle(&sieve, &cover, INFINITY, x_tol);
        found = tmgo_regions_find(regions, &sieve, NULL, &cover, x_tol) && regions->count > 0;
    }
    tmgo_sieve_clear(&sieve);
    return found;
}

/* Where the product would be too large, the regions' hull stands for them. */
static void multiply(tmgo_cover *cover, const tmgo_problem *part, tmgo_regions *regions, size_t most)
{
    if (cover->count * regions->count > most)
        for (; regions->count > 1; regions->count--)
            for (int i = 0; i < part->variable_count; i++)
                regions->items[0].box[i] = vi_hull(regions->items[0].box[i], regions->items[regions->count - 1].box[i]);
    tmgo_cover product = {.n = cover->n, .failed = cover->failed};
    for (size_t k = 0; k < cover->count * regions->count; k++) {
        tmgo_box *box = tmgo_cover_add(&product, tmgo_cover_box(cover, k / regions->count));
        for (int i = 0; box && i < part->variable_count; i++)
            box->x[part->origins[i]] = regions->items[k % regions->count].box[i];
    }
    tmgo_cover_clear(cover);
    *cover = product;
}

static bool add_group(tmgo_cover *cover, const tmgo_sieve *sieve, tmgo_excerpt group, double x_tol)
{
    if (!group.tape)
        return false;
    tmgo_regions regions = {0};
    tmgo_problem *part = make_part(sieve->problem, group);
    bool found = part && locate_part(&regions, part, sieve, x_tol);
    if (found)
        multiply(cover, part, &regions, sieve->most_boxes);
    tmgo_regions_clear(&regions);
    tmgo_problem_free(part);
    return found && !cover->failed;
}

bool tmgo_cover_by_groups(tmgo_cover *cover, tmgo_sieve *sieve, double x_tol)
{
    const tmgo_problem *problem = sieve->problem;
    if (problem->constraint_count > 0 || !tmgo_options_allow(&sieve->options, TMGO_BOUNDER_STRUCTURE))
        return false;
    tmgo_arena arena = {0};
    tmgo_sum *groups = NULL, sum = tmgo_sum_of_tape(&arena, problem->tape);
    int count = arena.failed ? 0 : tmgo_sum_groups(&groups, &arena, problem->tape, sum);
    tmgo_excerpter excerpter = tmgo_excerpter_of(&arena, problem->tape, NULL);
    bool found = count > 1 && !arena.failed && tmgo_cover_add_sides(cover, problem->outer, -INFINITY);
    for (int k = 0; found && k < count && !sieve->budget->spent; k++)
        found = add_group(cover, sieve, tmgo_excerpt_of(&arena, &excerpter, groups[k]), x_tol);
    tmgo_arena_clear(&arena);
    if (!found)
        tmgo_cover_clear(cover);
    return found;
}
