#include "tests/model/suite.h"

int main(void)
{
    int (*const groups[])(void) = {test_graph,    test_folding,     test_expressions,  test_building,
                                   test_language, test_refusals,    test_encodings,    test_limits,
                                   test_nl,       test_nl_refusals, test_ampl_protocol};
    int failures = 0;
    for (size_t i = 0; i < COUNT(groups); i++)
        failures += groups[i]();
    return failures > 0;
}
