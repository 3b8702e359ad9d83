#include "beam/field/sources.h"

#include "base/error.h"
#include "interval/arithmetic.h"
#include "interval/decimal.h"

#include <stdlib.h>

enum { ELEMENTS_IN_SLAB = 512 };

static tmgo_status check_side(const tmgo_interval ends[2], const char *what, const char *name, tmgo_error **error)
{
    if (!(fmax(vi_mag(ends[0]), vi_mag(ends[1])) <= TMGO_LONGEST_LENGTH &&
          ends[1].lo - ends[0].hi >= TMGO_SHORTEST_LENGTH))
        return tmgo_fail(error, TMGO_BAD_INPUT,
                         "the box of the %s needs a range for %s that lies within +-1e40 and is at least 1e-40 long",
                         what, name);
    return TMGO_OK;
}

static tmgo_status read_box(tmgo_source_box *box, const tmgo_model *model, const char *what, tmgo_error **error)
{
    if (model->variable_count != 3)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the %s needs three variables, whose ranges give its box, but has %d",
                         what, model->variable_count);
    if (model->constraint_count > 0)
        return tmgo_fail(error, TMGO_UNSUPPORTED, "constraints are not supported: the %s is given on a box", what);
    box->present = true;
    tmgo_status status = TMGO_OK;
    for (int axis = 0; axis < 3 && status == TMGO_OK; axis++) {
        const tmgo_variable *variable = &model->variables[axis];
        box->ends[axis][0] = (tmgo_interval){variable->outward.lo, variable->inward.lo};
        box->ends[axis][1] = (tmgo_interval){variable->inward.hi, variable->outward.hi};
        status = check_side(box->ends[axis], what, variable->name, error);
    }
    return status;
}

static tmgo_status find_formulas(const int **roots, const tmgo_model *model, const char *name, int results,
                                 tmgo_error **error)
{
    const tmgo_named_function *function = tmgo_model_find_function(model, name);
    if (!function && results == 1 && model->objective != TMGO_NO_NODE) {
        *roots = &model->objective;
        return TMGO_OK;
    }
    if (!function)
        return tmgo_fail(error, TMGO_BAD_INPUT, "there is no function %s(x, y, z), which must give the %s", name,
                         results == 1 ? "charge density" : "field on the surface");
    if (function->argument_count != 3 || function->rows * function->columns != results)
        return tmgo_fail(error, TMGO_BAD_INPUT,
                         "function %s must take 3 numbers and return %d, but takes %d and returns %d", name, results,
                         function->argument_count, function->rows * function->columns);
    *roots = function->results;
    return TMGO_OK;
}

static void lay_axis(tmgo_patch *patch, int axis, const tmgo_interval *knots, int spans, int cells)
{
    patch->knots[axis] = knots;
    patch->spans[axis] = spans;
    patch->pieces[axis] = (cells + spans - 1) / spans;
}

static tmgo_status add_faces(tmgo_sources *self, const tmgo_source_request *request, tmgo_error **error)
{
    const tmgo_field_table *table = request->table;
    tmgo_patch face = {.dimension = 2, .channels = 3, .degree = request->degree};
    tmgo_status status = tmgo_tm_space_new(&self->face_space, 2, request->order, error);
    if (status == TMGO_OK && !table) {
        face.graph = &request->formulas->graph;
        status = find_formulas(&face.roots, request->formulas, "field", 3, error);
        if (status == TMGO_OK)
            status = read_box(&self->surface, request->formulas, "surface", error);
    }
    for (int axis = 0; table && axis < 3 && status == TMGO_OK; axis++) {
        self->surface.present = true;
        self->surface.ends[axis][0] = table->knots[axis][0];
        self->surface.ends[axis][1] = table->knots[axis][table->knot_count[axis] - 1];
        status = check_side(self->surface.ends[axis], "surface", (const char[]){(char)('x' + axis), 0}, error);
    }
    face.space = self->face_space;
    for (int index = 0; index < TMGO_FACES && status == TMGO_OK; index++) {
        face.normal = index / 2;
        face.sign = index % 2 ? 1 : -1;
        face.samples = table ? table->faces[index] : NULL;
        for (int own = 0; own < 2; own++) {
            int axis = tmgo_patch_axis(&face, own);
            lay_axis(&face, own, table ? table->knots[axis] : self->surface.ends[axis],
                     table ? table->knot_count[axis] - 1 : 1, request->surface_cells);
        }
        lay_axis(&face, TMGO_NORMAL, &self->surface.ends[face.normal][index % 2], 1, 1);
        self->patches[self->patch_count++] = face;
    }
    return status;
}

