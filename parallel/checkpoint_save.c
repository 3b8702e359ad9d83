/* Writing a checkpoint: every process's boxes of the shared searches, and rank 0's copy of the others. */
#include "parallel/checkpoint.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/error.h"
#include "go/search_state.h"

#include <errno.h>
#include <stdlib.h>

typedef struct writer {
    tmgo_saver *saver;
    const tmgo_team *team;
    tmgo_draft *draft; /* on rank 0 */
    int variable_count;
    size_t used; /* of the saver's words */
    bool bounds_only, lost_boxes;
} writer;

static void flush_boxes(writer *self)
{
    if (self->used > 0 && self->draft)
        tmgo_draft_record(self->draft, TMGO_RECORD_BOXES, self->saver->words, self->used);
    else if (self->used > 0)
        self->team->send(self->team, 0, self->saver->words, self->used * sizeof(uint64_t));
    self->used = 0;
}

static void put_box(void *context, const tmgo_box *box)
{
    writer *self = context;
    if (self->used + tmgo_box_words(self->variable_count) > TMGO_BATCH_WORDS)
        flush_boxes(self);
    self->used += tmgo_encode_box(self->saver->words + self->used, box, self->variable_count);
}

static void put_own_boxes(writer *self, const tmgo_search *search)
{
    self->variable_count = search->cutoff.variable_count;
    tmgo_search_visit(search, put_box, self);
    flush_boxes(self);
}

static void put_search(writer *self, tmgo_record_kind kind, const tmgo_search *search, tmgo_standing standing)
{
    uint64_t form = kind == TMGO_RECORD_SEARCH ? self->saver->meetings->roster.form : 0;
    tmgo_search_record record = {search->key ^ form, search->cutoff.variable_count, standing};
    self->lost_boxes |= standing.aside.no_memory;
    tmgo_draft_record(self->draft, kind, self->saver->words,
                      tmgo_encode_search(self->saver->words, &record, search->cutoff.witness));
}

static void merge_standings(void *total, const void *other, size_t size)
{
    (void)size;
    tmgo_standing_merge(total, other);
}

/* A process sends when it is called on, so that rank 0 is never flooded, and ends with an empty message. */
static void put_shared_search(writer *self, const tmgo_search *search)
{
    const tmgo_team *team = self->team;
    uint64_t *words = self->saver->words;
    tmgo_standing own = tmgo_search_standing(search), all = own, scratch;
    tmgo_team_combine(team, &all, &scratch, sizeof all, merge_standings);
    if (!self->draft) {
        team->receive(team, 0, words, 0);
        put_own_boxes(self, search);
        team->send(team, 0, words, 0);
        return;
    }
    all.upper = own.upper; /* it goes with this process's witness */
    all.found = own.found;
    put_search(self, TMGO_RECORD_SEARCH, search, all);
    put_own_boxes(self, search);
    size_t capacity = tmgo_record_capacity(self->variable_count) * sizeof *words;
    for (int rank = 1; rank < team->size; rank++) {
        team->send(team, rank, words, 0);
        while ((self->used = team->receive(team, rank, words, capacity) / sizeof *words) > 0)
            flush_boxes(self);
    }
}

static void put_solve(writer *self)
{
    tmgo_saver *saver = self->saver;
    const tmgo_meetings *meetings = saver->meetings;
    const tmgo_roster *roster = &meetings->roster;
    saver->solve.boxes = meetings->earlier_boxes + meetings->boxes;
    if (self->draft) {
        tmgo_draft_record(self->draft, TMGO_RECORD_SOLVE, saver->words, tmgo_encode_solve(saver->words, &saver->solve));
        put_search(self, TMGO_RECORD_BOUNDS, meetings->known, tmgo_search_standing(meetings->known));
    }
    for (int i = 0; !self->bounds_only && i < roster->shared_count; i++)
        put_shared_search(self, roster->shared[i]);
    if (self->bounds_only || !self->draft)
        return;
    for (size_t i = 0; i < roster->count; i++) {
        if (roster->searches[i]->shared)
            continue;
        put_search(self, TMGO_RECORD_SEARCH, roster->searches[i], tmgo_search_standing(roster->searches[i]));
        put_own_boxes(self, roster->searches[i]);
    }
}

/* The run's other solves are copied from the last file. `next` has room for them all, and becomes the new index. */
static tmgo_status write_file(writer *self, tmgo_saved *next, tmgo_error **error)
{
    tmgo_saver *saver = self->saver;
    tmgo_saved *last = &saver->checkpoint->saved;
    size_t place = saver->place == SIZE_MAX ? last->count : saver->place;
    tmgo_draft_begin(self->draft, next->name, next->first_fingerprint);
    for (; next->count < last->count || next->count == place; next->count++) {
        tmgo_saved_solve solve = {saver->solve, .claimed = true};
        uint64_t start = self->draft->length;
        if (next->count == place) {
            put_solve(self);
        } else {
            solve = last->solves[next->count];
            tmgo_draft_copy(self->draft, last, &solve);
        }
        solve.start = start;
        solve.end = self->draft->length;
        next->solves[next->count] = solve;
    }
    /* Such a search could never finish, and the last checkpoint still can. */
    if (self->lost_boxes)
        self->draft->failure = ENOMEM;
    tmgo_status status = tmgo_draft_finish(self->draft, &next->descriptor, error);
    if (status == TMGO_OK) {
        tmgo_saved old = *last;
        *last = *next;
        *next = old;
        saver->place = place;
    }
    return status;
}

void tmgo_saver_save(tmgo_saver *saver, bool bounds_only)
{
    tmgo_checkpoint *checkpoint = saver->checkpoint;
    writer self = {.saver = saver, .team = saver->meetings->team, .bounds_only = bounds_only};
    tmgo_saved next = {-1, checkpoint->save_path, .first_fingerprint = checkpoint->saved.first_fingerprint};
    tmgo_error *error = NULL;
    tmgo_status status = TMGO_OK;
    atomic_store(&checkpoint->requested, false);
    if (self.team->rank == 0 && (!TMGO_RESERVE(next.solves, next.capacity, checkpoint->saved.count + 1) ||
                                 !(self.draft = malloc(sizeof *self.draft))))
        status = tmgo_fail(&error, TMGO_NO_MEMORY, "cannot write the checkpoint %s: out of memory", next.name);
    if (!tmgo_team_any(self.team, status != TMGO_OK)) {
        if (self.draft)
            status = write_file(&self, &next, &error);
        else
            put_solve(&self);
    }
    checkpoint->failing = tmgo_team_agree(self.team, status, &error) != TMGO_OK;
    checkpoint->failure_count += checkpoint->failing;
    tmgo_error_free(checkpoint->failure);
    checkpoint->failure = error;
    tmgo_saved_close(&next);
    free(self.draft);
    checkpoint->due = tmgo_now() + checkpoint->interval;
}
