/* No box is lost or doubled: meetings, checkpoints and resumes conserve a count and a checksum of the waiting boxes.
 * The test stands in for the solver and the driver, so that it can count between their steps. */
#include "tests/parallel/cluster.h"

#include "base/clock.h"
#include "go/search_state.h"
#include "model/fingerprint.h"

#include <math.h>

typedef struct census {
    uint64_t count, checksum;
} census;

typedef struct relay {
    const tmgo_problem *whole, *searched; /* the same, or a part */
    test_path file;
    bool resume, finish;
    census saved;
    double saved_lower;
} relay;

typedef struct counter {
    census sum;
    int variable_count;
} counter;

static void count_box(void *context, const tmgo_box *box)
{
    counter *self = context;
    uint64_t hash = tmgo_hash_word(tmgo_bits_of(box->lower), (uint64_t)box->depth);
    for (int i = 0; i < self->variable_count; i++)
        hash = tmgo_hash_word(tmgo_hash_word(hash, tmgo_bits_of(box->x[i].lo)), tmgo_bits_of(box->x[i].hi));
    self->sum = (census){self->sum.count + 1, self->sum.checksum + hash};
}

static void add_census(void *total, const void *other, size_t size)
{
    (void)size;
    census *sum = total;
    *sum = (census){sum->count + ((const census *)other)->count, sum->checksum + ((const census *)other)->checksum};
}

/* Of a search that is not shared, rank 0's copy is the one that counts. */
static census take_census(const tmgo_team *team, const tmgo_search *search)
{
    counter self = {.variable_count = search->cutoff.variable_count};
    if (search->shared || team->rank == 0)
        tmgo_search_visit(search, count_box, &self);
    census scratch;
    tmgo_team_combine(team, &self.sum, &scratch, sizeof scratch, add_census);
    return self.sum;
}

static bool same(census a, census b)
{
    return a.count == b.count && a.checksum == b.checksum;
}

/* Ranks work unequal amounts, and some none, so that there is much to move. */
static void work_and_meet(tmgo_meetings *meetings, tmgo_search *search, tmgo_result *report, tmgo_random *random)
{
    const tmgo_team *team = meetings->team;
    if (tmgo_random_below(random, 4) > 0)
        tmgo_search_round(search, NULL, 4e5 * tmgo_random_unit(random), INFINITY);
    census before = take_census(team, search);
    tmgo_meet(meetings, report, (tmgo_motion){TMGO_RUNNING, 0, false});
    census after = take_census(team, search);
    REQUIRE(same(before, after) || tmgo_search_outcome(search, NULL) == TMGO_OPTIMAL);
    REQUIRE(tmgo_search_bounds(search).lo <= 1 && tmgo_search_bounds(search).hi >= 1);
}

static void run_leg(const tmgo_team *team, void *context)
{
    relay *run = context;
    tmgo_options options = tmgo_options_default();
    tmgo_meetings meetings;
    tmgo_saver saver;
    options.team = team;
    options.bounders = run->finish ? options.bounders : ONLY_INTERVALS;
    options.roster = &meetings.roster;
    options.checkpoint = tmgo_checkpoint_new(run->file.text, run->resume ? run->file.text : NULL);
    REQUIRE(tmgo_meetings_init(&meetings, run->whole, &options, tmgo_now()));
    REQUIRE(tmgo_saver_begin(&saver, &meetings, 7, NULL) == TMGO_OK);
    tmgo_search *search = tmgo_search_new(run->searched, &options, 1, (size_t)1 << 28);
    tmgo_result *report = tmgo_result_new(run->whole->variable_count, false);
    if (!search->enrolled)
        tmgo_roster_enrol(&meetings.roster, search);
    census resumed = take_census(team, search);
    REQUIRE(!run->resume || (same(resumed, run->saved) && tmgo_search_bounds(search).lo >= run->saved_lower));

    tmgo_random random = {(uint64_t)(team->size * MOST_RANKS + team->rank)};
    for (int meeting = 0; meeting < 6; meeting++)
        work_and_meet(&meetings, search, report, &random);
    while (run->finish && tmgo_team_any(team, tmgo_search_outcome(search, NULL) == TMGO_RUNNING))
        work_and_meet(&meetings, search, report, &random);
    REQUIRE(tmgo_search_outcome(search, NULL) == (run->finish ? TMGO_OPTIMAL : TMGO_RUNNING));
    REQUIRE(run->finish || search->shared == (team->size > 1));
    REQUIRE(run->finish || tmgo_search_waiting(search) > 0);

    census saved = take_census(team, search);
    tmgo_saver_save(&saver, false);
    REQUIRE(!tmgo_checkpoint_failure(options.checkpoint));
    if (team->rank == 0) {
        run->saved = saved;
        run->saved_lower = tmgo_search_bounds(search).lo;
    }
    tmgo_result_free(report);
    tmgo_search_free(search);
    tmgo_saver_clear(&saver);
    tmgo_meetings_clear(&meetings);
    tmgo_checkpoint_free(options.checkpoint);
}

static void run_relay(bool as_part)
{
    static const int sizes[] = {1, 3, 8, 2, 1, 5, 4};
    tmgo_model *model = read_text(rugged_model);
    tmgo_options options = tmgo_options_default();
    tmgo_problem *whole;
    assert_int_equal(tmgo_problem_new(&whole, model, false, &options, NULL), TMGO_OK);
    tmgo_problem *part = tmgo_problem_new_part(whole, &whole->graph, whole->roots[0], (int[]){3, 2, 1, 0}, 4, NULL);
    relay run = {whole, as_part ? part : whole, .file = scratch_path("relay")};
    for (size_t leg = 0; leg < sizeof sizes / sizeof *sizes; leg++) {
        run.resume = leg > 0;
        run.finish = leg + 1 == sizeof sizes / sizeof *sizes;
        run_team(sizes[leg], run_leg, &run);
        print_message("%d ranks saved %llu boxes\n", sizes[leg], (unsigned long long)run.saved.count);
    }
    tmgo_problem_free(part);
    tmgo_problem_free(whole);
    tmgo_model_free(model);
}

void boxes_are_conserved(void **state)
{
    (void)state;
    run_relay(false);
}

void parts_are_shared_and_resumed(void **state)
{
    (void)state;
    run_relay(true);
}
