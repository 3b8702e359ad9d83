#include "parallel/threads.h"

#include "base/fp_mode.h"
#include "go/options.h"

#include <omp.h>

static void run(const tmgo_workers *workers, size_t items, tmgo_task *task, void *context)
{
#pragma omp parallel num_threads(workers->count)
    {
        tmgo_fp_mode mode = tmgo_fp_enter();
#pragma omp for schedule(dynamic) nowait
        for (size_t item = 0; item < items; item++)
            task(context, item, omp_get_thread_num());
        tmgo_fp_leave(mode);
    }
}

tmgo_workers tmgo_threads(int count)
{
    return (tmgo_workers){count > 0 ? count : omp_get_max_threads(), run};
}

void tmgo_options_join(tmgo_options *options, const tmgo_team *team)
{
    options->team = team;
    if (options->threads == 0 && team->core_sharers > 1) {
        int share = omp_get_num_procs() / team->core_sharers, most = omp_get_max_threads();
        options->threads = share < 1 ? 1 : share < most ? share : most;
    }
    if (options->memory_limit == 0 && team->neighbours > 1)
        options->memory_limit = tmgo_options_memory(options) / (size_t)team->neighbours;
}
