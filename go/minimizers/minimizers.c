#include "go/minimizers/minimizers.h"

#include <stdlib.h>

void tmgo_minimizers_free(tmgo_minimizers *minimizers)
{
    if (!minimizers)
        return;
    tmgo_arena_clear(&minimizers->texts);
    tmgo_regions_clear(&minimizers->regions);
    tmgo_newton_free(minimizers->newton);
    tmgo_problem_free(minimizers->problem);
    free(minimizers);
}

int tmgo_minimizers_count(const tmgo_minimizers *minimizers)
{
    return (int)minimizers->regions.count;
}

uint64_t tmgo_minimizers_boxes(const tmgo_minimizers *minimizers)
{
    return minimizers->boxes;
}

static tmgo_region region_of(const tmgo_minimizers *minimizers, int region)
{
    bool exists = region >= 0 && region < tmgo_minimizers_count(minimizers);
    return exists ? minimizers->regions.items[region] : (tmgo_region){.kind = TMGO_REGION_WIDE};
}

const tmgo_interval *tmgo_minimizers_box(const tmgo_minimizers *minimizers, int region)
{
    return region_of(minimizers, region).box;
}

int tmgo_minimizers_is_unique(const tmgo_minimizers *minimizers, int region)
{
    return region_of(minimizers, region).unique;
}

tmgo_region_kind tmgo_minimizers_kind(const tmgo_minimizers *minimizers, int region)
{
    return region_of(minimizers, region).kind;
}

const char *tmgo_region_kind_name(tmgo_region_kind kind)
{
    static const char *const names[] = {"point", "continuum", "wide"};
    return (unsigned)kind <= TMGO_REGION_WIDE ? names[kind] : NULL;
}

const char *tmgo_minimizers_reason(const tmgo_minimizers *minimizers, int region)
{
    return region_of(minimizers, region).reason;
}

tmgo_digits tmgo_minimizers_optimum(const tmgo_minimizers *minimizers)
{
    return minimizers->optimum;
}

tmgo_digits tmgo_minimizers_coordinate(const tmgo_minimizers *minimizers, int region, int variable)
{
    tmgo_region found = region_of(minimizers, region);
    return found.digits && variable >= 0 && variable < found.n ? found.digits[variable] : (tmgo_digits){0};
}
