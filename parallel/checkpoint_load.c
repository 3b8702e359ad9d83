/* Reading a saved solve into the rosters of any number of processes. */
#include "parallel/checkpoint.h"

#include "base/error.h"
#include "go/search_state.h"

#include <math.h>

/* A part with fewer boxes stays with rank 0, and is shared when a meeting finds it worth while. */
enum { WORTH_DEALING = 1024 };

typedef struct reader {
    tmgo_saver *saver;
    const tmgo_team *team;
    uint64_t at, end; /* on rank 0 */
    tmgo_status status;
    tmgo_error **error;
} reader;

typedef struct head {
    uint64_t kind, count;
} head;

/* The file was checked when it was opened, so this means that something wrote into it since. */
static void require(reader *self, bool holds)
{
    if (!holds && self->status == TMGO_OK)
        self->status = tmgo_fail(self->error, TMGO_BAD_INPUT, "the checkpoint changed while it was read");
}

static void read_words(reader *self, uint64_t *words, size_t count)
{
    if (self->status == TMGO_OK)
        self->status = tmgo_saved_read(&self->saver->checkpoint->saved, words, self->at, count, self->error);
    self->at += count;
}

/* On rank 0. Notes are skipped. After a failure every record is the end. */
static head read_record(reader *self)
{
    uint64_t words[2] = {TMGO_RECORD_END, 0};
    if (self->at < self->end)
        read_words(self, words, 2);
    if (words[0] == TMGO_RECORD_NOTES) {
        require(self, self->at <= self->end && words[1] <= self->end - self->at);
        self->at += words[1];
    } else {
        require(self, words[1] <= tmgo_record_capacity(self->saver->solve.variable_count));
        read_words(self, self->saver->words, words[1]);
    }
    return self->status == TMGO_OK ? (head){words[0], words[1]} : (head){TMGO_RECORD_END, 0};
}

/* Returns how many boxes the words held. `search` is NULL after a failure. */
static size_t take_boxes(reader *self, tmgo_search *search, int n, size_t word_count)
{
    size_t count = word_count / tmgo_box_words(n);
    for (size_t i = 0; i < count; i++)
        require(self, tmgo_decode_box(tmgo_box_at(self->saver->decoded, i, tmgo_box_size(n)),
                                      self->saver->words + i * tmgo_box_words(n), n));
    if (search && self->status == TMGO_OK)
        tmgo_search_take(search, self->saver->decoded, count);
    return count;
}

/* Batches go round the first `takers` processes, and an empty message tells each that there are no more. */
static void deal_boxes(reader *self, tmgo_search *search, const tmgo_search_record *record, int takers)
{
    const tmgo_team *team = self->team;
    uint64_t *words = self->saver->words, left = record->standing.waiting;
    int n = record->variable_count;
    for (int rank = 0; left > 0 && self->status == TMGO_OK; rank = (rank + 1) % takers) {
        head next = read_record(self);
        uint64_t count = next.count / tmgo_box_words(n);
        require(self, next.kind == TMGO_RECORD_BOXES && count > 0 && count <= left);
        left -= count;
        if (rank == 0)
            take_boxes(self, search, n, self->status == TMGO_OK ? next.count : 0);
        else if (self->status == TMGO_OK)
            team->send(team, rank, words, next.count * sizeof *words);
    }
    for (int rank = 1; rank < takers; rank++)
        team->send(team, rank, words, 0);
}

static void receive_boxes(reader *self, tmgo_search *search, int n)
{
    size_t capacity = tmgo_record_capacity(self->saver->solve.variable_count) * sizeof(uint64_t);
    while (take_boxes(self, search, n,
                      self->team->receive(self->team, 0, self->saver->words, capacity) / sizeof(uint64_t)))
        continue;
}

/* Without the saved boxes, a search is whole only if it starts again from a box that holds everything. */
static void start_afresh(const reader *self, tmgo_search *search, const tmgo_search_record *record)
{
    tmgo_box *everything = self->saver->decoded;
    *everything = (tmgo_box){.lower = record->standing.lower};
    for (int i = 0; i < record->variable_count; i++)
        everything->x[i] = (tmgo_interval){-INFINITY, INFINITY};
    tmgo_search_take(search, everything, 1);
}

static void load_search(reader *self, const tmgo_search_record *record, int *dealt)
{
    tmgo_roster *roster = &self->saver->meetings->roster;
    const tmgo_team *team = self->team;
    uint64_t waiting = record->standing.waiting;
    uint64_t key = record->key ^ roster->form; /* what was saved in another form gets a key that nothing asks for */
    bool shared = team->size > 1 && *dealt < TMGO_MOST_SHARED && waiting >= (key == TMGO_WHOLE_KEY ? 1 : WORTH_DEALING);
    *dealt += shared;
    tmgo_search *search = tmgo_roster_await(roster, key, record->variable_count);
    if (search)
        tmgo_search_learn(search, &record->standing, self->saver->decoded);
    else
        self->status = tmgo_fail_memory(self->error);
    if (search && shared)
        tmgo_roster_share(roster, search);
    if (team->rank == 0)
        deal_boxes(self, search, record, shared ? team->size : 1);
    else if (shared)
        receive_boxes(self, search, record->variable_count);
    else if (search && waiting > 0)
        start_afresh(self, search, record);
}

/* Every process sees the same words, so all take the same way through here, whatever has failed in one. */
static void load_record(reader *self, head next, int *dealt)
{
    tmgo_saver *saver = self->saver;
    tmgo_team_broadcast(self->team, 0, saver->words, next.count * sizeof *saver->words);
    tmgo_solve_record solve;
    tmgo_search_record search;
    if (next.kind == TMGO_RECORD_SOLVE && tmgo_decode_solve(&solve, saver->words, next.count))
        saver->meetings->earlier_boxes = solve.boxes;
    else if (!tmgo_decode_search(&search, saver->decoded, saver->words, next.count) ||
             search.variable_count > saver->solve.variable_count)
        require(self, false);
    else if (next.kind == TMGO_RECORD_SEARCH)
        load_search(self, &search, dealt);
    else
        tmgo_search_learn(saver->meetings->known,
                          (tmgo_standing[]){tmgo_standing_of_bounds(search.standing.lower, search.standing.upper,
                                                                    search.standing.found)},
                          saver->decoded);
}

tmgo_status tmgo_saver_load(tmgo_saver *saver, tmgo_error **error)
{
    reader self = {saver, saver->meetings->team, .error = error};
    if (saver->place != SIZE_MAX) {
        self.at = saver->checkpoint->saved.solves[saver->place].start;
        self.end = saver->checkpoint->saved.solves[saver->place].end;
    }
    for (int dealt = 0;;) {
        head next = self.team->rank == 0 ? read_record(&self) : (head){0};
        tmgo_team_broadcast(self.team, 0, &next, sizeof next);
        if (next.kind == TMGO_RECORD_END)
            return tmgo_team_agree(self.team, self.status, error);
        if (next.kind != TMGO_RECORD_NOTES)
            load_record(&self, next, &dealt);
    }
}
