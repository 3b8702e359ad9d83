/* Unlike the library, the program may end when memory runs out: these say so, and exit with status 3. */
#ifndef TMGO_CLI_MEMORY_H
#define TMGO_CLI_MEMORY_H

#include <stddef.h>

_Noreturn void cli_out_of_memory(void);

void *cli_allocate(size_t count, size_t size); /* zeroed; never NULL */
void *cli_resize(void *array, size_t count, size_t size);

/* Makes Jansson and GMP fail in the same way, so that no JSON lacks a member and no shortage aborts. */
void cli_guard_allocators(void);

#endif
