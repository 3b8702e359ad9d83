#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): sched_getaffinity */

#include "parallel/mpi_team.h"

#include <sched.h>

enum { TAG = 0 };

static MPI_Comm communicator_of(const tmgo_team *team)
{
    return ((const tmgo_mpi_team *)team)->communicator;
}

static size_t size_of(const MPI_Status *status)
{
    int size = 0;
    MPI_Get_count(status, MPI_BYTE, &size);
    return (size_t)size;
}

static void send_to(const tmgo_team *team, int to, const void *bytes, size_t size)
{
    MPI_Send(bytes, (int)size, MPI_BYTE, to, TAG, communicator_of(team));
}

static size_t receive_from(const tmgo_team *team, int from, void *bytes, size_t capacity)
{
    MPI_Status status;
    MPI_Recv(bytes, (int)capacity, MPI_BYTE, from, TAG, communicator_of(team), &status);
    return size_of(&status);
}

static size_t swap_with(const tmgo_team *team, int partner, const void *out, size_t size, void *in, size_t capacity)
{
    MPI_Status status;
    MPI_Sendrecv(out, (int)size, MPI_BYTE, partner, TAG, in, (int)capacity, MPI_BYTE, partner, TAG,
                 communicator_of(team), &status);
    return size_of(&status);
}

static int find_caller(const tmgo_team *team)
{
    int found = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, TAG, communicator_of(team), &found, &status);
    return found ? status.MPI_SOURCE : -1;
}

#ifdef CPU_SETSIZE
/* The most processes that may run on any one of this process's cores. */
static int count_core_sharers(MPI_Comm machine)
{
    cpu_set_t mine;
    bool known = sched_getaffinity(0, sizeof mine, &mine) == 0;
    int uses[CPU_SETSIZE], users[CPU_SETSIZE], most = 1;
    for (int core = 0; core < CPU_SETSIZE; core++)
        uses[core] = !known || CPU_ISSET(core, &mine);
    MPI_Allreduce(uses, users, CPU_SETSIZE, MPI_INT, MPI_SUM, machine);
    for (int core = 0; core < CPU_SETSIZE; core++)
        most = uses[core] && users[core] > most ? users[core] : most;
    return most;
}
#else
static int count_core_sharers(MPI_Comm machine)
{
    int neighbours = 1;
    MPI_Comm_size(machine, &neighbours);
    return neighbours;
}
#endif

void tmgo_mpi_team_init(tmgo_mpi_team *team, MPI_Comm communicator)
{
    *team =
        (tmgo_mpi_team){.team = {.send = send_to, .receive = receive_from, .swap = swap_with, .caller = find_caller}};
    MPI_Comm_dup(communicator, &team->communicator);
    /* A message that failed unseen could lose boxes. */
    MPI_Comm_set_errhandler(team->communicator, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(team->communicator, &team->team.rank);
    MPI_Comm_size(team->communicator, &team->team.size);
    int level = MPI_THREAD_SINGLE;
    MPI_Query_thread(&level);
    team->team.from_any_thread = level >= MPI_THREAD_SERIALIZED;
    MPI_Comm machine;
    MPI_Comm_split_type(team->communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &team->team.neighbours);
    team->team.core_sharers = count_core_sharers(machine);
    MPI_Comm_free(&machine);
}

void tmgo_mpi_team_clear(tmgo_mpi_team *team)
{
    MPI_Comm_free(&team->communicator);
}
