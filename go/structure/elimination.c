#include "go/structure/elimination.h"

/* A term, or what the elimination of a variable leaves: a function of its bag's separator. */
typedef struct factor {
    tmgo_scope scope;
    int owner; /* the variable whose bag took it, or -1 */
} factor;

/* The factors of a variable are a list, with the newest last. */
typedef struct link {
    int factor, next;
} link;

typedef struct vertex {
    int first, last; /* links; `first` is a head without a factor */
    tmgo_scope bag;  /* empty until it is eliminated */
    int left;        /* the factor that it left */
    int height, place;
} vertex;

typedef struct eliminator {
    factor *factors;
    link *links;
    vertex *vertices;
    int factor_count, link_count;
    struct {
        int *variables, begin, end;
    } queues[TMGO_BAG_LIMIT + 1]; /* by the size of the bag that they had when they joined */
} eliminator;

static void merge(tmgo_scope *into, const tmgo_scope *from)
{
    if (from->count > TMGO_BAG_LIMIT)
        into->count = from->count;
    for (int i = 0; into->count <= TMGO_BAG_LIMIT && i < from->count; i++) {
        if (tmgo_scope_find(into, from->variables[i]) >= 0)
            continue;
        if (into->count < TMGO_BAG_LIMIT)
            into->variables[into->count] = from->variables[i];
        into->count++;
    }
}

tmgo_scope *tmgo_scopes_of_tape(tmgo_arena *arena, const tmgo_tape *tape)
{
    tmgo_scope *scopes = TMGO_ARENA_NEW(arena, tmgo_scope, tape->slot_count);
    for (int slot = 0; scopes && slot < tape->slot_count; slot++) {
        const tmgo_step *step = &tape->steps[slot];
        if (slot < tape->variable_count)
            scopes[slot] = (tmgo_scope){1, {slot}};
        for (int k = 0; k < tmgo_step_operand_count(step) && scopes[slot].count <= TMGO_BAG_LIMIT; k++)
            merge(&scopes[slot], &scopes[tmgo_step_operand(tape, step, k)]);
    }
    return scopes;
}

static void add_factor(eliminator *e, tmgo_scope scope)
{
    for (int i = 0; i < scope.count; i++) {
        vertex *v = &e->vertices[scope.variables[i]];
        e->links[e->link_count] = (link){e->factor_count, -1};
        v->last = e->links[v->last].next = e->link_count++;
    }
    e->factors[e->factor_count++] = (factor){scope, -1};
}

/* Stops at the limit and unlinks the factors that are taken, so that a variable of high degree costs little. */
static tmgo_scope bag_of(eliminator *e, int variable)
{
    vertex *v = &e->vertices[variable];
    tmgo_scope bag = {1, {variable}};
    for (int before = v->first, at; bag.count <= TMGO_BAG_LIMIT && (at = e->links[before].next) >= 0;) {
        const factor *f = &e->factors[e->links[at].factor];
        if (f->owner < 0) {
            merge(&bag, &f->scope);
            before = at;
        } else {
            e->links[before].next = e->links[at].next;
            v->last = v->last == at ? before : v->last;
        }
    }
    return bag;
}

static void enqueue(eliminator *e, int variable)
{
    int size = bag_of(e, variable).count;
    if (size <= TMGO_BAG_LIMIT)
        e->queues[size].variables[e->queues[size].end++] = variable;
}

static void eliminate(eliminator *e, int variable, tmgo_scope bag)
{
    vertex *v = &e->vertices[variable];
    for (int at = e->links[v->first].next; at >= 0; at = e->links[at].next)
        e->factors[e->links[at].factor].owner = variable;
    tmgo_scope separator = {.count = bag.count - 1};
    for (int i = 0; i < separator.count; i++)
        separator.variables[i] = bag.variables[i + 1];
    v->bag = bag;
    v->left = e->factor_count;
    add_factor(e, separator);
    for (int i = 0; i < separator.count; i++)
        enqueue(e, separator.variables[i]);
}

/* First in, first out: a chain is eaten from both ends, and its halves can go to two threads. */
static int eliminate_all(eliminator *e, int *order)
{
    int count = 0;
    for (int size = 1; size <= TMGO_BAG_LIMIT;) {
        if (e->queues[size].begin == e->queues[size].end) {
            size++;
            continue;
        }
        int variable = e->queues[size].variables[e->queues[size].begin++];
        if (e->vertices[variable].bag.count > 0)
            continue;
        tmgo_scope bag = bag_of(e, variable);
        if (bag.count == size) {
            eliminate(e, order[count++] = variable, bag);
            size = 1;
        }
    }
    return count;
}

static int parent_of(const eliminator *e, int variable)
{
    return e->factors[e->vertices[variable].left].owner;
}

