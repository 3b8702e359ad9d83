#include "local/genetic.h"

#include "base/arena.h"
#include "base/random.h"
#include "local/dense.h"

#include <float.h>
#include <stdlib.h>

enum { POPULATION_UNIT = 8, SMALLEST_DEFAULT = 24, LARGEST_DEFAULT = 96, PATIENCE = 40 };

/* How a point was bred. The settings of a child that survives are inherited, so they adapt to the function. */
typedef struct breeding {
    double weight, crossover;
} breeding;

struct tmgo_genetic {
    tmgo_arena arena;
    tmgo_random random;
    int size, population;
    double *lower, *upper;
    double *members, *values;        /* one member after another */
    double *children, *child_values; /* one coordinate after another */
    breeding *settings, *child_settings;
    int *ranking;
    int suggestions; /* children already chosen, for the last places of the ranking */
    bool scatter;    /* the next generation is random */
    int idle_generations;
    double *best_point, best_value;
};

tmgo_genetic *tmgo_genetic_new(int size, int population, uint64_t seed)
{
    tmgo_genetic *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    if (population <= 0)
        population = (int)clamped(6.0 * size, SMALLEST_DEFAULT, LARGEST_DEFAULT);
    population = (population + POPULATION_UNIT - 1) / POPULATION_UNIT * POPULATION_UNIT;
    tmgo_arena *arena = &search->arena;
    search->random.state = seed;
    search->size = size;
    search->population = population;
    search->lower = TMGO_ARENA_NEW(arena, double, size);
    search->upper = TMGO_ARENA_NEW(arena, double, size);
    search->best_point = TMGO_ARENA_NEW(arena, double, size);
    search->members = TMGO_ARENA_NEW(arena, double, ((size_t)size * population));
    search->children = TMGO_ARENA_NEW(arena, double, ((size_t)size * population));
    search->values = TMGO_ARENA_NEW(arena, double, population);
    search->child_values = TMGO_ARENA_NEW(arena, double, population);
    search->settings = TMGO_ARENA_NEW(arena, breeding, population);
    search->child_settings = TMGO_ARENA_NEW(arena, breeding, population);
    search->ranking = TMGO_ARENA_NEW(arena, int, population);
    search->best_value = INFINITY;
    if (arena->failed) {
        tmgo_genetic_free(search);
        return NULL;
    }
    return search;
}

void tmgo_genetic_free(tmgo_genetic *search)
{
    if (search)
        tmgo_arena_clear(&search->arena);
    free(search);
}

int tmgo_genetic_population(const tmgo_genetic *search)
{
    return search->population;
}

void tmgo_genetic_start(tmgo_genetic *search, const double *lower, const double *upper)
{
    for (int i = 0; i < search->size; i++) {
        search->lower[i] = clamped(lower[i], -DBL_MAX, DBL_MAX);
        search->upper[i] = clamped(upper[i], -DBL_MAX, DBL_MAX);
    }
    for (int k = 0; k < search->population; k++)
        search->ranking[k] = k;
    search->suggestions = 0;
    search->scatter = true;
    search->best_value = INFINITY;
}

static void set_gene(tmgo_genetic *search, int child, int i, double x)
{
    search->children[i * search->population + child] = clamped(x, search->lower[i], search->upper[i]);
}

bool tmgo_genetic_suggest(tmgo_genetic *search, const double *point)
{
    if (2 * search->suggestions >= search->population)
        return false;
    int child = search->ranking[search->population - ++search->suggestions];
    for (int i = 0; i < search->size; i++)
        set_gene(search, child, i, point[i]);
    search->child_settings[child] = (breeding){0.5, 0.9};
    return true;
}

/* A very wide range says nothing of where the minimum is, so there the distance from the point nearest to zero is
 * spread over the orders of magnitude. */
static double random_coordinate(tmgo_random *random, double lower, double upper, bool by_magnitude)
{
    double share = tmgo_random_unit(random);
    if (upper - lower <= (by_magnitude ? 1e4 : 1e20))
        return (1 - share) * lower + share * upper;
    double origin = clamped(0, lower, upper);
    bool upward = origin == lower || (origin < upper && tmgo_random_below(random, 2));
    double room = smaller(upward ? upper - origin : origin - lower, 1e8 * (1 + fabs(origin)));
    double distance = expm1(share * share * share * log1p(room));
    return upward ? origin + distance : origin - distance;
}

