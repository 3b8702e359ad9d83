/* A program that uses libtmgo-mpi amid messages of its own. tests/parallel/mpirun starts it with two models, whose
 * optima are 1 and 2: the even ranks solve the one while the odd ranks solve the other. */
#include <stdio.h>
#include <string.h>
#include <tmgo/mpi.h>

static int failures;

#define REQUIRE(condition) (void)((condition) || (failures++, fprintf(stderr, "line %d: %s\n", __LINE__, #condition)))

static void expect_refusal(const tmgo_model *model, MPI_Comm ranks, const char *words)
{
    tmgo_result *result;
    tmgo_error *error = NULL;
    REQUIRE(tmgo_mpi_solve(&result, model, NULL, ranks, &error) == TMGO_BAD_INPUT && !result);
    REQUIRE(error && strstr(tmgo_error_message(error), words));
    tmgo_error_free(error);
}

static void solve_alike(const tmgo_model *model, MPI_Comm half, double optimum)
{
    tmgo_result *result;
    if (tmgo_mpi_solve(&result, model, NULL, half, NULL) != TMGO_OK)
        MPI_Abort(MPI_COMM_WORLD, 1);
    REQUIRE(tmgo_result_outcome(result) == TMGO_OPTIMAL);
    double own[] = {tmgo_result_lower(result), tmgo_result_upper(result), tmgo_result_point(result)[0]}, least[3];
    REQUIRE(own[0] <= optimum && optimum <= own[1]);
    MPI_Allreduce(own, least, 3, MPI_DOUBLE, MPI_MIN, half);
    REQUIRE(own[0] == least[0] && own[1] == least[1] && own[2] == least[2]);
    tmgo_result_free(result);
}

int main(int argc, char **argv)
{
    int level, rank, size, place, all_failures, note = 0, arrived = 1;
    expect_refusal(NULL, MPI_COMM_WORLD, "MPI is not running");
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm half;
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
    MPI_Comm_rank(half, &place);

    /* This would take any message that the library sent on the caller's communicator. */
    MPI_Request request;
    MPI_Irecv(&note, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, half, &request);
    tmgo_model *model = NULL;
    if (argc != 3 || tmgo_mpi_read_model(&model, place == 0 ? argv[1 + rank % 2] : "unread", half, NULL) != TMGO_OK)
        MPI_Abort(MPI_COMM_WORLD, 1);
    solve_alike(model, half, 1 + rank % 2);
    MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
    REQUIRE(!arrived);
    MPI_Send(&size, 1, MPI_INT, place, 0, half);
    MPI_Wait(&request, MPI_STATUS_IGNORE);

    expect_refusal(model, MPI_COMM_NULL, "null");
    expect_refusal(model, MPI_COMM_WORLD, "different models");
    tmgo_model_free(model);
    MPI_Allreduce(&failures, &all_failures, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    if (rank == 0 && all_failures == 0)
        printf("%d processes passed\n", size);
    MPI_Comm_free(&half);
    MPI_Finalize();
    return all_failures != 0;
}
