/* The bounders on one public model, which is copied into the form that they work on. */
#include "base/error.h"
#include "tm/bounders.h"
#include "tm/dense_public.h"
#include "tm/dense_view.h"

typedef enum bounder_kind { LDB, QFB } bounder_kind;

static void bound(double *lower, tmgo_interval *kept, const tmgo_tm *model, double cutoff, bounder_kind kind,
                  const vtm *view, vec *scratch)
{
    vtm_bounder bounder;
    double least = vdense_bound(&model->dense).lo;
    if (kind == LDB) {
        vtm_bounder_start(&bounder, view, INFINITY, scratch);
        least = v_max(vtm_ldb_minimum(&bounder), least);
    }
    vtm_bounder_start(&bounder, view, cutoff, scratch);
    if (kind == LDB)
        vtm_ldb(&bounder);
    else
        vtm_qfb(&bounder);
    *lower = v_max(v_min(bounder.lower, cutoff), least);
    if (!kept)
        return;
    bool none = bounder.lower > cutoff || least > cutoff;
    for (int i = 0; i < model->dense.space->variables; i++)
        kept[i] = none ? vi_empty() : model->box[i];
    if (!none)
        vtm_bounder_results(kept, NULL, &bounder, (vtm_frame){model->centre, model->radius});
}

static tmgo_status run(double *lower, tmgo_interval *kept, const tmgo_tm *model, double cutoff, bounder_kind kind,
                       tmgo_error **error)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = isnan(cutoff) ? tmgo_fail(error, TMGO_BAD_INPUT, "the cutoff is not a number") : TMGO_OK;
    tmgo_arena arena = {0};
    tmgo_dense_order order;
    if (status == TMGO_OK && !tmgo_dense_order_init(&order, &arena, model->dense.space))
        status = tmgo_fail_memory(error);
    if (status == TMGO_OK) {
        vec *coefficients = TMGO_ARENA_NEW(&arena, vec, model->dense.space->terms);
        vec *scratch = TMGO_ARENA_NEW(&arena, vec, tmgo_tm_bounder_scratch_size(order.support));
        if (arena.failed) {
            status = tmgo_fail_memory(error);
        } else {
            vtm view = vdense_view(coefficients, &order, &model->dense);
            bound(lower, kept, model, cutoff, kind, &view, scratch);
        }
    }
    tmgo_arena_clear(&arena);
    tmgo_fp_leave(mode);
    return status;
}

tmgo_status tmgo_tm_ldb(double *lower, tmgo_interval *kept, const tmgo_tm *model, double cutoff, tmgo_error **error)
{
    return run(lower, kept, model, cutoff, LDB, error);
}

tmgo_status tmgo_tm_qfb(double *lower, tmgo_interval *kept, const tmgo_tm *model, double cutoff, tmgo_error **error)
{
    return run(lower, kept, model, cutoff, QFB, error);
}
