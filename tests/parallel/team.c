/* The collective calls, on teams of every small size. */
#include "tests/parallel/cluster.h"

#include "base/error.h"

#include <string.h>

static void add(void *total, const void *other, size_t size)
{
    REQUIRE(size == sizeof(int));
    *(int *)total += *(const int *)other;
}

static void use_collectives(const tmgo_team *team, void *context)
{
    (void)context;
    int bits = 1 << team->rank, scratch = 0;
    tmgo_team_combine(team, &bits, &scratch, sizeof bits, add);
    REQUIRE(bits == (1 << team->size) - 1);
    REQUIRE(!tmgo_team_any(team, false));
    for (int root = 0; root < team->size; root++) {
        int word = team->rank;
        tmgo_team_broadcast(team, root, &word, sizeof word);
        REQUIRE(word == root);
        REQUIRE(tmgo_team_any(team, team->rank == root));
        tmgo_error *error = NULL;
        tmgo_status status = team->rank == root ? tmgo_fail(&error, TMGO_TOO_LARGE, "too much") : TMGO_OK;
        REQUIRE(tmgo_team_agree(team, status, &error) == TMGO_TOO_LARGE);
        REQUIRE(strstr(tmgo_error_message(error), "too much") != NULL);
        tmgo_error_free(error);
    }
}

void collectives_agree(void **state)
{
    (void)state;
    for (int size = 1; size <= MOST_RANKS; size++)
        run_team(size, use_collectives, NULL);
}

enum { ITEMS = 23 };

static void square(void *context, size_t item, void *result)
{
    atomic_fetch_add((atomic_int *)context + item, 1);
    *(size_t *)result += item * item;
}

/* The second batch has no dealing thread, and the third fewer items than processes. */
static void run_batches(const tmgo_team *team, void *context)
{
    static const size_t counts[] = {ITEMS, ITEMS, 1, 0};
    for (int batch = 0; batch < 4; batch++) {
        size_t results[ITEMS];
        memset(results, 0xff, sizeof results);
        ((tmgo_team *)team)->from_any_thread = batch != 1;
        tmgo_team_run_batch(team, counts[batch], sizeof *results, square, context, results);
        for (size_t item = 0; item < counts[batch]; item++)
            REQUIRE(results[item] == item * item);
    }
}

void batches_run_each_item_once(void **state)
{
    (void)state;
    for (int size = 1; size <= 5; size++) {
        atomic_int runs[ITEMS] = {0};
        run_team(size, run_batches, runs);
        for (int item = 0; item < ITEMS; item++)
            assert_int_equal(runs[item], item == 0 ? 3 : 2);
    }
}
