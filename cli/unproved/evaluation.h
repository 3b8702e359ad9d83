/* What one run of a user's program came to. */
#ifndef TMGO_CLI_UNPROVED_EVALUATION_H
#define TMGO_CLI_UNPROVED_EVALUATION_H

#include <stddef.h>

typedef enum cli_ending {
    CLI_UNFINISHED = 0, /* the search stopped first, so nothing is known of the point */
    CLI_SUCCEEDED,
    CLI_FAILED,
    CLI_UNRUNNABLE, /* the program is missing, or is not one */
    CLI_STARVED     /* the system had no process or descriptor for it */
} cli_ending;

/* Plain bytes, so that it can be sent between processes. */
typedef struct cli_evaluation {
    cli_ending ending;
    char cause[156];   /* unless it succeeded */
    char errors[2048]; /* the end of its standard error, after a failure */
    double values[];
} cli_evaluation;

static inline size_t cli_evaluation_size(int outputs)
{
    return sizeof(cli_evaluation) + (size_t)outputs * sizeof(double);
}

static inline cli_evaluation *cli_evaluation_at(void *evaluations, int outputs, size_t index)
{
    return (cli_evaluation *)((char *)evaluations + index * cli_evaluation_size(outputs));
}

void cli_evaluation_end(cli_evaluation *evaluation, cli_ending ending, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The answer is in the last lines of `output` that hold only numbers, which must be `count` finite ones. */
void cli_evaluation_read(cli_evaluation *evaluation, int count, const char *output, size_t length);

/* Reads a list of numbers, and stores the first `capacity`. Returns how many there are, or -1 for any other text. */
int cli_read_numbers(double *numbers, int capacity, const char *text, size_t length);

#endif
