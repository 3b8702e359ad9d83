#include "go/structure/messages.h"

#include "go/structure/envelope.h"
#include "interval/arithmetic.h"

/* The sizes of a bag. For a link of a chain they are constants, and the loops over them unroll. */
typedef struct layout {
    int width;
    bool is_link; /* it has two variables, and one child, whose separator is its own variable */
} layout;

static const layout LINK = {2, true};

/* What the messages lose along one variable. */
typedef struct loss {
    double largest, others;
} loss;

static layout layout_of(const tmgo_grid *grid, const tmgo_table *table)
{
    const tmgo_bag *bag = table->bag;
    return (layout){table->width,
                    table->width == 2 && bag->child_count == 1 && grid->tables[bag->first_child].width == 2};
}

static inline double *message_at(double *messages, int width, int cell)
{
    return messages + (size_t)cell * tmgo_message_size(width);
}

static inline void add_loss(loss *to, double more)
{
    to->others += v_min(to->largest, more);
    to->largest = v_max(to->largest, more);
}

TMGO_UNROLLED const tmgo_table *first_child(const tmgo_grid *grid, const tmgo_table *table, layout is)
{
    return is.is_link || table->bag->first_child >= 0 ? &grid->tables[table->bag->first_child] : NULL;
}

TMGO_UNROLLED const tmgo_table *next_child(const tmgo_grid *grid, const tmgo_table *child, layout is)
{
    return is.is_link || child->bag->next_sibling < 0 ? NULL : &grid->tables[child->bag->next_sibling];
}

/* Adds the children's messages to a function on the tuple, and their losses to `losses` unless that is NULL. False if
 * no point gets there. */
TMGO_UNROLLED bool add_children(double *total, loss *losses, const tmgo_grid *grid, const tmgo_table *table,
                                tmgo_tuple tuple, layout is)
{
    for (const tmgo_table *child = first_child(grid, table, is); child; child = next_child(grid, child, is)) {
        int width = is.is_link ? 2 : child->width;
        const double *message = message_at(child->up, width, tuple.cells[child->parent_column]);
        if (message[0] == INFINITY)
            return false;
        TMGO_UNROLL
        for (int corner = 0, corners = 1 << is.width; corner < corners; corner++)
            total[corner] =
                tmgo_sum_below(total[corner], message[is.is_link ? corner & 1 : child->parent_corners[corner]]);
        for (int k = 0; losses && k < width - 1; k++)
            add_loss(&losses[is.is_link ? 0 : child->parent_places[k]], message[tmgo_message_size(width) - 1]);
    }
    return true;
}

/* The bound of the terms of this bag and those below it. */
TMGO_UNROLLED bool total_below(double *total, const tmgo_grid *grid, const tmgo_table *table, tmgo_tuple tuple,
                               layout is)
{
    TMGO_UNROLL
    for (int corner = 0, corners = 1 << is.width; corner < corners; corner++)
        total[corner] = tuple.corners[corner];
    return tuple.corners[0] < INFINITY && add_children(total, NULL, grid, table, tuple, is);
}

/* A multilinear function is least at an end of the variable that is eliminated. */
TMGO_UNROLLED void send_up(const tmgo_grid *grid, const tmgo_table *table, layout is)
{
    for (int index = 0; index < table->count; index++) {
        tmgo_tuple tuple = tmgo_tuple_of_width(table, index, is.width);
        double total[TMGO_MOST_CORNERS], *message = message_at(table->up, is.width, tuple.cells[0]);
        if (!total_below(total, grid, table, tuple, is))
            continue;
        TMGO_UNROLL
        for (int corner = 0, corners = 1 << is.width; corner < corners; corner += 2)
            message[corner / 2] = v_min(v_min(total[corner], total[corner + 1]), message[corner / 2]);
    }
}

bool tmgo_pass_up(const tmgo_grid *grid, tmgo_table *table)
{
    if (!tmgo_envelope_start(&table->up, &table->up_capacity, table))
        return false;
    if (layout_of(grid, table).is_link)
        send_up(grid, table, LINK);
    else
        send_up(grid, table, (layout){table->width, false});
    tmgo_envelope_finish(table->up, table->down, table);
    return true;
}

/* Each child gets the total without its own message. `above` is the total without any child's. */
TMGO_UNROLLED void send_down(const double *total, const double *above, const tmgo_grid *grid, const tmgo_table *table,
                             tmgo_tuple tuple, layout is)
{
    bool only_child = is.is_link || table->bag->child_count == 1;
    for (const tmgo_table *child = first_child(grid, table, is); child; child = next_child(grid, child, is)) {
        int width = is.is_link ? 2 : child->width, cell = tuple.cells[child->parent_column];
        const double *sent = message_at(child->up, width, cell);
        double *message = message_at(child->down, width, cell);
        TMGO_UNROLL
        for (int corner = 0, corners = 1 << is.width; corner < corners; corner++) {
            int to = is.is_link ? corner & 1 : child->parent_corners[corner];
            double rest = only_child ? above[corner] : v_max(tmgo_sum_below(total[corner], -sent[to]), -INFINITY);
            message[to] = v_min(rest, message[to]);
        }
    }
}

