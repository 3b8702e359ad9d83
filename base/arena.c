#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { VECTOR_ALIGNMENT = 64, SMALLEST_BLOCK = 4096, LARGEST_SHARED_BLOCK = 1 << 20 };

struct tmgo_arena_block {
    struct tmgo_arena_block *previous;
};

static bool add_block(tmgo_arena *arena, size_t needed)
{
    size_t size = arena->bytes < LARGEST_SHARED_BLOCK ? arena->bytes + SMALLEST_BLOCK : LARGEST_SHARED_BLOCK;
    if (size < needed)
        size = needed;
    struct tmgo_arena_block *block = malloc(sizeof *block + size);
    if (!block)
        return false;
    block->previous = arena->blocks;
    arena->blocks = block;
    arena->next = (char *)(block + 1);
    arena->left = size;
    arena->bytes += size;
    return true;
}

void *tmgo_arena_alloc(tmgo_arena *arena, size_t count, size_t size)
{
    size_t alignment = size >= 32 ? VECTOR_ALIGNMENT : 16;
    size_t bytes = count * size;
    bool overflows = size != 0 && count > SIZE_MAX / 4 / size;
    if (overflows || (bytes + alignment > arena->left && !add_block(arena, bytes + alignment))) {
        arena->failed = true;
        return NULL;
    }
    size_t padding = -(uintptr_t)arena->next & (alignment - 1);
    char *memory = arena->next + padding;
    arena->next = memory + bytes;
    arena->left -= padding + bytes;
    return memset(memory, 0, bytes);
}

void *tmgo_arena_copy(tmgo_arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = tmgo_arena_alloc(arena, count, size);
    if (copy && count > 0)
        memcpy(copy, items, count * size);
    return copy;
}

void tmgo_arena_clear(tmgo_arena *arena)
{
    while (arena->blocks) {
        struct tmgo_arena_block *previous = arena->blocks->previous;
        free(arena->blocks);
        arena->blocks = previous;
    }
    *arena = (tmgo_arena){0};
}
