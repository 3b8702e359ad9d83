/* A checkpoint file: a header, the records of each solve of a run, and a checksum. */
#ifndef TMGO_GO_CHECKPOINT_FILE_H
#define TMGO_GO_CHECKPOINT_FILE_H

#include "go/checkpoint/record.h"

#define TMGO_CHECKPOINT_MAGIC "tmgo checkpoint\n"

/* The header is the magic, the version, and the fingerprint of the run's first solve. */
enum { TMGO_CHECKPOINT_VERSION = 1, TMGO_MAGIC_BYTES = 16, TMGO_HEADER_WORDS = 4, TMGO_TRAILER_WORDS = 4 };

/* From the file's order of bytes, least first, to this machine's, and back. */
static inline uint64_t tmgo_little_endian(uint64_t word)
{
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

typedef struct tmgo_saved_solve {
    tmgo_solve_record record;
    uint64_t start, end; /* its words in the file */
    uint64_t box_bytes;  /* of its waiting boxes, in memory */
    bool claimed;        /* by a solve of this run */
} tmgo_saved_solve;

/* A file that was checked from end to end, or just written. It stays open, so that a rename cannot change it. */
typedef struct tmgo_saved {
    int descriptor; /* -1 if there is none */
    const char *name;
    uint64_t first_fingerprint;
    tmgo_saved_solve *solves;
    size_t count, capacity;
} tmgo_saved;

/* Takes over the descriptor. The name must outlive the result, which must be closed even after a failure. */
tmgo_status tmgo_saved_check(tmgo_saved *saved, int descriptor, const char *name, tmgo_error **error);
tmgo_status tmgo_saved_open(tmgo_saved *saved, const char *path, tmgo_error **error);
void tmgo_saved_close(tmgo_saved *saved);

/* Reads the words from `start` on. */
tmgo_status tmgo_saved_read(const tmgo_saved *saved, uint64_t *words, uint64_t start, size_t count, tmgo_error **error);

/* A file that is being written beside its final place. The first failure sticks, and is reported at the end. */
typedef struct tmgo_draft {
    const char *name;
    char *target, *temporary;
    int descriptor, failure; /* an errno */
    uint64_t checksum, length;
    size_t buffered;
    uint64_t buffer[TMGO_BATCH_WORDS];
} tmgo_draft;

/* Refuses a path that cannot be written, or that holds anything but a checkpoint. Changes no file. */
tmgo_status tmgo_draft_probe(const char *path, tmgo_error **error);

void tmgo_draft_begin(tmgo_draft *draft, const char *path, uint64_t first_fingerprint);
void tmgo_draft_record(tmgo_draft *draft, tmgo_record_kind kind, const uint64_t *words, size_t count);
void tmgo_draft_copy(tmgo_draft *draft, const tmgo_saved *from, const tmgo_saved_solve *solve);

/* Puts the file in its place, whole and on the disk, and gives its descriptor. A failure leaves the old file alone. */
tmgo_status tmgo_draft_finish(tmgo_draft *draft, int *descriptor, tmgo_error **error);

#endif
