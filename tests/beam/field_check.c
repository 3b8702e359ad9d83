#include "tests/beam/field.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 40, RANDOM_POINTS = 2 };

test_run run_field(const char *text, const char *arguments)
{
    static test_path paths[MOST_WORDS];
    paths[0] = test_build_path("tmgo");
    const char *command[MOST_WORDS] = {paths[0].text, "field", "--threads", "1"};
    char *words = strdup(arguments), *rest = words, name[256];
    for (int count = 4; (command[count] = strtok_r(rest, " ", &rest)); count++) {
        if (*command[count] != '@')
            continue;
        snprintf(name, sizeof name, "examples/fields/%s", command[count] + 1);
        paths[count] = test_source_path(name);
        command[count] = paths[count].text;
    }
    FILE *input = tmpfile();
    assert_true(input && fputs(text, input) >= 0 && fseek(input, 0, SEEK_SET) == 0);
    test_run run = test_finish(test_start(command, (test_streams){.in = fileno(input)}));
    fclose(input);
    free(words);
    return run;
}

typedef struct checker {
    field_oracle *oracle;
    field_tally tally;
    tmgo_random random;
    mpfr_t point[3], unit[3], value, term, factor;
} checker;

static mpfr_ptr read_decimal(mpfr_t number, const json_t *string)
{
    assert_true(json_is_string(string) && mpfr_set_str(number, json_string_value(string), 10, MPFR_RNDN) == 0);
    return number;
}

static void check_within(checker *self, const json_t *bounds)
{
    double ends[2];
    for (size_t end = 0; end < 2; end++) {
        int side = mpfr_cmp(self->value, read_decimal(self->term, json_array_get(bounds, end)));
        ends[end] = mpfr_get_d(self->term, MPFR_RNDN);
        if (mpfr_nan_p(self->value) || (end ? side > 0 : side < 0))
            fail_msg("at (%g, %g, %g), %.17g is past the bound %.17g", mpfr_get_d(self->point[0], MPFR_RNDN),
                     mpfr_get_d(self->point[1], MPFR_RNDN), mpfr_get_d(self->point[2], MPFR_RNDN),
                     mpfr_get_d(self->value, MPFR_RNDN), ends[end]);
    }
    self->tally.widest = fmax(self->tally.widest, ends[1] - ends[0]);
    self->tally.worst = fmax(self->tally.worst, fabs(mpfr_get_d(self->value, MPFR_RNDN) - (ends[0] + ends[1]) / 2));
}

static void subtract_polynomial(checker *self, const json_t *terms)
{
    for (size_t index = 0; index < json_array_size(terms); index++) {
        const json_t *term = json_array_get(terms, index), *exponents = json_object_get(term, "exponents");
        read_decimal(self->term, json_object_get(term, "coefficient"));
        for (size_t axis = 0; axis < 3; axis++)
            for (json_int_t k = json_integer_value(json_array_get(exponents, axis)); k > 0; k--)
                mpfr_mul(self->term, self->term, self->unit[axis], MPFR_RNDN);
        mpfr_sub(self->value, self->value, self->term, MPFR_RNDN);
    }
}

static void check_quantities(checker *self, const json_t *entry)
{
    assert_int_equal(json_array_size(json_object_get(entry, "field")), 3);
    for (int quantity = 0; quantity < 4; quantity++) {
        const json_t *claim = quantity < 3 ? json_array_get(json_object_get(entry, "field"), quantity)
                                           : json_object_get(entry, "potential");
        if (!claim)
            continue;
        self->oracle(self->value, quantity, self->point);
        subtract_polynomial(self, json_object_get(claim, "terms"));
        check_within(self, json_is_array(claim) ? claim : json_object_get(claim, "remainder"));
    }
}

/* The remainder is largest at the corners, where each unit variable is -1 or 1. */
static void check_cell(checker *self, const json_t *cell)
{
    for (int sample = 0; sample < 8 + RANDOM_POINTS; sample++) {
        for (size_t axis = 0; axis < 3; axis++) {
            double share = sample < 8 ? sample >> axis & 1 : tmgo_random_unit(&self->random);
            mpfr_set_d(self->unit[axis], 2 * share - 1, MPFR_RNDN);
            mpfr_fma(self->point[axis], self->unit[axis],
                     read_decimal(self->factor, json_array_get(json_object_get(cell, "radius"), axis)),
                     read_decimal(self->term, json_array_get(json_object_get(cell, "centre"), axis)), MPFR_RNDN);
        }
        check_quantities(self, cell);
    }
}

field_tally check_field(test_run run, field_oracle *oracle)
{
    if (!run.json)
        fail_msg("no JSON, and exit status %d: %s", run.status, run.err);
    checker self = {.oracle = oracle, .random = test_random()};
    mpfr_inits2(ORACLE_PRECISION, self.point[0], self.point[1], self.point[2], self.unit[0], self.unit[1], self.unit[2],
                self.value, self.term, self.factor, (mpfr_ptr)NULL);
    const json_t *points = json_object_get(run.json, "points"),
                 *entries = points ? points : json_object_get(run.json, "cells");
    for (size_t index = 0; index < json_array_size(entries); index++) {
        const json_t *entry = json_array_get(entries, index);
        bool expanded = strcmp(test_member(entry, "status"), "expanded") == 0;
        self.tally.expanded += expanded;
        self.tally.others += !expanded;
        for (size_t axis = 0; points && axis < 3; axis++)
            read_decimal(self.point[axis], json_array_get(json_object_get(entry, "point"), axis));
        if (expanded)
            (points ? check_quantities : check_cell)(&self, entry);
        else
            assert_null(json_object_get(entry, "field"));
    }
    mpfr_clears(self.point[0], self.point[1], self.point[2], self.unit[0], self.unit[1], self.unit[2], self.value,
                self.term, self.factor, (mpfr_ptr)NULL);
    test_run_free(&run);
    return self.tally;
}
