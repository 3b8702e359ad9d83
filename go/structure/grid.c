#include "go/structure/grid.h"

#include "go/structure/twins.h"
#include "model/rewrite.h"
#include "model/tape_taylor.h"

#include <stdlib.h>

/* A higher order would not pay, since the corners hold a bound of second order. */
enum { ORDER = 2 };
static const double DEAREST_PROGRAM = 1e7, TAYLOR_COST = 2;

/* Far from the origin a sum meets inf - inf, where its nested form may not. */
static const tmgo_tape *far_form(tmgo_arena *arena, const tmgo_tape *tape)
{
    tmgo_graph graph;
    const tmgo_tape *far = NULL;
    if (tmgo_graph_init(&graph)) {
        int root = tmgo_excerpt_to_graph(&graph, tape, NULL), nested = tmgo_rewrite_horner(&graph, root, NULL);
        if (nested != root && graph.status == TMGO_OK)
            far = tmgo_tape_compile(arena, &graph, &nested, 1, NULL, tape->variable_count, NULL);
    }
    tmgo_graph_clear(&graph);
    return far;
}

static tmgo_tm_program *program_of(const tmgo_tape *tape)
{
    int *registers = malloc((size_t)tape->slot_count * sizeof *registers);
    tmgo_tm_program *program = registers ? tmgo_tape_taylor(registers, tape, ORDER, DEAREST_PROGRAM) : NULL;
    if (program)
        tmgo_tm_program_output(program, registers[tape->outputs[0]]);
    free(registers);
    if (program && tmgo_tm_program_finish(program) == TMGO_TM_PROGRAM_OK)
        return program;
    tmgo_tm_program_free(program);
    return NULL;
}

static tmgo_form form_of(tmgo_grid *grid, const tmgo_tape *tape)
{
    tmgo_form form = {tape, grid->problem->far_tape ? far_form(&grid->arena, tape) : NULL,
                      tape->variable_count ? program_of(tape) : NULL, tape->cost};
    form.cost += (form.far_tape ? form.far_tape->cost : 0) +
                 (form.program ? TAYLOR_COST * tmgo_tm_program_cost(form.program) : 0);
    return form;
}

static bool make_forms(tmgo_grid *grid, size_t memory)
{
    int count = grid->tree->count;
    tmgo_excerpter excerpter = tmgo_excerpter_of(&grid->arena, grid->problem->tape, NULL);
    tmgo_excerpt *excerpts = TMGO_ARENA_NEW(&grid->arena, tmgo_excerpt, count);
    int *kinds = TMGO_ARENA_NEW(&grid->arena, int, count);
    for (int i = 0; i < count; i++) {
        if (grid->arena.failed || grid->arena.bytes > memory)
            return false;
        excerpts[i] = tmgo_excerpt_of(&grid->arena, &excerpter, grid->tree->bags[i].sum);
    }
    int kind_count = grid->arena.failed ? 0 : tmgo_twins_find(kinds, NULL, excerpts, count);
    if (kind_count == 0 || !(grid->forms = TMGO_ARENA_NEW(&grid->arena, tmgo_form, kind_count)))
        return false;
    for (int i = 0; i < count; i++) {
        if (kinds[i] == grid->form_count)
            grid->forms[grid->form_count++] = form_of(grid, excerpts[i].tape);
        grid->tables[i].form = &grid->forms[kinds[i]];
        for (int k = 0; k < excerpts[i].tape->variable_count; k++)
            grid->tables[i].tape_places[k] = tmgo_scope_find(&grid->tree->bags[i].scope, excerpts[i].inputs[k]);
    }
    return true;
}

static void tie_to_children(tmgo_grid *grid, tmgo_table *table)
{
    int column = 1;
    table->cuts_freely = table->width <= 2;
    for (int at = table->bag->first_child; at >= 0; at = grid->tree->bags[at].next_sibling) {
        tmgo_table *child = &grid->tables[at];
        const tmgo_scope *scope = &grid->tree->bags[at].scope;
        for (int k = 0; k < scope->count - 1; k++) {
            child->parent_places[k] = tmgo_scope_find(&table->bag->scope, scope->variables[1 + k]);
            for (int corner = 0; corner < 1 << table->width; corner++)
                child->parent_corners[corner] |= (uint8_t)((corner >> child->parent_places[k] & 1) << k);
        }
        child->parent_column = column++;
        table->cuts_freely &= scope->count <= 2;
    }
}

static bool start_table(tmgo_grid *grid, tmgo_table *table, const tmgo_bag *bag)
{
    size_t width = (size_t)bag->scope.count, small_size = width * sizeof(float) + (2 + bag->child_count) * sizeof(int);
    table->bag = bag;
    table->width = bag->scope.count;
    table->tuple_size =
        (2 * width + (1U << width) + (small_size + sizeof(double) - 1) / sizeof(double)) * sizeof(double);
    tie_to_children(grid, table);
    table->tuples = calloc(1, table->tuple_size);
    table->cells = calloc(1, sizeof *table->cells);
    if (!table->tuples || !table->cells)
        return false;
    table->tuple_capacity = table->cell_capacity = 1;
    table->count = table->next_count = table->cell_count = 1;
    for (int i = 0; i < table->width; i++)
        tmgo_table_tuple(table, 0).box[i] = grid->problem->outer[bag->scope.variables[i]];
    return true;
}

bool tmgo_grid_init(tmgo_grid *grid, const tmgo_setting *setting)
{
    *grid = (tmgo_grid){setting->problem, &setting->shape->tree, .min_width = setting->options->min_width};
    grid->tables = TMGO_ARENA_NEW(&grid->arena, tmgo_table, grid->tree->count);
    bool made = grid->tables && make_forms(grid, setting->memory);
    for (int i = 0; made && i < grid->tree->count; i++)
        made = start_table(grid, &grid->tables[i], &grid->tree->bags[i]);
    return made;
}

void tmgo_grid_clear(tmgo_grid *grid)
{
    for (int i = 0; i < grid->form_count; i++)
        tmgo_tm_program_free(grid->forms[i].program);
    for (int i = 0; grid->tables && i < grid->tree->count; i++) {
        free(grid->tables[i].tuples);
        free(grid->tables[i].cells);
        free(grid->tables[i].up);
        free(grid->tables[i].down);
    }
    tmgo_arena_clear(&grid->arena);
}

size_t tmgo_grid_bytes(const tmgo_grid *grid)
{
    size_t bytes = grid->arena.bytes;
    for (const tmgo_table *table = grid->tables; table < grid->tables + grid->tree->count; table++) {
        size_t tuples =
            (size_t)table->next_count > table->tuple_capacity ? (size_t)table->next_count : table->tuple_capacity;
        bytes += tuples * table->tuple_size +
                 table->cell_capacity * (sizeof(tmgo_cell) + 2 * tmgo_message_size(table->width) * sizeof(double));
    }
    return bytes;
}
