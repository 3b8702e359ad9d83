/* The .col and .row files, with a name on each line. They change no answer, so one left from another model, or one
 * that cannot be read, is passed over. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/nl/reader.h"

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool are_distinct(tmgo_arena *arena, const char **names, int count)
{
    const char **sorted = tmgo_arena_copy(arena, names, (size_t)count, sizeof *names);
    if (!sorted)
        return false;
    qsort(sorted, (size_t)count, sizeof *sorted, compare_names);
    for (int i = 1; i < count; i++)
        if (strcmp(sorted[i - 1], sorted[i]) == 0)
            return false;
    return true;
}

static const char **split_lines(tmgo_arena *arena, const tmgo_text *text, int count)
{
    char *line = tmgo_arena_copy(arena, text->bytes, text->length + 1, 1);
    const char **names = TMGO_ARENA_NEW(arena, const char *, count);
    if (!line || !names)
        return NULL;
    int found = 0;
    for (char *rest = NULL; (line = strtok_r(line, "\n", &rest)); line = NULL) {
        if (found == count)
            return NULL;
        names[found++] = line;
    }
    return found == count && are_distinct(arena, names, count) ? names : NULL;
}

const char **tmgo_nl_names(nl_reader *r, const char *path, const char *extension, int count)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    if (!dot || !tmgo_text_is_word(dot, strlen(dot), ".nl"))
        return NULL;
    size_t size = strlen(path) + strlen(extension);
    char *beside = TMGO_ARENA_NEW(&r->arena, char, size);
    if (!beside)
        return NULL;
    snprintf(beside, size, "%.*s%s", (int)(dot - path), path, extension);
    tmgo_text text;
    const char **names = tmgo_text_read(&text, beside, NULL) == TMGO_OK ? split_lines(&r->arena, &text, count) : NULL;
    tmgo_text_clear(&text);
    return names;
}
