#include "go/structure/messages.h"

#include "go/structure/envelope.h"
#include "interval/arithmetic.h"

#include <string.h>

static inline double *message_at(double *messages, int width, int cell)
{
    return messages + (size_t)cell * tmgo_message_size(width);
}

/* What the messages lose along one variable. */
typedef struct loss {
    double largest, others;
} loss;

static inline void add_loss(loss *to, double more)
{
    to->others += v_min(to->largest, more);
    to->largest = v_max(to->largest, more);
}

/* Adds the children's messages to a function on the tuple, and their losses to `losses` unless that is NULL. False if
 * no point gets there. */
TMGO_UNROLLED bool add_children(double *total, loss *losses, const tmgo_grid *grid, const tmgo_table *table,
                                tmgo_tuple tuple, int width)
{
    for (int at = table->bag->first_child; at >= 0; at = grid->tree->bags[at].next_sibling) {
        const tmgo_table *child = &grid->tables[at];
        const double *message = message_at(child->up, child->width, tuple.cells[child->parent_column]);
        if (message[0] == INFINITY)
            return false;
        for (int corner = 0; corner < 1 << width; corner++)
            total[corner] = tmgo_sum_below(total[corner], message[child->parent_corners[corner]]);
        for (int k = 0; losses && k < child->width - 1; k++)
            add_loss(&losses[child->parent_places[k]], message[tmgo_message_size(child->width) - 1]);
    }
    return true;
}

/* The bound of the terms of this bag and those below it. */
TMGO_UNROLLED bool total_below(double *total, const tmgo_grid *grid, const tmgo_table *table, tmgo_tuple tuple,
                               int width)
{
    for (int corner = 0; corner < 1 << width; corner++)
        total[corner] = tuple.corners[corner];
    return tuple.corners[0] < INFINITY && add_children(total, NULL, grid, table, tuple, width);
}

/* A multilinear function is least at an end of the variable that is eliminated. */
TMGO_UNROLLED void send_up(const tmgo_grid *grid, const tmgo_table *table, int width)
{
    for (int index = 0; index < table->count; index++) {
        tmgo_tuple tuple = tmgo_tuple_of_width(table, index, width);
        double total[TMGO_MOST_CORNERS], *message = message_at(table->up, width, tuple.cells[0]);
        if (!total_below(total, grid, table, tuple, width))
            continue;
        for (int corner = 0; corner < 1 << width; corner += 2)
            message[corner / 2] = v_min(v_min(total[corner], total[corner + 1]), message[corner / 2]);
    }
}

bool tmgo_pass_up(const tmgo_grid *grid, tmgo_table *table)
{
    if (!tmgo_envelope_start(&table->up, &table->up_capacity, table))
        return false;
    if (table->width == 2)
        send_up(grid, table, 2);
    else
        send_up(grid, table, table->width);
    tmgo_envelope_finish(table->up, table);
    return true;
}

/* Each child gets the total without its own message. `above` is the total without any child's. */
TMGO_UNROLLED void send_down(const double *total, const double *above, const tmgo_grid *grid, const tmgo_table *table,
                             tmgo_tuple tuple, int width)
{
    for (int at = table->bag->first_child; at >= 0; at = grid->tree->bags[at].next_sibling) {
        const tmgo_table *child = &grid->tables[at];
        const double *sent = message_at(child->up, child->width, tuple.cells[child->parent_column]);
        double *message = message_at(child->down, child->width, tuple.cells[child->parent_column]);
        for (int corner = 0; corner < 1 << width; corner++) {
            int to = child->parent_corners[corner];
            double rest = table->bag->child_count == 1 ? above[corner]
                                                       : v_max(tmgo_sum_below(total[corner], -sent[to]), -INFINITY);
            message[to] = v_min(rest, message[to]);
        }
    }
}

/* A coarse message is exact somewhere, so alone it costs no more than the total varies along the variable. */
TMGO_UNROLLED void find_errors(double *errors, const loss *losses, const double *total, tmgo_tuple tuple, int width)
{
    for (int i = 0; i < width; i++) {
        double spread = 0;
        for (int corner = 0; corner < 1 << width; corner++)
            if (!(corner >> i & 1))
                spread = v_max(fabs(total[corner] - total[corner | 1 << i]), spread);
        errors[i] = v_min(losses[i].largest, spread) + losses[i].others + tuple.errors[i];
    }
}

