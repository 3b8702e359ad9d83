#include "tests/tm/dense_batch.h"

#include "tm/dense.h"

typedef struct operands {
    vdense *a, *b, *inner, *scratch;
    vdense_composer *composer;
    vdense_axis axes[DENSE_MOST_VARIABLES], part[DENSE_MOST_VARIABLES];
    vec from, to;
} operands;

static void put_sample(vdense *model, int lane, const dense_sample *sample)
{
    for (int term = 0; term < model->space->terms; term++)
        model->coefficients[term] = v_put(model->coefficients[term], lane, sample->coefficients[term]);
    vdense_set_remainder(model, vi_put(model->remainder, lane, sample->remainder));
}

static void get_sample(dense_sample *sample, const vdense *model, int lane)
{
    for (int term = 0; term < model->space->terms; term++)
        sample->coefficients[term] = v_get(model->coefficients[term], lane);
    sample->remainder = vi_get(model->remainder, lane);
    sample->range = vi_get(vdense_bound(model), lane);
    sample->defined = m_get(model->defined, lane);
}

static void put_lane(operands *in, int lane, const dense_lane *from)
{
    put_sample(in->a, lane, &from->a);
    put_sample(in->b, lane, &from->b);
    for (int i = 0; i < in->a->space->variables; i++) {
        put_sample(&in->inner[i], lane, &from->inner[i]);
        in->axes[i] = vdense_axis_of(vi_put(in->axes[i].side, lane, from->box[i]));
        in->part[i] = vdense_axis_of(vi_put(in->part[i].side, lane, from->part[i]));
    }
    in->from = v_put(in->from, lane, from->from);
    in->to = v_put(in->to, lane, from->to);
}

static void operate(vdense *out, const dense_batch *batch, const operands *in)
{
    const vdense *a = in->a, *b = in->b;
    const vdense_axis *axis = &in->axes[batch->variable];
    vinterval constant = vi_set(batch->constant);
    switch (batch->operation) {
    case DENSE_NEG:
        vdense_neg(out, a);
        break;
    case DENSE_ADD:
        vdense_add(out, a, b);
        break;
    case DENSE_SUB:
        vdense_sub(out, a, b);
        break;
    case DENSE_MUL:
        vdense_mul(out, a, b);
        break;
    case DENSE_DIV:
        vdense_div(out, a, b, in->scratch);
        break;
    case DENSE_MIN:
        vdense_min(out, a, b, in->scratch);
        break;
    case DENSE_MAX:
        vdense_max(out, a, b, in->scratch);
        break;
    case DENSE_ATAN2:
        vdense_atan2(out, a, b, in->scratch);
        break;
    case DENSE_POW:
        vdense_pow(out, a, b, in->scratch);
        break;
    case DENSE_POWN:
        vdense_pown(out, a, batch->power, in->scratch);
        break;
    case DENSE_POW_CONSTANT:
        vdense_pow_constant(out, a, batch->constant, in->scratch);
        break;
    case DENSE_ADD_CONSTANT:
        vdense_add_constant(out, a, constant);
        break;
    case DENSE_SCALE:
        vdense_scale(out, a, constant);
        break;
    case DENSE_ADD_SCALED:
        vdense_add_scaled(out, a, constant, b);
        break;
    case DENSE_DERIVATIVE:
        vdense_polynomial_derivative(out, a, batch->variable);
        break;
    case DENSE_ANTIDERIVATIVE:
        vdense_antiderivative(out, a, batch->variable, axis->radius);
        break;
    case DENSE_INTEGRAL:
        vdense_integral(out, a, batch->variable, axis, in->from, in->to);
        break;
    case DENSE_BOX_INTEGRAL:
        vdense_set_constant(out, vdense_integral_over_box(a, in->axes));
        break;
    case DENSE_RESTRICT:
        vdense_restrict(out, a, in->axes, in->part);
        break;
    case DENSE_COMPOSE:
        vdense_compose(out, a, 1, in->inner, in->composer);
        break;
    default:
        vdense_apply(out, (tmgo_function)batch->operation, a, in->scratch);
    }
}

static bool run(dense_batch *batch)
{
    tmgo_arena arena = {0};
    operands in = {0};
    in.a = vdense_new(&arena, batch->outer_space, 1);
    in.b = vdense_new(&arena, batch->space, 2);
    in.inner = vdense_new(&arena, batch->space, batch->outer_space->variables);
    in.scratch = vdense_new(&arena, batch->space, VDENSE_SCRATCH);
    if (batch->operation == DENSE_COMPOSE)
        in.composer = vdense_composer_new(&arena, batch->outer_space, batch->space);
    bool ready = !arena.failed;
    if (ready) {
        for (int lane = 0; lane < LANES; lane++)
            put_lane(&in, lane, &batch->lanes[lane]);
        vdense *places[] = {&in.b[1], batch->outer_space == batch->space ? in.a : in.inner, in.b};
        operate(places[batch->overwritten], batch, &in);
        for (int lane = 0; lane < LANES; lane++)
            get_sample(&batch->lanes[lane].out, places[batch->overwritten], lane);
    }
    tmgo_arena_clear(&arena);
    return ready;
}

const struct dense_batch_kernel TMGO_THIS_KERNEL(dense_batch_kernel) = {run};
