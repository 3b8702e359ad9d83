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

void vstep_show(const tmgo_stepper *stepper, const vgroup *group, tmgo_bounder bounder, const vinterval *left,
                vmask lanes)
{
    const tmgo_observer *observer = stepper->context->options->observer;
    if (group != &stepper->group)
        return;
    vinterval sides[2];
    vmask changed = m_none();
    for (int axis = 0; axis < 2; axis++) {
        int i = place_of(stepper->problem, observer->axes[axis]);
        sides[axis] = i < 0 ? vi_entire() : group->box[i];
        if (i >= 0)
            changed = m_or(changed, left ? m_not(vi_is_subset(sides[axis], left[i])) : m_full());
    }
    lanes = m_and(m_and(lanes, group->live), changed);
    for (int lane = 0; lane < LANES; lane++)
        if (m_get(lanes, lane))
            observer->see(observer->context, bounder,
                          (tmgo_interval[]){vi_get(sides[0], lane), vi_get(sides[1], lane)});
}
