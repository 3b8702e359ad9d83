#include "cli/progress.h"

#include "base/clock.h"
#include "interval/decimal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { SHOWN_DIGITS = 9, USUAL_WIDTH = 80 };

static const double first_delay = 0.3;
static const double period = 0.2;

cli_progress cli_progress_start(const cli_call *call)
{
    const char *terminal = getenv("TERM");
    bool wanted = isatty(fileno(call->err)) && !(terminal && strcmp(terminal, "dumb") == 0);
    double now = tmgo_now();
    return (cli_progress){.stream = wanted ? call->err : NULL, .start = now, .next = now + first_delay};
}

bool cli_progress_due(cli_progress *progress)
{
    if (!progress->stream || tmgo_now() < progress->next)
        return false;
    progress->next = tmgo_now() + period;
    return true;
}

static int terminal_width(FILE *stream)
{
    struct winsize size;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : USUAL_WIDTH;
}

void cli_progress_show(cli_progress *progress, const char *format, ...)
{
    if (!progress->stream)
        return;
    char line[256];
    int length = snprintf(line, sizeof line, "%.1f s  ", tmgo_now() - progress->start);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + length, sizeof line - (size_t)length, format, arguments);
    va_end(arguments);
    fprintf(progress->stream, "\r%.*s\033[K", terminal_width(progress->stream) - 1, line);
    progress->shown = true;
}

void cli_progress_bounds(cli_progress *progress, double lower, double upper, uint64_t waiting)
{
    if (cli_progress_due(progress))
        cli_progress_show(progress, "[%s, %s]  gap %.2g  %" PRIu64 " waiting",
                          tmgo_decimal_down(lower, SHOWN_DIGITS).text, tmgo_decimal_up(upper, SHOWN_DIGITS).text,
                          lower < upper ? upper - lower : 0.0, waiting);
}

void cli_progress_clear(cli_progress *progress)
{
    if (progress->shown)
        fputs("\r\033[K", progress->stream);
    progress->shown = false;
}
