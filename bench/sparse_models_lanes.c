#include "bench/sparse_models.h"

#include "base/random.h"
#include "tm/program_lanes.h"

typedef struct workload {
    const tmgo_tm_program *program;
    vinterval *box;
    vec *scratch, *bounder_scratch;
} workload;

/* The bounders get a cutoff a little above the plain bound. Returns the counted cost. */
static double run_stage(const workload *w, int stage)
{
    if (stage == SPARSE_RUN) {
        vtm_run(w->program, w->box, NULL, w->scratch);
        return tmgo_tm_program_cost(w->program);
    }
    vtm model = vtm_output(w->program, 0, w->scratch);
    vtm_bounder bounder;
    vtm_bounder_start(&bounder, &model, v_set(INFINITY), w->bounder_scratch);
    bounder.cutoff = 0.5 * (bounder.lower + model.coefficients[0]);
    (stage == SPARSE_LDB ? vtm_ldb : vtm_qfb)(&bounder);
    return bounder.cost;
}

static sparse_timing time_stage(const workload *w, int stage)
{
    sparse_timing best = {INFINITY, run_stage(w, stage)};
    int calls = 1 + (int)(2e6 / best.cost);
    for (int attempt = 0; attempt < 5; attempt++) {
        double start = sparse_cpu_seconds();
        for (int call = 0; call < calls; call++)
            run_stage(w, stage);
        best.seconds = fmin(best.seconds, (sparse_cpu_seconds() - start) / calls);
    }
    return best;
}

static bool run(sparse_timing *timings, const tmgo_tm_program *program, int variable_count)
{
    tmgo_arena arena = {0};
    tmgo_random random = {1};
    workload w = {program, TMGO_ARENA_NEW(&arena, vinterval, variable_count),
                  TMGO_ARENA_NEW(&arena, vec, tmgo_tm_program_scratch_size(program)),
                  TMGO_ARENA_NEW(&arena, vec, tmgo_tm_bounder_scratch_size(tmgo_tm_program_support(program, 0)))};
    bool allocated = !arena.failed;
    for (int i = 0; allocated && i < variable_count * LANES; i++) {
        double lo = 0.97 + 0.04 * tmgo_random_unit(&random);
        w.box[i / LANES] = vi_put(w.box[i / LANES], i % LANES, (tmgo_interval){lo, lo + 0.02});
    }
    for (int stage = 0; allocated && stage < SPARSE_STAGES; stage++)
        timings[stage] = time_stage(&w, stage);
    tmgo_arena_clear(&arena);
    return allocated;
}

const struct sparse_timer TMGO_THIS_KERNEL(sparse_timer) = {run};
