#include "cli/memory.h"

#include "cli/call.h"

#include <gmp.h>
#include <jansson.h>
#include <stdlib.h>

void cli_out_of_memory(void)
{
    fputs("tmgo: out of memory\n", stderr);
    _Exit(CLI_SYSTEM);
}

static void *checked(void *memory)
{
    if (!memory)
        cli_out_of_memory();
    return memory;
}

void *cli_allocate(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size ? size : 1));
}

void *cli_resize(void *array, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes))
        cli_out_of_memory();
    return checked(realloc(array, bytes ? bytes : 1));
}

static void *allocate_bytes(size_t size)
{
    return cli_resize(NULL, size, 1);
}

static void *resize_bytes(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    return cli_resize(memory, size, 1);
}

void cli_guard_allocators(void)
{
    json_set_alloc_funcs(allocate_bytes, free);
    mp_set_memory_functions(allocate_bytes, resize_bytes, NULL);
}
