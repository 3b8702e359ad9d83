/* The readers of models: a refusal has a cause and a place, and a model is one that the solver can rely on. */
#include "model/model.h"
#include "model/walk.h"
#include "tests/fuzz/targets.h"

static void check_root(const tmgo_model *model, int root, tmgo_walk *walk)
{
    const tmgo_graph *graph = &model->graph;
    fuzz_require(root >= 0 && root < graph->count, "a root is a node");
    if (!tmgo_walk_from(walk, graph, &root, 1))
        return;
    for (int i = 0; i < walk->count; i++) {
        tmgo_node node = graph->nodes[walk->nodes[i]];
        fuzz_require(node.a < walk->nodes[i] && node.b < walk->nodes[i], "operands come first");
        fuzz_require(node.op != TMGO_OP_VARIABLE || node.n < model->variable_count, "a variable is the model's");
        const tmgo_constant *constant = tmgo_graph_constant(graph, walk->nodes[i]);
        if (constant && constant->kind != TMGO_CONSTANT_UNDEFINED)
            fuzz_require(constant->value.lo <= constant->value.hi, "a constant has an enclosure");
    }
}

static void check_model(const tmgo_model *model)
{
    enum { CONSTRAINTS_CHECKED = 100 };
    fuzz_require(tmgo_model_check(model, NULL) == TMGO_OK, "a model that was read has no failure");
    for (int i = 0; i < model->variable_count; i++)
        fuzz_require(model->variables[i].outward.lo <= model->variables[i].outward.hi, "bounds are in order");
    tmgo_walk walk = {0};
    if (model->objective != TMGO_NO_NODE)
        check_root(model, model->objective, &walk);
    for (int i = 0; i < model->constraint_count && i < CONSTRAINTS_CHECKED; i++)
        check_root(model, model->constraints[i].node, &walk);
    tmgo_walk_clear(&walk);
}

static bool read_model(const uint8_t *bytes, size_t size, const char *name)
{
    tmgo_model *model = NULL;
    tmgo_error *error = NULL;
    bool accepted = tmgo_model_read_buffer(&model, bytes, size, name, &error) == TMGO_OK;
    fuzz_require(accepted == (model != NULL) && accepted == (error == NULL), "there is a model or an error");
    if (accepted)
        check_model(model);
    else
        fuzz_require(*tmgo_error_message(error) && tmgo_error_line(error) > 0, "an error has a cause and a place");
    tmgo_model_free(model);
    tmgo_error_free(error);
    return accepted;
}

bool fuzz_minibex(const uint8_t *bytes, size_t size)
{
    return read_model(bytes, size, "input.bch");
}

bool fuzz_nl(const uint8_t *bytes, size_t size)
{
    return read_model(bytes, size, "input.nl");
}
