#include "beam/field/expander.h"

#include "base/clock.h"
#include "base/error.h"

#include <stdlib.h>
#include <string.h>

enum { CELLS_IN_ROUND = 8, MOST_IN_ROUND = 128 };

struct tmgo_field_expander {
    const tmgo_sources *sources;
    tmgo_field_settings settings;
    const struct tmgo_share_kernel *kernel;
    tmgo_tm_space *cell_space, *point_space;
    void **summers;              /* [worker] */
    tmgo_assembler **assemblers; /* [worker] */
    tmgo_outcome stop;
    const char *stop_reason;
    size_t done, callers_bytes;
    size_t run_length; /* the shares that a process takes at once */

    size_t count, share_size, room; /* the cells of this round; the bytes of a share, and of them all */
    tmgo_cell *cells[MOST_IN_ROUND];
    tmgo_target targets[MOST_IN_ROUND];
    char *shares; /* [cell][slab] */
    tmgo_arena arena;
};

static bool allocate(tmgo_field_expander *self)
{
    const tmgo_team *team = self->settings.team;
    int workers = tmgo_workers_count(self->settings.workers);
    size_t cells = CELLS_IN_ROUND + (size_t)team->size * self->run_length / 8;
    self->room = (cells < MOST_IN_ROUND ? cells : MOST_IN_ROUND) * (size_t)self->sources->slab_count *
                 tmgo_share_size(TMGO_MOST_KERNEL_DEGREE);
    self->shares = malloc(self->room + self->run_length * tmgo_share_size(TMGO_MOST_KERNEL_DEGREE));
    self->summers = TMGO_ARENA_NEW(&self->arena, void *, workers);
    self->assemblers = TMGO_ARENA_NEW(&self->arena, tmgo_assembler *, workers);
    for (int worker = 0; worker < workers && !self->arena.failed; worker++) {
        self->summers[worker] = self->kernel->new_summer(&self->arena, self->sources->order);
        self->assemblers[worker] = tmgo_assembler_new(&self->arena);
    }
    return self->shares && !self->arena.failed;
}

tmgo_status tmgo_field_expander_new(tmgo_field_expander **expander, const tmgo_sources *sources,
                                    const tmgo_field_settings *settings, tmgo_error **error)
{
    size_t run_length = (size_t)tmgo_workers_count(settings->workers);
    tmgo_team_broadcast(settings->team, 0, &run_length, sizeof run_length);
    tmgo_field_expander *self = malloc(sizeof *self);
    tmgo_status status = self ? TMGO_OK : tmgo_fail_memory(error);
    if (self) {
        *self = (tmgo_field_expander){.sources = sources,
                                      .settings = *settings,
                                      .kernel = TMGO_FOR_KERNEL(sources->kernel, tmgo_share_kernel),
                                      .stop = TMGO_RUNNING,
                                      .run_length = run_length};
        status =
            allocate(self) ? tmgo_tm_space_new(&self->cell_space, 3, settings->order, error) : tmgo_fail_memory(error);
        if (status == TMGO_OK)
            status = tmgo_tm_space_new(&self->point_space, 3, 0, error);
    }
    status = tmgo_team_agree(settings->team, status, error);
    if (status != TMGO_OK)
        tmgo_field_expander_free(self);
    *expander = status == TMGO_OK ? self : NULL;
    return status;
}

void tmgo_field_expander_free(tmgo_field_expander *expander)
{
    if (!expander)
        return;
    tmgo_tm_space_free(expander->cell_space);
    tmgo_tm_space_free(expander->point_space);
    tmgo_arena_clear(&expander->arena);
    free(expander->shares);
    free(expander);
}

const tmgo_sources *tmgo_field_sources(const tmgo_field_expander *expander)
{
    return expander->sources;
}

/* Stops every process if any has cause to. */
static void stop_if(tmgo_field_expander *self, bool cause, tmgo_outcome outcome, const char *reason)
{
    if (self->stop == TMGO_RUNNING && tmgo_team_any(self->settings.team, cause)) {
        self->stop = outcome;
        self->stop_reason = reason;
    }
}

static void mind_the_clock(tmgo_field_expander *self)
{
    stop_if(self, self->sources->late || tmgo_now() >= self->settings.deadline, TMGO_LIMIT,
            "the time limit was reached");
}

bool tmgo_field_afford(tmgo_field_expander *expander, size_t bytes, bool allocated)
{
    expander->callers_bytes += bytes;
    size_t used = expander->callers_bytes + expander->room + expander->arena.bytes + expander->sources->arena.bytes;
    stop_if(expander, !allocated || used > expander->settings.memory_limit, TMGO_LIMIT, "the memory limit was reached");
    return expander->stop == TMGO_RUNNING;
}

/* Some of the round's shares, from `first` on, on this process's threads. */
typedef struct run {
    tmgo_field_expander *expander;
    size_t first;
    char *shares;
} run;

static void sum_task(void *context, size_t item, int worker)
{
    const run *part = context;
    const tmgo_field_expander *self = part->expander;
    size_t slabs = (size_t)self->sources->slab_count, index = part->first + item;
    tmgo_share *share = memset(part->shares + item * self->share_size, 0, self->share_size);
    if (tmgo_now() < self->settings.deadline)
        self->kernel->sum(self->summers[worker], share, &self->sources->slabs[index % slabs],
                          &self->targets[index / slabs]);
}

static void run_task(void *context, size_t item, void *shares)
{
    tmgo_field_expander *self = context;
    run part = {self, item * self->run_length, shares};
    size_t left = self->count * (size_t)self->sources->slab_count - part.first;
    tmgo_workers_run(self->settings.workers, left < self->run_length ? left : self->run_length, sum_task, &part);
}

