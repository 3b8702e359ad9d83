#include "go/integral/pieces.h"

#include "base/array.h"

#include <stdlib.h>
#include <string.h>

tmgo_pieces tmgo_pieces_of(int dimension)
{
    return (tmgo_pieces){.piece_size = sizeof(tmgo_piece) + (size_t)dimension * sizeof(tmgo_interval)};
}

void tmgo_pieces_clear(tmgo_pieces *pieces)
{
    free(pieces->bytes);
    *pieces = (tmgo_pieces){.piece_size = pieces->piece_size};
}

bool tmgo_pieces_reserve(tmgo_pieces *pieces, size_t more)
{
    return pieces->count + more <= pieces->capacity ||
           tmgo_array_grow(&pieces->bytes, &pieces->capacity, pieces->count + more, pieces->piece_size);
}

static tmgo_piece *put(tmgo_pieces *pieces, size_t index, const tmgo_piece *piece)
{
    return memmove(tmgo_piece_at(pieces, index), piece, pieces->piece_size);
}

tmgo_piece *tmgo_pieces_append(tmgo_pieces *pieces, const tmgo_piece *piece)
{
    return put(pieces, pieces->count++, piece);
}

void tmgo_pieces_push(tmgo_pieces *heap, const tmgo_piece *piece)
{
    size_t hole = heap->count++;
    for (; hole > 0 && tmgo_piece_at(heap, (hole - 1) / 2)->priority < piece->priority; hole = (hole - 1) / 2)
        put(heap, hole, tmgo_piece_at(heap, (hole - 1) / 2));
    put(heap, hole, piece);
}

void tmgo_pieces_pop(tmgo_pieces *heap)
{
    const tmgo_piece *last = tmgo_piece_at(heap, --heap->count);
    size_t hole = 0;
    for (size_t child = 1; child < heap->count; hole = child, child = 2 * child + 1) {
        if (child + 1 < heap->count && tmgo_piece_at(heap, child + 1)->priority > tmgo_piece_at(heap, child)->priority)
            child++;
        if (tmgo_piece_at(heap, child)->priority <= last->priority)
            break;
        put(heap, hole, tmgo_piece_at(heap, child));
    }
    put(heap, hole, last);
}
