#include "cli/report/sample.h"

#include "base/random.h"
#include "cli/memory.h"

#include <stdlib.h>
#include <string.h>

/* A box that is thinner than this share of an axis is drawn as wide. */
static const double HAIR = 1e-3;

cli_sample *cli_sample_new(cli_axis x, cli_axis y)
{
    cli_sample *sample = cli_allocate(1, sizeof *sample);
    sample->axes[0] = x;
    sample->axes[1] = y;
    atomic_init(&sample->least_priority, 0);
    atomic_flag_clear(&sample->busy);
    return sample;
}

static int by_priority(const void *first, const void *second)
{
    const cli_removal *a = first, *b = second;
    return (a->priority < b->priority) - (a->priority > b->priority);
}

static int by_area(const void *first, const void *second)
{
    const cli_removal *a = first, *b = second;
    return a->area != b->area ? (a->area < b->area) - (a->area > b->area) : by_priority(first, second);
}

static void thin(cli_sample *sample)
{
    qsort(sample->removals, sample->count, sizeof *sample->removals, by_priority);
    sample->count = CLI_SAMPLE_SIZE;
    atomic_store(&sample->least_priority, sample->removals[CLI_SAMPLE_SIZE - 1].priority);
}

void cli_sample_see(void *context, tmgo_bounder bounder, const tmgo_interval sides[2])
{
    cli_sample *sample = context;
    uint64_t ends[4], hash = bounder;
    memcpy(ends, sides, sizeof ends);
    double area = 1;
    for (int axis = 0; axis < 2; axis++) {
        const cli_axis *scale = &sample->axes[axis];
        area *= cli_axis_share(scale, sides[axis].hi) - cli_axis_share(scale, sides[axis].lo) + HAIR;
        hash = tmgo_mix_bits(tmgo_mix_bits(hash + ends[2 * axis]) + ends[2 * axis + 1]);
    }
    /* The chance comes from the box itself, so that threads share no generator. */
    double priority = area / (0.01 + tmgo_random_unit(&(tmgo_random){hash}));
    if (priority <= atomic_load_explicit(&sample->least_priority, memory_order_relaxed))
        return;
    while (atomic_flag_test_and_set_explicit(&sample->busy, memory_order_acquire))
        continue;
    sample->removals[sample->count++] = (cli_removal){{sides[0], sides[1]}, area, priority, bounder};
    if (sample->count == 2 * CLI_SAMPLE_SIZE)
        thin(sample);
    atomic_flag_clear_explicit(&sample->busy, memory_order_release);
}

bool cli_sample_finish(cli_sample *sample)
{
    if (sample->count > CLI_SAMPLE_SIZE)
        thin(sample);
    qsort(sample->removals, sample->count, sizeof *sample->removals, by_area);
    return atomic_load(&sample->least_priority) == 0;
}
