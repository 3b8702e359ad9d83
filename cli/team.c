#include "cli/team.h"

#include "cli/message.h"
#include "cli/program.h"

const tmgo_team *cli_team(const cli_call *call)
{
    return call->program->team ? call->program->team : &tmgo_team_of_one;
}

bool cli_any(const cli_call *call, bool flag)
{
    return tmgo_team_any(cli_team(call), flag);
}

void cli_share(const cli_call *call, void *bytes, size_t size)
{
    tmgo_team_broadcast(cli_team(call), 0, bytes, size);
}

cli_exit cli_read_bytes(const cli_call *call, char **bytes, size_t *size, const char *path)
{
    tmgo_error *error = NULL;
    tmgo_status status = tmgo_team_read_file(cli_team(call), bytes, size, path, &error);
    return cli_check(call, status == TMGO_SYSTEM ? TMGO_BAD_INPUT : status, &error);
}

void cli_run_batch(const cli_call *call, size_t items, size_t size, tmgo_item_task *task, void *context, void *results)
{
    tmgo_team_run_batch(cli_team(call), items, size, task, context, results);
}
