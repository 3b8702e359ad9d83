#include "local/qp.h"

#include "local/dense.h"

static const double SATISFIED = 1e-13;       /* of a constraint's scale */
static const double NEARLY_SATISFIED = 1e-9; /* enough for a constraint that depends on the held ones */
static const double DEPENDENT_ANGLE = 1e-9;

void tmgo_qp_init(tmgo_qp *qp, tmgo_arena *arena, int size, int row_count)
{
    int constraints = row_count + size;
    *qp = (tmgo_qp){.size = size, .row_count = row_count};
    double **matrices[] = {&qp->hessian, &qp->basis, &qp->triangle};
    double **vectors[] = {&qp->gradient,    &qp->lower,  &qp->upper,     &qp->scales,    &qp->x,
                          &qp->multipliers, &qp->normal, &qp->dual_step, &qp->direction, &qp->misses};
    for (size_t i = 0; i < sizeof matrices / sizeof *matrices; i++)
        *matrices[i] = TMGO_ARENA_NEW(arena, double, ((size_t)size * size));
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = TMGO_ARENA_NEW(arena, double, constraints);
    qp->sides = TMGO_ARENA_NEW(arena, int, constraints);
    qp->held = TMGO_ARENA_NEW(arena, int, size);
    qp->ignored = TMGO_ARENA_NEW(arena, bool, constraints);
}

/* The basis starts as the inverse of the Cholesky factor, which is built in `triangle`. */
bool tmgo_qp_factor(tmgo_qp *qp)
{
    int n = qp->size;
    for (int i = 0; i < n; i++) {
        double *row = qp->triangle + i * n;
        for (int j = 0; j < i; j++)
            row[j] = (qp->hessian[i * n + j] - dense_dot(j, row, qp->triangle + j * n)) / qp->triangle[j * n + j];
        double pivot = qp->hessian[i * n + i] - dense_dot(i, row, row);
        if (!(pivot > 1e-14 * fabs(qp->hessian[i * n + i])))
            return false;
        row[i] = sqrt(pivot);
        double *inverse = qp->basis + i * n;
        dense_fill(n, inverse, 0);
        inverse[i] = 1;
        for (int j = 0; j < i; j++)
            if (row[j] != 0)
                dense_add(j + 1, inverse, -row[j], qp->basis + j * n);
        dense_scale(i + 1, inverse, 1 / row[i]);
    }
    return true;
}

static double value_of(const tmgo_qp *qp, int constraint, const double *x)
{
    if (constraint >= qp->row_count)
        return x[constraint - qp->row_count];
    return dense_dot(qp->size, qp->rows + constraint * qp->size, x);
}

static double miss_of(const tmgo_qp *qp, int constraint, int side)
{
    return value_of(qp, constraint, qp->x) - (side > 0 ? qp->upper : qp->lower)[constraint];
}

static bool is_equality(const tmgo_qp *qp, int constraint)
{
    return qp->lower[constraint] == qp->upper[constraint];
}

void tmgo_qp_correct(tmgo_qp *qp, double *x, const double *misses)
{
    int n = qp->size;
    double *move = qp->dual_step;
    for (int k = 0; k < qp->held_count; k++) {
        const double *row = qp->triangle + k * n;
        move[k] = (-misses[qp->held[k]] - dense_dot(k, row, move)) / row[k];
        dense_add(n, x, move[k], qp->basis + k * n);
    }
}

/* The method starts from the free minimum, which may be far away, and cancellation then spoils the held constraints. */
static void refine(tmgo_qp *qp)
{
    for (int k = 0; k < qp->held_count; k++)
        qp->misses[qp->held[k]] = miss_of(qp, qp->held[k], qp->sides[qp->held[k]]);
    tmgo_qp_correct(qp, qp->x, qp->misses);
}

/* Finds how x and the held multipliers fall as this constraint's multiplier grows. Returns how its own value falls,
 * which is 0 if it depends on the held constraints. */
static double find_directions(tmgo_qp *qp, int constraint)
{
    int n = qp->size;
    int held = qp->held_count;
    for (int k = 0; k < n; k++)
        qp->normal[k] = value_of(qp, constraint, qp->basis + k * n);
    dense_copy(held, qp->dual_step, qp->normal);
    for (int k = held - 1; k >= 0; k--) {
        qp->dual_step[k] /= qp->triangle[k * n + k];
        dense_add(k, qp->dual_step, -qp->dual_step[k], qp->triangle + k * n);
    }
    double rate = dense_dot(n - held, qp->normal + held, qp->normal + held);
    dense_fill(n, qp->direction, 0);
    if (!(rate > DEPENDENT_ANGLE * DEPENDENT_ANGLE * dense_dot(held, qp->normal, qp->normal)))
        return 0;
    for (int k = held; k < n; k++)
        if (qp->normal[k] != 0)
            dense_add(n, qp->direction, qp->normal[k], qp->basis + k * n);
    return rate;
}