/* `starts` is zeroed, and has room for one more than the variables. */
static void place_by_height(eliminator *e, const int *order, int count, int *starts)
{
    for (int i = 0; i < count; i++) {
        int height = e->vertices[order[i]].height, parent = parent_of(e, order[i]);
        starts[height + 1]++;
        if (parent >= 0 && e->vertices[parent].height <= height)
            e->vertices[parent].height = height + 1;
    }
    for (int height = 1; height < count; height++)
        starts[height] += starts[height - 1];
    for (int i = 0; i < count; i++)
        e->vertices[order[i]].place = starts[e->vertices[order[i]].height]++;
}

static void link_bags(tmgo_tree *tree, const eliminator *e, const int *order)
{
    for (int i = 0; i < tree->count; i++) {
        const vertex *v = &e->vertices[order[i]];
        int parent = parent_of(e, order[i]);
        tree->bags[v->place] = (tmgo_bag){.scope = v->bag,
                                          .parent = parent < 0 ? -1 : e->vertices[parent].place,
                                          .first_child = -1,
                                          .next_sibling = -1,
                                          .height = v->height};
        tree->widest = v->bag.count > tree->widest ? v->bag.count : tree->widest;
    }
    for (int i = 0; i < tree->count - 1; i++) {
        tmgo_bag *parent = &tree->bags[tree->bags[i].parent];
        tree->bags[i].next_sibling = parent->first_child;
        parent->first_child = i;
        parent->child_count++;
    }
}

static void deal_terms(tmgo_tree *tree, const eliminator *e, tmgo_sum sum, tmgo_term *sorted)
{
    for (int k = 0; k < sum.count; k++)
        tree->bags[e->vertices[e->factors[k].owner].place].sum.count++;
    for (int i = 0, start = 0; i < tree->count; i++) {
        tmgo_sum *own = &tree->bags[i].sum;
        own->terms = sorted + start;
        start += own->count;
        own->count = 0;
    }
    for (int k = 0; k < sum.count; k++) {
        tmgo_sum *own = &tree->bags[e->vertices[e->factors[k].owner].place].sum;
        sorted[own->terms - sorted + own->count++] = sum.terms[k];
    }
}

static bool start(eliminator *e, tmgo_arena *arena, int n, const tmgo_scope *scopes, tmgo_sum sum)
{
    e->factors = TMGO_ARENA_NEW(arena, factor, (size_t)sum.count + (size_t)n);
    e->links = TMGO_ARENA_NEW(arena, link, TMGO_BAG_LIMIT * ((size_t)sum.count + (size_t)n));
    e->vertices = TMGO_ARENA_NEW(arena, vertex, n);
    for (int size = 1; size <= TMGO_BAG_LIMIT; size++)
        e->queues[size].variables = TMGO_ARENA_NEW(arena, int, TMGO_BAG_LIMIT *(size_t)n);
    if (arena->failed)
        return false;
    for (int i = 0; i < n; i++) {
        e->vertices[i].first = e->vertices[i].last = e->link_count;
        e->links[e->link_count++] = (link){-1, -1};
    }
    for (int k = 0; k < sum.count; k++)
        add_factor(e, scopes[sum.terms[k].slot]);
    for (int i = 0; i < n; i++)
        if (e->vertices[i].first != e->vertices[i].last)
            enqueue(e, i);
    return true;
}

/* With every factor taken but the last, which has no variables, the bags make one tree. */
static bool all_taken(const eliminator *e)
{
    for (int k = 0; k < e->factor_count - 1; k++)
        if (e->factors[k].owner < 0)
            return false;
    return e->factors[e->factor_count - 1].scope.count == 0;
}

bool tmgo_tree_find(tmgo_tree *tree, tmgo_arena *arena, const tmgo_tape *tape, const tmgo_scope *scopes, tmgo_sum sum)
{
    for (int k = 0; k < sum.count; k++)
        if (scopes[sum.terms[k].slot].count > TMGO_BAG_LIMIT)
            return false;
    int n = tape->variable_count;
    eliminator e = {0};
    int *order = TMGO_ARENA_NEW(arena, int, n), *starts = TMGO_ARENA_NEW(arena, int, n + 1);
    if (!start(&e, arena, n, scopes, sum))
        return false;
    *tree = (tmgo_tree){.count = eliminate_all(&e, order), .constant = sum.constant};
    if (tree->count == 0 || !all_taken(&e))
        return false;
    tree->bags = TMGO_ARENA_NEW(arena, tmgo_bag, tree->count);
    tmgo_term *sorted = TMGO_ARENA_NEW(arena, tmgo_term, sum.count);
    if (arena->failed)
        return false;
    place_by_height(&e, order, tree->count, starts);
    link_bags(tree, &e, order);
    deal_terms(tree, &e, sum, sorted);
    return true;
}
