/* The records of a checkpoint, as 64-bit words. docs/checkpoints.md defines the format, which must stay readable for
 * ever: a change takes a new version, and a new sample in tests/fuzz/corpus/checkpoint/. */
#ifndef TMGO_GO_CHECKPOINT_RECORD_H
#define TMGO_GO_CHECKPOINT_RECORD_H

#include "go/share.h"

typedef enum tmgo_record_kind {
    TMGO_RECORD_END = 0,
    TMGO_RECORD_SOLVE = 1,  /* starts a solve, to which the records that follow belong */
    TMGO_RECORD_BOUNDS = 2, /* of the optimum, in the layout of a search */
    TMGO_RECORD_SEARCH = 3,
    TMGO_RECORD_BOXES = 4, /* of the search before */
    TMGO_RECORD_NOTES = 5  /* hints that no bound rests on, which a reader may skip */
} tmgo_record_kind;

enum { TMGO_SOLVE_WORDS = 7, TMGO_SEARCH_WORDS = 9, TMGO_BOX_WORDS = 3, TMGO_BATCH_WORDS = 8192 };

/* Enough for any record but notes, in a solve with that many variables. */
static inline size_t tmgo_record_capacity(int variable_count)
{
    return TMGO_BATCH_WORDS + 2 * (size_t)variable_count;
}

typedef struct tmgo_solve_record {
    uint64_t fingerprint; /* of the model and the sense */
    int variable_count;
    double abs_tol, rel_tol, eq_tol, min_width;
    uint64_t boxes; /* bounded so far, in all runs */
} tmgo_solve_record;

typedef struct tmgo_search_record {
    uint64_t key;
    int variable_count;
    tmgo_standing standing; /* `least` is left to the boxes */
} tmgo_search_record;

/* Each encoder returns how many words it wrote. Each decoder returns false for words that no encoder writes. */
size_t tmgo_encode_solve(uint64_t *words, const tmgo_solve_record *solve);
bool tmgo_decode_solve(tmgo_solve_record *solve, const uint64_t *words, size_t count);

/* Only a standing that has found a point has a witness. The decoder's may be NULL. */
size_t tmgo_encode_search(uint64_t *words, const tmgo_search_record *search, const tmgo_interval *witness);
bool tmgo_decode_search(tmgo_search_record *search, tmgo_interval *witness, const uint64_t *words, size_t count);

static inline size_t tmgo_box_words(int variable_count)
{
    return TMGO_BOX_WORDS + 2 * (size_t)variable_count;
}

/* A box takes no more bytes than its words. The decoder's may be NULL. */
size_t tmgo_encode_box(uint64_t *words, const tmgo_box *box, int variable_count);
bool tmgo_decode_box(tmgo_box *box, const uint64_t *words, int variable_count);

#endif
