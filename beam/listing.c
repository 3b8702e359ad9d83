/* The two layouts in which maps are printed: one block for each component, with a term on each line (DACE, and the
 * WRITE of COSY INFINITY); and one table, with a column for each component (the PM of COSY INFINITY). */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/error.h"
#include "beam/map.h"

enum { LONGEST_NUMBER = 80, HIGHEST_ORDER = 255 };

typedef struct reader {
    tmgo_map *map;
    const tmgo_text *text;
    const char *name;
    tmgo_error **error;
    const char *at;
    size_t capacity;
    int components, variables; /* `variables` is 0 until a line has given them */
    bool in_block;
} reader;

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

static const char *next_line(const char *at)
{
    at += strcspn(at, "\n");
    return *at ? at + 1 : at;
}

static bool ends_line(const char *at)
{
    return *at == '\n' || *at == '\0';
}

static bool starts_with(const char *at, const char *prefix)
{
    return strncmp(at, prefix, strlen(prefix)) == 0;
}

static bool is_comment(const char *line)
{
    return ends_line(line) || *line == '#' || *line == '!';
}

static bool is_heading(const char *line)
{
    return *line == 'I' && starts_with(skip_blanks(line + 1), "COEFFICIENT ");
}

static bool is_zero_block(const char *line)
{
    return starts_with(line, "ALL COEFFICIENTS ZERO") || starts_with(line, "ALL COMPONENTS ZERO");
}

static bool starts_blocks(const char *line)
{
    return is_heading(line) || is_zero_block(line) || starts_with(line, "[[[");
}

static const char *first_line(const tmgo_text *text)
{
    const char *line = skip_blanks(text->bytes);
    while (*line && is_comment(line))
        line = skip_blanks(next_line(line));
    return line;
}

bool tmgo_is_listing(const tmgo_text *text)
{
    const char *line = first_line(text);
    return starts_blocks(line) || tmgo_is_digit(line[strspn(line, "+-.")]);
}

static tmgo_status refuse(const reader *r, const char *message)
{
    tmgo_fail(r->error, TMGO_BAD_INPUT, "%s", message);
    tmgo_text_locate(r->error, r->name, r->text, (size_t)(r->at - r->text->bytes));
    return TMGO_BAD_INPUT;
}

static size_t digit_count(const char *at)
{
    return strspn(at, "0123456789");
}

/* A number with a point. Fortran may write D for E, drop the E of a three-digit exponent, and leave no space before
 * a minus sign. Returns a constant node, or TMGO_NO_NODE without moving on. */
static int read_coefficient(reader *r)
{
    const char *digits = r->at + (*r->at == '-' || *r->at == '+'), *end = digits + digit_count(digits);
    if (*end != '.')
        return TMGO_NO_NODE;
    end += 1 + digit_count(end + 1);
    int mantissa_length = (int)(end - digits);
    const char *exponent = end;
    if (*end && strchr("EeDd", *end)) {
        exponent = ++end;
        end += *end == '-' || *end == '+';
        end += digit_count(end);
    } else if ((*end == '-' || *end == '+') && digit_count(end + 1) == 3 && end[4] != '.') {
        end += 4;
    }
    if (end - digits > LONGEST_NUMBER)
        return TMGO_NO_NODE;
    char number[LONGEST_NUMBER + 2];
    int length = snprintf(number, sizeof number, "%.*s%s%.*s", mantissa_length, digits,
                          end > digits + mantissa_length ? "e" : "", (int)(end - exponent), exponent);
    tmgo_graph *graph = &r->map->model->graph;
    int node = tmgo_graph_decimal(graph, number, (size_t)length);
    if (node == TMGO_NO_NODE)
        return node;
    node = *r->at == '-' ? tmgo_graph_neg(graph, node) : node;
    r->at = skip_blanks(end);
    return node;
}

