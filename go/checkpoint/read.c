#include "go/checkpoint/file.h"

#include "base/array.h"
#include "base/error.h"
#include "model/fingerprint.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static tmgo_status refuse(const tmgo_saved *saved, const char *why, tmgo_error **error)
{
    return tmgo_fail(error, TMGO_BAD_INPUT, "cannot resume from %s: %s", saved->name, why);
}

tmgo_status tmgo_saved_read(const tmgo_saved *saved, uint64_t *words, uint64_t start, size_t count, tmgo_error **error)
{
    for (size_t done = 0, size = count * sizeof *words; done < size;) {
        ssize_t got =
            pread(saved->descriptor, (char *)words + done, size - done, (off_t)(start * sizeof *words + done));
        if (got == 0 || (got < 0 && errno != EINTR))
            return refuse(saved, got == 0 ? "the checkpoint is truncated" : strerror(errno), error);
        done += got > 0 ? (size_t)got : 0;
    }
    for (size_t i = 0; i < count; i++)
        words[i] = tmgo_little_endian(words[i]);
    return TMGO_OK;
}

typedef struct checker {
    tmgo_saved *saved;
    uint64_t length; /* of the file, in words */
    uint64_t *words;
    size_t capacity;
    tmgo_record_kind previous;
    tmgo_search_record search; /* the last; its `waiting` counts down the boxes still due */
    tmgo_error **error;
} checker;

static tmgo_status check_header(checker *self)
{
    tmgo_saved *saved = self->saved;
    struct stat file;
    char magic[TMGO_MAGIC_BYTES];
    if (fstat(saved->descriptor, &file) != 0 || !S_ISREG(file.st_mode))
        return refuse(saved, "it is not a regular file, so not a checkpoint", self->error);
    ssize_t got = pread(saved->descriptor, magic, sizeof magic, 0);
    if (got <= 0)
        return refuse(saved, got == 0 ? "the checkpoint is empty" : strerror(errno), self->error);
    if (memcmp(magic, TMGO_CHECKPOINT_MAGIC, (size_t)got) != 0)
        return refuse(saved, "it is not a tmgo checkpoint", self->error);
    uint64_t header[TMGO_HEADER_WORDS];
    tmgo_status status = tmgo_saved_read(saved, header, 0, TMGO_HEADER_WORDS, self->error);
    if (status != TMGO_OK)
        return status;
    if (header[2] != TMGO_CHECKPOINT_VERSION)
        return tmgo_fail(self->error, TMGO_BAD_INPUT,
                         "cannot resume from %s: the checkpoint has format version %" PRIu64
                         ", and this tmgo reads up to %d",
                         saved->name, header[2], TMGO_CHECKPOINT_VERSION);
    saved->first_fingerprint = header[3];
    self->length = (uint64_t)file.st_size / sizeof(uint64_t);
    if (file.st_size % sizeof(uint64_t) != 0 || self->length < TMGO_HEADER_WORDS + TMGO_TRAILER_WORDS)
        return refuse(saved, "the checkpoint is truncated or altered: its length is wrong", self->error);
    return TMGO_OK;
}

static tmgo_status check_sum(checker *self)
{
    uint64_t trailer[TMGO_TRAILER_WORDS], sum = 0;
    tmgo_status status =
        tmgo_saved_read(self->saved, trailer, self->length - TMGO_TRAILER_WORDS, TMGO_TRAILER_WORDS, self->error);
    if (status == TMGO_OK && (trailer[0] != TMGO_RECORD_END || trailer[1] != 2 || trailer[2] != self->length))
        return refuse(self->saved, "the checkpoint is truncated or altered: its end is missing", self->error);
    for (uint64_t at = 0; status == TMGO_OK && at < self->length - 1; at += TMGO_BATCH_WORDS) {
        size_t count = self->length - 1 - at < TMGO_BATCH_WORDS ? (size_t)(self->length - 1 - at) : TMGO_BATCH_WORDS;
        status = tmgo_saved_read(self->saved, self->words, at, count, self->error);
        for (size_t i = 0; status == TMGO_OK && i < count; i++)
            sum = tmgo_hash_word(sum, self->words[i]);
    }
    if (status == TMGO_OK && sum != trailer[3])
        return refuse(self->saved, "the checkpoint was altered or damaged: its checksum is wrong", self->error);
    return status;
}

