/* The grid's invariant and bounds at points all over the box, since an answer shows a fault only near the minimum. */
#include "tests/go/structure.h"

#include "go/structure/envelope.h"
#include "go/structure/messages.h"
#include "go/structure/tuples.h"

#include <math.h>

enum { POINTS = 12, GRID_ROUNDS = 9, MOST_TUPLES = 3000 };

/* Enough that sums and products of doubles lose nothing that a bound could hide in. */
enum { PRECISION = 4 * FORMULA_PRECISION };

/* The multilinear function with these corners. A corner of no weight does not count, even if it is infinite. */
// NOLINTNEXTLINE(misc-no-recursion)
static void interpolate(mpfr_t value, const double *corners, const tmgo_interval *box, const double *x, int count)
{
    if (count == 0) {
        mpfr_set_d(value, corners[0], MPFR_RNDN);
        return;
    }
    int last = count - 1;
    bool flat = !isfinite(box[last].hi - box[last].lo);
    for (int i = 0; flat && i < 1 << last; i++)
        assert_true(corners[i] == corners[i + (1 << last)]);
    if (flat || x[last] == box[last].lo || x[last] == box[last].hi) {
        interpolate(value, corners + (x[last] == box[last].hi ? 1 << last : 0), box, x, last);
        return;
    }
    mpfr_t other, length, width;
    mpfr_inits2(PRECISION, other, length, width, NULL);
    mpfr_set_zero(width, 1);
    for (int side = 0; side < 2; side++) {
        interpolate(side ? other : value, corners + (side << last), box, x, last);
        mpfr_set_d(length, side ? x[last] : box[last].hi, MPFR_RNDN);
        mpfr_sub_d(length, length, side ? box[last].lo : x[last], MPFR_RNDN);
        mpfr_mul(side ? other : value, side ? other : value, length, MPFR_RNDD);
        mpfr_add(width, width, length, MPFR_RNDN);
    }
    mpfr_add(value, value, other, MPFR_RNDD);
    mpfr_div(value, value, width, MPFR_RNDD);
    mpfr_clears(other, length, width, NULL);
}

/* Adds a function of the table's variables from `first` on. */
static void add_function(mpfr_t total, const double *corners, const tmgo_table *table, int first,
                         const tmgo_interval *ranges, const double *point)
{
    tmgo_interval box[TMGO_BAG_LIMIT];
    double x[TMGO_BAG_LIMIT];
    for (int i = 0; i < table->width; i++) {
        box[i] = ranges[table->bag->scope.variables[i]];
        x[i] = point[table->bag->scope.variables[i]];
    }
    mpfr_t value;
    mpfr_init2(value, PRECISION);
    interpolate(value, corners, box + first, x + first, table->width - first);
    mpfr_add(total, total, value, MPFR_RNDD);
    mpfr_clear(value);
}

/* What the tuple and the messages that it receives say of the objective. False if it does not hold the point. */
static bool bound_by_tuple(mpfr_t total, const tmgo_grid *grid, const tmgo_table *table, tmgo_tuple tuple,
                           const double *point)
{
    tmgo_interval ranges[FORMULA_MOST_VARIABLES] = {{0}};
    for (int i = 0; i < table->width; i++) {
        int variable = table->bag->scope.variables[i];
        ranges[variable] = tuple.box[i];
        if (point[variable] < tuple.box[i].lo || point[variable] > tuple.box[i].hi)
            return false;
    }
    mpfr_set_zero(total, 1);
    add_function(total, tuple.corners, table, 0, ranges, point);
    add_function(total, table->down + tuple.cells[0] * tmgo_message_size(table->width), table, 1, ranges, point);
    for (int at = table->bag->first_child; at >= 0; at = grid->tree->bags[at].next_sibling) {
        const tmgo_table *child = &grid->tables[at];
        add_function(total, child->up + tuple.cells[child->parent_column] * tmgo_message_size(child->width), child, 1,
                     ranges, point);
    }
    return true;
}

