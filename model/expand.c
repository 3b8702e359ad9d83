#include "model/expand.h"

#include <tmgo/expand.h>

#include "base/error.h"
#include "model/model.h"
#include "tm/dense_public.h"

static tmgo_status check_model(const tmgo_model *model, const tmgo_tm_space *space, tmgo_error **error)
{
    tmgo_status status = tmgo_model_check(model, error);
    if (status != TMGO_OK)
        return status;
    if (model->objective == TMGO_NO_NODE)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the model has no objective to expand");
    if (space->variables != model->variable_count)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the model has %d variables, but the space has %d",
                         model->variable_count, space->variables);
    for (int i = 0; i < model->variable_count; i++)
        if (!vi_is_bounded(model->variables[i].outward))
            return tmgo_fail(error, TMGO_BAD_INPUT, "variable %s is unbounded, and a Taylor model needs a bounded box",
                             model->variables[i].name);
    return TMGO_OK;
}

static tmgo_status expand(tmgo_tm **expansion, const tmgo_model *model, const tmgo_tm_space *space, tmgo_arena *arena,
                          tmgo_error **error)
{
    tmgo_interval *box = TMGO_ARENA_NEW(arena, tmgo_interval, space->variables);
    vdense *variables = vdense_new(arena, space, space->variables);
    vdense_expander *expander = vdense_expander_new(arena, &model->graph, &model->objective, 1, space);
    if (!expander)
        return tmgo_fail_memory(error);
    for (int i = 0; i < space->variables; i++)
        box[i] = model->variables[i].outward;
    tmgo_status status = tmgo_tm_new(expansion, space, box, error);
    if (status != TMGO_OK)
        return status;
    for (int i = 0; i < space->variables; i++)
        vdense_set_variable(&variables[i], i, &(*expansion)->axes[i]);
    vdense_expand(&(*expansion)->dense, expander, variables);
    return TMGO_OK;
}

tmgo_status tmgo_model_expand(tmgo_tm **expansion, const tmgo_model *model, const tmgo_tm_space *space,
                              tmgo_error **error)
{
    *expansion = NULL;
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_arena arena = {0};
    tmgo_status status = check_model(model, space, error);
    if (status == TMGO_OK)
        status = expand(expansion, model, space, &arena, error);
    tmgo_arena_clear(&arena);
    tmgo_fp_leave(mode);
    return status;
}
