#include "cli/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <time.h>

enum { PATIENCE_MILLISECONDS = 1000 };

static atomic_llong first_interrupt; /* in milliseconds; 0 before it comes */

static atomic_bool warned;

static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = number == SIGUSR1 ? SA_RESTART : 0};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

/* Unlike SIG_IGN, a handler is not passed on to the programs that this one runs. */
static void ignore(int number)
{
    (void)number;
}

/* timeout(1) and mpirun deliver one request twice in quick succession, which must not count as impatience. */
static void note_interrupt(int number)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    long long now = 1 + 1000LL * time.tv_sec + time.tv_nsec / 1000000;
    long long first = 0;
    if (!atomic_compare_exchange_strong(&first_interrupt, &first, now) && now - first >= PATIENCE_MILLISECONDS) {
        handle(number, SIG_DFL);
        raise(number);
    }
}

void cli_survive_failed_writes(void)
{
    handle(SIGPIPE, ignore);
    handle(SIGXFSZ, ignore);
}

void cli_catch_interrupts(void)
{
    handle(SIGINT, note_interrupt);
    handle(SIGTERM, note_interrupt);
}

bool cli_interrupted(void)
{
    return atomic_load(&first_interrupt) != 0;
}

static void note_warning(int number)
{
    (void)number;
    atomic_store(&warned, true);
}

void cli_catch_warnings(void)
{
    handle(SIGUSR1, note_warning);
}

bool cli_take_warning(void)
{
    return atomic_exchange(&warned, false);
}