static bool boxes_are_valid(checker *self, tmgo_saved_solve *solve, size_t count)
{
    int n = self->search.variable_count;
    size_t boxes = count / tmgo_box_words(n);
    if (boxes == 0 || count % tmgo_box_words(n) != 0 || boxes > self->search.standing.waiting)
        return false;
    self->search.standing.waiting -= boxes;
    solve->box_bytes += boxes * tmgo_box_size(n);
    for (size_t at = 0; at < count; at += tmgo_box_words(n))
        if (!tmgo_decode_box(NULL, self->words + at, n))
            return false;
    return true;
}

/* A solve is its own record, its bounds, and then searches, each with all of its boxes, and notes. */
static bool record_is_valid(checker *self, uint64_t kind, uint64_t start, size_t count)
{
    tmgo_saved *saved = self->saved;
    if ((kind == TMGO_RECORD_BOXES) != (self->search.standing.waiting > 0) ||
        (kind == TMGO_RECORD_BOUNDS) != (self->previous == TMGO_RECORD_SOLVE))
        return false;
    if (kind == TMGO_RECORD_SOLVE)
        saved->solves[saved->count++] = (tmgo_saved_solve){.start = start};
    if (saved->count == 0 || kind > TMGO_RECORD_NOTES || kind == TMGO_RECORD_END)
        return false;
    tmgo_saved_solve *solve = &saved->solves[saved->count - 1];
    solve->end = start + 2 + count;
    self->previous = (tmgo_record_kind)kind;
    if (kind == TMGO_RECORD_NOTES)
        return true;
    if (kind == TMGO_RECORD_SOLVE)
        return tmgo_decode_solve(&solve->record, self->words, count);
    int n = solve->record.variable_count;
    if (count > tmgo_record_capacity(n))
        return false;
    if (kind == TMGO_RECORD_BOXES)
        return boxes_are_valid(self, solve, count);
    if (!tmgo_decode_search(&self->search, NULL, self->words, count))
        return false;
    if (kind == TMGO_RECORD_BOUNDS)
        return self->search.variable_count == n && self->search.standing.waiting == 0;
    return self->search.key == 0 ? self->search.variable_count == n : self->search.variable_count <= n;
}

static tmgo_status check_records(checker *self)
{
    tmgo_saved *saved = self->saved;
    uint64_t at = TMGO_HEADER_WORDS, end = self->length - TMGO_TRAILER_WORDS;
    while (end - at >= 2) {
        uint64_t head[2];
        tmgo_status status = tmgo_saved_read(saved, head, at, 2, self->error);
        if (status != TMGO_OK)
            return status;
        if (head[1] > end - at - 2)
            break;
        if (!TMGO_RESERVE(self->words, self->capacity, head[1]) ||
            !TMGO_RESERVE(saved->solves, saved->capacity, saved->count + 1))
            return tmgo_fail_memory(self->error);
        if ((status = tmgo_saved_read(saved, self->words, at + 2, head[1], self->error)) != TMGO_OK)
            return status;
        if (!record_is_valid(self, head[0], at, head[1]))
            break;
        at += 2 + head[1];
    }
    if (at == end && self->search.standing.waiting == 0 && self->previous != TMGO_RECORD_SOLVE)
        return TMGO_OK;
    return tmgo_fail(self->error, TMGO_BAD_INPUT, "cannot resume from %s: the checkpoint is malformed at byte %" PRIu64,
                     saved->name, at * sizeof at);
}

tmgo_status tmgo_saved_check(tmgo_saved *saved, int descriptor, const char *name, tmgo_error **error)
{
    *saved = (tmgo_saved){.descriptor = descriptor, .name = name};
    checker self = {.saved = saved, .error = error};
    tmgo_status status = check_header(&self);
    if (status == TMGO_OK)
        status = TMGO_RESERVE(self.words, self.capacity, TMGO_BATCH_WORDS) ? check_sum(&self) : tmgo_fail_memory(error);
    if (status == TMGO_OK)
        status = check_records(&self);
    free(self.words);
    return status;
}

tmgo_status tmgo_saved_open(tmgo_saved *saved, const char *path, tmgo_error **error)
{
    *saved = (tmgo_saved){.descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK), .name = path};
    if (saved->descriptor < 0)
        return refuse(saved, strerror(errno), error);
    return tmgo_saved_check(saved, saved->descriptor, path, error);
}

void tmgo_saved_close(tmgo_saved *saved)
{
    if (saved->descriptor >= 0)
        close(saved->descriptor);
    free(saved->solves);
    *saved = (tmgo_saved){.descriptor = -1};
}
