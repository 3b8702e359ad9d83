# The commands are a library of their own, so that another program can offer them with another solver.
noinst_LTLIBRARIES += libcli.la
libcli_la_SOURCES = $(cli_sources)
libcli_la_LIBADD = $(JANSSON_LIBS)

bin_PROGRAMS += tmgo
tmgo_SOURCES = cli/main.c
tmgo_LDADD = libcli.la libcore.la
tmgo_LDFLAGS = $(START_UP_LDFLAGS)

if HAVE_MPI
bin_PROGRAMS += tmgo-mpi
tmgo_mpi_SOURCES = cli/main_mpi.c
tmgo_mpi_CFLAGS = $(AM_CFLAGS) $(MPI_CFLAGS)
tmgo_mpi_LDADD = libcli.la libmpiteam.la libcore.la
endif

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = cli/tmgo.bash

if !CROSS_COMPILING
man1_MANS = tmgo.1
CLEANFILES += tmgo.1
tmgo.1: tmgo$(EXEEXT)
	$(AM_V_GEN)./tmgo$(EXEEXT) --man >$@.new && mv $@.new $@
endif

cli_sources += cli/ampl.c cli/ampl.h cli/ampl_solution.c
cli_sources += cli/bounds.c cli/bounds.h
cli_sources += cli/call.c cli/call.h
cli_sources += cli/checkpoint.c cli/checkpoint.h cli/ranks.c cli/ranks.h
cli_sources += cli/commands.c cli/commands.h
cli_sources += cli/complete.c cli/complete.h
cli_sources += cli/expand.c
cli_sources += cli/groups.c cli/groups.h
cli_sources += cli/help.c cli/help.h
cli_sources += cli/input.c cli/input.h
cli_sources += cli/integrate.c
cli_sources += cli/json.c cli/json.h
cli_sources += cli/manual.c cli/manual.h
cli_sources += cli/memory.c cli/memory.h
cli_sources += cli/message.c cli/message.h
cli_sources += cli/minimizers.c cli/minimizers.h
cli_sources += cli/optimize.c cli/optimize.h
cli_sources += cli/option.c cli/option.h
cli_sources += cli/program.c cli/program.h
cli_sources += cli/progress.c cli/progress.h
cli_sources += cli/range.c
cli_sources += cli/result.c cli/result.h
cli_sources += cli/signals.c cli/signals.h
cli_sources += cli/solve.c
cli_sources += cli/suggest.c cli/suggest.h
cli_sources += cli/team.c cli/team.h
cli_sources += cli/text.c cli/text.h
cli_sources += cli/advice/advice.c cli/advice/advice.h
cli_sources += cli/advice/blame.c cli/advice/blame.h
cli_sources += cli/advice/formula.c cli/advice/formula.h
include cli/report/module.mk
include cli/unproved/module.mk