static tmgo_status add_charge(tmgo_sources *self, const tmgo_source_request *request, tmgo_error **error)
{
    tmgo_patch charge = {.normal = 2, .dimension = 3, .channels = 1, .sign = -1, .graph = &request->charge->graph};
    tmgo_status status = find_formulas(&charge.roots, request->charge, "density", 1, error);
    if (status == TMGO_OK)
        status = read_box(&self->charge, request->charge, "charge", error);
    if (status == TMGO_OK)
        status = tmgo_tm_space_new(&self->charge_space, 3, request->order, error);
    for (int axis = 0; axis < 3 && status == TMGO_OK; axis++) {
        const tmgo_interval *ends = self->charge.ends[axis], *walls = self->surface.ends[axis];
        if (self->surface.present && !(walls[0].hi < ends[0].lo && ends[1].hi < walls[1].lo))
            status = tmgo_fail(error, TMGO_BAD_INPUT,
                               "the charge must lie inside the surface and keep clear of it, but along %c it does not; "
                               "a charge outside is in the surface data already",
                               'x' + axis);
        lay_axis(&charge, axis, ends, 1, request->charge_cells);
    }
    charge.space = self->charge_space;
    self->patches[self->patch_count++] = charge;
    return status;
}

static const double *list_means(tmgo_arena *arena, const tmgo_tm_space *space)
{
    double *means = TMGO_ARENA_NEW(arena, double, space->terms * space->terms);
    for (int index = 0; means && index < space->terms * space->terms; index++) {
        const uint8_t *a = tmgo_space_exponents(space, space->graded[index / space->terms]);
        const uint8_t *b = tmgo_space_exponents(space, index % space->terms);
        int divisor = 1;
        for (int i = 0; i < space->variables; i++)
            divisor *= (a[i] + b[i]) % 2 ? 0 : a[i] + b[i] + 1;
        means[index] = divisor ? 1.0 / divisor : 0;
    }
    return means;
}

static size_t whole_groups(size_t elements)
{
    return (elements + TMGO_MAX_LANES - 1) / TMGO_MAX_LANES * TMGO_MAX_LANES;
}

/* Returns the bytes that its elements need. */
static double size_up(tmgo_patch *patch)
{
    double count = 1, reach = 0;
    for (int axis = 0; axis < patch->dimension; axis++) {
        double longest = 0;
        for (int span = 0; span < patch->spans[axis]; span++)
            longest = fmax(longest, patch->knots[axis][span + 1].hi - patch->knots[axis][span].lo);
        longest /= 2 * patch->pieces[axis];
        reach += longest * longest;
        count *= (double)patch->spans[axis] * patch->pieces[axis];
    }
    patch->reach = sqrt(reach);
    patch->count = (size_t)count;
    return count * (double)(tmgo_patch_numbers(patch) * sizeof(double));
}

static void cut_into_slabs(tmgo_sources *self, tmgo_patch *patch)
{
    size_t slabs = (patch->count + ELEMENTS_IN_SLAB - 1) / ELEMENTS_IN_SLAB;
    slabs = slabs < TMGO_MOST_SLABS_IN_PATCH ? slabs : TMGO_MOST_SLABS_IN_PATCH;
    size_t size = whole_groups((patch->count + slabs - 1) / slabs);
    for (size_t first = 0; first < patch->count; first += size)
        self->slabs[self->slab_count++] = (tmgo_slab){
            .patch = patch, .first = first, .count = patch->count - first < size ? patch->count - first : size};
}

