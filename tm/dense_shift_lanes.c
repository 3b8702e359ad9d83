/* Shifting and scaling the variables of a dense model (lemma "change of variables"). */
#include "tm/dense_parts.h"

/* The largest of each over the variables. */
typedef struct extent {
    vec old_reach, new_reach, slip;
    int changed;
} extent;

static bool moves_nothing(const vdense_change *change)
{
    return m_all(m_and(v_eq(change->shift, v_zero()), v_eq(change->scale, v_set(1))));
}

/* The scale is applied once in each pass, since its powers might underflow where the results do not. */
static void change_line(vec *line, int degree, const vdense_change *change)
{
    for (int pass = 0; pass < degree; pass++)
        for (int k = degree - 1; k >= pass; k--)
            line[k] = v_muladd(change->shift, line[k + 1], line[k]);
    if (m_all(v_eq(change->scale, v_set(1))))
        return;
    for (int pass = 1; pass <= degree; pass++)
        for (int k = pass; k <= degree; k++)
            line[k] *= change->scale;
}

static void change_variable(vdense *model, int variable, const vdense_change *change)
{
    const tmgo_tm_space *space = model->space;
    vec line[TMGO_TM_MAX_ORDER + 1];
    for (int base = 0; base < space->terms; base++) {
        if (space->degree[base] == space->order || tmgo_space_exponents(space, base)[variable] > 0)
            continue;
        int count = 0;
        for (int term = base; term >= 0; term = tmgo_space_raise(space, term, variable))
            line[count++] = model->coefficients[term];
        change_line(line, count - 1, change);
        for (int term = base, k = 0; k < count; term = tmgo_space_raise(space, term, variable))
            model->coefficients[term] = line[k++];
    }
}

/* A term of degree d is rounded at most 3 d times, and once more for each variable changed. */
static vec change_error(const tmgo_tm_space *space, const vdense_sizes *sizes, const extent *all)
{
    vec rounding = v_zero(), slope = v_zero(), underflow = v_set(VDENSE_UNDERFLOW);
    vec growth = v_max(v_set(1), v_max(all->old_reach, all->new_reach));
    for (int degree = space->order; degree >= 0; degree--) {
        vec size = v_mul_up(sizes->of[degree], v_set(space->sum_slack));
        double roundings = all->changed > 0 ? 3 * degree + all->changed : 0;
        rounding = v_muladd_up(rounding, all->old_reach, v_mul_up(size, v_set(roundings * 0x1.00001p-53)));
        if (degree > 0) {
            slope = v_muladd_up(slope, all->old_reach, v_mul_up(size, v_set(degree)));
            underflow = v_mul_up(underflow, growth);
        }
    }
    return v_muladd_up(slope, all->slip, all->changed > 0 ? v_add_up(rounding, underflow) : v_zero());
}

void vdense_change_variables(vdense *model, vdense_change_of *change_of, const void *context)
{
    const tmgo_tm_space *space = model->space;
    vdense_sizes sizes;
    vdense_measure(&sizes, model);
    extent all = {v_zero(), v_zero(), v_zero(), 0};
    for (int variable = 0; variable < space->variables; variable++) {
        vdense_change change = change_of(context, variable);
        vec reach = v_muladd_up(v_abs(change.scale), change.reach, v_add_up(v_abs(change.shift), change.slip));
        all.old_reach = v_max(all.old_reach, reach);
        all.new_reach = v_max(all.new_reach, change.reach);
        all.slip = v_max(all.slip, change.slip);
        if (!moves_nothing(&change)) {
            change_variable(model, variable, &change);
            all.changed++;
        }
    }
    model->remainder = vdense_widen(model->remainder, change_error(space, &sizes, &all));
    vec size = v_zero(); /* a coefficient that overflowed on the way is still infinite, or NaN */
    for (int term = 0; term < space->terms; term++)
        size += v_abs(model->coefficients[term]);
    vdense_check_overflow(model, size);
}

typedef struct restriction {
    const vdense_axis *from, *to;
} restriction;

static vdense_change restricting_change(const void *context, int variable)
{
    const restriction *domains = context;
    const vdense_axis *from = &domains->from[variable], *to = &domains->to[variable];
    vec radius = v_select(v_eq(from->radius, v_zero()), v_set(1), from->radius);
    vinterval shift = vdense_axis_to_unit(from, vi_point(to->centre));
    vinterval scale = vi_div(vi_point(to->radius), vi_point(radius));
    vec slip = v_add_up(vi_width_up(shift), vi_width_up(scale));
    return (vdense_change){.shift = vi_mid(shift), .scale = vi_mid(scale), .slip = slip, .reach = v_set(1)};
}

void vdense_restrict(vdense *out, const vdense *a, const vdense_axis *from, const vdense_axis *to)
{
    vdense_copy(out, a);
    vdense_change_variables(out, restricting_change, &(restriction){from, to});
}
