/* Making a tracker, and reading it. */
#include "beam/track/tracker.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/error.h"
#include "base/fp_mode.h"
#include "parallel/threads.h"

enum { HIGHEST_CHOSEN_ORDER = 10, MOST_CHOSEN_TERMS = 250, MOST_CHOSEN_PIECES = 1 << 14, MOST_CHOSEN_BYTES = 1 << 28 };

static tmgo_status check_dimension(const tmgo_map *map, tmgo_error **error)
{
    if (map->dimension > TMGO_TRACK_DIMENSION)
        return tmgo_fail(error, TMGO_TOO_LARGE, "the map has %d coordinates, and tracking takes at most %d",
                         map->dimension, TMGO_TRACK_DIMENSION);
    return TMGO_OK;
}

static int coordinate_named(const tmgo_map *map, const char *name)
{
    for (int i = 0; i < map->dimension; i++)
        if (strcmp(map->names[i], name) == 0)
            return i;
    return -1;
}

tmgo_status tmgo_track_box_of(tmgo_interval *box, const tmgo_map *map, const tmgo_model *model, tmgo_error **error)
{
    if (check_dimension(map, error) != TMGO_OK)
        return TMGO_TOO_LARGE;
    if (model->variable_count != map->dimension)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the map has %d coordinates, but the box to track has %d",
                         map->dimension, model->variable_count);
    int stranger = -1;
    bool reordered = false;
    for (int k = 0; k < map->dimension; k++) {
        int i = coordinate_named(map, model->variables[k].name);
        stranger = i < 0 ? k : stranger;
        reordered |= i >= 0 && i != k;
        box[i < 0 ? k : i] = model->variables[k].outward;
    }
    if (reordered && stranger >= 0)
        return tmgo_fail(error, TMGO_BAD_INPUT,
                         "the map has no coordinate named %s, and the box is not in the order of its coordinates",
                         model->variables[stranger].name);
    return TMGO_OK;
}

static tmgo_status take_box(tmgo_tracker *tracker, const tmgo_map *map, const tmgo_interval *box, tmgo_error **error)
{
    tmgo_status status = box ? check_dimension(map, error) : tmgo_track_box_of(tracker->box, map, map->model, error);
    for (int i = 0; status == TMGO_OK && i < map->dimension; i++) {
        tmgo_interval side = tracker->good_box[i] = tracker->box[i] = box ? box[i] : tracker->box[i];
        if (!(side.lo <= side.hi) || isinf(side.lo) || isinf(side.hi))
            status = tmgo_fail(error, TMGO_BAD_INPUT, "coordinate %s is %s, and tracking needs a bounded box",
                               map->names[i], side.lo <= side.hi ? "unbounded" : "empty");
    }
    return status;
}

static int choose_order(int dimension)
{
    int order = 2;
    for (int terms = (dimension + 1) * (dimension + 2) / 2; order < HIGHEST_CHOSEN_ORDER; order++) {
        terms = terms * (dimension + order + 1) / (order + 1);
        if (terms > MOST_CHOSEN_TERMS)
            break;
    }
    return order;
}

static int choose_most_pieces(const tmgo_track_rows *rows)
{
    size_t fit = MOST_CHOSEN_BYTES / (2 * rows->count * sizeof(double)) + 1;
    return fit < MOST_CHOSEN_PIECES ? (int)fit : MOST_CHOSEN_PIECES;
}

bool tmgo_tracker_add_batch(tmgo_tracker *tracker)
{
    size_t index = (size_t)(tracker->pieces / tracker->lanes);
    size_t bytes = tracker->rows.count * (size_t)tracker->lanes * sizeof(double);
    if (!TMGO_RESERVE(tracker->batches, tracker->batch_capacity, index + 1))
        return false;
    tmgo_track_batch *batch = &tracker->batches[index];
    *batch = (tmgo_track_batch){.now = tmgo_arena_alloc(&tracker->arena, 1, bytes)};
    batch->next = tmgo_arena_alloc(&tracker->arena, 1, bytes);
    return batch->now && batch->next;
}

