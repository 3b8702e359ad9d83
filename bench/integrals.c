/* Encloses each known integral on one thread. Fails if one misses its value or its tolerance. */
#include "tests/go/known_integrals.h"

#include <stdio.h>
#include <time.h>

int main(void)
{
    tmgo_options *options = tmgo_options_new();
    bool passed = options && tmgo_options_set_threads(options, 1, NULL) == TMGO_OK;
    printf("%-36s %9s %9s %9s %8s %8s %8s\n", "integrand", "variables", "tolerance", "gap", "boxes", "CPU s", "wall s");
    for (int index = 0; passed && index < KNOWN_INTEGRAL_COUNT; index++) {
        const known_integral *known = &KNOWN_INTEGRALS[index];
        clock_t start = clock();
        tmgo_result *result = integrate_known(known, options, NULL);
        double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
        passed = result && tmgo_result_outcome(result) == TMGO_OPTIMAL && holds_known_value(result, known);
        if (passed)
            printf("%-36s %9d %9.0e %9.1e %8llu %8.3f %8.3f\n", known->formula, known_dimension(known),
                   known->tolerance, tmgo_result_upper(result) - tmgo_result_lower(result),
                   (unsigned long long)tmgo_result_boxes(result), seconds, tmgo_result_seconds(result));
        else
            printf("%-36s FAILED\n", known->formula);
        tmgo_result_free(result);
    }
    tmgo_options_free(options);
    return !passed;
}
