/* A team whose messages go by MPI. */
#ifndef TMGO_PARALLEL_MPI_TEAM_H
#define TMGO_PARALLEL_MPI_TEAM_H

#include "parallel/team.h"

#include <mpi.h>

typedef struct tmgo_mpi_team {
    tmgo_team team;
    MPI_Comm communicator; /* its own copy */
} tmgo_mpi_team;

/* Both are collective. */
void tmgo_mpi_team_init(tmgo_mpi_team *team, MPI_Comm communicator);
void tmgo_mpi_team_clear(tmgo_mpi_team *team);

#endif
