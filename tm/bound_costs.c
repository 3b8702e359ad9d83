#include "tm/bound_costs.h"

size_t tmgo_tm_bounder_scratch_size(const tmgo_tm_support *support)
{
    size_t n = (size_t)support->variable_count;
    size_t matrices = n <= TMGO_TM_QFB_MAX_VARIABLES ? 3 * n * n : 0;
    return (size_t)support->count + 22 * n + matrices;
}

double tmgo_tm_plain_cost(const tmgo_tm_support *support)
{
    return 20 + 2.0 * support->other_count + 25.0 * support->variable_count;
}

double tmgo_tm_ldb_cost(const tmgo_tm_support *support)
{
    double links = support->link_start[support->variable_count];
    return tmgo_tm_plain_cost(support) + 5.0 * support->count + 6 * links + 60.0 * support->variable_count;
}

double tmgo_tm_qfb_cost(const tmgo_tm_support *support)
{
    double n = support->variable_count, links = support->link_start[support->variable_count];
    double separable = tmgo_tm_plain_cost(support) + 3 * links + 60 * n;
    if (support->cross_count == 0 || n > TMGO_TM_QFB_MAX_VARIABLES)
        return separable;
    double band = support->band + 1;
    return separable + n * (250 + 30 * band + 2 * band * band);
}
