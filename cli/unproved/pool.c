#include "cli/unproved/pool.h"

#include "base/clock.h"
#include "cli/memory.h"
#include "cli/message.h"
#include "cli/signals.h"
#include "cli/team.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WAIT_MILLISECONDS = 20, SHORTEST_NAP_NANOSECONDS = 20000 };

/* What rank 0 tells the others before the points. A count of 0 dismisses them. */
typedef struct order {
    cli_role role;
    int size, outputs, count;
    double seconds_left;
} order;

typedef struct batch {
    cli_pool *pool;
    const cli_invocation *invocation;
    const double *points;
    cli_listener *listener; /* NULL but on rank 0 */
    void *context;
    pthread_mutex_t listening;
} batch;

cli_pool cli_pool_for(const cli_call *call)
{
    double timeout = cli_number(call, "--eval-timeout", INFINITY);
    return (cli_pool){.call = call,
                      .programs = {{call->operands + call->separator, .timeout = timeout}, {.timeout = timeout}},
                      .jobs = cli_integer(call, "--jobs", 1),
                      .began = tmgo_now(),
                      .deadline = tmgo_now() + cli_number(call, "--time-limit", INFINITY)};
}

bool cli_pool_must_stop(const cli_pool *pool)
{
    return pool->halted || cli_interrupted() || tmgo_now() >= pool->deadline;
}

static void report(void *context, size_t item, void *result)
{
    batch *self = context;
    const cli_evaluation *evaluation = result;
    if (evaluation->ending != CLI_SUCCEEDED && evaluation->ending != CLI_FAILED)
        self->pool->halted = true;
    if (evaluation->ending == CLI_UNRUNNABLE || evaluation->ending == CLI_STARVED)
        self->pool->cannot_run = true;
    if (!self->listener)
        return;
    pthread_mutex_lock(&self->listening);
    self->listener(self->context, self->points + item * self->invocation->size, evaluation);
    pthread_mutex_unlock(&self->listening);
}

static bool start(batch *self, cli_child *children, int slot, size_t item, cli_evaluation *evaluation)
{
    cli_pool *pool = self->pool;
    if (pool->guardian.process == 0 && !cli_guardian_start(&pool->guardian, pool->jobs))
        cli_evaluation_end(evaluation, CLI_STARVED, "%s", strerror(errno));
    else if (cli_child_start(&children[slot], evaluation, self->invocation,
                             self->points + item * self->invocation->size))
        cli_guardian_note(&pool->guardian, slot, children[slot].process);
    return children[slot].process != 0;
}

/* A program that has closed its output is about to end, and no descriptor will tell when: so naps that grow. */
static void await_news(const cli_child *children, int slots, struct pollfd *watched, long *nap)
{
    nfds_t count = 0;
    bool ending = false;
    for (const cli_child *child = children; child < children + slots; child++) {
        if (child->process == 0)
            continue;
        watched[count++] = (struct pollfd){child->out.descriptor, POLLIN, 0};
        watched[count++] = (struct pollfd){child->err.descriptor, POLLIN, 0};
        ending = ending || (child->out.descriptor < 0 && child->err.descriptor < 0);
    }
    *nap = ending ? *nap + *nap / 2 : SHORTEST_NAP_NANOSECONDS;
    if (*nap > 1000000L * LONGEST_WAIT_MILLISECONDS)
        *nap = 1000000L * LONGEST_WAIT_MILLISECONDS;
    if (ending && *nap < 1000000)
        nanosleep(&(struct timespec){.tv_nsec = *nap}, NULL);
    else
        poll(watched, count, ending ? (int)(*nap / 1000000) : LONGEST_WAIT_MILLISECONDS);
}

