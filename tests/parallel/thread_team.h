/* A team whose processes are threads of the test, so that meetings are tested quickly, and without MPI. */
#ifndef TMGO_TESTS_THREAD_TEAM_H
#define TMGO_TESTS_THREAD_TEAM_H

#include "parallel/team.h"

enum { MOST_RANKS = 8 };

typedef void rank_function(const tmgo_team *team, void *context);

/* Runs the function on each rank, and returns when all have. */
void run_team(int size, rank_function *function, void *context);

/* cmocka's assertions are for the main thread only. */
#define REQUIRE(condition) require_at(condition, #condition, __FILE__, __LINE__)
void require_at(bool holds, const char *condition, const char *file, int line);

#endif
