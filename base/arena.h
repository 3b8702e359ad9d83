/* Many allocations with one lifetime. A zeroed arena is ready for use. */
#ifndef TMGO_BASE_ARENA_H
#define TMGO_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

typedef struct tmgo_arena {
    struct tmgo_arena_block *blocks;
    char *next;
    size_t left;
    size_t bytes; /* taken from the system */
    bool failed;  /* stays set, so that a run of allocations needs one check */
} tmgo_arena;

/* Zeroed memory, aligned for any vector if `size` is 32 or more. NULL only on failure, also when count is 0. */
void *tmgo_arena_alloc(tmgo_arena *arena, size_t count, size_t size);
void *tmgo_arena_copy(tmgo_arena *arena, const void *items, size_t count, size_t size);
void tmgo_arena_clear(tmgo_arena *arena);

#define TMGO_ARENA_NEW(arena, type, count) ((type *)tmgo_arena_alloc(arena, (size_t)(count), sizeof(type)))

#endif
