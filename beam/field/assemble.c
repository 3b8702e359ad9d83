/* Works one degree at a time, since neither Laplace's equation nor the curl mixes degrees. Every sum here has a twin
 * with each term's size in its place, which bounds its rounding error (lemma "rounding" in docs/proofs/fields.md). */
#include "beam/field/assemble.h"

#include <string.h>

enum { SIDE = TMGO_MOST_KERNEL_DEGREE + 1 };

/* Covers the rounding in a sum of positive terms, of which there are under 2^20 with under 2^10 roundings each. */
static const double SLACK = 1 + 0x1p-30;

typedef struct entry {
    double value, majorant;
} entry;

struct tmgo_assembler {
    double potentials[SIDE][SIDE][4];              /* of one patch: [along its normal][along its first axis][channel] */
    entry quantities[TMGO_QUANTITIES][SIDE][SIDE]; /* [along x][along y], with lengths in the ball's radius */
    double weights[3][SIDE];                       /* (radius / ball)^k / k! */
    double inverse_factorials[SIDE];
    double rounding; /* times a majorant, bounds the error of its twin */
    double errors[TMGO_QUANTITIES], noise;
};

tmgo_assembler *tmgo_assembler_new(tmgo_arena *arena)
{
    return TMGO_ARENA_NEW(arena, tmgo_assembler, 1);
}

static const tmgo_share *share_at(const char *shares, const tmgo_target *target, int slab)
{
    return (const tmgo_share *)(const void *)(shares + (size_t)slab * tmgo_share_size(target->most_degree));
}

/* The derivatives of that degree, from the slabs first .. end - 1. Laplace's equation gives those with two or more
 * along the normal. */
static void gather_potentials(tmgo_assembler *self, const char *shares, const tmgo_target *target, int first, int end,
                              int degree)
{
    for (int layer = 0; layer <= degree; layer++) {
        for (int i = 0; i <= degree - layer; i++) {
            for (int channel = 0; channel < 4; channel++) {
                double sum = 0;
                for (int slab = first; layer < 2 && slab < end; slab++)
                    sum += share_at(shares, target, slab)
                               ->derivatives[tmgo_share_index(i, degree - layer - i)][layer][channel];
                if (layer >= 2) {
                    sum = self->potentials[layer - 2][i + 2][channel] + self->potentials[layer - 2][i][channel];
                    sum = channel == TMGO_MAJORANT ? sum : -sum;
                }
                self->potentials[layer][i][channel] = sum;
            }
        }
    }
}

/* ratio^power is in `shrink`; `per_unit` is exact. */
static void add_entry(entry *to, double value, double majorant, double shrink, double per_unit)
{
    to->value += value * shrink * per_unit;
    to->majorant += majorant * shrink * per_unit;
}

static double power_of(double x, int exponent)
{
    double power = 1;
    while (exponent-- > 0)
        power *= x;
    return power;
}

/* The gradient and the curl, taken on the series (lemma "faces"). The field's degree is one below the potentials'. */
static void add_field(tmgo_assembler *self, const tmgo_patch *patch, int degree, double ball, double unit)
{
    enum { NORMAL, SECOND, FIRST };
    double shrink = power_of(ball / unit, degree), per_area = 1 / unit / unit;
    for (int layer = 0; layer <= degree; layer++) {
        for (int i = 0; i <= degree - layer; i++) {
            const double *by_first = self->potentials[layer][i + 1], *by_second = self->potentials[layer][i];
            const double *by_normal = self->potentials[layer + 1][i];
            double field[] = {by_first[NORMAL] + by_normal[FIRST], by_second[NORMAL] + by_normal[SECOND],
                              by_normal[NORMAL] - by_first[FIRST] - by_second[SECOND]};
            double majorant = by_first[TMGO_MAJORANT] + by_second[TMGO_MAJORANT] + by_normal[TMGO_MAJORANT];
            int exponents[3];
            exponents[tmgo_patch_axis(patch, 0)] = i;
            exponents[tmgo_patch_axis(patch, 1)] = degree - layer - i;
            exponents[tmgo_patch_axis(patch, TMGO_NORMAL)] = layer;
            for (int own = 0; own < 3; own++)
                add_entry(&self->quantities[tmgo_patch_axis(patch, own)][exponents[0]][exponents[1]], field[own],
                          majorant, shrink, per_area);
        }
    }
}

/* A charge's axes are x, y and z, and its channel is minus the density. */
static void add_potential(tmgo_assembler *self, int degree, double ball, double unit)
{
    double shrink = power_of(ball / unit, degree);
    for (int layer = 0; layer <= degree; layer++)
        for (int i = 0; i <= degree - layer; i++)
            add_entry(&self->quantities[TMGO_POTENTIAL][i][degree - layer - i], -self->potentials[layer][i][0],
                      self->potentials[layer][i][TMGO_MAJORANT], shrink, 1 / unit);
}

