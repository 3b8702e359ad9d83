/* Advice on a search that ended without a proof: what is still wide, which term is responsible, and what to try. */
#ifndef TMGO_CLI_ADVICE_ADVICE_H
#define TMGO_CLI_ADVICE_ADVICE_H

#include "cli/json.h"

#include <tmgo/solve.h>

enum { CLI_MOST_ADVICE = 16 };

typedef struct cli_advice {
    json_t *json;
    struct {
        const char *label;
        char text[512];
    } lines[CLI_MOST_ADVICE]; /* the same for people */
    int line_count;
} cli_advice;

/* NULL if the result is a proof. */
cli_advice *cli_advise(const cli_call *call, const tmgo_model *model, const tmgo_result *result);
void cli_advice_free(cli_advice *advice);

void cli_print_advice(const cli_call *call, const cli_advice *advice);

#endif