/* One Householder reflection of the free rows of the basis leaves only the first with a share of the normal. */
static void hold(tmgo_qp *qp, int constraint, int side, double rate)
{
    int n = qp->size;
    int first = qp->held_count++;
    double length = copysign(sqrt(rate), qp->normal[first]);
    dense_copy(first, qp->triangle + first * n, qp->normal);
    qp->triangle[first * n + first] = -length;
    dense_add(n, qp->direction, length, qp->basis + first * n);
    qp->normal[first] += length;
    double factor = -1 / (length * qp->normal[first]);
    for (int k = first; k < n; k++)
        if (qp->normal[k] != 0)
            dense_add(n, qp->basis + k * n, factor * qp->normal[k], qp->direction);
    qp->held[first] = constraint;
    qp->sides[constraint] = side;
}

static void rotate(double *a, double *b, double cosine, double sine)
{
    double first = cosine * *a + sine * *b;
    *b = cosine * *b - sine * *a;
    *a = first;
}

static void release(tmgo_qp *qp, int place)
{
    int n = qp->size;
    qp->sides[qp->held[place]] = 0;
    qp->multipliers[qp->held[place]] = 0;
    qp->held_count--;
    for (int k = place; k < qp->held_count; k++) {
        qp->held[k] = qp->held[k + 1];
        dense_copy(k + 2, qp->triangle + k * n, qp->triangle + (k + 1) * n);
    }
    for (int k = place; k < qp->held_count; k++) {
        const double *pair = qp->triangle + k * n + k;
        double length = hypot(pair[0], pair[1]);
        double cosine = pair[0] / length;
        double sine = pair[1] / length;
        for (int row = k; row < qp->held_count; row++)
            rotate(qp->triangle + row * n + k, qp->triangle + row * n + k + 1, cosine, sine);
        for (int i = 0; i < n; i++)
            rotate(qp->basis + k * n + i, qp->basis + (k + 1) * n + i, cosine, sine);
    }
}

/* The held inequality whose multiplier reaches zero first, if that is before `*length`; else -1. */
static int first_to_release(const tmgo_qp *qp, int side, double *length)
{
    int first = -1;
    for (int k = 0; k < qp->held_count; k++) {
        int constraint = qp->held[k];
        double fall = side * qp->sides[constraint] * qp->dual_step[k];
        double room = larger(qp->sides[constraint] * qp->multipliers[constraint], 0);
        if (fall > 0 && !is_equality(qp, constraint) && room < *length * fall) {
            *length = room / fall;
            first = k;
        }
    }
    return first;
}

/* Moves until the constraint is met, releasing others on the way. False if it cannot be met. */
static bool enforce(tmgo_qp *qp, int constraint, int side)
{
    for (;;) {
        double rate = find_directions(qp, constraint);
        double excess = side * miss_of(qp, constraint, side);
        if (rate == 0 && qp->multipliers[constraint] == 0 &&
            (is_equality(qp, constraint) || excess <= NEARLY_SATISFIED * qp->scales[constraint])) {
            qp->ignored[constraint] = true;
            return true;
        }
        double length = rate > 0 ? larger(excess, 0) / rate : INFINITY;
        int released = first_to_release(qp, side, &length);
        if (!isfinite(length))
            return false;
        dense_add(qp->size, qp->x, -side * length, qp->direction);
        for (int k = 0; k < qp->held_count; k++)
            qp->multipliers[qp->held[k]] -= side * length * qp->dual_step[k];
        qp->multipliers[constraint] += side * length;
        if (released < 0) {
            hold(qp, constraint, side, rate);
            return true;
        }
        release(qp, released);
    }
}

static int most_violated(const tmgo_qp *qp, int *side)
{
    int worst = -1;
    double largest = SATISFIED;
    for (int i = 0; i < qp->row_count + qp->size; i++) {
        if (qp->sides[i] != 0 || qp->ignored[i])
            continue;
        double value = value_of(qp, i, qp->x);
        double excess = larger(value - qp->upper[i], qp->lower[i] - value);
        if (excess > largest * qp->scales[i]) {
            largest = excess / qp->scales[i];
            worst = i;
            *side = value > qp->upper[i] ? 1 : -1;
        }
    }
    return worst;
}

bool tmgo_qp_solve(tmgo_qp *qp)
{
    int n = qp->size;
    int constraints = qp->row_count + n;
    qp->held_count = 0;
    dense_fill(constraints, qp->multipliers, 0);
    for (int i = 0; i < constraints; i++) {
        qp->sides[i] = 0;
        qp->ignored[i] = false;
    }
    dense_fill(n, qp->x, 0);
    for (int k = 0; k < n; k++)
        dense_add(k + 1, qp->x, -dense_dot(k + 1, qp->basis + k * n, qp->gradient), qp->basis + k * n);
    /* Fixed variables go first, so that they are never the equality that is left out. */
    for (int k = 0; k < constraints; k++) {
        int i = (k + qp->row_count) % constraints;
        if (is_equality(qp, i) && !enforce(qp, i, miss_of(qp, i, 1) > 0 ? 1 : -1))
            return false;
    }
    for (int round = 0; round < 20 + 5 * constraints; round++) {
        refine(qp);
        int side = 0;
        int constraint = most_violated(qp, &side);
        if (constraint < 0)
            return dense_is_finite(n, qp->x) && dense_is_finite(constraints, qp->multipliers);
        if (!enforce(qp, constraint, side))
            return false;
    }
    return false;
}