/* Moves one degree of a quantity into the model's polynomial or, past its order, into the error. There the sum of the
 * terms' sizes competes with a bound on the ball that holds for harmonic polynomials (lemma "sweeping"). */
static void take_degree(tmgo_assembler *self, vdense *model, int quantity, int degree)
{
    bool kept = degree <= model->space->order;
    double sum = 0, squares = 0, odd_factorial = 1;
    for (int i = 0; i <= degree; i++) {
        for (int j = 0; i + j <= degree; j++) {
            int k = degree - i - j;
            entry *term = &self->quantities[quantity][i][j];
            double weight = self->weights[0][i] * self->weights[1][j] * self->weights[2][k];
            double size = self->rounding * term->majorant + (kept ? 0 : fabs(term->value));
            sum += size * weight;
            squares +=
                size * size * self->inverse_factorials[i] * self->inverse_factorials[j] * self->inverse_factorials[k];
            if (kept)
                model->coefficients[tmgo_space_find(model->space, (int[]){i, j, k})] = term->value * weight;
            *term = (entry){0};
        }
    }
    for (int k = 1; k <= degree; k++)
        odd_factorial *= 2 * k - 1;
    double on_ball = sqrt(squares) / sqrt(odd_factorial);
    self->errors[quantity] += !kept && on_ball < sum ? on_ball : sum;
    if (degree == 0 && quantity != TMGO_POTENTIAL)
        self->noise = fmax(self->noise, sum);
}

static void prepare(tmgo_assembler *self, const tmgo_sources *sources, const tmgo_target *target, int degree)
{
    self->inverse_factorials[0] = self->weights[0][0] = self->weights[1][0] = self->weights[2][0] = 1;
    for (int k = 1; k <= degree; k++) {
        self->inverse_factorials[k] = self->inverse_factorials[k - 1] / k;
        for (int axis = 0; axis < 3; axis++)
            self->weights[axis][k] =
                target->ball > 0 ? self->weights[axis][k - 1] * (target->radius[axis] / target->ball) / k : 0;
    }
    double longest_path = 0;
    for (int slab = 0; slab < sources->slab_count; slab++)
        longest_path =
            fmax(longest_path, (double)sources->slabs[slab].count + 2.0 * sources->slabs[slab].patch->space->terms);
    self->rounding = (longest_path + 32 * degree + 4 * sources->order + 128) * 0x1p-53 * 1.01;
    memset(self->errors, 0, sizeof self->errors);
    self->noise = 0;
}

static void close_model(vdense *model, double error)
{
    bool finite = isfinite(error);
    for (int term = 0; term < model->space->terms; term++)
        finite = finite && isfinite(model->coefficients[term]);
    if (finite)
        vdense_set_remainder(model, (tmgo_interval){-error, error});
    else
        vdense_set_constant(model, vi_entire());
}

double tmgo_assemble(vdense models[TMGO_QUANTITIES], tmgo_assembler *assembler, const tmgo_sources *sources,
                     const tmgo_target *target, const char *shares)
{
    int top = 0;
    double series_error = 0, source_error = 0, potential_error = 0;
    for (int slab = 0; slab < sources->slab_count; slab++) {
        const tmgo_share *share = share_at(shares, target, slab);
        top = share->degree > top ? share->degree : top;
        series_error += share->series_error;
        source_error += share->source_error;
        potential_error += sources->slabs[slab].patch->dimension == 3 ? share->potential_error : 0;
    }
    prepare(assembler, sources, target, top);
    for (int degree = 0; degree <= top; degree++) {
        for (int first = 0, end = 0; first < sources->slab_count; first = end) {
            const tmgo_patch *patch = sources->slabs[first].patch;
            while (end < sources->slab_count && sources->slabs[end].patch == patch)
                end++;
            gather_potentials(assembler, shares, target, first, end, degree);
            if (degree > 0)
                add_field(assembler, patch, degree - 1, target->ball, tmgo_share_unit(target, patch));
            if (patch->dimension == 3)
                add_potential(assembler, degree, target->ball, tmgo_share_unit(target, patch));
        }
        for (int component = 0; degree > 0 && component < 3; component++)
            take_degree(assembler, &models[component], component, degree - 1);
        if (sources->charge.present)
            take_degree(assembler, &models[TMGO_POTENTIAL], TMGO_POTENTIAL, degree);
    }
    for (int component = 0; component < 3; component++)
        close_model(&models[component], (assembler->errors[component] + series_error + source_error) * SLACK);
    close_model(&models[TMGO_POTENTIAL], (assembler->errors[TMGO_POTENTIAL] + potential_error) * SLACK);
    return 2 * (source_error + assembler->noise);
}