/* Returns whether the point is at or below the threshold, and so was checked. */
static bool check_point(const puzzle *p, const tmgo_grid *grid, const double *point, double threshold)
{
    mpfr_t value, bound;
    mpfr_init2(value, FORMULA_PRECISION);
    mpfr_init2(bound, PRECISION);
    bool counts = puzzle_value(value, p, point);
    mpfr_add_d(value, value, ORACLE_ERROR, MPFR_RNDN);
    counts = counts && mpfr_cmp_d(value, threshold) <= 0;
    double near = mpfr_get_d(value, MPFR_RNDN);
    for (const tmgo_table *table = grid->tables; counts && table < grid->tables + grid->tree->count; table++) {
        int holders = 0;
        for (int index = 0; index < table->count; index++) {
            if (!bound_by_tuple(bound, grid, table, tmgo_table_tuple(table, index), point))
                continue;
            holders++;
            if (!mpfr_lessequal_p(bound, value))
                puzzle_fail(p, "a tuple's bound is false", point, mpfr_get_d(bound, MPFR_RNDN), near);
        }
        if (holders == 0)
            puzzle_fail(p, "a point was dropped", point, threshold, near);
        double lower = fmax(table->bound, tmgo_grid_bound(grid));
        if (mpfr_cmp_d(value, lower) < 0)
            puzzle_fail(p, "the grid's bound is false", point, lower, near);
    }
    mpfr_clears(value, bound, NULL);
    return counts;
}

static int bound_and_pass(tmgo_grid *grid, const tmgo_tuples_kernel *kernel, void *scratch, double threshold)
{
    int tuples = 0;
    for (tmgo_table *table = grid->tables; table < grid->tables + grid->tree->count; table++) {
        kernel->bound(grid, table, table->first_new, table->count, scratch);
        assert_true(tmgo_pass_up(grid, table));
        tuples += table->count;
    }
    for (int at = grid->tree->count - 1; at >= 0; at--) {
        assert_true(tmgo_pass_down(grid, &grid->tables[at], &(tmgo_refinement){threshold, 0}));
        assert_true(tmgo_refine_cells(&grid->tables[at]));
    }
    return tuples;
}

/* The threshold lies far above the minimum, so that tuples are dropped and many points are still left to check. */
static double threshold_for(const puzzle *p, tmgo_random *random)
{
    double x[FORMULA_MOST_VARIABLES], least = INFINITY;
    mpfr_t value;
    mpfr_init2(value, FORMULA_PRECISION);
    for (int k = 0; k < 2; k++) {
        for (int i = 0; i < p->n; i++)
            x[i] = puzzle_sample(p->box[i], 0, 1, random);
        if (puzzle_value(value, p, x))
            least = fmin(mpfr_get_d(value, MPFR_RNDU), least);
    }
    mpfr_clear(value);
    return least;
}

static int check_grid(const trial *t, tmgo_random *random)
{
    tmgo_grid grid;
    assert_true(tmgo_grid_init(&grid, &t->setting));
    if (tmgo_random_below(random, 3) == 0)
        grid.program_budget = 0;
    while (grid.ready_count < grid.tree->count)
        assert_true(tmgo_grid_add_table(&grid, &(double){0}));
    const tmgo_tuples_kernel *kernel = TMGO_FOR_KERNEL(t->problem->kernel, tmgo_tuples_kernel);
    void *scratch = kernel->prepare(&grid);
    double threshold = threshold_for(&t->p, random), best[FORMULA_MOST_VARIABLES], x[FORMULA_MOST_VARIABLES];
    int checked = 0;
    for (int round = 0, tuples = 0; round < GRID_ROUNDS && tuples < MOST_TUPLES; round++) {
        tuples = bound_and_pass(&grid, kernel, scratch, threshold);
        tmgo_setting_best_point(best, &t->setting);
        tmgo_grid_best_point(best, &grid, round % 2);
        for (int k = 0; round % 2 == 0 && k < POINTS; k++) {
            for (int i = 0; i < t->p.n; i++)
                x[i] = puzzle_sample(t->p.box[i], best[i], k < 4 ? 1 : ldexp(1, 3 - k) * (k > 4), random);
            checked += check_point(&t->p, &grid, x, threshold);
        }
        for (int at = 0; at < grid.tree->count; at++)
            assert_true(tmgo_refine_tuples(&grid, &grid.tables[at]));
    }
    tmgo_grid_clear(&grid);
    return checked;
}

