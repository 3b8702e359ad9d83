cli_sources += cli/report/history.c cli/report/history.h
cli_sources += cli/report/page.c cli/report/page.h
cli_sources += cli/report/plot.c cli/report/plot.h
cli_sources += cli/report/sample.c cli/report/sample.h
cli_sources += cli/report/solve.c cli/report/solve_figures.c cli/report/solve.h
cli_sources += cli/report/stability.c cli/report/stability.h
cli_sources += cli/report/track.c cli/report/track.h
