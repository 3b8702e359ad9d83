/* Times the dense simplex method on the relaxations of some models, and Clp beside it if CLP_LIBRARY names its shared
 * library. Model files may be given as arguments. */
#include "bench/linear_programs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <tmgo.h>

double program_cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void require(tmgo_status status, tmgo_error *const *error)
{
    if (status == TMGO_OK)
        return;
    fprintf(stderr, "%s\n", tmgo_error_message(*error));
    exit(EXIT_FAILURE);
}

static void print_times(program_times times, int programs)
{
    printf(" %9.1f %9.1f", 1e6 * times.bound / programs, 1e6 * times.ends / programs);
}

/* A short search provides the cutoff. */
static void report(const char *name, tmgo_model *model)
{
    tmgo_options options = tmgo_options_default();
    options.time_limit = 0.2;
    options.threads = 1;
    tmgo_error *error = NULL;
    tmgo_result *result;
    tmgo_problem *problem;
    require(tmgo_minimize(&result, model, &options, &error), &error);
    require(tmgo_problem_new(&problem, model, false, &options, &error), &error);
    comparison found = {0};
    if (problem->lifted_tape &&
        !TMGO_FOR_KERNEL(problem->kernel, program_timer)->run(&found, problem, tmgo_result_upper(result)))
        exit(EXIT_FAILURE);
    printf("%-16s %5d %7d", name, found.rows, found.columns);
    if (found.programs > 0)
        print_times(found.dense, found.programs);
    if (found.programs > 0 && clp_open()) {
        print_times(found.cold, found.programs);
        print_times(found.warm, found.programs);
        printf(" %4d of %d", found.disagreements, found.programs);
    }
    printf("\n");
    tmgo_problem_free(problem);
    tmgo_result_free(result);
    tmgo_model_free(model);
}

/* Bilinear constraints along a chain, in a ball. */
static void report_chain(int n)
{
    char name[32], text[512];
    snprintf(name, sizeof name, "chain%d", n);
    snprintf(text, sizeof text,
             "constants n = %d; variables x[n] in [-2,3]; minimize sum(i=1:n, x(i)^3 - i/n*x(i)); constraints "
             "sum(i=1:n, x(i)^2) <= n; for i = 1:n-2; x(i)*x(i+1) + x(i+2) >= 0.25; end",
             n);
    tmgo_model *model;
    tmgo_error *error = NULL;
    require(tmgo_model_read_buffer(&model, text, strlen(text), name, &error), &error);
    report(name, model);
}

int main(int argc, char **argv)
{
    printf("Microseconds of CPU time for a box: its bound, and both ends of every variable\n");
    printf("%-16s %5s %7s %19s", "model", "rows", "columns", "dense");
    if (clp_open())
        printf(" %19s %19s %10s", "Clp, cold", "Clp, warm", "differ");
    printf("\n");
    for (int n = 4; argc == 1 && n <= 64; n *= 2)
        report_chain(n);
    for (int i = 1; i < argc; i++) {
        tmgo_model *model;
        tmgo_error *error = NULL;
        require(tmgo_model_read_file(&model, argv[i], &error), &error);
        report(strrchr(argv[i], '/') ? strrchr(argv[i], '/') + 1 : argv[i], model);
    }
    return EXIT_SUCCESS;
}
