#include "base/array.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

bool tmgo_array_grow(void *pointer, size_t *capacity, size_t needed, size_t item_size)
{
    if (needed > SIZE_MAX / 4 / item_size)
        return false;
    size_t larger = 2 * *capacity > needed ? 2 * *capacity : needed + 8;
    void *items;
    memcpy(&items, pointer, sizeof items);
    items = realloc(items, larger * item_size);
    if (!items)
        return false;
    memcpy(pointer, &items, sizeof items);
    *capacity = larger;
    return true;
}
