/* The entry points of libtmgo-mpi. */
#include "base/error.h"
#include "go/options.h"
#include "parallel/mpi_team.h"

#include <tmgo/mpi.h>

static tmgo_status check_communicator(MPI_Comm communicator, tmgo_error **error)
{
    int started = 0, ended = 0, between_groups = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    if (!started || ended)
        return tmgo_fail(error, TMGO_BAD_INPUT, "MPI is not running: call MPI_Init_thread first");
    if (communicator != MPI_COMM_NULL)
        MPI_Comm_test_inter(communicator, &between_groups);
    if (communicator == MPI_COMM_NULL || between_groups)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the communicator is null, or joins two groups");
    return TMGO_OK;
}

tmgo_status tmgo_mpi_read_model(tmgo_model **model, const char *path, MPI_Comm communicator, tmgo_error **error)
{
    *model = NULL;
    tmgo_status status = check_communicator(communicator, error);
    if (status != TMGO_OK)
        return status;
    tmgo_mpi_team mpi;
    tmgo_mpi_team_init(&mpi, communicator);
    status = tmgo_team_read_model(&mpi.team, model, path, error);
    tmgo_mpi_team_clear(&mpi);
    return status;
}

tmgo_status tmgo_mpi_solve(tmgo_result **result, const tmgo_model *model, const tmgo_options *options,
                           MPI_Comm communicator, tmgo_error **error)
{
    *result = NULL;
    tmgo_status status = check_communicator(communicator, error);
    if (status != TMGO_OK)
        return status;
    tmgo_mpi_team mpi;
    tmgo_mpi_team_init(&mpi, communicator);
    tmgo_options settings = options ? *options : tmgo_options_default();
    settings.team = &mpi.team;
    status = tmgo_solve(result, model, &settings, error);
    tmgo_mpi_team_clear(&mpi);
    return status;
}
