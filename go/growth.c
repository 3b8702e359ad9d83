#include "go/growth.h"

#include "go/worker.h"
#include "interval/arithmetic.h"
#include "model/far.h"

#include <stdlib.h>

enum { MOST_FAR_VARIABLES = 64, MOST_SLOTS = 20000, MOST_LIMIT_EXPONENT = 120, LEAST_WEIGHT = 2 };

static const double VAST_WIDTH = 1e5;
static const double WAIT = 1e5, SHARE = 0.5, URGENT_ALLOWANCE = 5e7;
static const double FACE_COST = 5e6, FACE_PASSES = 2000; /* after which a face has failed */
static const size_t FACE_MEMORY = (size_t)1 << 20;

/* The search of one face: it succeeds by finding no point below 0. */
typedef struct face_search {
    tmgo_problem *problem;
    tmgo_worker *worker;
    tmgo_options options;
    tmgo_cutoff cutoff;
} face_search;

struct tmgo_growth {
    tmgo_step_context *context;
    tmgo_arena arena;
    int *weights;         /* 0 for a variable that is not far */
    tmgo_interval *box;   /* of the face */
    int exponent;         /* the box is |x_i| <= 2^(exponent w_i); 0 until the weights are known */
    int face;             /* the faces before it are proved; variable face / 2, upward if odd */
    double failed_at;     /* the threshold for which no box could be found, or inf */
    double retry_at_cost; /* of the whole search */
    face_search search;
};

static bool is_far(const tmgo_problem *problem, int variable)
{
    tmgo_interval range = problem->outer[variable];
    return range.hi - range.lo > VAST_WIDTH && problem->tape->nodes[variable] != TMGO_NO_NODE;
}

tmgo_growth *tmgo_growth_new(tmgo_step_context *context)
{
    const tmgo_problem *problem = context->problem;
    int n = problem->variable_count, far = 0;
    for (int i = 0; i < n; i++)
        far += is_far(problem, i);
    if (far == 0 || far > MOST_FAR_VARIABLES || problem->tape->slot_count > MOST_SLOTS ||
        !tmgo_options_allow(context->options, TMGO_BOUNDER_GROWTH))
        return NULL;
    tmgo_growth *growth = calloc(1, sizeof *growth);
    if (!growth)
        return NULL;
    growth->context = context;
    growth->failed_at = INFINITY;
    growth->weights = TMGO_ARENA_NEW(&growth->arena, int, n);
    growth->box = TMGO_ARENA_NEW(&growth->arena, tmgo_interval, n);
    growth->search.cutoff.witness = TMGO_ARENA_NEW(&growth->arena, tmgo_interval, n);
    growth->search.cutoff.variable_count = n;
    atomic_flag_clear(&growth->search.cutoff.busy);
    growth->search.options = tmgo_options_default();
    growth->search.options.abs_tol = growth->search.options.rel_tol = 0;
    growth->search.options.memory_limit = context->options->memory_limit;
    if (!growth->arena.failed)
        return growth;
    tmgo_growth_free(growth);
    return NULL;
}

static void close_face(face_search *search)
{
    tmgo_worker_free(search->worker);
    tmgo_problem_free(search->problem);
    search->worker = NULL;
    search->problem = NULL;
}

void tmgo_growth_free(tmgo_growth *growth)
{
    if (!growth)
        return;
    close_face(&growth->search);
    tmgo_arena_clear(&growth->arena);
    free(growth);
}

static bool is_proved(const tmgo_growth *growth)
{
    return growth->face == 2 * growth->context->problem->variable_count;
}

static double limit_of(const tmgo_growth *growth, int variable)
{
    return ldexp(1, growth->exponent * growth->weights[variable]);
}

static void charge(tmgo_growth *growth, double cost)
{
    growth->context->counts.cost += cost;
    growth->context->counts.bounders[TMGO_BOUNDER_GROWTH].cost += cost;
}

/* u_i = x_i t^w_i, with t^w_i between 0 and the reciprocal of the limit. */
static void lay_out_face(tmgo_growth *growth)
{
    const tmgo_problem *problem = growth->context->problem;
    for (int i = 0; i < problem->variable_count; i++) {
        growth->box[i] = problem->outer[i];
        if (growth->weights[i])
            growth->box[i] =
                vi_intersect(vi_mul(problem->outer[i], vi_make(0, 1 / limit_of(growth, i))), vi_make(-1, 1));
    }
    growth->box[growth->face / 2] = vi_make(0, ldexp(1, -growth->exponent));
}

/* The level is above the threshold, so that the points which the proof removes are strictly above it. */
static int excess_over_threshold(tmgo_graph *graph, const tmgo_step_context *context, tmgo_walk *walk)
{
    int objective;
    tmgo_graph_copy(graph, &objective, &context->problem->graph, context->problem->roots, 1, NULL, walk);
    double level = v_add_up(context->threshold, 0x1p-50 * fabs(context->threshold) + 0x1p-200);
    return tmgo_graph_sub(graph, objective, tmgo_graph_number(graph, level));
}

