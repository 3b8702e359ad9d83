#include "beam/field/csv.h"

#include "base/array.h"
#include "base/error.h"
#include "interval/decimal.h"

#include <math.h>
#include <string.h>

enum { MOST_FIELDS = 256, LONGEST_NUMBER = 800, LINES_TO_SAMPLE = 500 };

typedef struct field {
    const char *start;
    size_t length;
} field;

typedef struct reader {
    const tmgo_text *text;
    const char *name;
    int columns;
    tmgo_error **error;
    char separator; /* a space stands for any run of blanks */
    const char *line, *next;
    long line_number;
    field fields[MOST_FIELDS];
    int count; /* up to the last field that is not empty */
    int places[TMGO_CSV_MOST_COLUMNS];
    int header_count; /* 0 without a header */
    char mark;        /* the decimal mark so far, or 0 */
} reader;

static const char *const COLUMN_NAMES[] = {"x", "y", "z", "Bx", "By", "Bz"};

static bool is_padding(char c)
{
    return c == ' ' || c == '\t' || c == '"' || c == '\'';
}

static field trimmed(const char *start, const char *end)
{
    while (start < end && is_padding(*start))
        start++;
    while (end > start && is_padding(end[-1]))
        end--;
    return (field){start, (size_t)(end - start)};
}

/* In a header without separators, a unit in brackets belongs to the name before it. */
static bool is_separate_word(field word)
{
    return word.length > 0 && *word.start != '(' && *word.start != '[';
}

/* A spreadsheet writes #DIV/0!, #NAME? or #N/A for a formula that failed, and that must not pass for a comment. */
static bool is_failed_formula(const char *text)
{
    if (*text != '#')
        return false;
    size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return (length > 0 && (text[1 + length] == '!' || text[1 + length] == '?')) ||
           tmgo_text_is_word(text + 1, length, "n/a") || tmgo_text_is_word(text + 1, length, "nv");
}

/* Splits the next line into fields. False at the end of the text. */
static bool read_line(reader *self)
{
    if (!*self->next)
        return false;
    self->line = self->next;
    self->line_number++;
    const char *end = self->line + strcspn(self->line, "\n");
    const char *start = self->line + (is_failed_formula(self->line) ? 0 : strspn(self->line, "#%"));
    self->next = *end ? end + 1 : end;
    self->count = 0;
    bool quoted = false;
    int count = 0;
    for (const char *at = start; at <= end && count < MOST_FIELDS; at++) {
        quoted ^= *at == '"';
        if (at < end && (quoted || (*at != self->separator && !(self->separator == ' ' && *at == '\t'))))
            continue;
        field word = trimmed(start, at);
        start = at + 1;
        if (self->separator != ' ' || is_separate_word(word))
            self->fields[count++] = word;
        if (word.length > 0)
            self->count = count;
    }
    return true;
}

static bool is_comment(const reader *self)
{
    const char *first = self->line + strspn(self->line, " \t\"");
    return (*first == '#' || *first == '%') && !is_failed_formula(first);
}

/* Takes a decimal comma for a point, and Fortran's D for an E. */
static bool read_number(tmgo_interval *value, double *nearest, field word)
{
    char plain[LONGEST_NUMBER];
    if (word.length == 0 || word.length > sizeof plain || memchr(word.start, 'x', word.length))
        return false;
    for (size_t i = 0; i < word.length; i++) {
        char c = word.start[i];
        plain[i] = (char)(c == ',' ? '.' : c == 'D' || c == 'd' ? 'e' : c);
    }
    return tmgo_decimal_read(value, nearest, plain, word.length) == word.length;
}

static int count_numbers(const reader *self)
{
    int numbers = 0;
    for (int index = 0; index < self->count; index++)
        numbers += read_number(NULL, NULL, self->fields[index]);
    return numbers;
}

static void rewind_text(reader *self, char separator)
{
    self->separator = separator;
    self->next = self->text->bytes;
    self->line_number = 0;
}

/* The one that makes the most numbers of the first lines. A comma that is a decimal mark spoils more than it makes, or
 * at best ties, so it comes late. */
static char find_separator(reader *self)
{
    char best = ',';
    long best_score = 0;
    for (const char *separator = ";\t|, "; *separator; separator++) {
        long score = 0;
        for (rewind_text(self, *separator); self->line_number < LINES_TO_SAMPLE && read_line(self);) {
            int numbers = is_comment(self) ? 0 : count_numbers(self);
            score += numbers < 2 ? 0 : numbers < self->columns ? 1 : 4;
        }
        if (score > best_score) {
            best = *separator;
            best_score = score;
        }
    }
    return best;
}

/* "x", "X [mm]" and "x_m" name a coordinate; "Bx", "E_y (V/m)" and "field z" name a component. -1 for the rest. */
static int column_named(field word)
{
    static const char *const prefixes[] = {"", "pos", "position", "b", "e", "h", "f", "field"};
    char letters[16];
    size_t length = 0;
    for (size_t i = 0; i < word.length && length < sizeof letters; i++) {
        char c = (char)(word.start[i] | ('a' - 'A'));
        if (strchr(" _-.", word.start[i]))
            continue;
        if (c < 'a' || c > 'z')
            return -1;
        if (c < 'x') {
            letters[length++] = c;
            continue;
        }
        bool ends = i + 1 == word.length || strchr(" _([/,", word.start[i + 1]);
        for (int k = 0; ends && k < (int)(sizeof prefixes / sizeof *prefixes); k++)
            if (tmgo_text_is_word(letters, length, prefixes[k]))
                return c - 'x' + (k < 3 ? 0 : 3);
        return -1;
    }
    return -1;
}

