/* The truncated products of GTPSA and DACE, from shared libraries loaded at run time. Neither bounds a remainder.
 * What they allocate is left to the end of the process. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/products.h"

enum { MOST_VARIABLES = 16 };

/* Ends the program if a library is named but unfit, so that no comparison goes missing unnoticed. */
static void *required(void *pointer)
{
    if (!pointer) {
        fprintf(stderr, "products: %s\n", dlerror());
        exit(2);
    }
    return pointer;
}

static void *open_library(const char *variable, const tmgo_tm_space *space)
{
    const char *path = getenv(variable);
    return path && *path && space->variables <= MOST_VARIABLES ? required(dlopen(path, RTLD_LAZY)) : NULL;
}

static void load(void *function, void *library, const char *name)
{
    void *address = required(dlsym(library, name));
    memcpy(function, &address, sizeof address);
}

typedef struct gtpsa {
    const tmgo_tm_space *space;
    void *a, *b, *out;
    void (*multiply)(const void *a, const void *b, void *out);
    double (*get)(const void *series, int count, const uint8_t *exponents);
} gtpsa;

static void run_gtpsa(void *state)
{
    gtpsa *peer = state;
    peer->multiply(peer->a, peer->b, peer->out);
}

static double gtpsa_coefficient(void *state, int term)
{
    gtpsa *peer = state;
    return peer->get(peer->out, peer->space->variables, tmgo_space_exponents(peer->space, term));
}

bench_job bench_gtpsa_product(tmgo_arena *arena, const bench_factors *factors)
{
    const tmgo_tm_space *space = factors->space;
    void *library = open_library("TMGO_GTPSA", space);
    gtpsa *peer = TMGO_ARENA_NEW(arena, gtpsa, 1);
    if (!library || !peer)
        return (bench_job){0};
    const void *(*describe)(int variables, uint8_t order);
    void *(*make)(const void *description, uint8_t order);
    void (*set)(void *series, int count, const uint8_t *exponents, double old_weight, double value);
    load(&describe, library, "mad_desc_newv");
    load(&make, library, "mad_tpsa_newd");
    load(&set, library, "mad_tpsa_setm");
    load(&peer->multiply, library, "mad_tpsa_mul");
    load(&peer->get, library, "mad_tpsa_getm");
    uint8_t order = (uint8_t)space->order;
    const void *description = describe(space->variables, order);
    peer->space = space;
    peer->a = make(description, order);
    peer->b = make(description, order);
    peer->out = make(description, order);
    for (int term = 0; term < space->terms; term++) {
        set(peer->a, space->variables, tmgo_space_exponents(space, term), 0, factors->a[term]);
        set(peer->b, space->variables, tmgo_space_exponents(space, term), 0, factors->b[term]);
    }
    return (bench_job){run_gtpsa, peer, 1, gtpsa_coefficient};
}

/* Room for a DACE object in any of its memory models. */
typedef struct dace_object {
    void *words[4];
} dace_object;

typedef struct dace_exponents {
    unsigned of[MOST_VARIABLES];
} dace_exponents;

typedef struct dace {
    const tmgo_tm_space *space;
    dace_object a, b, out;
    void (*multiply)(const dace_object *a, const dace_object *b, dace_object *out);
    double (*get)(const dace_object *series, const unsigned *exponents);
} dace;

static dace_exponents dace_monomial(const tmgo_tm_space *space, int term)
{
    dace_exponents exponents = {{0}};
    for (int i = 0; i < space->variables; i++)
        exponents.of[i] = tmgo_space_exponents(space, term)[i];
    return exponents;
}

static void run_dace(void *state)
{
    dace *peer = state;
    peer->multiply(&peer->a, &peer->b, &peer->out);
}

static double dace_coefficient(void *state, int term)
{
    dace *peer = state;
    dace_exponents exponents = dace_monomial(peer->space, term);
    return peer->get(&peer->out, exponents.of);
}

/* DACE has one space at a time, so this ends the use of any earlier job. */
bench_job bench_dace_product(tmgo_arena *arena, const bench_factors *factors)
{
    const tmgo_tm_space *space = factors->space;
    void *library = open_library("TMGO_DACE", space);
    dace *peer = TMGO_ARENA_NEW(arena, dace, 1);
    if (!library || !peer)
        return (bench_job){0};
    void (*initialize)(unsigned order, unsigned variables);
    void (*allocate)(dace_object * series, unsigned length);
    void (*set)(dace_object * series, const unsigned *exponents, double value);
    load(&initialize, library, "daceInitialize");
    load(&allocate, library, "daceAllocateDA");
    load(&set, library, "daceSetCoefficient");
    load(&peer->multiply, library, "daceMultiply");
    load(&peer->get, library, "daceGetCoefficient");
    initialize((unsigned)space->order, (unsigned)space->variables);
    peer->space = space;
    allocate(&peer->a, 0);
    allocate(&peer->b, 0);
    allocate(&peer->out, 0);
    for (int term = 0; term < space->terms; term++) {
        dace_exponents exponents = dace_monomial(space, term);
        set(&peer->a, exponents.of, factors->a[term]);
        set(&peer->b, exponents.of, factors->b[term]);
    }
    return (bench_job){run_dace, peer, 1, dace_coefficient};
}
