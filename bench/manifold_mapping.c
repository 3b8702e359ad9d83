/* Counts the fine evaluations of manifold mapping, and of SQP with differences from the same coarse optimum. */
#include "tests/local/two_models.h"

#include <stdio.h>

static void print_cell(const trail *path, const double *optimum)
{
    int runs = runs_to_reach(path, optimum);
    if (runs > 0 && path->converged)
        printf(" %d (%d) |", runs, path->count);
    else
        printf(" not converged after %d, %.1g away |", path->count,
               distance_between(path->problem, path->result, optimum));
}

int main(void)
{
    static trail plain, guarded, sqp;
    const two_models *const problems[] = {&pendulum, &cooling_fin, &cantilever, &twin_decay};
    puts("Fine evaluations until one is within 1e-4 of the optimum (and until the method stops)\n");
    puts("| problem | variables | responses | constraints | plain | trust region | SQP "
         "|\n|---|---|---|---|---|---|---|");
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++) {
        const two_models *problem = problems[i];
        follow_mapping(&plain, problem, false);
        follow_mapping(&guarded, problem, true);
        follow_sqp(&sqp, problem, plain.points[0]);
        printf("| %s | %d | %d | %d |", problem->name, problem->size, problem->responses, problem->constraints);
        print_cell(&plain, sqp.result);
        print_cell(&guarded, sqp.result);
        print_cell(&sqp, sqp.result);
        putchar('\n');
    }
    return 0;
}
