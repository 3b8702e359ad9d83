#include "cli/advice/blame.h"

#include "cli/memory.h"
#include "interval/arithmetic.h"
#include "model/precise.h"
#include "model/variable_sets.h"

#include <stdlib.h>

enum { MOST_NODES = 1 << 18 };

typedef struct node_facts {
    tmgo_interval range;
    tmgo_regularity regularity;
    double weight;   /* in the objective, if only sums and constant factors lie between */
    double mentions; /* of variables, in its formula */
    bool uncertain, jumps;
} node_facts;

typedef struct inquiry {
    const tmgo_model *model;
    const tmgo_graph *graph;
    tmgo_walk walk;
    node_facts *facts; /* in the walk's order */
} inquiry;

static node_facts *facts_of(const inquiry *self, int node)
{
    return &self->facts[self->walk.place[node]];
}

/* At the precision of doubles, so that the rounding errors are like the search's. */
static void evaluate(inquiry *self, const tmgo_interval *box, bool at_middle)
{
    int n = self->model->variable_count, count = self->walk.count;
    tmgo_precise *values = cli_allocate((size_t)count + (size_t)n, sizeof *values), *sides = values + count;
    for (int k = 0; k < count + n; k++)
        tmgo_precise_init(&values[k], DBL_MANT_DIG);
    for (int i = 0; i < n; i++)
        tmgo_precise_set_interval(&sides[i], at_middle ? vi_point(vi_mid(box[i])) : box[i]);
    if (!tmgo_precise_evaluate(values, self->graph, self->walk.nodes, count, sides, DBL_MANT_DIG, NULL))
        cli_out_of_memory();
    for (int k = 0; k < count; k++) {
        tmgo_node node = self->graph->nodes[self->walk.nodes[k]];
        const tmgo_constant *constant = tmgo_graph_constant(self->graph, self->walk.nodes[k]);
        node_facts *facts = &self->facts[k];
        facts->range = tmgo_precise_get_interval(&values[k]);
        facts->regularity = values[k].regularity;
        facts->mentions = node.op == TMGO_OP_VARIABLE;
        facts->uncertain = constant && constant->uncertain;
        facts->jumps = facts->regularity == TMGO_DEFINED && facts->range.hi - facts->range.lo >= 1 &&
                       (node.op == TMGO_OP_ATAN2 || (node.op == TMGO_OP_FUNCTION && node.function >= TMGO_FN_SIGN));
        for (int side = 0; side < 2; side++)
            if ((side ? node.b : node.a) != TMGO_NO_NODE) {
                facts->uncertain |= facts_of(self, side ? node.b : node.a)->uncertain;
                facts->mentions += facts_of(self, side ? node.b : node.a)->mentions;
                facts->jumps |= facts_of(self, side ? node.b : node.a)->jumps;
            }
    }
    for (int k = 0; k < count + n; k++)
        tmgo_precise_clear(&values[k]);
    free(values);
}

static bool is_plain_constant(const inquiry *self, int node)
{
    const tmgo_constant *constant = tmgo_graph_constant(self->graph, node);
    return constant && !constant->uncertain && constant->defined;
}

/* Hands each weight down through sums and constant factors, so that the terms are the nodes that keep one. */
static void weigh_terms(inquiry *self)
{
    facts_of(self, self->model->objective)->weight = self->model->maximize ? -1 : 1;
    for (int k = self->walk.count - 1; k >= 0; k--) {
        tmgo_node node = self->graph->nodes[self->walk.nodes[k]];
        double weight = self->facts[k].weight;
        if (node.op == TMGO_OP_ADD || node.op == TMGO_OP_SUB) {
            facts_of(self, node.a)->weight += weight;
            facts_of(self, node.b)->weight += node.op == TMGO_OP_ADD ? weight : -weight;
        } else if (node.op == TMGO_OP_NEG) {
            facts_of(self, node.a)->weight -= weight;
        } else if (node.op == TMGO_OP_MUL && is_plain_constant(self, node.a)) {
            facts_of(self, node.b)->weight += weight * vi_mid(tmgo_graph_constant(self->graph, node.a)->value);
        } else if (node.op == TMGO_OP_DIV && is_plain_constant(self, node.b)) {
            facts_of(self, node.a)->weight += weight / vi_mid(tmgo_graph_constant(self->graph, node.b)->value);
        } else {
            continue;
        }
        self->facts[k].weight = 0;
    }
}

/* The term with the widest enclosure, or the lowest. */
static cli_blame worst_term(const inquiry *self, bool lowest)
{
    cli_blame blame = {.cause = CLI_NO_CAUSE};
    for (int k = 0; k < self->walk.count; k++) {
        const node_facts *facts = &self->facts[k];
        if (facts->weight == 0 || !isfinite(facts->weight) || facts->regularity == TMGO_NOWHERE_DEFINED)
            continue;
        tmgo_interval range = vi_scale(facts->range, facts->weight);
        double width = lowest ? -range.lo : range.hi - range.lo;
        if (width > blame.width)
            blame = (cli_blame){lowest ? CLI_UNBOUNDED : CLI_WIDEST, self->walk.nodes[k], .width = width};
    }
    return blame;
}

