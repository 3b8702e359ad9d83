/* Each equality is a rational combination of atoms: the nodes that are no sum or rational multiple of others. Exact
 * elimination on those combinations finds the equalities that earlier ones imply. */
#include "go/constraints/presolve.h"

#include "model/rational.h"

#include <math.h>
#include <stdlib.h>

/* Beyond these the search for implied equalities stops, which only leaves proofs of feasibility harder. */
static const double MOST_ENTRIES = 4e5, MOST_LIMB_PRODUCTS = 2e7;

typedef struct elimination {
    const tmgo_graph *graph;
    const tmgo_walk *walk;
    int width, rank; /* a row has an entry for each node of the walk; that of TMGO_NODE_ONE takes the rationals */
    mpq_t *rows;
    int *pivots;
    mpq_t factor, product;
    double work;
} elimination;

static void add_product(elimination *e, mpq_t sum, const mpq_t a, const mpq_t b)
{
    mpq_mul(e->product, a, b);
    mpq_add(sum, sum, e->product);
    double limbs = (double)(mpz_size(mpq_numref(sum)) + mpz_size(mpq_denref(sum)));
    e->work += 10 + limbs * limbs;
}

static void hand_to(elimination *e, mpq_t *row, int node, const mpq_t weight, long sign)
{
    mpq_set_si(e->factor, sign, 1);
    add_product(e, row[e->walk->place[node]], weight, e->factor);
}

/* Moves a node's weight to its operands. False if it is an atom. */
static bool hand_down(elimination *e, mpq_t *row, int place)
{
    int index = e->walk->nodes[place];
    const tmgo_node *node = &e->graph->nodes[index];
    int scaled = TMGO_NO_NODE;
    if (node->op == TMGO_OP_ADD || node->op == TMGO_OP_SUB || node->op == TMGO_OP_NEG) {
        hand_to(e, row, node->a, row[place], node->op == TMGO_OP_NEG ? -1 : 1);
        if (node->op != TMGO_OP_NEG)
            hand_to(e, row, node->b, row[place], node->op == TMGO_OP_SUB ? -1 : 1);
        return true;
    }
    if (index != TMGO_NODE_ONE && tmgo_graph_get_rational(e->factor, e->graph, index)) {
        scaled = TMGO_NODE_ONE;
    } else if (node->op == TMGO_OP_MUL && tmgo_graph_get_rational(e->factor, e->graph, node->a)) {
        scaled = node->b;
    } else if (node->op == TMGO_OP_DIV && tmgo_graph_get_rational(e->factor, e->graph, node->b) &&
               mpq_sgn(e->factor) != 0) {
        mpq_inv(e->factor, e->factor);
        scaled = node->a;
    }
    if (scaled != TMGO_NO_NODE)
        add_product(e, row[e->walk->place[scaled]], row[place], e->factor);
    return scaled != TMGO_NO_NODE;
}

/* Otherwise the equality joins the rows. */
static bool is_implied(elimination *e, int root)
{
    mpq_t *row = e->rows + (size_t)e->rank * e->width;
    mpq_set_si(row[e->walk->place[root]], 1, 1);
    for (int place = e->width - 1; place >= 0; place--)
        if (mpq_sgn(row[place]) != 0 && hand_down(e, row, place))
            mpq_set_si(row[place], 0, 1);
    for (int k = 0; k < e->rank; k++) {
        mpq_t *earlier = e->rows + (size_t)k * e->width;
        if (mpq_sgn(row[e->pivots[k]]) == 0)
            continue;
        mpq_div(e->factor, row[e->pivots[k]], earlier[e->pivots[k]]);
        mpq_neg(e->factor, e->factor);
        for (int place = 0; place < e->width; place++)
            if (mpq_sgn(earlier[place]) != 0)
                add_product(e, row[place], earlier[place], e->factor);
    }
    for (int place = e->width - 1; place >= 0; place--)
        if (mpq_sgn(row[place]) != 0) {
            e->pivots[e->rank++] = place;
            return false;
        }
    return true;
}

static bool is_exact_equality(const tmgo_problem *problem, int root)
{
    return problem->assured[root].lo == 0 && problem->assured[root].hi == 0 && problem->allowed[root].hi == 0;
}

static bool eliminate(tmgo_problem *problem, const tmgo_walk *walk, int count)
{
    size_t entries = (size_t)count * walk->count;
    elimination e = {.graph = &problem->graph, .walk = walk, .width = walk->count};
    e.rows = malloc(entries * sizeof *e.rows);
    e.pivots = malloc((size_t)count * sizeof *e.pivots);
    bool has_memory = e.rows && e.pivots;
    if (has_memory) {
        mpq_inits(e.factor, e.product, NULL);
        for (size_t i = 0; i < entries; i++)
            mpq_init(e.rows[i]);
        for (int root = 1; root <= problem->constraint_count && e.work < MOST_LIMB_PRODUCTS; root++)
            if (is_exact_equality(problem, root) && is_implied(&e, problem->roots[root]))
                problem->assured[root] = (tmgo_interval){-INFINITY, INFINITY};
        for (size_t i = 0; i < entries; i++)
            mpq_clear(e.rows[i]);
        mpq_clears(e.factor, e.product, NULL);
    }
    free(e.rows);
    free(e.pivots);
    return has_memory;
}

/* Of the constraints on one slot, the first takes the limits of all. */
static bool merge_limits(tmgo_problem *problem)
{
    int *first = TMGO_ARENA_NEW(&problem->arena, int, problem->tape->slot_count);
    for (int root = 1; first && root <= problem->constraint_count; root++) {
        int *owner = &first[problem->tape->outputs[root]];
        if (!*owner) {
            *owner = root;
            continue;
        }
        tmgo_interval *allowed = problem->allowed, *assured = problem->assured;
        allowed[*owner].lo = fmax(allowed[*owner].lo, allowed[root].lo);
        allowed[*owner].hi = fmin(allowed[*owner].hi, allowed[root].hi);
        assured[*owner].lo = fmax(assured[*owner].lo, assured[root].lo);
        assured[*owner].hi = fmin(assured[*owner].hi, assured[root].hi);
        assured[root] = (tmgo_interval){-INFINITY, INFINITY};
    }
    return first != NULL;
}

bool tmgo_presolve_equalities(tmgo_problem *problem, tmgo_walk *walk)
{
    int *roots = TMGO_ARENA_NEW(&problem->arena, int, 1 + problem->constraint_count), count = 0;
    if (!roots || !merge_limits(problem))
        return false;
    roots[0] = TMGO_NODE_ONE;
    for (int root = 1; root <= problem->constraint_count; root++)
        if (is_exact_equality(problem, root))
            roots[++count] = problem->roots[root];
    if (count < 2)
        return true;
    if (!tmgo_walk_from(walk, &problem->graph, roots, 1 + count))
        return false;
    return (double)count * walk->count > MOST_ENTRIES || eliminate(problem, walk, count);
}
