#include "go/result.h"

#include <math.h>
#include <stdlib.h>

tmgo_result *tmgo_result_new(int variable_count, bool maximize)
{
    tmgo_result *result = malloc(sizeof *result);
    if (!result)
        return NULL;
    *result = (tmgo_result){.outcome = TMGO_RUNNING,
                            .maximize = maximize,
                            .minimum = {-INFINITY, INFINITY},
                            .variable_count = variable_count,
                            .point = calloc((size_t)variable_count + 1, sizeof *result->point),
                            .point_box = calloc((size_t)variable_count + 1, sizeof *result->point_box),
                            .worst_box = calloc((size_t)variable_count + 1, sizeof *result->worst_box),
                            .open_box = calloc((size_t)variable_count + 1, sizeof *result->open_box)};
    if (result->point && result->point_box && result->worst_box && result->open_box)
        return result;
    tmgo_result_free(result);
    return NULL;
}

void tmgo_result_free(tmgo_result *result)
{
    if (!result)
        return;
    free(result->point);
    free(result->point_box);
    free(result->worst_box);
    free(result->open_box);
    free(result);
}

void tmgo_result_set_witness(tmgo_result *result, const tmgo_interval *box)
{
    bool has_width = false;
    for (int i = 0; box && i < result->variable_count; i++) {
        result->point_box[i] = box[i];
        result->point[i] = box[i].lo;
        has_width |= box[i].lo != box[i].hi;
    }
    result->has_point = box && !has_width;
    result->has_point_box = has_width;
}

tmgo_outcome tmgo_result_outcome(const tmgo_result *result)
{
    return result->outcome;
}

const char *tmgo_outcome_name(tmgo_outcome outcome)
{
    static const char *const names[] = {"optimal", "infeasible", "limit", "interrupted", "stalled", "running"};
    return (unsigned)outcome <= TMGO_RUNNING ? names[outcome] : NULL;
}

const char *tmgo_result_reason(const tmgo_result *result)
{
    return result->reason;
}

double tmgo_result_lower(const tmgo_result *result)
{
    return result->maximize ? -result->minimum.hi : result->minimum.lo;
}

double tmgo_result_upper(const tmgo_result *result)
{
    return result->maximize ? -result->minimum.lo : result->minimum.hi;
}

const double *tmgo_result_point(const tmgo_result *result)
{
    return result->has_point ? result->point : NULL;
}

const tmgo_interval *tmgo_result_point_box(const tmgo_result *result)
{
    return result->has_point_box ? result->point_box : NULL;
}

uint64_t tmgo_result_boxes(const tmgo_result *result)
{
    return result->counts.boxes;
}

uint64_t tmgo_result_waiting(const tmgo_result *result)
{
    return result->waiting;
}

double tmgo_result_seconds(const tmgo_result *result)
{
    return result->seconds;
}

const char *tmgo_result_kernel(const tmgo_result *result)
{
    return tmgo_kernel_name(result->kernel);
}

static tmgo_bounder_counts counts_of(const tmgo_result *result, int bounder)
{
    return bounder >= 0 && bounder < TMGO_BOUNDER_COUNT ? result->counts.bounders[bounder] : (tmgo_bounder_counts){0};
}

uint64_t tmgo_result_bounder_tried(const tmgo_result *result, int bounder)
{
    return counts_of(result, bounder).tried;
}

uint64_t tmgo_result_bounder_removed(const tmgo_result *result, int bounder)
{
    return counts_of(result, bounder).removed;
}

uint64_t tmgo_result_bounder_shrunk(const tmgo_result *result, int bounder)
{
    return counts_of(result, bounder).shrunk;
}

double tmgo_result_bounder_cost(const tmgo_result *result, int bounder)
{
    return counts_of(result, bounder).cost;
}
