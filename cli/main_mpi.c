#include "cli/program.h"
#include "cli/signals.h"
#include "parallel/mpi_team.h"

static const cli_option_group meeting_options = {
    "Cluster",
    (const cli_option[]){
        {"--meeting-interval", CLI_NUMBER, "SECONDS", .help = "time between the processes' meetings (default adapts)"},
        {0},
    },
};

int main(int argc, char **argv)
{
    int level = 0;
    cli_catch_warnings();
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &level);
    tmgo_mpi_team mpi;
    tmgo_mpi_team_init(&mpi, MPI_COMM_WORLD);
    cli_program program = {
        .name = "tmgo-mpi", .silent = mpi.team.rank != 0, .team = &mpi.team, .search_options = &meeting_options};
    int status = cli_main(&program, argc, argv);
    /* Launchers combine exit statuses in different ways, so all give the one that goes with the output. */
    tmgo_team_broadcast(&mpi.team, 0, &status, sizeof status);
    tmgo_mpi_team_clear(&mpi);
    MPI_Finalize();
    return status;
}
