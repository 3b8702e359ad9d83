#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): realpath */

#include "go/checkpoint/file.h"

#include "base/error.h"
#include "model/fingerprint.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const char SUFFIX[] = ".partial";

static void note_failure(tmgo_draft *draft, bool failed)
{
    if (failed && !draft->failure)
        draft->failure = errno ? errno : EIO;
}

static void flush(tmgo_draft *draft)
{
    for (size_t done = 0, size = draft->buffered * sizeof *draft->buffer; done < size && !draft->failure;) {
        ssize_t put = write(draft->descriptor, (const char *)draft->buffer + done, size - done);
        note_failure(draft, put == 0 || (put < 0 && errno != EINTR));
        done += put > 0 ? (size_t)put : 0;
    }
    draft->buffered = 0;
}

static void put_words(tmgo_draft *draft, const uint64_t *words, size_t count)
{
    for (size_t i = 0; i < count && !draft->failure; i++) {
        if (draft->buffered == TMGO_BATCH_WORDS)
            flush(draft);
        draft->checksum = tmgo_hash_word(draft->checksum, words[i]);
        draft->buffer[draft->buffered++] = tmgo_little_endian(words[i]);
    }
    draft->length += count;
}

/* The temporary name is fixed, so that killed runs leave one stray file at most. The lock keeps two live runs from
 * mixing their words in it, where the file system has locks. */
static void open_temporary(tmgo_draft *draft)
{
    draft->descriptor = open(draft->temporary, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0666);
    note_failure(draft, draft->descriptor < 0);
    if (draft->failure)
        return;
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(draft->descriptor, F_SETLK, &lock) != 0 && (errno == EACCES || errno == EAGAIN)) {
        close(draft->descriptor);
        draft->descriptor = -1;
        draft->failure = EBUSY;
        return;
    }
    note_failure(draft, ftruncate(draft->descriptor, 0) != 0);
}

void tmgo_draft_begin(tmgo_draft *draft, const char *path, uint64_t first_fingerprint)
{
    /* A link stays a link. */
    *draft = (tmgo_draft){.name = path, .target = realpath(path, NULL), .descriptor = -1};
    if (!draft->target)
        draft->target = strdup(path);
    size_t size = draft->target ? strlen(draft->target) + sizeof SUFFIX : 0;
    if (size == 0 || !(draft->temporary = malloc(size))) {
        draft->failure = ENOMEM;
        return;
    }
    snprintf(draft->temporary, size, "%s%s", draft->target, SUFFIX);
    open_temporary(draft);
    uint64_t magic[2];
    memcpy(magic, TMGO_CHECKPOINT_MAGIC, sizeof magic);
    put_words(draft,
              (uint64_t[]){tmgo_little_endian(magic[0]), tmgo_little_endian(magic[1]), TMGO_CHECKPOINT_VERSION,
                           first_fingerprint},
              TMGO_HEADER_WORDS);
}

void tmgo_draft_record(tmgo_draft *draft, tmgo_record_kind kind, const uint64_t *words, size_t count)
{
    put_words(draft, (uint64_t[]){kind, count}, 2);
    put_words(draft, words, count);
}

void tmgo_draft_copy(tmgo_draft *draft, const tmgo_saved *from, const tmgo_saved_solve *solve)
{
    enum { PIECE = 2048 };
    uint64_t words[PIECE];
    for (uint64_t at = solve->start; at < solve->end && !draft->failure; at += PIECE) {
        size_t count = solve->end - at < PIECE ? (size_t)(solve->end - at) : PIECE;
        if (tmgo_saved_read(from, words, at, count, NULL) == TMGO_OK)
            put_words(draft, words, count);
        else
            draft->failure = EIO;
    }
}

/* Makes the rename itself last. Some file systems cannot, and the file is whole either way. */
static void sync_folder(char *path)
{
    int folder = open(dirname(path), O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

static tmgo_status release(tmgo_draft *draft, tmgo_error **error)
{
    if (draft->descriptor >= 0) {
        unlink(draft->temporary);
        close(draft->descriptor);
    }
    free(draft->target);
    free(draft->temporary);
    if (!draft->failure)
        return TMGO_OK;
    return tmgo_fail(error, TMGO_SYSTEM, "cannot write the checkpoint %s: %s", draft->name,
                     draft->failure == EBUSY ? "another run is writing it" : strerror(draft->failure));
}

tmgo_status tmgo_draft_finish(tmgo_draft *draft, int *descriptor, tmgo_error **error)
{
    put_words(draft, (uint64_t[]){TMGO_RECORD_END, 2, draft->length + TMGO_TRAILER_WORDS}, 3);
    put_words(draft, (uint64_t[]){draft->checksum}, 1);
    flush(draft);
    note_failure(draft, !draft->failure && fsync(draft->descriptor) != 0);
    note_failure(draft, !draft->failure && rename(draft->temporary, draft->target) != 0);
    if (!draft->failure) {
        sync_folder(draft->target);
        *descriptor = draft->descriptor;
        draft->descriptor = -1;
    }
    return release(draft, error);
}

static bool may_replace(const char *path)
{
    struct stat file;
    if (stat(path, &file) != 0)
        return true;
    if (!S_ISREG(file.st_mode))
        return false;
    char magic[TMGO_MAGIC_BYTES];
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    ssize_t got = read(descriptor, magic, sizeof magic);
    close(descriptor);
    return got >= 0 && memcmp(magic, TMGO_CHECKPOINT_MAGIC, (size_t)got) == 0;
}

tmgo_status tmgo_draft_probe(const char *path, tmgo_error **error)
{
    if (!*path)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the checkpoint's name is empty");
    if (!may_replace(path))
        return tmgo_fail(error, TMGO_BAD_INPUT, "%s exists and is not a tmgo checkpoint, so it is not overwritten",
                         path);
    tmgo_draft *draft = malloc(sizeof *draft);
    if (!draft)
        return tmgo_fail_memory(error);
    tmgo_draft_begin(draft, path, 0);
    tmgo_status status = release(draft, error);
    free(draft);
    return status;
}
