#include "cli/unproved/evaluation.h"

#include "interval/decimal.h"
#include "local/dense.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

enum { LONGEST_NUMBER = 1100, LONGEST_QUOTE = 60 };

void cli_evaluation_end(cli_evaluation *evaluation, cli_ending ending, const char *format, ...)
{
    evaluation->ending = ending;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(evaluation->cause, sizeof evaluation->cause, format, arguments);
    va_end(arguments);
}

static bool is_separator(char c)
{
    return isspace((unsigned char)c) || (c != '\0' && strchr(",;[]()", c));
}

static bool read_word(double *number, const char *text, size_t length)
{
    char word[LONGEST_NUMBER + 1];
    if (length > LONGEST_NUMBER)
        return false;
    memcpy(word, text, length);
    word[length] = '\0';
    const char *name = word + (word[0] == '-' || word[0] == '+');
    *number = NAN;
    if (strcasecmp(name, "nan") == 0 || strcasecmp(name, "inf") == 0 || strcasecmp(name, "infinity") == 0)
        return true;
    size_t used = tmgo_decimal_read(NULL, number, word, length);
    if (used > 0 && (word[used] == 'D' || word[used] == 'd')) { /* Fortran's exponent */
        word[used] = 'e';
        used = tmgo_decimal_read(NULL, number, word, length);
    }
    return used == length;
}

int cli_read_numbers(double *numbers, int capacity, const char *text, size_t length)
{
    int count = 0;
    for (size_t start = 0, end = 0; start < length; start = end + 1) {
        for (end = start; end < length && !is_separator(text[end]);)
            end++;
        if (end == start)
            continue;
        double number = 0;
        if (!read_word(&number, text + start, end - start))
            return -1;
        if (count < capacity)
            numbers[count] = number;
        count++;
    }
    return count;
}

static size_t start_of_line(const char *text, size_t end)
{
    size_t start = end - 1;
    while (start > 0 && text[start - 1] != '\n')
        start--;
    return start;
}

static void refuse_line(cli_evaluation *evaluation, const char *line, size_t length)
{
    char quote[LONGEST_QUOTE + 1] = "";
    while (length > 0 && isspace((unsigned char)line[length - 1]))
        length--;
    for (size_t i = 0; i < length && i < LONGEST_QUOTE; i++)
        quote[i] = isprint((unsigned char)line[i]) ? line[i] : '?';
    cli_evaluation_end(evaluation, CLI_FAILED, "its output ends in '%s%s', which is not a number", quote,
                       length > LONGEST_QUOTE ? "..." : "");
}

void cli_evaluation_read(cli_evaluation *evaluation, int count, const char *output, size_t length)
{
    size_t answer = length, line = length;
    for (; answer > 0; answer = line) {
        line = start_of_line(output, answer);
        if (cli_read_numbers(NULL, 0, output + line, answer - line) < 0)
            break;
    }
    int found = cli_read_numbers(evaluation->values, count, output + answer, length - answer);
    if (found == 0 && answer > 0)
        refuse_line(evaluation, output + line, answer - line);
    else if (found == 0)
        cli_evaluation_end(evaluation, CLI_FAILED, "it printed nothing");
    else if (found != count)
        cli_evaluation_end(evaluation, CLI_FAILED, "it printed %d number%s instead of %d", found, found == 1 ? "" : "s",
                           count);
    else if (!dense_is_finite(count, evaluation->values))
        cli_evaluation_end(evaluation, CLI_FAILED, "it printed NaN or an infinity");
    else
        evaluation->ending = CLI_SUCCEEDED;
}
