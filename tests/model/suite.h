/* The tests of graphs, models and their readers, which make one program. */
#ifndef TMGO_TESTS_MODEL_SUITE_H
#define TMGO_TESTS_MODEL_SUITE_H

#include "tests/model/reading.h"

/* Each returns how many of its tests failed. */
int test_graph(void);
int test_folding(void);
int test_expressions(void);
int test_building(void);
int test_language(void);
int test_refusals(void);
int test_encodings(void);
int test_limits(void);
int test_nl(void);
int test_nl_refusals(void);
int test_ampl_protocol(void);

#endif
