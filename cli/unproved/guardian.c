#include "cli/unproved/guardian.h"

#include "cli/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct note {
    int slot;
    pid_t group;
} note;

bool cli_private_pipe(int ends[2])
{
    if (pipe(ends) != 0)
        return false;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return true;
}

/* The parent may have had threads, so only calls that are safe in a signal handler may be made here. */
static _Noreturn void guard(int input, pid_t *groups, int slots)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    setpgid(0, 0);
    for (note next; read(input, &next, sizeof next) == sizeof next;)
        groups[next.slot] = next.group;
    for (int slot = 0; slot < slots; slot++)
        if (groups[slot] > 0)
            kill(-groups[slot], SIGKILL);
    _exit(0);
}

bool cli_guardian_start(cli_guardian *guardian, int slots)
{
    int ends[2];
    if (!cli_private_pipe(ends))
        return false;
    pid_t *groups = cli_allocate((size_t)slots, sizeof *groups);
    pid_t process = fork();
    if (process == 0) {
        close(ends[1]);
        guard(ends[0], groups, slots);
    }
    int failure = errno;
    free(groups);
    close(ends[0]);
    if (process < 0)
        close(ends[1]);
    else
        *guardian = (cli_guardian){process, ends[1]};
    errno = failure;
    return process > 0;
}

void cli_guardian_note(const cli_guardian *guardian, int slot, pid_t group)
{
    while (write(guardian->pipe, &(note){slot, group}, sizeof(note)) < 0 && errno == EINTR)
        continue;
}

void cli_guardian_stop(cli_guardian *guardian)
{
    if (guardian->process == 0)
        return;
    kill(guardian->process, SIGKILL);
    while (waitpid(guardian->process, NULL, 0) < 0 && errno == EINTR)
        continue;
    close(guardian->pipe);
    *guardian = (cli_guardian){0};
}