/* Runs the items from `first` on. `evaluations` begins with that of the first. */
static void run_here(batch *self, size_t first, int count, void *evaluations)
{
    cli_pool *pool = self->pool;
    int slots = count < pool->jobs ? count : pool->jobs, outputs = self->invocation->outputs;
    cli_child *children = cli_allocate((size_t)slots, sizeof *children);
    int *held = cli_allocate((size_t)slots, sizeof *held);
    struct pollfd *watched = cli_allocate(2 * (size_t)slots, sizeof *watched);
    long nap = SHORTEST_NAP_NANOSECONDS;
    for (int next = 0, running = 0;;) {
        for (int slot = 0; slot < slots; slot++) {
            if (children[slot].process != 0 && cli_child_tend(&children[slot])) {
                cli_guardian_note(&pool->guardian, slot, 0);
                report(self, first + held[slot], cli_evaluation_at(evaluations, outputs, held[slot]));
                running--;
            }
            if (children[slot].process != 0 && cli_pool_must_stop(pool))
                cli_child_cancel(&children[slot]);
            if (children[slot].process != 0 || next == count || cli_pool_must_stop(pool))
                continue;
            held[slot] = next++;
            cli_evaluation *evaluation = cli_evaluation_at(evaluations, outputs, held[slot]);
            if (start(self, children, slot, first + held[slot], evaluation))
                running++;
            else if (evaluation->ending == CLI_STARVED && running > 0) /* there will be room when one ends */
                cli_evaluation_at(evaluations, outputs, --next)->ending = CLI_UNFINISHED;
            else
                report(self, first + held[slot], evaluation);
        }
        if (running > 0)
            await_news(children, slots, watched, &nap);
        else if (next == count || cli_pool_must_stop(pool))
            break;
    }
    free(watched);
    free(held);
    free(children);
}

static void run_item(void *context, size_t item, void *result)
{
    run_here(context, item, 1, result);
}

static void *run_batch(cli_pool *pool, const order *work, const double *points, cli_listener *listener, void *context)
{
    batch self = {pool, &pool->programs[work->role], points, listener, context, PTHREAD_MUTEX_INITIALIZER};
    size_t size = cli_evaluation_size(work->outputs);
    void *evaluations = cli_allocate((size_t)work->count, size);
    const tmgo_team *team = cli_team(pool->call);
    if (team->size == 1)
        run_here(&self, 0, work->count, evaluations);
    else
        tmgo_team_run_watched_batch(team, (size_t)work->count, size, run_item, report, &self, evaluations);
    pthread_mutex_destroy(&self.listening);
    return evaluations;
}

void *cli_pool_run(cli_pool *pool, cli_role role, const double *points, int count, cli_listener *listener,
                   void *context)
{
    const cli_invocation *program = &pool->programs[role];
    order work = {role, program->size, program->outputs, count, pool->deadline - tmgo_now()};
    if (count == 0)
        return NULL;
    cli_share(pool->call, &work, sizeof work);
    cli_share(pool->call, (void *)points, (size_t)count * work.size * sizeof *points);
    return run_batch(pool, &work, points, listener, context);
}

static void serve(cli_pool *pool)
{
    for (order work = {0}; cli_share(pool->call, &work, sizeof work), work.count > 0;) {
        double *points = cli_allocate((size_t)work.count * work.size, sizeof *points);
        cli_share(pool->call, points, (size_t)work.count * work.size * sizeof *points);
        pool->programs[work.role].size = work.size;
        pool->programs[work.role].outputs = work.outputs;
        pool->deadline = tmgo_now() + work.seconds_left;
        free(run_batch(pool, &work, points, NULL, NULL));
        free(points);
    }
}

cli_exit cli_pool_lead(cli_pool *pool, cli_exit (*lead)(cli_pool *pool))
{
    const cli_call *call = pool->call;
    if (pool->jobs > 1 && cli_team(call)->size > 1)
        return cli_usage_error(call, "each rank runs one program at a time: use more ranks instead of --jobs");
    if (pool->programs[CLI_FINE].timeout == 0)
        return cli_usage_error(call, "--eval-timeout must be more than 0");
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, exit statuses would be lost */
    cli_exit outcome = CLI_DONE;
    if (cli_team(call)->rank == 0) {
        outcome = lead(pool);
        cli_share(call, &(order){0}, sizeof(order));
    } else {
        cli_catch_interrupts();
        serve(pool);
    }
    cli_guardian_stop(&pool->guardian);
    return outcome;
}
