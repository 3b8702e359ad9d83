#include "go/leftover.h"

#include "go/search_state.h"
#include "interval/arithmetic.h"

/* It runs with every report, so it reads about this many sides of each list. */
enum { SIDES = 2048 };

typedef struct survey {
    tmgo_result *result;
    double threshold, least;
} survey;

static void take(survey *self, const tmgo_interval *box, double lower)
{
    tmgo_result *result = self->result;
    if (lower > self->threshold)
        return;
    for (int i = 0; i < result->variable_count; i++) {
        result->open_box[i] = result->has_leftover ? vi_hull(result->open_box[i], box[i]) : box[i];
        if (!result->has_leftover || lower < self->least)
            result->worst_box[i] = box[i];
    }
    self->least = fmin(self->least, lower);
    result->has_leftover = true;
}

void tmgo_search_leftover(const tmgo_search *search, tmgo_result *result)
{
    survey self = {result, tmgo_threshold(search->options, tmgo_cutoff_value(&search->cutoff)), INFINITY};
    size_t samples = 2 + SIDES / ((size_t)result->variable_count + 8);
    result->has_leftover = false;
    for (int k = 0; k < search->started; k++)
        if (search->workers[k]->worst_aside)
            take(&self, search->workers[k]->worst_aside->x, search->workers[k]->worst_aside->lower);
    for (int k = 0; k < search->started; k++) {
        const tmgo_box_list *list = &search->workers[k]->list;
        for (size_t i = 0; i < list->heap_count; i += 1 + list->heap_count / samples)
            take(&self, list->heap[i].box->x, list->heap[i].lower);
        for (size_t i = 0; i < list->stack_count; i += 1 + list->stack_count / samples)
            take(&self, list->stack[i]->x, list->stack[i]->lower);
    }
}