static void choose_weights(tmgo_growth *growth, tmgo_graph *graph, int root, tmgo_walk *walk)
{
    const tmgo_problem *problem = growth->context->problem;
    for (int i = 0; i < problem->variable_count; i++)
        growth->weights[i] = is_far(problem, i);
    tmgo_far_weigh(growth->weights, problem->variable_count, graph, root, walk);
    growth->exponent = 1;
}

static bool face_is_needed(const tmgo_growth *growth)
{
    int variable = growth->face / 2;
    tmgo_interval range = growth->context->problem->outer[variable];
    return growth->weights[variable] && (growth->face % 2 ? range.hi : -range.lo) >= limit_of(growth, variable);
}

/* Leaves a search of the next face that needs one. False if that fails. */
static bool open_face(tmgo_growth *growth)
{
    const tmgo_problem *whole = growth->context->problem;
    face_search *search = &growth->search;
    tmgo_graph graph;
    tmgo_walk walk = {0};
    if (tmgo_graph_init(&graph)) {
        int root = excess_over_threshold(&graph, growth->context, &walk);
        if (growth->exponent == 0)
            choose_weights(growth, &graph, root, &walk);
        while (graph.status == TMGO_OK && !is_proved(growth) && !face_is_needed(growth))
            growth->face++;
        if (graph.status == TMGO_OK && !is_proved(growth)) {
            lay_out_face(growth);
            tmgo_far_face face = {growth->weights, growth->face / 2, growth->face % 2 ? 1 : -1, growth->box};
            root = tmgo_far_rewrite(&graph, root, &face, &walk);
            if (root != TMGO_NO_NODE && graph.status == TMGO_OK)
                search->problem = tmgo_problem_new_on_box(whole, &graph, root, growth->box, &walk);
        }
    }
    charge(growth, 4e4 + 1000.0 * graph.count);
    tmgo_walk_clear(&walk);
    tmgo_graph_clear(&graph);
    atomic_store(&search->cutoff.value, 0);
    if (search->problem)
        search->worker = tmgo_worker_new(search->problem, &search->options, &search->cutoff, 0, FACE_MEMORY);
    if (search->worker)
        tmgo_worker_add_root(search->worker, -INFINITY);
    return search->worker || is_proved(growth);
}

/* The faces that are proved stay so for a larger box, and for a lower threshold. */
static void give_up(tmgo_growth *growth)
{
    close_face(&growth->search);
    growth->failed_at = growth->context->threshold;
    growth->retry_at_cost = 4 * growth->context->counts.cost;
}

/* Weights that suit the highest powers may not suit the rest, so equal ones get a turn. */
static void enlarge(tmgo_growth *growth)
{
    int n = growth->context->problem->variable_count, heaviest = 0;
    close_face(&growth->search);
    for (int i = 0; i < n; i++)
        heaviest = growth->weights[i] > heaviest ? growth->weights[i] : heaviest;
    if (2 * growth->exponent * heaviest <= MOST_LIMIT_EXPONENT) {
        growth->exponent *= 2;
    } else if (heaviest > LEAST_WEIGHT) {
        for (int i = 0; i < n; i++)
            growth->weights[i] = growth->weights[i] ? LEAST_WEIGHT : 0;
        growth->exponent = 1;
        growth->face = 0;
    } else {
        give_up(growth);
    }
}

static void step_face(tmgo_growth *growth)
{
    tmgo_worker *worker = growth->search.worker;
    double before = worker->context.counts.cost;
    bool worked = tmgo_worker_step(worker);
    charge(growth, worker->context.counts.cost - before);
    if (tmgo_cutoff_value(&growth->search.cutoff) < 0 || worker->aside.lower < 0 ||
        before > FACE_COST + FACE_PASSES * growth->search.problem->tape->cost) {
        enlarge(growth);
    } else if (!worked) {
        close_face(&growth->search);
        growth->face++;
    }
}

void tmgo_growth_advance(tmgo_growth *growth, bool urgent)
{
    const tmgo_step_context *context = growth->context;
    const double *spent = &context->counts.bounders[TMGO_BOUNDER_GROWTH].cost;
    double budget = SHARE * (context->counts.cost - *spent - WAIT) + (urgent ? URGENT_ALLOWANCE : 0);
    while (!is_proved(growth) && *spent < budget && context->threshold < growth->failed_at &&
           fabs(context->threshold) < 0x1p1000 && context->counts.cost >= growth->retry_at_cost) {
        if (growth->search.worker)
            step_face(growth);
        else if (!open_face(growth))
            give_up(growth);
    }
}

bool tmgo_growth_narrow(tmgo_growth *growth, tmgo_interval *box)
{
    if (!is_proved(growth))
        return true;
    tmgo_bounder_counts *counts = &growth->context->counts.bounders[TMGO_BOUNDER_GROWTH];
    bool shrunk = false;
    counts->tried++;
    for (int i = 0; i < growth->context->problem->variable_count; i++) {
        double limit = growth->weights[i] ? limit_of(growth, i) : INFINITY;
        if (vi_mig(box[i]) > limit) {
            counts->removed++;
            return false;
        }
        shrunk |= vi_mag(box[i]) > limit;
        box[i] = vi_intersect(box[i], vi_make(-limit, limit));
    }
    counts->shrunk += shrunk;
    return true;
}