static tmgo_status allocate(tmgo_sources *self, size_t memory_limit, tmgo_error **error)
{
    double bytes = 0;
    for (int index = 0; index < self->patch_count; index++)
        bytes += size_up(&self->patches[index]);
    if (bytes > (double)memory_limit)
        return tmgo_fail(error, TMGO_TOO_LARGE,
                         "the sources need %.0f MB, which is past the memory limit; use fewer cells or a lower order",
                         ceil(bytes / 0x1p20));
    for (int index = 0; index < self->patch_count; index++) {
        tmgo_patch *patch = &self->patches[index];
        patch->means =
            index > 0 && patch[-1].space == patch->space ? patch[-1].means : list_means(&self->arena, patch->space);
        patch->elements =
            tmgo_arena_alloc(&self->arena, whole_groups(patch->count), tmgo_patch_numbers(patch) * sizeof(double));
        cut_into_slabs(self, patch);
    }
    return self->arena.failed ? tmgo_fail_memory(error) : TMGO_OK;
}

typedef struct measuring {
    tmgo_sources *sources;
    double deadline;
    bool done[(TMGO_FACES + 1) * TMGO_MOST_SLABS_IN_PATCH];
} measuring;

static void measure_task(void *context, size_t item, int worker)
{
    (void)worker;
    measuring *self = context;
    self->done[item] = TMGO_FOR_KERNEL(self->sources->kernel, tmgo_moment_kernel)
                           ->measure(&self->sources->slabs[item], self->deadline);
}

static tmgo_status measure(tmgo_sources *self, double deadline, const tmgo_workers *workers, tmgo_error **error)
{
    measuring work = {.sources = self, .deadline = deadline};
    tmgo_workers_run(workers, (size_t)self->slab_count, measure_task, &work);
    for (int index = 0; index < self->slab_count; index++) {
        const tmgo_slab *slab = &self->slabs[index];
        bool on_face = slab->patch->dimension == 2;
        if (!work.done[index])
            return tmgo_fail_memory(error);
        if (slab->faulty)
            return tmgo_fail(error, TMGO_BAD_INPUT,
                             "the %s is not proved defined and bounded near (%s, %s, %s); if it is, use more %s cells",
                             on_face ? "surface field" : "charge density", tmgo_decimal_nearest(slab->fault[0], 6).text,
                             tmgo_decimal_nearest(slab->fault[1], 6).text, tmgo_decimal_nearest(slab->fault[2], 6).text,
                             on_face ? "surface" : "charge");
        tmgo_source_box *box = on_face ? &self->surface : &self->charge;
        box->total = on_face ? vi_add(box->total, slab->flux) : vi_sub(box->total, slab->flux);
        if (slab->late)
            box->total = vi_entire();
        self->late |= slab->late;
        box->gross += slab->gross_flux;
        box->elements += slab->count;
        double side = INFINITY;
        for (int axis = 0; axis < 3; axis++)
            side = fmin(side, box->ends[axis][1].hi - box->ends[axis][0].lo);
        self->strength += 4 * slab->mass / side / side;
    }
    return TMGO_OK;
}

tmgo_status tmgo_sources_new(tmgo_sources **sources, const tmgo_source_request *request, const tmgo_workers *workers,
                             tmgo_error **error)
{
    tmgo_sources *self = *sources = calloc(1, sizeof *self);
    if (!self)
        return tmgo_fail_memory(error);
    self->order = request->order;
    tmgo_status status = tmgo_kernel_choose(&self->kernel, error);
    if (status == TMGO_OK && (request->formulas || request->table))
        status = add_faces(self, request, error);
    if (status == TMGO_OK && request->charge)
        status = add_charge(self, request, error);
    if (status == TMGO_OK)
        status = allocate(self, request->memory_limit, error);
    if (status == TMGO_OK)
        status = measure(self, request->deadline, workers, error);
    if (status != TMGO_OK) {
        tmgo_sources_free(self);
        *sources = NULL;
    }
    return status;
}

void tmgo_sources_free(tmgo_sources *sources)
{
    if (!sources)
        return;
    tmgo_tm_space_free(sources->face_space);
    tmgo_tm_space_free(sources->charge_space);
    tmgo_arena_clear(&sources->arena);
    free(sources);
}