static tmgo_status located(const reader *self, const char *place, tmgo_status status)
{
    tmgo_text_locate(self->error, self->name, self->text, (size_t)(place - self->text->bytes));
    return status;
}

/* A line that names x, y and z is the header. Components that it does not name are its three other columns. */
static tmgo_status try_header(reader *self)
{
    int places[TMGO_CSV_MOST_COLUMNS] = {-1, -1, -1, -1, -1, -1}, others[MOST_FIELDS], other_count = 0, twice = -1;
    for (int index = 0; index < self->count; index++) {
        int column = column_named(self->fields[index]);
        if (column >= 0 && column < self->columns && places[column] >= 0)
            twice = index;
        if (column >= 0)
            places[column] = index;
        else if (self->fields[index].length > 0)
            others[other_count++] = index;
    }
    if (places[0] < 0 || places[1] < 0 || places[2] < 0)
        return TMGO_OK;
    if (twice >= 0)
        return located(self, self->fields[twice].start,
                       tmgo_fail(self->error, TMGO_BAD_INPUT, "this is a second column for %s",
                                 COLUMN_NAMES[column_named(self->fields[twice])]));
    if (other_count == 3 && places[3] < 0 && places[4] < 0 && places[5] < 0)
        memcpy(places + 3, others, 3 * sizeof *places);
    for (int column = 3; column < self->columns; column++)
        if (places[column] < 0)
            return located(self, self->line,
                           tmgo_fail(self->error, TMGO_BAD_INPUT, "the header has no column %s", COLUMN_NAMES[column]));
    memcpy(self->places, places, sizeof places);
    self->header_count = self->count;
    return TMGO_OK;
}

static tmgo_status read_value(reader *self, tmgo_csv_row *row, int column)
{
    int place = self->places[column];
    field word = place < self->count ? self->fields[place] : (field){self->line, 0};
    double nearest;
    if (word.length == 0)
        return located(self, word.start,
                       tmgo_fail(self->error, TMGO_BAD_INPUT, "this row has no value for %s", COLUMN_NAMES[column]));
    if (!read_number(&row->values[column], &nearest, word) ||
        !isfinite(row->values[column].hi - row->values[column].lo))
        return located(self, word.start,
                       tmgo_fail(self->error, TMGO_BAD_INPUT, "%s is '%.*s', which is not a finite number",
                                 COLUMN_NAMES[column], (int)word.length, word.start));
    int mark = memchr(word.start, ',', word.length) ? ',' : memchr(word.start, '.', word.length) ? '.' : self->mark;
    if (self->mark && mark != self->mark)
        return located(self, word.start,
                       tmgo_fail(self->error, TMGO_BAD_INPUT,
                                 "'%.*s' has a '%c' where earlier numbers have a '%c'; use one decimal mark, and no "
                                 "thousands separator",
                                 (int)word.length, word.start, mark, self->mark));
    self->mark = (char)mark;
    if (column < 3)
        row->point[column] = nearest + 0.0; /* which makes -0 into 0 */
    return TMGO_OK;
}

static tmgo_status read_row(reader *self, tmgo_csv *csv)
{
    if (csv->count == 0 && !self->header_count) {
        int margin = 0;
        while (self->fields[margin].length == 0)
            margin++;
        for (int column = 0; column < self->columns; column++)
            self->places[column] = margin + column;
    }
    int expected = self->header_count ? self->header_count : self->places[self->columns - 1] + 1;
    if (self->count > expected)
        return located(self, self->fields[expected].start,
                       tmgo_fail(self->error, TMGO_BAD_INPUT, "this row has %d columns, and %d are expected%s",
                                 self->count, expected,
                                 self->header_count ? "" : "; with more, a header must name x, y and z"));
    if (!TMGO_RESERVE(csv->rows, csv->capacity, csv->count + 1))
        return tmgo_fail_memory(self->error);
    tmgo_csv_row *row = &csv->rows[csv->count++];
    *row = (tmgo_csv_row){.offset = (size_t)(self->line - self->text->bytes), .line = self->line_number};
    tmgo_status status = TMGO_OK;
    for (int column = 0; column < self->columns && status == TMGO_OK; column++)
        status = read_value(self, row, column);
    return status;
}

tmgo_status tmgo_csv_read(tmgo_csv *csv, const tmgo_text *text, const char *name, int columns, tmgo_error **error)
{
    reader self = {.text = text, .name = name, .columns = columns, .error = error};
    rewind_text(&self, find_separator(&self));
    tmgo_status status = TMGO_OK;
    while (status == TMGO_OK && read_line(&self)) {
        /* A first row with a mistake in it must not pass for a title. */
        bool is_data = !is_comment(&self) && (csv->count > 0 || 2 * count_numbers(&self) > columns);
        if (is_data && self.count > 0)
            status = read_row(&self, csv);
        else if (csv->count == 0)
            status = try_header(&self);
    }
    if (status == TMGO_OK && csv->count == 0)
        return located(&self, text->bytes,
                       tmgo_fail(error, TMGO_BAD_INPUT, "there is no row of %d numbers: x, y, z%s", columns,
                                 columns > 3 ? ", Bx, By, Bz" : ""));
    return status;
}
