/* Checks a stability proof against the defect in MPFR, at random points and by local search from the best of them.
 *
 *     defect_samples [MAP ORDER POINTS R0 R1 ...]
 *
 * POINTS are shared among the shells. Fails if a value exceeds its bound, or a bound is 2% above the best value. */
#include <stdio.h>
#include <stdlib.h>

#include "bench/ring.h"
#include "tests/beam/samples.h"

enum { MOST_RADII = 32, STARTS = 20, CLIMBING_STEPS = 200 };

static bool check_shell(sampler *s, const tmgo_shell *shell, int points)
{
    double sampled = -INFINITY, climbed = -INFINITY;
    for (int start = 0; start < STARTS; start++) {
        sample best = sampler_draw(s, shell, (points + STARTS - 1) / STARTS);
        sampled = fmax(sampled, best.defect);
        climbed = fmax(climbed, sampler_climb(s, shell, best, CLIMBING_STEPS).defect);
    }
    double excess = (shell->defect.hi - climbed) / fabs(climbed);
    printf("%10g %10llu %9.2f %13.5e %13.5e %13.5e %7.2f%%\n", shell->outer, (unsigned long long)shell->boxes,
           shell->seconds, sampled, climbed, shell->defect.hi, 100 * excess);
    fflush(stdout);
    return excess >= 0 && excess <= 0.02;
}

int main(int argc, char **argv)
{
    int count = argc > 1 ? argc - 4 : 3;
    if (count < 2 || count > MOST_RADII) {
        fputs("usage: defect_samples [MAP ORDER POINTS R0 R1 ...]\n", stderr);
        return 2;
    }
    int order = argc > 1 ? (int)strtol(argv[2], NULL, 10) : 6,
        points = argc > 1 ? (int)strtol(argv[3], NULL, 10) : 100000;
    double radii[MOST_RADII] = {0.02, 0.04, 0.08};
    for (int k = 0; 4 + k < argc; k++)
        radii[k] = strtod(argv[4 + k], NULL);
    tmgo_error *error = NULL;
    tmgo_map *map = read_ring(argc > 1 ? argv[1] : NULL);
    tmgo_normal_form *form;
    tmgo_stability *stability;
    sampler s;
    require(tmgo_normal_form_new(&form, map, order, 1e-6, &error), &error);
    require(tmgo_stability_new(&stability, map, form, radii, count, &error), &error);
    require(tmgo_stability_prove(stability, 0.01, NULL, NULL, &error), &error);
    sampler_start(&s, stability, (tmgo_random){1});

    bool passed = true;
    printf("%10s %10s %9s %13s %13s %13s %8s\n", "radius", "boxes", "seconds", "sampled", "local search", "bound",
           "excess");
    for (int k = 0; k < count; k++)
        passed &= check_shell(&s, &stability->shells[k], (points + count - 1) / count);
    sampler_clear(&s);
    tmgo_stability_free(stability);
    tmgo_normal_form_free(form);
    tmgo_map_free(map);
    return !passed;
}