static void assemble_task(void *context, size_t item, int worker)
{
    tmgo_field_expander *self = context;
    tmgo_cell *cell = self->cells[item];
    const char *shares = self->shares + item * (size_t)self->sources->slab_count * self->share_size;
    cell->least_width =
        tmgo_assemble(cell->models, self->assemblers[worker], self->sources, &self->targets[item], shares);
    cell->kind = TMGO_CELL_EXPANDED;
}

static void run_round(tmgo_field_expander *self)
{
    const tmgo_field_settings *settings = &self->settings;
    size_t shares = self->count * (size_t)self->sources->slab_count;
    if (settings->team->size == 1)
        tmgo_workers_run(settings->workers, shares, sum_task, &(run){self, 0, self->shares});
    else
        tmgo_team_run_batch(settings->team, (shares + self->run_length - 1) / self->run_length,
                            self->run_length * self->share_size, run_task, self, self->shares);
    /* A process that left out a share is still past its deadline, so such a round is never assembled. */
    mind_the_clock(self);
    if (self->stop != TMGO_RUNNING)
        return;
    tmgo_workers_run(settings->workers, self->count, assemble_task, self);
    self->done += self->count;
}

/* The series get a small part of the tolerance, and always enough terms for the coefficients to mean something. */
static tmgo_target target_of(const tmgo_field_expander *self, const tmgo_cell *cell, int most_degree)
{
    double wanted = fmax(self->settings.abs_tol / self->sources->strength, self->settings.rel_tol / 8);
    tmgo_target target = {.accuracy = fmin(fmax(wanted / 64, 0x1p-46), 0x1p-26), .most_degree = most_degree};
    for (int axis = 0; axis < 3; axis++) {
        target.centre[axis] = cell->axes[axis].centre;
        target.radius[axis] = cell->axes[axis].radius;
        target.ball = v_muladd_up(target.radius[axis], target.radius[axis], target.ball);
    }
    target.ball = v_sqrt_up(target.ball);
    return target;
}

bool tmgo_field_expand(tmgo_field_expander *expander, tmgo_cell *cells, size_t count, bool are_points)
{
    const tmgo_field_settings *settings = &expander->settings;
    int most_degree = are_points ? expander->sources->order + 3 : TMGO_MOST_KERNEL_DEGREE;
    expander->share_size = tmgo_share_size(most_degree);
    size_t most = expander->room / expander->share_size / (size_t)expander->sources->slab_count, waiting = 0;
    for (size_t index = 0; index < count; index++)
        waiting += cells[index].kind == TMGO_CELL_UNFINISHED;
    for (size_t next = 0; waiting > 0 && expander->stop == TMGO_RUNNING; waiting -= expander->count) {
        for (expander->count = 0; next < count && expander->count < most && expander->count < MOST_IN_ROUND; next++) {
            if (cells[next].kind != TMGO_CELL_UNFINISHED)
                continue;
            cells[next].models = vdense_new(&expander->arena, are_points ? expander->point_space : expander->cell_space,
                                            TMGO_QUANTITIES);
            expander->targets[expander->count] = target_of(expander, &cells[next], most_degree);
            expander->cells[expander->count++] = &cells[next];
        }
        mind_the_clock(expander);
        stop_if(expander, settings->monitor && settings->monitor(settings->monitor_context, expander->done, waiting),
                TMGO_INTERRUPTED, "the work was interrupted");
        if (tmgo_field_afford(expander, 0, !expander->arena.failed))
            run_round(expander);
    }
    return expander->stop == TMGO_RUNNING;
}

bool tmgo_field_is_tight(const tmgo_field_expander *expander, const tmgo_cell *cell)
{
    double field = 0;
    for (int component = 0; component < 3; component++)
        field = fmax(field, vi_mag(vdense_polynomial_bound(&cell->models[component])));
    for (int quantity = 0; quantity < TMGO_QUANTITIES; quantity++) {
        const vdense *model = &cell->models[quantity];
        double size = quantity == TMGO_POTENTIAL ? vi_mag(vdense_polynomial_bound(model)) : field;
        if (!(vi_width_up(model->remainder) <= fmax(expander->settings.abs_tol, expander->settings.rel_tol * size)))
            return false;
    }
    return true;
}

bool tmgo_field_gains_by_splitting(const tmgo_cell *cell)
{
    return tmgo_cell_width(cell) > 2 * cell->least_width;
}

tmgo_outcome tmgo_field_outcome(const char **reason, const tmgo_field_expander *expander, const tmgo_cell *cells,
                                size_t count)
{
    *reason = expander->stop_reason;
    if (expander->stop != TMGO_RUNNING)
        return expander->stop;
    bool any = false;
    for (const tmgo_cell *cell = cells; cell < cells + count; cell++) {
        any |= cell->kind == TMGO_CELL_EXPANDED;
        if (cell->kind != TMGO_CELL_EXPANDED || tmgo_field_is_tight(expander, cell))
            continue;
        if (cell->models->space == expander->cell_space && tmgo_field_gains_by_splitting(cell))
            *reason = "some remainders are too wide; they need a higher order, or smaller cells";
        else if (!*reason)
            *reason = "some enclosures are too wide; they need more surface or charge cells, or are down to rounding";
    }
    if (!any)
        *reason = "nothing asked for lies inside the surface and clear of the sources";
    return *reason ? TMGO_STALLED : TMGO_OPTIMAL;
}
