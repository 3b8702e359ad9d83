#include "cli/option.h"

#include "base/error.h"
#include "interval/decimal.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool read_unsigned(uint64_t *number, const char *text)
{
    if (!isdigit((unsigned char)*text))
        return false;
    char *end = NULL;
    errno = 0;
    *number = strtoull(text, &end, 10);
    return *end == '\0' && errno == 0;
}

static bool read_integer(int *integer, const char *text, int least, int most)
{
    bool negative = *text == '-';
    uint64_t size = 0;
    if (!read_unsigned(&size, text + negative) || size > INT32_MAX)
        return false;
    *integer = negative ? -(int)size : (int)size;
    return least <= *integer && *integer <= most;
}

static bool read_number(double *number, const char *text)
{
    tmgo_interval enclosure;
    size_t length = strlen(text);
    if (length == 0 || tmgo_decimal_read(&enclosure, NULL, text, length) != length || enclosure.lo < 0)
        return false;
    *number = fabs(enclosure.lo);
    return true;
}

static bool read_size(uint64_t *bytes, const char *text)
{
    static const char units[] = "KMGT";
    size_t length = strspn(text, "0123456789.");
    char *end = NULL;
    double size = strtod(text, &end);
    if (length == 0 || end != text + length)
        return false;
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        size = ldexp(size, 10 * (int)(unit - units + 1));
        end++;
    }
    bool ends_well = *end == '\0' || strcasecmp(end, "B") == 0 || (unit && strcasecmp(end, "iB") == 0);
    if (!ends_well || size < 1 || size >= (double)(SIZE_MAX / 2))
        return false;
    *bytes = (uint64_t)size;
    return true;
}

static tmgo_status need(bool read, const char *wanted, const cli_value *value, tmgo_error **error)
{
    if (read)
        return TMGO_OK;
    return tmgo_fail(error, TMGO_BAD_INPUT, "%s needs %s, not '%s'", value->option->name, wanted, value->text);
}

tmgo_status cli_value_read(cli_value *value, const cli_option *option, const char *text, tmgo_error **error)
{
    *value = (cli_value){.option = option, .text = text};
    switch (option->kind) {
    case CLI_INTEGER:
        if (read_integer(&value->integer, text, option->least, option->most))
            return TMGO_OK;
        return tmgo_fail(error, TMGO_BAD_INPUT, "%s needs a whole number from %d to %d, not '%s'", option->name,
                         option->least, option->most, text);
    case CLI_UNSIGNED:
        return need(read_unsigned(&value->bits, text), "a whole number from 0 to 2^64 - 1", value, error);
    case CLI_NUMBER:
        return need(read_number(&value->number, text), "a number that is not negative", value, error);
    case CLI_SIZE:
        return need(read_size(&value->bits, text), "a size such as 500M or 2G", value, error);
    case CLI_PATH:
        return need(*text != '\0', "a file name", value, error);
    case CLI_FLAG:
    case CLI_TEXT:
        break;
    }
    return TMGO_OK;
}
