/* Taking all pieces through a turn, and choosing which to halve. No choice here bears on the truth of a bound. */
#include "beam/track/tracker.h"

#include <math.h>

#include "base/fp_mode.h"

/* Rounds of halving for each coordinate, in one turn or one tightening. */
enum { ROUNDS = 16, LEAST_SHARED_ROWS = 2000 };

/* Shares of the width of the whole box: the error allowed to a piece in a turn, and to the last bound. */
static const double TURN_TOLERANCE = 0x1p-30, BOX_TOLERANCE = 0x1p-12;

typedef struct pass {
    tmgo_tracker *tracker;
    const double *tolerance; /* NULL to measure the pieces without a turn */
} pass;

static int batch_count(const tmgo_tracker *tracker)
{
    return (tracker->pieces + tracker->lanes - 1) / tracker->lanes;
}

static void run_batch(void *context, size_t item, int worker)
{
    const pass *job = context;
    const tmgo_tracker *tracker = job->tracker;
    tmgo_track_batch *batch = &tracker->batches[item];
    if (batch->stale && job->tolerance)
        tracker->kernel->turn(tracker->scratch[worker], batch->next, batch->now, job->tolerance);
    else if (batch->stale)
        tracker->kernel->measure(tracker->scratch[worker], batch->now);
    batch->stale = false;
}

/* A little work is not worth waking the threads. */
static void run_stale(tmgo_tracker *tracker, const double *tolerance, bool all)
{
    size_t rows = 0;
    for (int k = 0; k < batch_count(tracker); k++) {
        tracker->batches[k].stale |= all;
        rows += tracker->batches[k].stale ? tracker->rows.count : 0;
    }
    tmgo_workers_run(rows < LEAST_SHARED_ROWS ? NULL : &tracker->workers, (size_t)batch_count(tracker), run_batch,
                     &(pass){tracker, tolerance});
}

/* Copies the piece, and marks the two to become its halves. False if there is no room. */
static bool halve(tmgo_tracker *tracker, int piece, double axis)
{
    int twin = tracker->pieces, lanes = tracker->lanes;
    if (twin % lanes == 0 && twin < tracker->most_pieces && !tmgo_tracker_add_batch(tracker))
        tracker->most_pieces = twin;
    if (twin >= tracker->most_pieces)
        return false;
    /* The idle lanes after the twin follow it, which keeps them from slow paths of their own. */
    for (size_t row = 0; row < tracker->rows.count; row++) {
        double value = row == tracker->rows.cut ? axis + 1 : *tmgo_piece_now(tracker, piece, row);
        double *place = tmgo_piece_now(tracker, twin, row);
        for (int lane = twin % lanes; lane < lanes; lane++)
            *place++ = value;
    }
    *tmgo_piece_now(tracker, piece, tracker->rows.cut) = -(axis + 1);
    tracker->batches[piece / lanes].stale = tracker->batches[twin / lanes].stale = true;
    tracker->pieces++;
    return true;
}

static double width(tmgo_interval side)
{
    return side.hi - side.lo;
}

/* The tolerance loosens as the pieces run out, so that the last ones go where the error is largest. */
static void set_tolerance(double *tolerance, const tmgo_tracker *tracker)
{
    double crowding = 32.0 * tracker->pieces / tracker->most_pieces;
    for (int i = 0; i < tracker->dimension; i++)
        tolerance[i] = TURN_TOLERANCE * (1 + crowding * crowding * crowding * crowding) * width(tracker->box[i]);
}

static bool needs_halving(const tmgo_tracker *tracker, int piece, const double *tolerance)
{
    for (int i = 0; i < tracker->dimension; i++)
        if (tmgo_piece_next(tracker, piece, tracker->rows.excess + i) > tolerance[i])
            return true;
    return false;
}

/* Leaves the images in the batches' `next`, unless the result is a fault. */
static tmgo_track_state find_images(tmgo_tracker *tracker)
{
    double tolerance[TMGO_TRACK_DIMENSION];
    for (int round = 0;; round++) {
        set_tolerance(tolerance, tracker);
        run_stale(tracker, tolerance, round == 0);
        int pieces = tracker->pieces;
        bool defined = true;
        for (int piece = 0; piece < pieces; piece++) {
            double fault = tmgo_piece_next(tracker, piece, tracker->rows.fault);
            if (fault == TMGO_TRACK_BLOWN_UP)
                return TMGO_TRACK_BLOWN_UP;
            defined &= fault == TMGO_TRACK_ENCLOSED;
        }
        for (int piece = 0; piece < pieces && round < ROUNDS * tracker->dimension; piece++)
            if (defined ? needs_halving(tracker, piece, tolerance)
                        : tmgo_piece_next(tracker, piece, tracker->rows.fault) == TMGO_TRACK_UNDEFINED)
                halve(tracker, piece, tmgo_piece_next(tracker, piece, tracker->rows.axis));
        if (tracker->pieces == pieces)
            return defined ? TMGO_TRACK_ENCLOSED : TMGO_TRACK_UNDEFINED;
    }
}

