#include "tm/dense_space.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/fp_mode.h"

/* The number of monomials up to `order` in so many variables. Exact within the limits, and huge past them. */
static double count_monomials(int variables, int order)
{
    double count = 1;
    for (int k = 1; k <= order && count < 0x1p40; k++)
        count = count * (variables + k) / k;
    return count;
}

static tmgo_status check_size(int variables, int order, tmgo_error **error)
{
    if (variables < 0 || order < 0)
        return tmgo_fail(error, TMGO_BAD_INPUT, "Taylor models cannot have %d variables and order %d", variables,
                         order);
    const char *limit = NULL;
    if (variables > TMGO_TM_MAX_VARIABLES)
        limit = "4096 variables";
    else if (order > TMGO_TM_MAX_ORDER)
        limit = "order 255";
    else if (count_monomials(variables, order) * variables > TMGO_TM_MAX_TABLE)
        limit = "2^25 for variables times terms";
    else if (count_monomials(2 * variables, order) > TMGO_TM_MAX_MULTIPLICATIONS)
        limit = "2^28 multiplications in one product";
    if (limit)
        return tmgo_fail(error, TMGO_TOO_LARGE, "Taylor models of order %d in %d variables are past the limit of %s",
                         order, variables, limit);
    return TMGO_OK;
}

/* Steps to the lexicographic successor among the monomials in `count` variables, and returns its degree. */
static int next_monomial(uint8_t *exponents, int count, int degree, int order)
{
    int last = count - 1;
    if (degree == order) {
        while (exponents[last] == 0)
            last--;
        degree -= exponents[last];
        exponents[last--] = 0;
    }
    exponents[last]++;
    return degree + 1;
}

/* Steps along a row, to the next row, or from the end of a block to the start of the next. */
static int next_term(const tmgo_tm_space *space, uint8_t *exponents, int degree)
{
    int first = space->variables - space->block_width, last = space->variables - 1;
    if (space->block_width == 0)
        return next_monomial(exponents, space->variables, degree, space->order);
    int moved = last;
    while (moved > first && exponents[moved] == 0)
        moved--;
    int exponent = exponents[moved];
    exponents[moved] = 0;
    if (moved > first) {
        exponents[moved - 1]++;
        exponents[last] = (uint8_t)(exponent - 1);
        return degree;
    }
    if (degree == space->order)
        return next_monomial(exponents, first, degree - exponent, space->order);
    exponents[last] = (uint8_t)(exponent + 1);
    return degree + 1;
}

static void list_monomials(tmgo_tm_space *space)
{
    size_t width = (size_t)space->variables;
    for (int term = 1; term < space->terms; term++) {
        uint8_t *exponents = space->exponents + (size_t)term * width;
        memcpy(exponents, exponents - width, width);
        space->degree[term] = (uint8_t)next_term(space, exponents, space->degree[term - 1]);
    }
}

static void mark_squares(tmgo_tm_space *space)
{
    for (int term = 0; term < space->terms; term++) {
        unsigned bits = 0;
        for (int variable = 0; variable < space->variables; variable++)
            bits |= tmgo_space_exponents(space, term)[variable];
        space->is_square[term] = bits % 2 == 0;
    }
}

/* Multiplying keeps the order of terms: the k-th term below the top degree goes to the k-th that has the variable. */
static void list_multiples(tmgo_tm_space *space, int variable)
{
    int *raised = space->raised + (size_t)variable * (size_t)space->terms;
    int multiple = 0;
    for (int term = 0; term < space->terms; term++) {
        raised[term] = -1;
        if (space->degree[term] == space->order)
            continue;
        while (tmgo_space_exponents(space, multiple)[variable] == 0)
            multiple++;
        raised[term] = multiple++;
    }
}

static void sort_by_degree(tmgo_tm_space *space)
{
    int next[TMGO_TM_MAX_ORDER + 1];
    for (int degree = 0; degree <= space->order; degree++) {
        next[degree] = space->degree_start[degree];
        space->degree_start[degree + 1] = (int)count_monomials(space->variables, degree);
    }
    for (int term = space->terms - 1; term >= 0; term--)
        space->graded[next[space->degree[term]]++] = term;
}

static bool build(tmgo_tm_space *space, int variables, int order)
{
    space->variables = variables;
    space->order = order;
    space->terms = (int)count_monomials(variables, order);
    space->multiplications = count_monomials(2 * variables, order);
    space->block_width = variables >= 3 && order <= TMGO_WIDE_BLOCK_ORDER ? 3 : variables >= 2 ? 2 : 0;
    space->block_count = (int)count_monomials(variables - space->block_width, order);
    space->exponents = TMGO_ARENA_NEW(&space->arena, uint8_t, space->terms * variables);
    space->raised = TMGO_ARENA_NEW(&space->arena, int, space->terms *variables);
    space->degree = TMGO_ARENA_NEW(&space->arena, uint8_t, space->terms);
    space->is_square = TMGO_ARENA_NEW(&space->arena, bool, space->terms);
    space->graded = TMGO_ARENA_NEW(&space->arena, int, space->terms);
    space->degree_start = TMGO_ARENA_NEW(&space->arena, int, order + 2);
    if (space->arena.failed)
        return false;
    list_monomials(space);
    mark_squares(space);
    for (int variable = 0; variable < variables; variable++)
        list_multiples(space, variable);
    sort_by_degree(space);
    return tmgo_space_plan_product(space);
}

static tmgo_status make_space(tmgo_tm_space **space, int variables, int order, tmgo_error **error)
{
    tmgo_kernel kernel = TMGO_KERNEL_PORTABLE;
    tmgo_status status = check_size(variables, order, error);
    if (status == TMGO_OK)
        status = tmgo_kernel_choose(&kernel, error);
    if (status != TMGO_OK)
        return status;
    tmgo_tm_space *made = calloc(1, sizeof *made);
    if (!made || !build(made, variables, order)) {
        tmgo_tm_space_free(made);
        return tmgo_fail_memory(error);
    }
    made->kernel = kernel;
    *space = made;
    return TMGO_OK;
}

tmgo_status tmgo_tm_space_new(tmgo_tm_space **space, int variables, int order, tmgo_error **error)
{
    *space = NULL;
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = make_space(space, variables, order, error);
    tmgo_fp_leave(mode);
    return status;
}

void tmgo_tm_space_free(tmgo_tm_space *space)
{
    if (space)
        tmgo_arena_clear(&space->arena);
    free(space);
}

int tmgo_tm_space_variables(const tmgo_tm_space *space)
{
    return space->variables;
}

int tmgo_tm_space_order(const tmgo_tm_space *space)
{
    return space->order;
}

size_t tmgo_tm_space_terms(const tmgo_tm_space *space)
{
    return (size_t)space->terms;
}

int tmgo_space_find(const tmgo_tm_space *space, const int *exponents)
{
    int term = 0;
    for (int variable = 0; variable < space->variables; variable++) {
        if (exponents[variable] < 0)
            return -1;
        for (int k = 0; k < exponents[variable] && term >= 0; k++)
            term = tmgo_space_raise(space, term, variable);
    }
    return term;
}
