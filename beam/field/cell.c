#include "beam/field/cell.h"

/* A cell whose edge was meant to lie on a wall may miss it by rounding, and must still count as touching. */
static double margin_of(const tmgo_interval ends[2])
{
    return 0x1p-46 * fmax(vi_mag(ends[0]), vi_mag(ends[1]));
}

static bool is_apart(const tmgo_interval box[3], const tmgo_source_box *from)
{
    bool apart = false;
    for (int axis = 0; axis < 3; axis++) {
        const tmgo_interval *ends = from->ends[axis];
        apart |= box[axis].hi < ends[0].lo - margin_of(ends) || box[axis].lo > ends[1].hi + margin_of(ends);
    }
    return apart;
}

static bool is_within(const tmgo_interval box[3], const tmgo_source_box *of)
{
    bool within = true;
    for (int axis = 0; axis < 3; axis++) {
        const tmgo_interval *ends = of->ends[axis];
        within &= box[axis].lo > ends[0].hi + margin_of(ends) && box[axis].hi < ends[1].lo - margin_of(ends);
    }
    return within;
}

tmgo_cell tmgo_cell_on(const tmgo_interval box[3], const tmgo_sources *sources)
{
    tmgo_cell cell = {.kind = TMGO_CELL_UNFINISHED};
    for (int axis = 0; axis < 3; axis++)
        cell.axes[axis] = vdense_axis_of(box[axis]);
    if (sources->charge.present && !is_apart(box, &sources->charge))
        cell.kind = TMGO_CELL_REFUSED;
    else if (sources->surface.present && !is_within(box, &sources->surface))
        cell.kind = is_apart(box, &sources->surface) ? TMGO_CELL_OUTSIDE : TMGO_CELL_SINGULAR;
    return cell;
}

/* Neighbours compute the same edge, and a symmetric side gets symmetric edges. */
static double edge_of(tmgo_interval side, int index, int count)
{
    if (index == 0 || index == count)
        return index == 0 ? side.lo : side.hi;
    double edge = vi_mid(side) + (side.hi - side.lo) * ((index - 0.5 * count) / count);
    return fmin(fmax(edge, side.lo), side.hi);
}

tmgo_cell tmgo_cell_of_grid(const tmgo_interval region[3], const int counts[3], size_t index,
                            const tmgo_sources *sources)
{
    tmgo_interval box[3];
    for (int axis = 2; axis >= 0; index /= (size_t)counts[axis--]) {
        int at = (int)(index % (size_t)counts[axis]);
        box[axis] =
            (tmgo_interval){edge_of(region[axis], at, counts[axis]), edge_of(region[axis], at + 1, counts[axis])};
    }
    return tmgo_cell_on(box, sources);
}

int tmgo_cell_split(tmgo_cell parts[8], const tmgo_cell *cell, const tmgo_sources *sources)
{
    double longest = fmax(fmax(cell->axes[0].radius, cell->axes[1].radius), cell->axes[2].radius);
    tmgo_interval box[3];
    int counts[3];
    for (int axis = 0; axis < 3; axis++) {
        const vdense_axis *along = &cell->axes[axis];
        box[axis] = along->side;
        counts[axis] =
            along->radius > 0.6 * longest && along->side.lo < along->centre && along->centre < along->side.hi ? 2 : 1;
    }
    int count = counts[0] * counts[1] * counts[2];
    for (int part = 0; part < count; part++) {
        parts[part] = tmgo_cell_of_grid(box, counts, (size_t)part, sources);
        parts[part].splits = cell->splits + 1;
    }
    return count;
}

bool tmgo_cell_holds(const tmgo_cell *cell, const tmgo_interval point[3])
{
    return vi_is_subset(point[0], cell->axes[0].side) && vi_is_subset(point[1], cell->axes[1].side) &&
           vi_is_subset(point[2], cell->axes[2].side);
}

tmgo_interval tmgo_cell_value(const tmgo_cell *cell, int quantity, const tmgo_interval point[3])
{
    tmgo_interval unit[3];
    for (int axis = 0; axis < 3; axis++)
        unit[axis] = vdense_axis_to_unit(&cell->axes[axis], point[axis]);
    return vi_add(vdense_polynomial_at(&cell->models[quantity], unit), cell->models[quantity].remainder);
}

double tmgo_cell_width(const tmgo_cell *cell)
{
    double width = 0;
    for (int quantity = 0; quantity < TMGO_QUANTITIES; quantity++)
        width = fmax(width, vi_width_up(cell->models[quantity].remainder));
    return width;
}

const char *tmgo_cell_kind_name(tmgo_cell_kind kind)
{
    static const char *const names[] = {"expanded", "singular", "refused", "outside", "unfinished"};
    return names[kind];
}
