/* Pieces of the box, each with its integral, and a heap of them. */
#ifndef TMGO_GO_INTEGRAL_PIECES_H
#define TMGO_GO_INTEGRAL_PIECES_H

#include <stdbool.h>
#include <stddef.h>
#include <tmgo/interval.h>

enum { TMGO_TRY_EVERY_SIDE = -1 };

typedef struct tmgo_piece {
    tmgo_interval integral; /* over the points of the piece that lie in the true box and where there is a value */
    double priority;
    int side_to_cut; /* or TMGO_TRY_EVERY_SIDE */
    unsigned depth : 29;
    bool defined : 1; /* proved to have a value at every point */
    bool nowhere : 1; /* proved to have none */
    bool noisy : 1;   /* the enclosure may be no wider than rounding makes it */
    tmgo_interval sides[];
} tmgo_piece;

/* An array of pieces. A zeroed one that has its piece_size is ready for use. */
typedef struct tmgo_pieces {
    char *bytes;
    size_t piece_size, count, capacity;
} tmgo_pieces;

static inline tmgo_piece *tmgo_piece_at(const tmgo_pieces *pieces, size_t index)
{
    return (tmgo_piece *)(void *)(pieces->bytes + index * pieces->piece_size);
}

tmgo_pieces tmgo_pieces_of(int dimension);
void tmgo_pieces_clear(tmgo_pieces *pieces);

/* Makes room for `more` pieces, which the calls below need. False without memory. */
bool tmgo_pieces_reserve(tmgo_pieces *pieces, size_t more);
tmgo_piece *tmgo_pieces_append(tmgo_pieces *pieces, const tmgo_piece *piece);

/* As a heap, with the highest priority at index 0. `piece` lies outside the array. */
void tmgo_pieces_push(tmgo_pieces *heap, const tmgo_piece *piece);
void tmgo_pieces_pop(tmgo_pieces *heap);

#endif
