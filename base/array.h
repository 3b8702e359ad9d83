/* Growing a malloc'd array. */
#ifndef TMGO_BASE_ARRAY_H
#define TMGO_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

/* `pointer` is the address of the array's pointer. On failure the array is as it was. */
bool tmgo_array_grow(void *pointer, size_t *capacity, size_t needed, size_t item_size);

/* Makes room for `needed` items; false when memory is short. `capacity` is a size_t variable. */
#define TMGO_RESERVE(array, capacity, needed)                                                                          \
    ((size_t)(needed) <= (capacity) || tmgo_array_grow(&(array), &(capacity), (size_t)(needed), sizeof *(array)))

#endif
