/* Gives tmgo-mpi a simulated clock under SimGrid's SMPI. The linker's --wrap routes the calls here.
 *
 * SMPI can time the real computation, but then the load of the machine, and 1,024 ranks' turns in one cache, would be
 * in the result. Instead each rank is charged the operations that the search counts, at the simulated host's speed.
 * Ranks take turns only inside MPI calls, and each pays its debt before one, so a single debt serves them all. */
#include "go/share.h"

#include <mpi.h>
#include <time.h>

/* SimGrid's calls, declared here so that the file can be checked where SimGrid is not installed. */
struct s4u_Host *sg_host_self(void);
double sg_host_get_speed(const struct s4u_Host *host);
double simgrid_get_clock(void);
void smpi_execute_flops(double flops);

/* What the search does not count: a box's way out of a heap or into one, and a byte's way through a meeting. */
static const double BOX_COST = 200, BYTE_COST = 0.5;

static double debt;
static const tmgo_search *in_round; /* its counted cost is part of the debt until the round ends */

static void pay(void)
{
    double due = debt;
    debt = 0;
    if (due > 0)
        smpi_execute_flops(due);
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chose these names */
#define WRAPPER(type, name, ...)                                                                                       \
    type __real_##name(__VA_ARGS__);                                                                                   \
    type __wrap_##name(__VA_ARGS__)

int __wrap_clock_gettime(clockid_t clock, struct timespec *time)
{
    (void)clock;
    double owed = debt + (in_round ? tmgo_search_counts(in_round).cost : 0);
    double now = simgrid_get_clock() + owed / sg_host_get_speed(sg_host_self());
    time->tv_sec = (time_t)now;
    time->tv_nsec = (long)(1e9 * (now - (double)time->tv_sec));
    return 0;
}

WRAPPER(void, tmgo_search_round, tmgo_search *search, const tmgo_workers *workers, double cost, double deadline)
{
    in_round = search;
    debt -= tmgo_search_counts(search).cost;
    __real_tmgo_search_round(search, workers, cost, deadline);
    debt += tmgo_search_counts(search).cost;
    in_round = NULL;
}

WRAPPER(size_t, tmgo_search_give, tmgo_search *search, void *boxes, size_t most)
{
    size_t count = __real_tmgo_search_give(search, boxes, most);
    debt += BOX_COST * (double)count;
    return count;
}

WRAPPER(void, tmgo_search_take, tmgo_search *search, const void *boxes, size_t count)
{
    debt += BOX_COST * (double)count;
    __real_tmgo_search_take(search, boxes, count);
}

WRAPPER(int, MPI_Send, const void *bytes, int size, MPI_Datatype type, int to, int tag, MPI_Comm ranks)
{
    debt += BYTE_COST * size;
    pay();
    return __real_MPI_Send(bytes, size, type, to, tag, ranks);
}

WRAPPER(int, MPI_Recv, void *bytes, int size, MPI_Datatype type, int from, int tag, MPI_Comm ranks, MPI_Status *status)
{
    pay();
    return __real_MPI_Recv(bytes, size, type, from, tag, ranks, status);
}

WRAPPER(int, MPI_Sendrecv, const void *out, int size, MPI_Datatype out_type, int to, int out_tag, void *in,
        int capacity, MPI_Datatype in_type, int from, int in_tag, MPI_Comm ranks, MPI_Status *status)
{
    debt += BYTE_COST * size;
    pay();
    return __real_MPI_Sendrecv(out, size, out_type, to, out_tag, in, capacity, in_type, from, in_tag, ranks, status);
}
/* NOLINTEND(bugprone-reserved-identifier) */