/* A coarse message is exact somewhere, so alone it costs no more than the total varies along the variable. Returns the
 * sum of the errors. */
TMGO_UNROLLED double find_errors(double *errors, const loss *losses, const double *total, tmgo_tuple tuple, int width)
{
    double sum = 0;
    TMGO_UNROLL
    for (int i = 0; i < width; i++) {
        double spread = 0;
        TMGO_UNROLL
        for (int corner = 0, corners = 1 << width; corner < corners; corner++)
            if (!(corner >> i & 1))
                spread = v_max(fabs(total[corner] - total[corner | 1 << i]), spread);
        sum += errors[i] = v_min(losses[i].largest, spread) + losses[i].others + tuple.errors[i];
    }
    return sum;
}

/* False if the tuple holds no point at or below the threshold. */
TMGO_UNROLLED bool judge(const tmgo_grid *grid, const tmgo_table *table, tmgo_tuple tuple,
                         const tmgo_refinement *refinement, layout is)
{
    const double *message = message_at(table->down, is.width, tuple.cells[0]);
    double above[TMGO_MOST_CORNERS], total[TMGO_MOST_CORNERS], errors[TMGO_BAG_LIMIT], through = INFINITY;
    loss losses[TMGO_BAG_LIMIT];
    if (tuple.corners[0] == INFINITY || message[0] == INFINITY)
        return false;
    TMGO_UNROLL
    for (int corner = 0, corners = 1 << is.width; corner < corners; corner++)
        total[corner] = above[corner] = tmgo_sum_below(tuple.corners[corner], message[corner / 2]);
    for (int i = 0; i < is.width; i++)
        losses[i] = (loss){i > 0 ? message[tmgo_message_size(is.width) - 1] : 0, 0};
    if (!add_children(total, losses, grid, table, tuple, is))
        return false;
    TMGO_UNROLL
    for (int corner = 0, corners = 1 << is.width; corner < corners; corner++)
        through = v_min(total[corner], through);
    if (through > refinement->threshold)
        return false;
    send_down(total, above, grid, table, tuple, is);
    bool wanted =
        tmgo_refinement_wants(refinement, through - table->bound, find_errors(errors, losses, total, tuple, is.width));
    *tuple.to_cut = wanted ? tmgo_refine_order(grid, table, tuple, errors) : 0;
    return true;
}

/* Goes backwards, so that the tuples to cut gather at the end and the last one can fill a gap. */
TMGO_UNROLLED void judge_all(const tmgo_grid *grid, tmgo_table *table, const tmgo_refinement *refinement, layout is)
{
    table->first_new = table->count;
    for (int index = table->count - 1; index >= 0; index--) {
        tmgo_tuple tuple = tmgo_tuple_of_width(table, index, is.width);
        if (!judge(grid, table, tuple, refinement, is))
            tmgo_refine_drop(table, index);
        else if (*tuple.to_cut)
            tmgo_refine_put_last(table, index);
    }
}

bool tmgo_pass_down(const tmgo_grid *grid, tmgo_table *table, const tmgo_refinement *refinement)
{
    if (table->bag->parent < 0) {
        if (!tmgo_envelope_start(&table->down, &table->down_capacity, table))
            return false;
        table->down[0] = v_min(grid->tree->constant.lo, TMGO_GRID_LARGEST);
    } else {
        tmgo_envelope_finish(table->down, table->up, table);
    }
    for (int at = table->bag->first_child; at >= 0; at = grid->tree->bags[at].next_sibling)
        if (!tmgo_envelope_start(&grid->tables[at].down, &grid->tables[at].down_capacity, &grid->tables[at]))
            return false;
    table->bound = tmgo_envelope_least_sum(table);
    if (layout_of(grid, table).is_link)
        judge_all(grid, table, refinement, LINK);
    else
        judge_all(grid, table, refinement, (layout){table->width, false});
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
TMGO_UNROLLED double extend_point(double *point, const tmgo_grid *grid, const tmgo_table *table, bool middle, layout is)
{
    const int *variables = table->bag->scope.variables;
    double at[TMGO_BAG_LIMIT], nearest = INFINITY, least = INFINITY;
    for (int i = 1; i < is.width; i++)
        at[i] = point[variables[i]];
    for (int index = 0; index < table->count; index++) {
        tmgo_tuple tuple = tmgo_tuple_of_width(table, index, is.width);
        double distance = 0, total[TMGO_MOST_CORNERS];
        for (int i = 1; i < is.width; i++)
            distance += v_max(v_max(tuple.box[i].lo - at[i], at[i] - tuple.box[i].hi), 0);
        if (distance > nearest || !total_below(total, grid, table, tuple, is))
            continue;
        restrict_to(total, tuple.box, at, is.width);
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
    for (int at = grid->tree->count - 1; at >= 0; at--) {
        const tmgo_table *table = &grid->tables[at];
        size += layout_of(grid, table).is_link
                    ? extend_point(point, grid, table, middles, LINK)
                    : extend_point(point, grid, table, middles, (layout){table->width, false});
    }
    return size;
}
