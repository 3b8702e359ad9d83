#include "parallel/threads.h"

#include "base/fp_mode.h"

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