/* The value of the next `length` digits, or of at most nine. */
static int read_digits(reader *r, size_t length)
{
    int value = 0;
    for (size_t i = 0; i < length; i++)
        value = i < 9 ? 10 * value + (r->at[i] - '0') : value;
    r->at = skip_blanks(r->at + length);
    return value;
}

/* The rest of the line. In a block COSY INFINITY prints pairs of two columns, so that "1 10" becomes "110". */
static tmgo_status read_exponents(reader *r, tmgo_map_term *term, int *order, bool one_digit_each)
{
    int count = 0;
    for (*order = 0; !ends_line(r->at); count++) {
        size_t length = digit_count(r->at);
        if (length == 0 || length > (one_digit_each ? TMGO_LISTING_VARIABLES : 4))
            return refuse(r, "expected an exponent");
        if (count == TMGO_LISTING_VARIABLES)
            return refuse(r, "a listing may have 16 variables at most");
        term->exponents[count] = (uint8_t)read_digits(r, one_digit_each ? 1 : length > 2 ? length - 2 : length);
        *order += term->exponents[count];
    }
    if (count == 0)
        return refuse(r, "expected exponents");
    if (r->variables > 0 && count != r->variables)
        return refuse(r, "this line has not as many exponents as those before it");
    if (*order > HIGHEST_ORDER)
        return refuse(r, "a term's order may be 255 at most");
    r->variables = count;
    return TMGO_OK;
}

static tmgo_status keep_term(reader *r, tmgo_map_term term)
{
    if (term.coefficient == TMGO_NODE_ZERO)
        return TMGO_OK;
    if (!TMGO_RESERVE(r->map->terms, r->capacity, r->map->term_count + 1))
        return tmgo_fail_memory(r->error);
    r->map->terms[r->map->term_count++] = term;
    return TMGO_OK;
}

static tmgo_status read_block_term(reader *r)
{
    if (digit_count(r->at) == 0)
        return refuse(r, "expected a numbered term, or the dashes that end a component");
    read_digits(r, digit_count(r->at));
    tmgo_map_term term = {.component = r->components - 1, .coefficient = read_coefficient(r)};
    if (term.coefficient == TMGO_NO_NODE)
        return refuse(r, "expected a coefficient with a decimal point");
    const char *order_at = r->at;
    int stated = read_digits(r, digit_count(r->at)), order;
    tmgo_status status = read_exponents(r, &term, &order, false);
    if (status != TMGO_OK)
        return status;
    r->at = order_at;
    return order == stated ? keep_term(r, term) : refuse(r, "the exponents do not add up to this order");
}

static tmgo_status read_block_line(reader *r)
{
    if (starts_with(r->at, "---")) {
        r->in_block = false;
        return TMGO_OK;
    }
    if (r->in_block)
        return read_block_term(r);
    r->in_block = is_heading(r->at);
    if (r->in_block || is_zero_block(r->at))
        r->components++;
    else if (!starts_with(r->at, "[[[") && !starts_with(r->at, "]]]"))
        return refuse(r, "expected the heading 'I  COEFFICIENT  ORDER EXPONENTS'");
    return TMGO_OK;
}

/* In a table, `in_block` turns false at the closing dashes. */
static tmgo_status read_table_line(reader *r)
{
    if (starts_with(r->at, "---")) {
        r->in_block = false;
        return TMGO_OK;
    }
    if (!r->in_block)
        return refuse(r, "the map has ended; a file may hold only one");
    int coefficients[TMGO_LISTING_VARIABLES], count = 0, order;
    while (count < TMGO_LISTING_VARIABLES && (coefficients[count] = read_coefficient(r)) != TMGO_NO_NODE)
        count++;
    if (count == 0)
        return refuse(r, "expected a coefficient with a decimal point");
    if (r->components > 0 && count != r->components)
        return refuse(r, "this line has not as many coefficients as those before it");
    r->components = count;
    tmgo_map_term term = {0};
    tmgo_status status = read_exponents(r, &term, &order, ends_line(skip_blanks(r->at + digit_count(r->at))));
    for (term.component = 0; term.component < count && status == TMGO_OK; term.component++) {
        term.coefficient = coefficients[term.component];
        status = keep_term(r, term);
    }
    return status;
}

