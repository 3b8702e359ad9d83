#include "go/minimizers/cancelled.h"

#include "model/rewrite.h"

#include <math.h>
#include <stdlib.h>

/* With `structure` among them, the others run only where they pay. */
static const unsigned VALUE_BOUNDERS = 1U << TMGO_BOUNDER_INTERVAL | 1U << TMGO_BOUNDER_PROPAGATION |
                                       1U << TMGO_BOUNDER_MEANVALUE | 1U << TMGO_BOUNDER_TABLE |
                                       1U << TMGO_BOUNDER_TAYLOR | 1U << TMGO_BOUNDER_LDB | 1U << TMGO_BOUNDER_QFB |
                                       1U << TMGO_BOUNDER_STRUCTURE;

static tmgo_problem *make_cancelled(const tmgo_problem *problem, tmgo_graph *graph, const tmgo_options *options)
{
    int n = problem->variable_count;
    int root = tmgo_rewrite_cancel(graph, problem->roots[0], problem->outer, n, options->abs_tol, options->rel_tol,
                                   options->time_limit, NULL);
    if (root == problem->roots[0] || graph->status != TMGO_OK)
        return NULL;
    int *variables = calloc((size_t)n + 1, sizeof *variables);
    for (int i = 0; variables && i < n; i++)
        variables[i] = i;
    tmgo_problem *cancelled = variables ? tmgo_problem_new_part(problem, graph, root, variables, n, NULL) : NULL;
    free(variables);
    return cancelled;
}

void tmgo_settle_cancelled(tmgo_cover *cover, const tmgo_sieve *sieve, tmgo_graph *graph, double x_tol)
{
    if (sieve->problem->constraint_count > 0 || !sieve->cutoff.found)
        return;
    tmgo_problem *cancelled = make_cancelled(sieve->problem, graph, sieve->budget->options);
    if (!cancelled)
        return;
    tmgo_sieve rough;
    if (tmgo_sieve_init(&rough, cancelled, sieve->budget, VALUE_BOUNDERS)) {
        tmgo_cutoff_improve(&rough.cutoff, tmgo_cutoff_value(&sieve->cutoff), sieve->cutoff.witness);
        tmgo_sieve_settle(&rough, cover, INFINITY, x_tol);
    }
    tmgo_sieve_clear(&rough);
    tmgo_problem_free(cancelled);
}
