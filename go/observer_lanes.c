#include "go/observer.h"
#include "go/stage.h"

static int place_of(const tmgo_problem *problem, int variable)
{
    if (!problem->origins)
        return variable < problem->variable_count ? variable : -1;
    for (int i = 0; i < problem->variable_count; i++)
        if (problem->origins[i] == variable)
            return i;
    return -1;
}

/* What goes is a slab at each end of each axis. */
static void show_slabs(const tmgo_observer *observer, tmgo_bounder bounder, tmgo_interval sides[2],
                       const tmgo_interval left[2])
{
    for (int axis = 0; axis < 2; axis++) {
        tmgo_interval whole = sides[axis], slabs[2] = {{whole.lo, left[axis].lo}, {left[axis].hi, whole.hi}};
        for (int end = 0; end < 2; end++) {
            sides[axis] = slabs[end];
            if (slabs[end].lo < slabs[end].hi)
                observer->see(observer->context, bounder, sides);
        }
        sides[axis] = left[axis];
    }
}

void vstep_show(const tmgo_stepper *stepper, const vgroup *group, tmgo_bounder bounder, const vinterval *left,
                vmask lanes)
{
    const tmgo_observer *observer = stepper->context->options->observer;
    lanes = m_and(lanes, group->live);
    if (group != &stepper->group || !m_any(lanes))
        return;
    vinterval sides[2], kept[2];
    bool in_plane = false;
    for (int axis = 0; axis < 2; axis++) {
        int i = place_of(stepper->problem, observer->axes[axis]);
        sides[axis] = i < 0 ? vi_entire() : group->box[i];
        kept[axis] = i < 0 || !left ? sides[axis] : vi_intersect(left[i], sides[axis]);
        /* A box that comes out empty is shown when it is removed. */
        lanes = m_andnot(lanes, vi_is_empty(kept[axis]));
        in_plane |= i >= 0;
    }
    for (int lane = 0; in_plane && lane < LANES; lane++) {
        if (!m_get(lanes, lane))
            continue;
        tmgo_interval box[2] = {vi_get(sides[0], lane), vi_get(sides[1], lane)};
        if (left)
            show_slabs(observer, bounder, box, (tmgo_interval[]){vi_get(kept[0], lane), vi_get(kept[1], lane)});
        else
            observer->see(observer->context, bounder, box);
    }
}