/* False if the tuple holds no point at or below the threshold. */
TMGO_UNROLLED bool judge(const tmgo_grid *grid, const tmgo_table *table, tmgo_tuple tuple,
                         const tmgo_refinement *refinement, int width)
{
    const double *message = message_at(table->down, width, tuple.cells[0]);
    double above[TMGO_MOST_CORNERS], total[TMGO_MOST_CORNERS], errors[TMGO_BAG_LIMIT], through = INFINITY;
    loss losses[TMGO_BAG_LIMIT] = {{0}};
    if (tuple.corners[0] == INFINITY || message[0] == INFINITY)
        return false;
    for (int corner = 0; corner < 1 << width; corner++)
        total[corner] = above[corner] = tmgo_sum_below(tuple.corners[corner], message[corner / 2]);
    for (int i = 1; i < width; i++)
        losses[i].largest = message[tmgo_message_size(width) - 1];
    if (!add_children(total, losses, grid, table, tuple, width))
        return false;
    for (int corner = 0; corner < 1 << width; corner++)
        through = v_min(total[corner], through);
    if (through > refinement->threshold)
        return false;
    send_down(total, above, grid, table, tuple, width);
    find_errors(errors, losses, total, tuple, width);
    double error = 0;
    for (int i = 0; i < width; i++)
        error += errors[i];
    *tuple.to_cut =
        tmgo_refinement_wants(refinement, through, error) ? tmgo_refine_order(grid, table, tuple, errors) : 0;
    return true;
}

TMGO_UNROLLED void judge_all(const tmgo_grid *grid, tmgo_table *table, const tmgo_refinement *refinement, int width)
{
    for (int index = table->count - 1; index >= 0; index--) {
        tmgo_tuple tuple = tmgo_tuple_of_width(table, index, width);
        if (judge(grid, table, tuple, refinement, width))
            continue;
        table->dropped++;
        if (index < --table->count)
            memcpy(tuple.box, tmgo_tuple_of_width(table, table->count, width).box, table->tuple_size);
    }
}

bool tmgo_pass_down(const tmgo_grid *grid, tmgo_table *table, const tmgo_refinement *refinement)
{
    if (table->bag->parent < 0) {
        if (!tmgo_envelope_start(&table->down, &table->down_capacity, table))
            return false;
        table->down[0] = v_min(grid->tree->constant.lo, TMGO_GRID_LARGEST);
    } else {
        tmgo_envelope_finish(table->down, table);
    }
    for (int at = table->bag->first_child; at >= 0; at = grid->tree->bags[at].next_sibling)
        if (!tmgo_envelope_start(&grid->tables[at].down, &grid->tables[at].down_capacity, &grid->tables[at]))
            return false;
    if (table->width == 2)
        judge_all(grid, table, refinement, 2);
    else
        judge_all(grid, table, refinement, table->width);
    return true;
}

double tmgo_grid_bound(const tmgo_grid *grid)
{
    double least = grid->tables[grid->tree->count - 1].up[0];
    return least == INFINITY ? least : v_add_down(least, grid->tree->constant.lo);
}

/* Leaves in the first two corners the function at the given coordinates of the separator. */
static void restrict_to(double *corners, const tmgo_interval *box, const double *at, int width)
{
    for (int i = width - 1; i > 0; i--) {
        double share = v_clamp(v_nan_to_zero((at[i] - box[i].lo) / (box[i].hi - box[i].lo)), 0, 1);
        for (int corner = 0; corner < 1 << i; corner++)
            corners[corner] =
                v_max(corners[corner] + share * (corners[corner + (1 << i)] - corners[corner]), -INFINITY);
    }
}

static double coordinate_in(tmgo_interval range, const double *ends, bool middle)
{
    if (!vi_is_bounded(range))
        return v_clamp(0, range.lo, range.hi);
    return middle || ends[0] == ends[1] ? vi_mid(range) : ends[0] < ends[1] ? range.lo : range.hi;
}

/* The separator has its coordinates. Of the tuples nearest to them, the lowest gives that of the bag's own variable. */
static double extend_point(double *point, const tmgo_grid *grid, const tmgo_table *table, bool middle)
{
    const int *variables = table->bag->scope.variables;
    double at[TMGO_BAG_LIMIT], nearest = INFINITY, least = INFINITY;
    for (int i = 1; i < table->width; i++)
        at[i] = point[variables[i]];
    for (int index = 0; index < table->count; index++) {
        tmgo_tuple tuple = tmgo_table_tuple(table, index);
        double distance = 0, total[TMGO_MOST_CORNERS] = {0};
        for (int i = 1; i < table->width; i++)
            distance += v_max(v_max(tuple.box[i].lo - at[i], at[i] - tuple.box[i].hi), 0);
        if (distance > nearest || !total_below(total, grid, table, tuple, table->width))
            continue;
        restrict_to(total, tuple.box, at, table->width);
        if (distance == nearest && !(v_min(total[0], total[1]) < least))
            continue;
        nearest = distance;
        least = v_min(total[0], total[1]);
        point[variables[0]] = coordinate_in(tuple.box[0], total, middle);
    }
    return isfinite(least) ? fabs(least) * (table->bag->child_count + 1) : 0;
}

double tmgo_grid_best_point(double *point, const tmgo_grid *grid, bool middles)
{
    double size = fabs(grid->tree->constant.lo);
    for (int at = grid->tree->count - 1; at >= 0; at--)
        size += extend_point(point, grid, &grid->tables[at], middles);
    return size;
}
