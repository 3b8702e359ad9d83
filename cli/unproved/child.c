#include "cli/unproved/child.h"

#include "base/clock.h"
#include "cli/memory.h"
#include "cli/signals.h"
#include "cli/unproved/guardian.h"
#include "interval/decimal.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { OUTPUT_KEPT = 1 << 16, KEPT_FOR_EACH_NUMBER = 64, LARGEST_PIPE = 1 << 20 };

/* From SIGTERM to SIGKILL. It is less than the second that mpirun leaves between its own two. */
static const double GRACE_SECONDS = 0.5;

static bool open_tail(cli_tail *tail, int *write_end, size_t kept)
{
    int ends[2];
    if (!cli_private_pipe(ends))
        return false;
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    *tail = (cli_tail){ends[0], cli_resize(NULL, 2, kept), 0, kept};
    *write_end = ends[1];
    return true;
}

static void close_descriptor(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* The limit keeps a program that prints without pause from holding up the others, or its own deadline. */
static void read_tail(cli_tail *tail)
{
    for (size_t taken = 0; tail->descriptor >= 0 && taken < LARGEST_PIPE;) {
        if (tail->length == 2 * tail->kept) {
            memcpy(tail->bytes, tail->bytes + tail->kept, tail->kept);
            tail->length = tail->kept;
        }
        ssize_t got = read(tail->descriptor, tail->bytes + tail->length, 2 * tail->kept - tail->length);
        if (got < 0 && (errno == EAGAIN || errno == EINTR))
            return;
        if (got <= 0) {
            close_descriptor(&tail->descriptor);
            return;
        }
        tail->length += (size_t)got;
        taken += (size_t)got;
    }
}

static void release(cli_child *child)
{
    close_descriptor(&child->out.descriptor);
    close_descriptor(&child->err.descriptor);
    free(child->out.bytes);
    free(child->err.bytes);
    *child = (cli_child){0};
}

/* These return 0 or an error number. */
static int spawn(pid_t *process, char *const *arguments, int out, int err)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    if (posix_spawn_file_actions_init(&actions) || posix_spawnattr_init(&attributes) ||
        posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO) ||
        posix_spawn_file_actions_adddup2(&actions, err, STDERR_FILENO) ||
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0) ||
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP))
        cli_out_of_memory();
    int failure = posix_spawnp(process, arguments[0], &actions, &attributes, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

static int spawn_at(pid_t *process, const cli_invocation *invocation, const double *point, int out, int err)
{
    size_t words = 0;
    while (invocation->words[words])
        words++;
    char **arguments = cli_allocate(words + invocation->size + 1, sizeof *arguments);
    tmgo_decimal *coordinates = cli_allocate((size_t)invocation->size, sizeof *coordinates);
    memcpy(arguments, invocation->words, words * sizeof *arguments);
    for (int i = 0; i < invocation->size; i++) {
        coordinates[i] = tmgo_decimal_round_trip(point[i]);
        arguments[words + i] = coordinates[i].text;
    }
    int failure = spawn(process, arguments, out, err);
    free(coordinates);
    free(arguments);
    return failure;
}

bool cli_child_start(cli_child *child, cli_evaluation *evaluation, const cli_invocation *invocation,
                     const double *point)
{
    *child = (cli_child){.invocation = invocation,
                         .evaluation = evaluation,
                         .out.descriptor = -1,
                         .err.descriptor = -1,
                         .deadline = tmgo_now() + invocation->timeout};
    int out = -1, err = -1;
    bool piped = open_tail(&child->out, &out, OUTPUT_KEPT + (size_t)KEPT_FOR_EACH_NUMBER * invocation->outputs) &&
                 open_tail(&child->err, &err, OUTPUT_KEPT);
    int failure = piped ? spawn_at(&child->process, invocation, point, out, err) : errno;
    close_descriptor(&out);
    close_descriptor(&err);
    if (failure == 0)
        return true;
    bool starved = failure == EAGAIN || failure == ENOMEM || failure == EMFILE || failure == ENFILE;
    bool local = failure == ENOENT && !strchr(invocation->words[0], '/') && access(invocation->words[0], F_OK) == 0;
    cli_evaluation_end(evaluation, starved ? CLI_STARVED : CLI_UNRUNNABLE, "%s%s", strerror(failure),
                       failure == ENOEXEC ? "; a script needs a first line such as #!/bin/sh"
                       : local            ? "; a program in this folder needs ./ before its name"
                                          : "");
    release(child);
    return false;
}

void cli_child_cancel(cli_child *child)
{
    if (child->asked_to_end)
        return;
    kill(-child->process, SIGTERM);
    child->asked_to_end = true;
    child->deadline = tmgo_now() + GRACE_SECONDS;
}

static void judge(const cli_child *child, int status)
{
    cli_evaluation *evaluation = child->evaluation;
    if (WIFSIGNALED(status))
        cli_evaluation_end(evaluation, CLI_FAILED, "it was ended by signal %d (%s)", WTERMSIG(status),
                           strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) != 0)
        cli_evaluation_end(evaluation, CLI_FAILED, "it exited with status %d", WEXITSTATUS(status));
    else
        cli_evaluation_read(evaluation, child->invocation->outputs, child->out.bytes, child->out.length);
    /* A scheduler signals every process of a job, which says nothing of this point. */
    if (evaluation->ending == CLI_FAILED && cli_interrupted())
        evaluation->ending = CLI_UNFINISHED;
}

static void keep_errors(const cli_child *child)
{
    size_t room = sizeof child->evaluation->errors - 1;
    size_t length = child->err.length < room ? child->err.length : room;
    memcpy(child->evaluation->errors, child->err.bytes + child->err.length - length, length);
    child->evaluation->errors[length] = '\0';
}

/* The process is left uncollected, so that its number still names its group. */
static bool has_ended(pid_t process)
{
    siginfo_t information = {0};
    return waitid(P_PID, (id_t)process, &information, WEXITED | WNOHANG | WNOWAIT) != 0 || information.si_pid != 0;
}

static void mind_deadline(cli_child *child)
{
    if (tmgo_now() < child->deadline)
        return;
    if (child->asked_to_end) {
        kill(-child->process, SIGKILL);
        kill(child->process, SIGKILL); /* in case it left its group */
        return;
    }
    cli_evaluation_end(child->evaluation, CLI_FAILED, "it ran past --eval-timeout %g", child->invocation->timeout);
    cli_child_cancel(child);
}

bool cli_child_tend(cli_child *child)
{
    bool ended = has_ended(child->process);
    read_tail(&child->out);
    read_tail(&child->err);
    if (!ended) {
        mind_deadline(child);
        return false;
    }
    int status = 0;
    kill(-child->process, SIGKILL);
    waitpid(child->process, &status, 0);
    if (!child->asked_to_end)
        judge(child, status);
    if (child->evaluation->ending == CLI_FAILED)
        keep_errors(child);
    release(child);
    return true;
}