static void scatter_child(tmgo_genetic *search, int child)
{
    for (int i = 0; i < search->size; i++)
        set_gene(search, child, i, random_coordinate(&search->random, search->lower[i], search->upper[i], child % 8));
    search->child_settings[child] = (breeding){0.5, child % 4 < 2 ? 0.9 : 0.1};
}

static const double *random_member(tmgo_genetic *search, int among_best)
{
    return tmgo_genetic_member(search, tmgo_random_below(&search->random, among_best));
}

/* The parent moves towards a member of the better half, and by the difference of two others. */
static void breed_child(tmgo_genetic *search, int child)
{
    tmgo_random *random = &search->random;
    breeding settings = search->settings[child];
    if (tmgo_random_below(random, 5) == 0)
        settings.weight = 0.3 + 0.7 * tmgo_random_unit(random);
    if (tmgo_random_below(random, 10) == 0)
        settings.crossover = tmgo_random_unit(random);
    search->child_settings[child] = settings;
    const double *parent = search->members + child * search->size;
    const double *leader = random_member(search, search->population / 2);
    const double *to = random_member(search, search->population);
    const double *from = random_member(search, search->population);
    int forced = search->size > 0 ? tmgo_random_below(random, search->size) : 0;
    for (int i = 0; i < search->size; i++) {
        double x = parent[i];
        if (i == forced || tmgo_random_unit(random) < settings.crossover)
            x += settings.weight * (leader[i] - x + to[i] - from[i]);
        /* Minima often lie on a bound, but a population that has collapsed onto one never leaves it. */
        double inside = clamped(x, search->lower[i], search->upper[i]);
        if (inside != x && tmgo_random_below(random, 4) != 0)
            inside = 0.5 * inside + 0.5 * parent[i];
        set_gene(search, child, i, inside);
    }
}

/* Returns how many members gained more than rounding. */
static int select_survivors(tmgo_genetic *search)
{
    int gains = 0;
    for (int k = 0; k < search->population; k++) {
        double value = smaller(search->child_values[k], INFINITY);
        if (!search->scatter && value > search->values[k])
            continue;
        gains += search->scatter || search->values[k] - value > 1e-9 * fabs(value);
        search->values[k] = value;
        search->settings[k] = search->child_settings[k];
        for (int i = 0; i < search->size; i++)
            search->members[k * search->size + i] = search->children[i * search->population + k];
    }
    return gains;
}

/* An insertion sort, since the order changes little. */
static void rank_members(tmgo_genetic *search)
{
    int *ranking = search->ranking;
    for (int next = 1; next < search->population; next++) {
        int member = ranking[next];
        int place = next;
        for (; place > 0 && search->values[ranking[place - 1]] > search->values[member]; place--)
            ranking[place] = ranking[place - 1];
        ranking[place] = member;
    }
}

static bool has_converged(const tmgo_genetic *search)
{
    double best = search->values[search->ranking[0]];
    double median = search->values[search->ranking[search->population / 2]];
    return !(median - best > 1e-9 * fabs(best) + 1e-30) || search->idle_generations > PATIENCE;
}

bool tmgo_genetic_step(tmgo_genetic *search, tmgo_population_function *evaluate, void *context)
{
    for (int rank = 0; rank < search->population - search->suggestions; rank++) {
        int child = search->ranking[rank];
        if (search->scatter || (search->values[child] == INFINITY && child % 2))
            scatter_child(search, child);
        else
            breed_child(search, child);
    }
    search->suggestions = 0;
    evaluate(context, search->child_values, search->children, search->population);
    search->idle_generations = select_survivors(search) > 0 ? 0 : search->idle_generations + 1;
    rank_members(search);
    search->scatter = has_converged(search);
    double value = search->values[search->ranking[0]];
    if (!(value < search->best_value))
        return false;
    search->best_value = value;
    dense_copy(search->size, search->best_point, tmgo_genetic_member(search, 0));
    return true;
}

const double *tmgo_genetic_best_point(const tmgo_genetic *search)
{
    return search->best_value < INFINITY ? search->best_point : NULL;
}

double tmgo_genetic_best_value(const tmgo_genetic *search)
{
    return search->best_value;
}

const double *tmgo_genetic_member(const tmgo_genetic *search, int rank)
{
    return search->members + search->ranking[rank] * search->size;
}
