/* Solving on the processes of an MPI communicator. Link with -ltmgo-mpi (pkg-config tmgo-mpi), which holds all of
 * libtmgo too. The caller starts and ends MPI, with at least MPI_THREAD_FUNNELED unless the options ask for one thread.
 * Both calls are collective, return the same status in every process, and send on a copy of the communicator. */
#ifndef TMGO_MPI_H
#define TMGO_MPI_H

#include <mpi.h>
#include <tmgo/solve.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Only rank 0 reads the file, or standard input for "-". Every process gets the model. */
TMGO_API tmgo_status tmgo_mpi_read_model(tmgo_model **model, const char *path, MPI_Comm communicator,
                                         tmgo_error **error);

/* tmgo_solve on all the processes, which get the same result. Each gives the same model and tolerances, and a
 * checkpoint or none; a difference is refused. Threads and the memory limit are for each process. A monitor runs in
 * each process that has one, and any of them can stop the search. */
TMGO_API tmgo_status tmgo_mpi_solve(tmgo_result **result, const tmgo_model *model, const tmgo_options *options,
                                    MPI_Comm communicator, tmgo_error **error);

#ifdef __cplusplus
}
#endif

#endif
