/* What the tests of `tmgo field` share. They run the program, so that what is checked is what it prints. */
#ifndef TMGO_TESTS_FIELD_H
#define TMGO_TESTS_FIELD_H

#include "tests/beam/field_oracle.h"
#include "tests/support/run.h"

#include <stdbool.h>

/* `text` is standard input. The arguments are separated by spaces, and @ begins the name of a file in examples/fields.
 */
test_run run_field(const char *text, const char *arguments);

typedef struct field_tally {
    int expanded, others; /* cells or points */
    double widest;        /* remainder or enclosure */
    double worst;         /* the largest distance of a true value from the polynomial, or from the middle */
} field_tally;

/* Fails unless every enclosure in the run's JSON holds the oracle's value: at each point, or at the corners and some
 * random points of each cell. Frees the run. */
field_tally check_field(test_run run, field_oracle *oracle);

void tables_give_their_interpolant(void **state);
void tables_as_spreadsheets_save_them(void **state);
void faults_in_tables_are_named(void **state);

#endif
