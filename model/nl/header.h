/* What is kept of an .nl file's header, because the .sol file repeats it. */
#ifndef TMGO_MODEL_NL_HEADER_H
#define TMGO_MODEL_NL_HEADER_H

#include <stdbool.h>

enum { TMGO_NL_MOST_OPTIONS = 9 };

typedef struct tmgo_nl_header {
    int option_count;
    int options[TMGO_NL_MOST_OPTIONS];
    bool has_bound_tolerance;
    double bound_tolerance; /* AMPL's vbtol */
    int constraint_count;   /* as the file counts them: a range is one */
    bool has_objective;
} tmgo_nl_header;

#endif
