#include "go/structure/method.h"

#include "interval/arithmetic.h"

void tmgo_setting_best_point(double *point, const tmgo_setting *setting)
{
    const tmgo_interval *witness = tmgo_search_witness(setting->search);
    for (int i = 0; i < setting->problem->variable_count; i++) {
        tmgo_interval range = witness ? witness[i] : setting->problem->outer[i];
        point[i] = vi_is_bounded(range) ? vi_mid(range) : v_clamp(0, range.lo, range.hi);
    }
}

double tmgo_setting_tolerance(const tmgo_setting *setting, double value)
{
    return fmax(setting->options->abs_tol, isfinite(value) ? setting->options->rel_tol * fabs(value) : 0);
}
