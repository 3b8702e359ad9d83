#include "go/structure/quest.h"

#include "base/clock.h"
#include "interval/arithmetic.h"

#include <stdlib.h>

/* Counted operations for building a solver: fixed, and for each step of the tape. */
static const double START_COST = 3e4, START_COST_OF_SLOT = 2e3;

struct tmgo_quest_run {
    tmgo_options options;
    tmgo_problem *problem;
    tmgo_solver *solver;
};

static tmgo_problem *problem_of(const tmgo_quest *quest, const tmgo_problem *whole)
{
    const tmgo_tape *tape = quest->excerpt.tape;
    tmgo_graph graph;
    tmgo_problem *problem = NULL;
    if (tmgo_graph_init(&graph)) {
        int root = tmgo_excerpt_to_graph(&graph, tape, quest->excerpt.inputs);
        root = quest->negate ? tmgo_graph_neg(&graph, root) : root;
        problem = tmgo_problem_new_part(whole, &graph, root, quest->excerpt.inputs, tape->variable_count, NULL);
    }
    tmgo_graph_clear(&graph);
    return problem;
}

static bool start(tmgo_quest *quest, const tmgo_setting *setting, size_t memory)
{
    struct tmgo_quest_run *run = quest->run = calloc(1, sizeof *run);
    if (!run || !(run->problem = problem_of(quest, setting->problem)))
        return false;
    run->options = *setting->options;
    run->options.abs_tol = quest->abs_tol;
    run->options.rel_tol = quest->rel_tol;
    run->solver =
        tmgo_solver_new_within(run->problem, &run->options, setting->worker_count, memory, setting->depth + 1);
    if (!run->solver)
        return false;
    tmgo_search_raise_lower(tmgo_solver_search(run->solver), quest->minimum.lo);
    if (quest->minimum.hi < INFINITY)
        tmgo_search_suggest(tmgo_solver_search(run->solver), quest->point, false);
    return true;
}

static void take_findings(tmgo_quest *quest)
{
    const tmgo_search *search = tmgo_solver_search(quest->run->solver);
    tmgo_interval bounds = tmgo_search_bounds(search);
    const tmgo_interval *witness = tmgo_search_witness(search);
    quest->minimum.lo = fmax(quest->minimum.lo, bounds.lo);
    if (!witness || !(bounds.hi < quest->minimum.hi))
        return;
    quest->minimum.hi = bounds.hi;
    for (int i = 0; i < quest->excerpt.tape->variable_count; i++)
        quest->point[i] = vi_mid(witness[i]);
}

static void subtract(tmgo_counts *counts, const tmgo_counts *earlier)
{
    counts->boxes -= earlier->boxes;
    counts->cost -= earlier->cost;
    for (int i = 0; i < TMGO_BOUNDER_COUNT; i++) {
        counts->bounders[i].tried -= earlier->bounders[i].tried;
        counts->bounders[i].removed -= earlier->bounders[i].removed;
        counts->bounders[i].shrunk -= earlier->bounders[i].shrunk;
        counts->bounders[i].cost -= earlier->bounders[i].cost;
    }
}

void tmgo_quest_turn(tmgo_quest *quest, const tmgo_setting *setting, size_t memory, const tmgo_workers *workers,
                     double cost, double deadline)
{
    bool fresh = !quest->run;
    tmgo_counts before = fresh ? (tmgo_counts){0} : tmgo_solver_counts(quest->run->solver);
    quest->counts = (tmgo_counts){0};
    if (fresh && !start(quest, setting, memory)) {
        quest->outcome = TMGO_LIMIT;
        tmgo_quest_rest(quest);
        return;
    }
    tmgo_solver *solver = quest->run->solver;
    /* A solver that waits for another process spends nothing, and must not hold up the rest. */
    for (double spent = before.cost, last = -1; spent > last && spent < before.cost + cost;) {
        last = spent;
        if (tmgo_solver_step(solver, workers, deadline) != TMGO_RUNNING || tmgo_now() >= deadline)
            break;
        spent = tmgo_solver_counts(solver).cost;
    }
    quest->outcome = tmgo_solver_outcome(solver, &quest->reason);
    take_findings(quest);
    quest->counts = tmgo_solver_counts(solver);
    subtract(&quest->counts, &before);
    double overhead = fresh ? START_COST + START_COST_OF_SLOT * quest->excerpt.tape->slot_count : 0;
    tmgo_bounder_counts *own = &quest->counts.bounders[TMGO_BOUNDER_STRUCTURE];
    quest->counts.cost += overhead;
    own->cost += overhead;
    own->tried += fresh;
    own->removed += quest->outcome <= TMGO_INFEASIBLE;
    if (quest->outcome != TMGO_RUNNING)
        tmgo_quest_rest(quest);
}

uint64_t tmgo_quest_waiting(const tmgo_quest *quest)
{
    return quest->run ? tmgo_solver_waiting(quest->run->solver) : quest->outcome == TMGO_RUNNING;
}

void tmgo_quest_rest(tmgo_quest *quest)
{
    if (!quest->run)
        return;
    tmgo_solver_free(quest->run->solver);
    tmgo_problem_free(quest->run->problem);
    free(quest->run);
    quest->run = NULL;
}
