/* The reader of checkpoints, and the loading of what it accepts. */
#include "tests/fuzz/targets.h"

#include "model/fingerprint.h"
#include "parallel/checkpoint.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_VARIABLES = 64 };

static tmgo_status check(tmgo_saved *saved, const void *bytes, size_t size)
{
    FILE *file = tmpfile();
    fuzz_require(file && fwrite(bytes, 1, size, file) == size && fflush(file) == 0, "a temporary file is written");
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_saved_check(saved, dup(fileno(file)), "input", &error);
    fuzz_require(status == TMGO_OK ? !error : status == TMGO_BAD_INPUT && strstr(tmgo_error_message(error), "input"),
                 "a refusal names the file");
    tmgo_error_free(error);
    fclose(file);
    return status;
}

/* Any ordered numbers are boxes, so the search must bear them all. */
static void resume(tmgo_checkpoint *checkpoint, const tmgo_solve_record *solve)
{
    tmgo_model *model = tmgo_model_new();
    tmgo_expr sum = tmgo_expr_number(model, 1);
    for (int i = 0; i < solve->variable_count; i++)
        sum = tmgo_expr_apply(model, "sin", tmgo_expr_add(model, sum, tmgo_model_add_variable(model, NULL, -1, 1)));
    tmgo_model_minimize(model, sum);
    tmgo_options options = tmgo_options_default();
    tmgo_problem *problem;
    fuzz_require(tmgo_problem_new(&problem, model, false, &options, NULL) == TMGO_OK, "the model compiles");
    tmgo_meetings meetings;
    tmgo_saver saver;
    options.team = &tmgo_team_of_one;
    options.roster = &meetings.roster;
    options.checkpoint = checkpoint;
    options.eq_tol = solve->eq_tol;
    fuzz_require(tmgo_meetings_init(&meetings, problem, &options, 0), "there is memory");
    fuzz_require(tmgo_saver_begin(&saver, &meetings, solve->fingerprint, NULL) == TMGO_OK, "what was checked loads");
    tmgo_solver *solver = tmgo_solver_new(problem, &options, 1);
    tmgo_solver_step(solver, NULL, 0);
    tmgo_solver_free(solver);
    tmgo_saver_clear(&saver);
    tmgo_meetings_clear(&meetings);
    tmgo_problem_free(problem);
    tmgo_model_free(model);
}

/* Random changes never pass the checksum, so the input gets a second try with a right one. */
static void mend_trailer(uint64_t *words, size_t count)
{
    uint64_t sum = 0;
    words[count - 4] = tmgo_little_endian(TMGO_RECORD_END);
    words[count - 3] = tmgo_little_endian(2);
    words[count - 2] = tmgo_little_endian(count);
    for (size_t i = 0; i + 1 < count; i++)
        sum = tmgo_hash_word(sum, tmgo_little_endian(words[i]));
    words[count - 1] = tmgo_little_endian(sum);
}

bool fuzz_checkpoint(const uint8_t *bytes, size_t size)
{
    tmgo_checkpoint *checkpoint = tmgo_checkpoint_new(NULL, NULL);
    tmgo_saved *saved = &checkpoint->saved;
    tmgo_status status = check(saved, bytes, size);
    bool accepted = status == TMGO_OK;
    size_t count = size / sizeof(uint64_t);
    if (!accepted && count >= TMGO_TRAILER_WORDS) {
        uint64_t *words = memcpy(malloc(size), bytes, size);
        mend_trailer(words, count);
        tmgo_saved_close(saved);
        status = check(saved, words, count * sizeof *words);
        free(words);
    }
    checkpoint->opened = true;
    for (size_t i = 0; status == TMGO_OK && i < saved->count; i++)
        if (saved->solves[i].record.variable_count <= MOST_VARIABLES)
            resume(checkpoint, &saved->solves[i].record);
    tmgo_checkpoint_free(checkpoint);
    return accepted;
}
