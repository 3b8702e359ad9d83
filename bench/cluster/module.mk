# tmgo-mpi for SimGrid's SMPI, which loads a program as a shared library. So it needs position-independent archives,
# which --disable-shared does not make.
smpi_sources = $(srcdir)/cli/main_mpi.c $(srcdir)/parallel/mpi_team.c $(srcdir)/bench/cluster/simulated_time.c
smpi_archives = .libs/libcli.a .libs/libcore.a
smpi_wrapped = clock_gettime tmgo_search_round tmgo_search_give tmgo_search_take MPI_Send MPI_Recv MPI_Sendrecv

tmgo-smpi: $(smpi_sources) libcli.la libcore.la
	$(AM_V_CCLD)smpicc $(DEFS) $(AM_CPPFLAGS) -O2 $(OPENMP_CFLAGS) -o $@ $(smpi_sources) $(smpi_archives) \
	    $(smpi_wrapped:%=-Wl,--wrap=%) $(JANSSON_LIBS) $(MPFR_LIBS) $(LIBS)

.PHONY: bench-cluster
bench-cluster: tmgo-smpi
	@$(PYTHON) -B $(srcdir)/bench/solver/simulate.py ./tmgo-smpi $(CLUSTER_FLAGS)

CLEANFILES += tmgo-smpi
EXTRA_DIST += bench/cluster/simulated_time.c bench/solver/simulate.py
