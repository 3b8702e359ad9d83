#include "go/structure/grid.h"

#include "model/rewrite.h"
#include "model/tape_taylor.h"

#include <stdlib.h>

/* A higher order would not pay, since the corners hold a bound of second order. */
enum { ORDER = 2 };
static const double DEAREST_PROGRAM = 1e7, TAYLOR_COST = 2, PLANNING_COST_OF_SLOT = 2e3, EXCERPT_COST_OF_SLOT = 200;

/* A program takes far more room than its bag's tuples mostly do. */
static const size_t MOST_PROGRAM_BYTES = (size_t)64 << 20;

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

tmgo_tm_program *tmgo_form_plan(const tmgo_form *form)
{
    const tmgo_tape *tape = form->tape;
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

/* Returns the cost. */
static double prepare_form(tmgo_grid *grid, tmgo_form *form)
{
    double planning_cost = PLANNING_COST_OF_SLOT * form->tape->slot_count;
    form->far_tape = grid->problem->far_tape ? far_form(&grid->arena, form->tape) : NULL;
    form->cost = form->tape->cost + (form->far_tape ? form->far_tape->cost : 0);
    tmgo_tm_program *program = form->tape->variable_count ? tmgo_form_plan(form) : NULL;
    if (!program)
        return planning_cost;
    form->cost += TAYLOR_COST * tmgo_tm_program_cost(program);
    form->scratch_size = tmgo_tm_program_scratch_size(program);
    if (grid->program_bytes + tmgo_tm_program_bytes(program) <= grid->program_budget) {
        grid->program_bytes += tmgo_tm_program_bytes(program);
        form->program = program;
    } else {
        form->planning_cost = planning_cost;
        tmgo_tm_program_free(program);
    }
    return planning_cost;
}

static const tmgo_form *add_form(tmgo_grid *grid, const tmgo_bag *bag, double *cost)
{
    tmgo_excerpt excerpt = tmgo_excerpt_of(&grid->arena, &grid->excerpter, bag->sum);
    tmgo_form *form = TMGO_ARENA_NEW(&grid->arena, tmgo_form, 1);
    if (grid->arena.failed)
        return NULL;
    form->tape = excerpt.tape;
    *cost += prepare_form(grid, form);
    return grid->forms[tmgo_twins_add(&grid->twins, excerpt)] = form;
}

/* Only the first excerpt of a kind is kept. */
static bool find_form(tmgo_grid *grid, tmgo_table *table, const tmgo_bag *bag, double *cost)
{
    tmgo_arena scratch = {0};
    tmgo_excerpt excerpt = tmgo_excerpt_of(&scratch, &grid->excerpter, bag->sum);
    if (excerpt.tape) {
        int kind = tmgo_twins_find(&grid->twins, excerpt);
        table->form = kind < 0 ? add_form(grid, bag, cost) : grid->forms[kind];
        for (int k = 0; k < excerpt.tape->variable_count; k++)
            table->tape_places[k] = tmgo_scope_find(&bag->scope, excerpt.inputs[k]);
        *cost += EXCERPT_COST_OF_SLOT * excerpt.tape->slot_count;
    }
    tmgo_arena_clear(&scratch);
    return table->form != NULL;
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

bool tmgo_grid_add_table(tmgo_grid *grid, double *cost)
{
    const tmgo_bag *bag = &grid->tree->bags[grid->ready_count];
    tmgo_table *table = &grid->tables[grid->ready_count++];
    return find_form(grid, table, bag, cost) && start_table(grid, table, bag) && !grid->arena.failed &&
           grid->arena.bytes + grid->program_bytes <= grid->memory / 2;
}

bool tmgo_grid_init(tmgo_grid *grid, const tmgo_setting *setting)
{
    *grid =
        (tmgo_grid){setting->problem, &setting->shape->tree, setting->options->min_width, .memory = setting->memory};
    grid->program_budget = setting->memory / 8 < MOST_PROGRAM_BYTES ? setting->memory / 8 : MOST_PROGRAM_BYTES;
    grid->tables = TMGO_ARENA_NEW(&grid->arena, tmgo_table, grid->tree->count);
    grid->forms = TMGO_ARENA_NEW(&grid->arena, tmgo_form *, grid->tree->count);
    grid->excerpter = tmgo_excerpter_of(&grid->arena, grid->problem->tape, NULL);
    grid->twins = tmgo_twins_of(&grid->arena, NULL, grid->tree->count);
    return !grid->arena.failed;
}

void tmgo_grid_clear(tmgo_grid *grid)
{
    for (int i = 0; i < grid->twins.count; i++)
        tmgo_tm_program_free(grid->forms[i]->program);
    for (int i = 0; i < grid->ready_count; i++) {
        free(grid->tables[i].tuples);
        free(grid->tables[i].cells);
        free(grid->tables[i].up);
        free(grid->tables[i].down);
    }
    tmgo_arena_clear(&grid->arena);
}

size_t tmgo_grid_bytes(const tmgo_grid *grid)
{
    size_t bytes = grid->arena.bytes + grid->program_bytes;
    for (const tmgo_table *table = grid->tables; table < grid->tables + grid->tree->count; table++) {
        size_t tuples =
            (size_t)table->next_count > table->tuple_capacity ? (size_t)table->next_count : table->tuple_capacity;
        bytes += tuples * table->tuple_size +
                 table->cell_capacity * (sizeof(tmgo_cell) + 2 * tmgo_message_size(table->width) * sizeof(double));
    }
    return bytes;
}