/* The largest over the pieces of sign * one row, less `weight` times another. */
static double extreme(const tmgo_tracker *tracker, size_t row, double sign, size_t other, double weight)
{
    double most = -INFINITY;
    for (int k = 0, left = tracker->pieces; left > 0; k++, left -= tracker->lanes) {
        const double *values = tracker->batches[k].now + row * tracker->lanes;
        const double *others = tracker->batches[k].now + other * tracker->lanes;
        for (int lane = 0; lane < tracker->lanes && lane < left; lane++) {
            double value = sign * values[lane] - (weight == 0 ? 0 : weight * others[lane]);
            most = value > most ? value : most;
        }
    }
    return most;
}

static tmgo_interval hull_of_pieces(const tmgo_tracker *tracker, int i)
{
    return (tmgo_interval){-extreme(tracker, tracker->rows.lo + i, -1, 0, 0),
                           extreme(tracker, tracker->rows.hi + i, 1, 0, 0)};
}

/* An enclosure is good while the spreads are a small part of it, or of the size of its coordinates. */
static void accept_images(tmgo_tracker *tracker)
{
    for (int k = 0; k < batch_count(tracker); k++) {
        tmgo_track_batch *batch = &tracker->batches[k];
        *batch = (tmgo_track_batch){.now = batch->next, .next = batch->now};
    }
    tracker->turns++;
    double margin = 0, allowed = 0;
    for (int i = 0; i < tracker->dimension; i++) {
        tmgo_interval side = tracker->box[i] = hull_of_pieces(tracker, i);
        margin = fmax(margin, extreme(tracker, tracker->rows.margin + i, 1, 0, 0));
        allowed = fmax(allowed, fmax(width(side) / 16, 0x1p-20 * fmax(-side.lo, side.hi)));
    }
    if (margin > allowed)
        return;
    tracker->good_turns = tracker->turns;
    for (int i = 0; i < tracker->dimension; i++)
        tracker->good_box[i] = tracker->box[i];
}

static void take_turn(tmgo_tracker *tracker)
{
    tracker->state = find_images(tracker);
    if (tracker->state == TMGO_TRACK_ENCLOSED) {
        accept_images(tracker);
    } else if (tracker->state == TMGO_TRACK_BLOWN_UP || tracker->good_turns < tracker->turns) {
        tracker->state = TMGO_TRACK_BLOWN_UP;
        tracker->turns = tracker->good_turns;
        for (int i = 0; i < tracker->dimension; i++)
            tracker->box[i] = tracker->good_box[i];
    }
}

tmgo_track_state tmgo_tracker_advance(tmgo_tracker *tracker, int64_t turns)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    for (int64_t turn = 0; turn < turns && tracker->state == TMGO_TRACK_ENCLOSED; turn++)
        take_turn(tracker);
    tmgo_fp_leave(mode);
    return tracker->state;
}

/* Halves each piece whose box reaches well past all that some piece is estimated to attain. */
static void halve_outermost(tmgo_tracker *tracker)
{
    const tmgo_track_rows *rows = &tracker->rows;
    tmgo_interval attained[TMGO_TRACK_DIMENSION];
    for (int i = 0; i < tracker->dimension; i++) {
        double slack = BOX_TOLERANCE * width(tracker->box[i]);
        attained[i] = (tmgo_interval){-extreme(tracker, rows->lo + i, -1, rows->excess + i, 1) - slack,
                                      extreme(tracker, rows->hi + i, 1, rows->excess + i, 1) + slack};
    }
    for (int piece = 0, pieces = tracker->pieces; piece < pieces; piece++) {
        bool outside = false;
        for (int i = 0; i < tracker->dimension; i++)
            outside |= *tmgo_piece_now(tracker, piece, rows->lo + i) < attained[i].lo ||
                       *tmgo_piece_now(tracker, piece, rows->hi + i) > attained[i].hi;
        if (outside)
            halve(tracker, piece, *tmgo_piece_now(tracker, piece, rows->axis));
    }
}

void tmgo_tracker_tighten(tmgo_tracker *tracker)
{
    if (tracker->state == TMGO_TRACK_BLOWN_UP)
        return;
    tmgo_fp_mode mode = tmgo_fp_enter();
    run_stale(tracker, NULL, true);
    for (int round = 0, pieces = 0; round < ROUNDS * tracker->dimension && pieces < tracker->pieces; round++) {
        pieces = tracker->pieces;
        halve_outermost(tracker);
        run_stale(tracker, NULL, false);
    }
    for (int i = 0; i < tracker->dimension; i++) {
        tmgo_interval hull = hull_of_pieces(tracker, i), *side = &tracker->box[i];
        *side = (tmgo_interval){fmax(side->lo, hull.lo), fmin(side->hi, hull.hi)};
    }
    tmgo_fp_leave(mode);
}
