/* What the two halves of the minimizers' tests share. */
#ifndef TMGO_TESTS_GO_MINIMIZERS_H
#define TMGO_TESTS_GO_MINIMIZERS_H

#include <tmgo/model.h>

tmgo_model *model_of(const char *text);

void definite_matrices_agree_with_exact_arithmetic(void **state);
void the_newton_test_accepts_only_one_minimizer(void **state);
void clusters_lie_apart_and_lose_no_box(void **state);
void decimals_are_outward_and_as_close_as_claimed(void **state);

#endif