static bool allocate(tmgo_tracker *tracker, const tmgo_map *map)
{
    tmgo_arena *arena = &tracker->arena;
    const tmgo_tape *tape =
        tmgo_tape_compile(arena, &map->model->graph, map->images, map->dimension, NULL, map->dimension, NULL);
    tracker->plan = (tmgo_track_plan){map, tape, tracker->space};
    tracker->scratch = TMGO_ARENA_NEW(arena, void *, tracker->workers.count);
    bool ready = tape && tracker->scratch;
    for (int worker = 0; ready && worker < tracker->workers.count; worker++) {
        tracker->scratch[worker] = tracker->kernel->new_worker(arena, &tracker->plan);
        ready = tracker->scratch[worker] != NULL;
    }
    return ready && tmgo_tracker_add_batch(tracker);
}

static tmgo_status set_up(tmgo_tracker *tracker, const tmgo_map *map, const tmgo_interval *box, int order,
                          tmgo_error **error)
{
    tmgo_status status = take_box(tracker, map, box, error);
    if (status == TMGO_OK)
        status = tmgo_graph_check(&map->model->graph, error);
    if (status == TMGO_OK)
        status =
            tmgo_tm_space_new(&tracker->space, map->dimension, order ? order : choose_order(map->dimension), error);
    if (status != TMGO_OK)
        return status;
    tracker->dimension = map->dimension;
    tracker->rows = tmgo_track_rows_of(tracker->space);
    tracker->kernel = TMGO_FOR_KERNEL(tracker->space->kernel, tmgo_track_kernel);
    tracker->lanes = tmgo_kernel_lanes(tracker->space->kernel);
    if (tracker->most_pieces == 0)
        tracker->most_pieces = choose_most_pieces(&tracker->rows);
    if (!allocate(tracker, map))
        return tmgo_fail_memory(error);
    tracker->kernel->start(tracker->scratch[0], tracker->batches[0].now, tracker->box);
    tracker->pieces = 1;
    return TMGO_OK;
}

tmgo_status tmgo_tracker_new(tmgo_tracker **tracker, const tmgo_map *map, const tmgo_interval *box, int order,
                             int most_pieces, int threads, tmgo_error **error)
{
    *tracker = NULL;
    if (order < 0 || most_pieces < 0 || threads < 0)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the order, the most pieces and the threads may not be negative");
    tmgo_tracker *made = calloc(1, sizeof *made);
    if (!made)
        return tmgo_fail_memory(error);
    made->most_pieces = most_pieces;
    made->workers = tmgo_threads(threads);
    tmgo_fp_mode mode = tmgo_fp_enter();
    tmgo_status status = set_up(made, map, box, order, error);
    tmgo_fp_leave(mode);
    if (status == TMGO_OK)
        *tracker = made;
    else
        tmgo_tracker_free(made);
    return status;
}

void tmgo_tracker_free(tmgo_tracker *tracker)
{
    if (!tracker)
        return;
    tmgo_tm_space_free(tracker->space);
    tmgo_arena_clear(&tracker->arena);
    free(tracker->batches);
    free(tracker);
}

int64_t tmgo_tracker_turns(const tmgo_tracker *tracker)
{
    return tracker->turns;
}

const tmgo_interval *tmgo_tracker_box(const tmgo_tracker *tracker)
{
    return tracker->box;
}

int tmgo_tracker_pieces(const tmgo_tracker *tracker)
{
    return tracker->state == TMGO_TRACK_BLOWN_UP ? 1 : tracker->pieces;
}

bool tmgo_tracker_piece(tmgo_interval *box, const tmgo_tracker *tracker, int piece)
{
    if (piece < 0 || piece >= tmgo_tracker_pieces(tracker))
        return false;
    for (int i = 0; i < tracker->dimension; i++) {
        tmgo_interval own = {*tmgo_piece_now(tracker, piece, tracker->rows.lo + i),
                             *tmgo_piece_now(tracker, piece, tracker->rows.hi + i)};
        box[i] = tracker->state == TMGO_TRACK_BLOWN_UP ? tracker->box[i] : own;
    }
    return true;
}

int tmgo_tracker_order(const tmgo_tracker *tracker)
{
    return tracker->space->order;
}
