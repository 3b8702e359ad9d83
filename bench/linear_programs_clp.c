/* Clp, from a shared library loaded at run time. Loading a program into it is not timed. */
#include "bench/linear_programs.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    void *(*new_model)(void);
    void (*delete_model)(void *model);
    void (*set_log_level)(void *model, int level);
    void (*set_scaling)(void *model, int mode);
    void (*load)(void *model, int columns, int rows, const int *starts, const int *places, const double *entries,
                 const double *lower, const double *upper, const double *costs, const double *row_lower,
                 const double *row_upper);
    void (*add_rows)(void *model, int rows, const double *lower, const double *upper, const int *starts,
                     const int *columns, const double *entries);
    double *(*costs)(void *model);
    unsigned char *(*basis)(void *model);
    void (*set_basis)(void *model, const unsigned char *basis);
    int (*dual)(void *model, int values_pass);
    int (*primal)(void *model, int values_pass);
    int (*status)(void *model);
    double (*value)(void *model);
} clp;

static void find(void *function, void *library, const char *name)
{
    void *address = library ? dlsym(library, name) : NULL;
    if (!address) {
        fprintf(stderr, "linear_programs: %s\n", dlerror());
        exit(2);
    }
    memcpy(function, &address, sizeof address);
}

bool clp_open(void)
{
    const char *path = getenv("CLP_LIBRARY");
    if (clp.value || !path || !*path)
        return clp.value != NULL;
    void *library = dlopen(path, RTLD_NOW);
    find(&clp.new_model, library, "Clp_newModel");
    find(&clp.delete_model, library, "Clp_deleteModel");
    find(&clp.set_log_level, library, "Clp_setLogLevel");
    find(&clp.set_scaling, library, "Clp_scaling");
    find(&clp.load, library, "Clp_loadProblem");
    find(&clp.add_rows, library, "Clp_addRows");
    find(&clp.costs, library, "Clp_objective");
    find(&clp.basis, library, "Clp_statusArray");
    find(&clp.set_basis, library, "Clp_copyinStatus");
    find(&clp.dual, library, "Clp_dual");
    find(&clp.primal, library, "Clp_primal");
    find(&clp.status, library, "Clp_status");
    find(&clp.value, library, "Clp_objectiveValue");
    return true;
}

static void *new_model(const sparse_program *program, bool keeps_free_rows)
{
    void *model = clp.new_model();
    int *no_entries = calloc((size_t)program->column_count + 1, sizeof *no_entries);
    if (!no_entries)
        exit(EXIT_FAILURE);
    clp.set_log_level(model, 0);
    clp.set_scaling(model, 0); /* the program is scaled already */
    clp.load(model, program->column_count, 0, no_entries, NULL, NULL, program->column_lower, program->column_upper,
             NULL, NULL, NULL);
    free(no_entries);
    for (int row = 0; row < program->row_count; row++) {
        int first = program->starts[row], starts[] = {0, program->starts[row + 1] - first};
        if (keeps_free_rows || isfinite(program->row_lower[row]) || isfinite(program->row_upper[row]))
            clp.add_rows(model, 1, program->row_lower + row, program->row_upper + row, starts, program->columns + first,
                         program->entries + first);
    }
    clp.costs(model)[program->goal] = 1;
    return model;
}

static void push_ends(void *model, int variable_count)
{
    for (int end = 0; end < 2 * variable_count; end++) {
        clp.costs(model)[end % variable_count] = end < variable_count ? 1 : -1;
        clp.primal(model, 0);
        clp.costs(model)[end % variable_count] = 0;
    }
}

double clp_solve(program_times *times, const sparse_program *program, int variable_count, unsigned char *basis)
{
    size_t size = (size_t)program->row_count + program->column_count;
    void *model = new_model(program, basis != NULL);
    if (basis && basis[size - 1])
        clp.set_basis(model, basis);
    double start = program_cpu_seconds();
    clp.dual(model, 0);
    times->bound += program_cpu_seconds() - start;
    double minimum = clp.status(model) == 0 ? clp.value(model) : INFINITY;
    if (basis)
        memcpy(basis, clp.basis(model), size);
    clp.costs(model)[program->goal] = 0;
    start = program_cpu_seconds();
    push_ends(model, minimum < INFINITY ? variable_count : 0);
    times->ends += program_cpu_seconds() - start;
    clp.delete_model(model);
    return minimum;
}