static int by_component(const void *a, const void *b)
{
    return ((const tmgo_map_term *)a)->component - ((const tmgo_map_term *)b)->component;
}

static void drop_parameters(tmgo_map *map)
{
    static const uint8_t zeros[TMGO_LISTING_VARIABLES];
    size_t kept = 0;
    for (size_t i = 0; i < map->term_count; i++)
        if (map->terms[i].component < map->dimension &&
            !memcmp(map->terms[i].exponents + map->dimension, zeros, sizeof zeros - (size_t)map->dimension))
            map->terms[kept++] = map->terms[i];
    map->term_count = kept;
}

static tmgo_status build_images(tmgo_map *map, tmgo_error **error)
{
    tmgo_model *model = map->model;
    int *images = TMGO_ARENA_NEW(&model->arena, int, map->dimension), arguments[TMGO_LISTING_VARIABLES];
    map->names = TMGO_ARENA_NEW(&model->arena, const char *, map->dimension);
    if (model->arena.failed)
        return tmgo_fail_memory(error);
    for (int i = 0; i < map->dimension; i++) {
        char name[16];
        map->names[i] = tmgo_model_keep_text(model, name, (size_t)snprintf(name, sizeof name, "x%d", i + 1));
        arguments[i] = tmgo_graph_variable(&model->graph, i);
    }
    qsort(map->terms, map->term_count, sizeof *map->terms, by_component);
    for (size_t first = 0, end = 0; first < map->term_count; first = end) {
        while (end < map->term_count && map->terms[end].component == map->terms[first].component)
            end++;
        int image = tmgo_nest_terms(&model->graph, map->terms + first, end - first, arguments, map->dimension);
        images[map->terms[first].component] = image;
    }
    map->images = images;
    return tmgo_graph_check(&model->graph, error);
}

/* PM leaves out the energy where it is constant. Its fifth column, the path length, then has no partner, and the
 * first four make a map of their own unless they depend on it. */
static bool lacks_energy_column(const reader *r)
{
    for (size_t i = 0; i < r->map->term_count; i++)
        if (r->map->terms[i].component < 4 && r->map->terms[i].exponents[4] > 0)
            return false;
    return r->components == 5 && r->variables >= 6;
}

/* PM may print its five columns for a map in one plane. */
static bool has_one_plane(const tmgo_map *map)
{
    for (size_t i = 0; i < map->term_count; i++)
        if (map->terms[i].component >= 2)
            return false;
    return true;
}

static int table_dimension(const reader *r)
{
    if (!lacks_energy_column(r))
        return r->components;
    return has_one_plane(r->map) ? 2 : 4;
}

tmgo_status tmgo_listing_read(tmgo_map *map, const tmgo_text *text, const char *name, tmgo_error **error)
{
    map->model = tmgo_model_new();
    if (!map->model)
        return tmgo_fail_memory(error);
    bool is_table = !starts_blocks(first_line(text));
    reader r = {map, text, name, error, skip_blanks(text->bytes), .in_block = is_table};
    for (; *r.at; r.at = skip_blanks(next_line(r.at))) {
        tmgo_status status = is_comment(r.at) ? TMGO_OK : is_table ? read_table_line(&r) : read_block_line(&r);
        if (status != TMGO_OK)
            return status;
    }
    if (r.in_block && !is_table)
        return refuse(&r, "the listing ends within a component: its closing dashes are missing");
    if (map->term_count == 0)
        return refuse(&r, "the listing has no terms");
    if (r.components > r.variables)
        return tmgo_fail(error, TMGO_BAD_INPUT, "%s lists %d components in only %d variables", name, r.components,
                         r.variables);
    map->dimension = is_table ? table_dimension(&r) : r.components;
    map->parameter_count = r.variables - map->dimension;
    drop_parameters(map);
    return build_images(map, error);
}