/* Follows a lack of definition down to the operation where it starts. */
static cli_blame undefined_within(const inquiry *self, int root)
{
    if (facts_of(self, root)->regularity >= TMGO_DEFINED)
        return (cli_blame){.cause = CLI_NO_CAUSE};
    for (;;) {
        tmgo_node node = self->graph->nodes[root];
        if (node.a != TMGO_NO_NODE && facts_of(self, node.a)->regularity < TMGO_DEFINED)
            root = node.a;
        else if (node.b != TMGO_NO_NODE && facts_of(self, node.b)->regularity < TMGO_DEFINED)
            root = node.b;
        else
            return (cli_blame){CLI_UNDEFINED, .node = root};
    }
}

/* An equality before an inequality, and otherwise the first. */
static cli_blame open_constraint(const inquiry *self)
{
    cli_blame blame = {.cause = CLI_NO_CAUSE};
    for (int i = self->model->constraint_count - 1, rank = 0; i >= 0; i--) {
        tmgo_constraint constraint = self->model->constraints[i];
        const node_facts *facts = facts_of(self, constraint.node);
        bool holds = facts->regularity >= TMGO_DEFINED &&
                     (constraint.relation == TMGO_AT_LEAST || facts->range.hi <= 0) &&
                     (constraint.relation == TMGO_AT_MOST || facts->range.lo >= 0);
        if (!holds && (constraint.relation == TMGO_EQUAL) >= rank) {
            rank = constraint.relation == TMGO_EQUAL;
            blame = (cli_blame){CLI_CONSTRAINT, constraint.node, .constraint = i};
        }
    }
    return blame;
}

static cli_blame blame_for_no_bound(const inquiry *self)
{
    cli_blame term = worst_term(self, true);
    if (term.cause == CLI_NO_CAUSE)
        return term;
    cli_blame pole = undefined_within(self, term.node);
    return pole.cause != CLI_NO_CAUSE ? pole : term;
}

/* A term that is wide even at a point will stay so, however small the boxes. */
static cli_blame blame_for_gap(inquiry *self, const cli_impasse *impasse)
{
    cli_blame widest = worst_term(self, false), constraint = open_constraint(self);
    if (impasse->stalled && widest.cause != CLI_NO_CAUSE && facts_of(self, widest.node)->jumps)
        return (cli_blame){CLI_JUMP, widest.node, .width = widest.width};
    cli_blame undefined = undefined_within(self, self->model->objective);
    evaluate(self, impasse->box, true);
    cli_blame noisy = worst_term(self, false);
    if (noisy.cause != CLI_NO_CAUSE && noisy.width * self->walk.count >= impasse->gap / 8) {
        noisy.cause = facts_of(self, noisy.node)->uncertain ? CLI_UNCERTAIN : CLI_ROUNDING;
        return noisy;
    }
    if (impasse->stalled && undefined.cause != CLI_NO_CAUSE)
        return undefined;
    return constraint.cause != CLI_NO_CAUSE && !(widest.width > 2 * impasse->gap) ? constraint : widest;
}

static cli_blame inquire(inquiry *self, const cli_impasse *impasse)
{
    cli_blame blame = {.cause = CLI_NO_CAUSE};
    evaluate(self, impasse->box, false);
    weigh_terms(self);
    if (!impasse->has_point)
        blame = undefined_within(self, self->model->objective);
    if (!impasse->has_point && blame.cause == CLI_NO_CAUSE)
        blame = open_constraint(self);
    if (!impasse->has_bound && blame.cause == CLI_NO_CAUSE)
        blame = blame_for_no_bound(self);
    return blame.cause != CLI_NO_CAUSE ? blame : blame_for_gap(self, impasse);
}

static bool repeats_a_variable(const inquiry *self, int node)
{
    int *variables = cli_allocate((size_t)self->model->variable_count, sizeof *variables);
    int count = tmgo_variables_of(variables, self->graph, node, NULL);
    free(variables);
    return facts_of(self, node)->mentions > count;
}

cli_blame cli_find_blame(const tmgo_model *model, const cli_impasse *impasse)
{
    inquiry self = {.model = model, .graph = &model->graph};
    cli_blame blame = {.cause = CLI_NO_CAUSE};
    int *roots = cli_allocate((size_t)model->constraint_count + 1, sizeof *roots);
    roots[0] = model->objective;
    for (int i = 0; i < model->constraint_count; i++)
        roots[1 + i] = model->constraints[i].node;
    if (tmgo_walk_from(&self.walk, self.graph, roots, 1 + model->constraint_count) && self.walk.count <= MOST_NODES) {
        self.facts = cli_allocate((size_t)self.walk.count, sizeof *self.facts);
        blame = inquire(&self, impasse);
        blame.uncertain = blame.cause != CLI_NO_CAUSE && facts_of(&self, blame.node)->uncertain;
        blame.repeats = blame.cause == CLI_WIDEST && repeats_a_variable(&self, blame.node);
    }
    free(roots);
    free(self.facts);
    tmgo_walk_clear(&self.walk);
    return blame;
}