void messages_bound_every_point(void **state)
{
    (void)state;
    static trial t;
    tmgo_random random = test_random();
    int rounds = test_rounds(48), checked = 0;
    for (int round = 0; round < rounds; round++) {
        trial_begin(&t, (family[]){CHAIN, TREE, BAND}[round % 3], round, &random);
        checked += t.shape.kind == TMGO_SHAPE_TREE ? check_grid(&t, &random) : 0;
        trial_end(&t);
    }
    print_message("%d points checked\n", checked);
    assert_true(checked >= POINTS * rounds);
}

static double awkward_number(tmgo_random *random, double base, double spread)
{
    return tmgo_random_below(random, 40) == 0 ? -INFINITY : base + spread * (tmgo_random_unit(random) - 0.5);
}

static void check_below(const double *line, tmgo_interval range, const double *sent, tmgo_interval from)
{
    mpfr_t low, high;
    mpfr_inits2(PRECISION, low, high, NULL);
    double ends[] = {fmax(range.lo, from.lo), fmin(range.hi, from.hi)};
    for (int i = 0; ends[0] < ends[1] && i < 2; i++) {
        interpolate(low, line, &range, &ends[i], 1);
        interpolate(high, sent, &from, &ends[i], 1);
        assert_true(mpfr_lessequal_p(low, high));
    }
    mpfr_clears(low, high, NULL);
}

/* Lines that nearly coincide, at all scales, leave the roundings no room. */
void envelopes_lie_below_what_was_sent(void **state)
{
    (void)state;
    enum { CELLS = 9, SIZE = 3 };
    tmgo_random random = test_random();
    for (int round = test_rounds(400); round > 0; round--) {
        tmgo_cell cells[CELLS] = {{0}};
        tmgo_interval ranges[CELLS] = {{-tmgo_random_unit(&random), 1}};
        for (int count = 1; count < CELLS; count += 2) {
            int at = count == 1 ? 0 : count - 1 - tmgo_random_below(&random, 2);
            double width = ranges[at].hi - ranges[at].lo;
            double cut = ranges[at].lo + width * (0.1 + 0.8 * tmgo_random_unit(&random));
            cells[at] = (tmgo_cell){count, 0, {(cut - ranges[at].lo) / width, (ranges[at].hi - cut) / width}};
            ranges[count] = (tmgo_interval){ranges[at].lo, cut};
            ranges[count + 1] = (tmgo_interval){cut, ranges[at].hi};
        }
        double scale = ldexp(1, (int[]){0, 900, -1060}[round % 3]), slope = scale * (tmgo_random_unit(&random) - 0.5);
        double spread = ldexp(scale, -tmgo_random_below(&random, 60));
        double sent[CELLS][SIZE], messages[CELLS][SIZE], opposite[CELLS][SIZE];
        for (int i = 0; i < CELLS; i++) {
            bool silent = tmgo_random_below(&random, 3) == 0;
            for (int k = 0; k < SIZE; k++) {
                double on_line = slope * (k ? ranges[i].hi : ranges[i].lo);
                messages[i][k] = sent[i][k] = silent ? INFINITY : awkward_number(&random, on_line, spread);
                opposite[i][k] = awkward_number(&random, 0, scale);
            }
        }
        tmgo_envelope_finish(*messages, *opposite, &(tmgo_table){.width = 2, .cells = cells, .cell_count = CELLS});
        for (int i = 0; i < CELLS * CELLS; i++)
            check_below(messages[i / CELLS], ranges[i / CELLS], sent[i % CELLS], ranges[i % CELLS]);
    }
}
