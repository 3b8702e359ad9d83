/* The stages of the box step, and what they share. For lane sources only. */
#ifndef TMGO_GO_STAGE_H
#define TMGO_GO_STAGE_H

#include "go/schedule.h"
#include "go/step.h"
#include "model/tape_intervals.h"

/* One box in each lane. A lane that is not live holds a well-formed box of no meaning. */
typedef struct vgroup {
    vinterval *box;
    vec lower;
    vmask live;
    vec *slopes;
    vmask has_slopes; /* the lanes whose slopes the stage has set */
    vec promise;
    vmask at_noise;
    vmask shrunk; /* the lanes that the bounder `shrunk_by` has narrowed, so that it counts each once */
    tmgo_bounder shrunk_by;
    int depth; /* of a typical lane */
} vgroup;

/* A stage narrows boxes, raises their bounds and removes them, in one of several ways. It must keep every point at or
 * below the threshold, except as docs/proofs/search.md allows for the derivative tests. */
typedef struct vstage {
    int way_count;
    bool optional; /* otherwise way 0 is always available */
    bool needs_constraints;
    bool reads_slopes; /* those that the earlier stages set */
    unsigned bounders; /* the stage is left out unless one of these is allowed */
    double head_start; /* under constraints, it runs its last way on every box until it has cost this much */
    size_t state_size; /* zeroed at the start */
    /* How likely the stage is to pay, where 1 is usual: it scales the budgets for building and trials. May be NULL. */
    double (*eagerness)(const tmgo_stepper *stepper);
    /* Builds what `budget` counted operations can, and sets the estimated cost of each way that became available.
     * Returns the budget at which it is worth calling again. */
    double (*prepare)(tmgo_stepper *stepper, void *state, double *estimates, double budget);
    /* The last way that may run on such a group, if not all may. May be NULL. */
    int (*last_way)(const tmgo_stepper *stepper, const vgroup *group);
    void (*run)(tmgo_stepper *stepper, void *state, vgroup *group, int way);
    void (*clear)(void *state); /* may be NULL */
} vstage;

extern const vstage vstage_intervals LANE_SYMBOL(vstage_intervals);
extern const vstage vstage_shaving LANE_SYMBOL(vstage_shaving);
extern const vstage vstage_squares LANE_SYMBOL(vstage_squares);
extern const vstage vstage_taylor LANE_SYMBOL(vstage_taylor);
extern const vstage vstage_gradient LANE_SYMBOL(vstage_gradient);

struct tmgo_stepper {
    tmgo_step_context *context;
    const tmgo_problem *problem;
    tmgo_arena arena;
    vtape_scratch scratch; /* fits the problem's tapes */
    vinterval *targets;    /* for each root */
    vec *point;            /* scratch for a point */
    tmgo_interval *witness;
    vgroup group;
    vinterval *before; /* the group's box as it was loaded */
    bool is_fit;       /* the objective is a sum of squares, for which one stage is far the best */
    tmgo_schedule schedule;
    struct vstage_slot *stages;
};

static inline bool vstep_allows(const tmgo_stepper *stepper, tmgo_bounder bounder)
{
    return tmgo_options_allow(stepper->context->options, bounder);
}

/* A user who names the bounders means them to run, whether they pay or not. */
static inline bool vstep_is_forced(const tmgo_stepper *stepper)
{
    return stepper->context->options->bounders != TMGO_ALL_BOUNDERS && !vstep_allows(stepper, TMGO_BOUNDER_STRUCTURE);
}

static inline vec vstep_threshold(const tmgo_stepper *stepper)
{
    return v_set(stepper->context->threshold);
}

/* Counts a bounder's run on the live lanes. */
static inline void vstep_charge(tmgo_stepper *stepper, tmgo_bounder bounder, vmask live, double cost)
{
    tmgo_counts *counts = &stepper->context->counts;
    counts->bounders[bounder].tried += (unsigned)__builtin_popcount(m_bits(live));
    counts->bounders[bounder].cost += cost;
    counts->cost += cost;
}

/* Tells the options' observer of lanes that are about to be narrowed to `left`, or removed if that is NULL. */
void vstep_show(const tmgo_stepper *stepper, const vgroup *group, tmgo_bounder bounder, const vinterval *left,
                vmask lanes) LANE_SYMBOL(vstep_show);

/* These return whether any lane is still live. */
static inline bool vstep_remove(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder, vmask lanes)
{
    if (stepper->context->options->observer)
        vstep_show(stepper, group, bounder, NULL, lanes);
    stepper->context->counts.bounders[bounder].removed +=
        (unsigned)__builtin_popcount(m_bits(m_and(group->live, lanes)));
    group->live = m_andnot(group->live, lanes);
    return m_any(group->live);
}

/* A bound that is NaN changes nothing. */
static inline bool vstep_raise(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder, vec lower)
{
    group->lower = v_select(v_gt(lower, group->lower), lower, group->lower);
    return vstep_remove(stepper, group, bounder, v_gt(group->lower, vstep_threshold(stepper)));
}

/* Intersects the given live lanes with `box`, removing those that come out empty. */
bool vstep_narrow(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder, const vinterval *box, vmask lanes)
    LANE_SYMBOL(vstep_narrow);

/* A forward pass on the group's box, into the stepper's scratch. */
vtape_domain vstep_forward(tmgo_stepper *stepper, const tmgo_tape *tape, const vinterval *box, bool for_gradient)
    LANE_SYMBOL(vstep_forward);

/* After a forward pass: the lanes where the derivative tests hold, as the objective is smooth around the box and no
 * constraint is active in it. */
vmask vstep_is_free(const tmgo_stepper *stepper, const tmgo_tape *tape, vtape_domain domain) LANE_SYMBOL(vstep_is_free);

/* In the lanes of `free`, uses the signs of the gradient's enclosure to remove the box or keep one face of it. It
 * overwrites the gradient. */
bool vstep_follow_slopes(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder, vinterval *gradient, vmask free)
    LANE_SYMBOL(vstep_follow_slopes);

/* Evaluates the tape at the stepper's `point`, which the caller keeps within the outer box, and moves the cutoff if a
 * lane of `lanes` is feasible and better. Returns the objective's enclosure, which is the whole line where the point
 * is not proved to be in the domain. `feasible` may be NULL. It overwrites the scratch values, but not the adjoints. */
vinterval vstep_try_point(tmgo_stepper *stepper, const tmgo_tape *tape, vmask lanes, vmask *feasible)
    LANE_SYMBOL(vstep_try_point);

/* The first stage without its mean value form, for a box that is only a part of one. It counts no boxes, and charges
 * its cost to the given bounder. */
void vstep_contract(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder) LANE_SYMBOL(vstep_contract);

/* Moves x[variable] into the inner box, if the given range lets it. */
static inline vec vstep_place(const tmgo_stepper *stepper, int variable, vec x, vinterval range)
{
    tmgo_interval inner = stepper->problem->inner[variable];
    if (inner.lo <= inner.hi)
        x = v_clamp(x, inner.lo, inner.hi);
    return v_clamp(v_min(v_max(x, range.lo), range.hi), -DBL_MAX, DBL_MAX);
}

#endif
