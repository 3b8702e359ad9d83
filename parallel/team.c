#include "parallel/team.h"

#include "base/error.h"
#include "model/readers.h"
#include "model/text.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const tmgo_team tmgo_team_of_one = {.size = 1, .neighbours = 1, .core_sharers = 1};

/* Recursive doubling over the largest power of two; each process beyond it is spoken for by one within. */
void tmgo_team_combine(const tmgo_team *team, void *value, void *scratch, size_t size, tmgo_combiner *combine)
{
    int core = 1, rank = team->rank;
    while (core <= team->size / 2)
        core *= 2;
    if (rank >= core) {
        team->send(team, rank - core, value, size);
        team->receive(team, rank - core, value, size);
        return;
    }
    bool speaks_for_another = rank < team->size - core;
    if (speaks_for_another) {
        team->receive(team, rank + core, scratch, size);
        combine(value, scratch, size);
    }
    for (int bit = 1; bit < core; bit *= 2) {
        team->swap(team, rank ^ bit, value, size, scratch, size);
        combine(value, scratch, size);
    }
    if (speaks_for_another)
        team->send(team, rank + core, value, size);
}

/* Down a binomial tree. */
static void broadcast_message(const tmgo_team *team, int root, void *bytes, size_t size)
{
    int place = (team->rank - root + team->size) % team->size;
    for (int bit = 1; bit < team->size; bit *= 2) {
        if (place < bit && place + bit < team->size)
            team->send(team, (root + place + bit) % team->size, bytes, size);
        else if (place >= bit && place < 2 * bit)
            team->receive(team, (root + place - bit) % team->size, bytes, size);
    }
}

void tmgo_team_broadcast(const tmgo_team *team, int root, void *bytes, size_t size)
{
    for (size_t done = 0; done < size; done += TMGO_LARGEST_MESSAGE)
        broadcast_message(team, root, (char *)bytes + done,
                          size - done < TMGO_LARGEST_MESSAGE ? size - done : TMGO_LARGEST_MESSAGE);
}

static void keep_least(void *total, const void *other, size_t size)
{
    if (*(const int *)other < *(int *)total)
        memcpy(total, other, size);
}

/* The lowest rank whose flag is set, or INT_MAX. */
static int first_with(const tmgo_team *team, bool flag)
{
    int first = flag ? team->rank : INT_MAX, scratch = 0;
    tmgo_team_combine(team, &first, &scratch, sizeof first, keep_least);
    return first;
}

bool tmgo_team_any(const tmgo_team *team, bool flag)
{
    return first_with(team, flag) != INT_MAX;
}

tmgo_status tmgo_team_agree(const tmgo_team *team, tmgo_status status, tmgo_error **error)
{
    int first = first_with(team, status != TMGO_OK);
    if (first == INT_MAX || team->size == 1)
        return status;
    struct {
        tmgo_status status;
        char message[2048];
    } failure = {status, ""};
    if (first == team->rank)
        snprintf(failure.message, sizeof failure.message, "%s", error ? tmgo_error_message(*error) : "it failed");
    tmgo_team_broadcast(team, first, &failure, sizeof failure);
    if (first == 0)
        return tmgo_fail(error, failure.status, "%s", failure.message);
    return tmgo_fail(error, failure.status, "on rank %d: %s", first, failure.message);
}

tmgo_status tmgo_team_read_file(const tmgo_team *team, char **bytes, size_t *size, const char *path, tmgo_error **error)
{
    tmgo_text text = {0};
    tmgo_status status = TMGO_OK;
    if (team->rank == 0 && strcmp(path, "-") == 0)
        status = tmgo_text_load_descriptor(&text, STDIN_FILENO, "<stdin>", error);
    else if (team->rank == 0)
        status = tmgo_text_load(&text, path, error);
    tmgo_team_broadcast(team, 0, &text.length, sizeof text.length);
    if (team->rank != 0 && !(text.bytes = calloc(text.length + 1, 1)))
        status = tmgo_fail_memory(error);
    status = tmgo_team_agree(team, status, error);
    if (status == TMGO_OK)
        tmgo_team_broadcast(team, 0, text.bytes, text.length);
    else
        tmgo_text_clear(&text);
    *bytes = text.bytes;
    *size = text.length;
    return status;
}

tmgo_status tmgo_team_read_model(const tmgo_team *team, tmgo_model **model, const char *path, tmgo_error **error)
{
    char *bytes;
    size_t size;
    *model = NULL;
    tmgo_status status = tmgo_team_read_file(team, &bytes, &size, path, error);
    if (status != TMGO_OK)
        return status;
    bool piped = strcmp(path, "-") == 0;
    status =
        tmgo_model_read_loaded(model, bytes, size, piped ? "<stdin>" : path, piped || team->rank ? NULL : path, error);
    free(bytes);
    if ((status = tmgo_team_agree(team, status, error)) != TMGO_OK) {
        tmgo_model_free(*model);
        *model = NULL;
    }
    return status;
}
