/* Builds the relaxation of each box as the search does, and hands its scaled program to both solvers. */
#include "bench/linear_programs.h"

#include "base/random.h"
#include "go/constraints/lifted.h"
#include "go/constraints/lifted_ranges.h"
#include "go/split.h"
#include "model/tape_intervals.h"

enum { PROGRAMS = 40, MOST_BOXES = 4000 };

typedef struct descent {
    const tmgo_problem *problem;
    tmgo_arena arena;
    vlifted lifted;
    vtape_scratch scratch;
    vinterval *targets;
    tmgo_interval *box;
    double *slopes; /* all zero, so that the widest variable is cut */
    sparse_program program;
    unsigned char *basis;
} descent;

static bool open_descent(descent *d, double cutoff)
{
    const tmgo_tape *plain = d->problem->lifted_tape;
    tmgo_arena *arena = &d->arena;
    d->lifted = (vlifted){.tape = tmgo_lifted_logarithms(arena, plain), .value_count = plain->slot_count};
    if (!d->lifted.tape || !vlifted_init(&d->lifted, arena))
        return false;
    int rows = d->lifted.relaxation.lp.row_count, entries = VLP_FACET_TERMS * rows + d->lifted.tape->term_count;
    vtape_scratch_init(&d->scratch, arena, plain->slot_count, plain->widest_sum);
    d->targets = TMGO_ARENA_NEW(arena, vinterval, plain->output_count);
    d->box = TMGO_ARENA_NEW(arena, tmgo_interval, plain->variable_count);
    d->slopes = TMGO_ARENA_NEW(arena, double, plain->variable_count);
    d->basis = TMGO_ARENA_NEW(arena, unsigned char, 2 * rows);
    d->program = (sparse_program){.goal = plain->outputs[0],
                                  .row_lower = TMGO_ARENA_NEW(arena, double, rows),
                                  .row_upper = TMGO_ARENA_NEW(arena, double, rows),
                                  .entries = TMGO_ARENA_NEW(arena, double, entries),
                                  .starts = TMGO_ARENA_NEW(arena, int, rows + 1),
                                  .columns = TMGO_ARENA_NEW(arena, int, entries)};
    for (int root = 0; !arena->failed && root < plain->output_count; root++)
        d->targets[root] = root ? vi_set(d->problem->allowed[root]) : vi_constant(-INFINITY, cutoff);
    return !arena->failed;
}

static void begin_row(sparse_program *program, double lower, double upper)
{
    int row = program->row_count++;
    program->row_lower[row] = lower;
    program->row_upper[row] = upper;
    program->starts[row + 1] = program->starts[row];
}

static void add_entry(sparse_program *program, int column, double entry)
{
    int *end = &program->starts[program->row_count], place = end[-1];
    while (place < *end && program->columns[place] != column)
        place++;
    if (place < *end) {
        program->entries[place] += entry;
    } else if (entry != 0) {
        program->columns[place] = column;
        program->entries[(*end)++] = entry;
    }
}

static void make_sparse(sparse_program *program, const vlp *lp)
{
    const vlp_shape *shape = lp->shape;
    program->row_count = 0;
    program->column_count = shape->quantity_count;
    program->column_lower = lp->lower;
    program->column_upper = lp->upper;
    for (int q = 0; q < shape->quantity_count; q++) {
        if (shape->term_counts[q] == VLP_COLUMN)
            continue;
        begin_row(program, 0, 0);
        add_entry(program, q, -1);
        for (int term = shape->first_term[q]; term < shape->first_term[q] + shape->term_counts[q]; term++)
            add_entry(program, shape->term_quantities[term], lp->weights[term]);
    }
    for (int facet = 0; facet < shape->group_count * VLP_GROUP_SIZE; facet++) {
        int group = facet / VLP_GROUP_SIZE, row = vlp_facet_row(lp, group, facet % VLP_GROUP_SIZE);
        begin_row(program, lp->lower[row], lp->upper[row]);
        for (int i = 0; i < VLP_FACET_TERMS; i++)
            add_entry(program, shape->groups[group][i], lp->coefficients[i][row]);
    }
}

static void compare(comparison *result, descent *d)
{
    vlp *lp = &d->lifted.relaxation.lp;
    int n = d->problem->variable_count, goal = d->program.goal;
    double start = program_cpu_seconds();
    double minimum = vlp_solve(lp, goal) == VLP_INFEASIBLE ? INFINITY : lp->values[goal];
    double middle = program_cpu_seconds();
    for (int end = 0; minimum < INFINITY && end < 2 * n; end++)
        vlp_resolve(lp, end % n, end < n ? 1 : -1, -INFINITY);
    result->dense.ends += program_cpu_seconds() - middle;
    result->dense.bound += middle - start;
    make_sparse(&d->program, lp);
    result->programs++;
    result->rows = d->program.row_count;
    result->columns = d->program.column_count;
    if (!clp_open())
        return;
    double theirs = clp_solve(&result->cold, &d->program, n, NULL);
    clp_solve(&result->warm, &d->program, n, d->basis);
    result->disagreements += theirs != minimum && !(fabs(theirs - minimum) < 1e-5);
}

/* Works in the first lane. False if the box is empty. */
static bool bound_box(comparison *result, descent *d)
{
    const tmgo_tape *tape = d->problem->lifted_tape;
    vmask live = m_from_bits(1);
    for (int j = 0; j < tape->variable_count; j++)
        d->scratch.values[j] = vi_set(d->box[j]);
    vtape_domain domain = vtape_forward(tape, &d->scratch, false);
    if (m_any(domain.empty) || !m_get(vtape_backward(tape, &d->scratch, d->targets, live, domain.defined), 0))
        return false;
    vlifted_load(&d->lifted, d->scratch.values, live, NULL);
    live = vrelaxation_solve(&d->lifted.relaxation, d->program.goal, false, live);
    compare(result, d);
    for (int j = 0; j < tape->variable_count; j++)
        d->box[j] = vi_get(d->lifted.relaxation.ranges[j], 0);
    return m_any(live);
}

static bool run(comparison *result, const tmgo_problem *problem, double cutoff)
{
    descent d = {.problem = problem};
    tmgo_random random = {1};
    bool opened = open_descent(&d, cutoff), restarts = true;
    for (int boxes = 0; opened && boxes < MOST_BOXES && result->programs < PROGRAMS; boxes++) {
        for (int j = 0; restarts && j < problem->variable_count; j++)
            d.box[j] = problem->outer[j];
        tmgo_cut cut = tmgo_choose_cut(problem, d.box, d.slopes, 0);
        if (cut.variable >= 0)
            *(tmgo_random_below(&random, 2) ? &d.box[cut.variable].lo : &d.box[cut.variable].hi) = cut.at;
        restarts = !bound_box(result, &d) || cut.variable < 0;
    }
    tmgo_arena_clear(&d.arena);
    return opened;
}

const struct program_timer TMGO_THIS_KERNEL(program_timer) = {run};
