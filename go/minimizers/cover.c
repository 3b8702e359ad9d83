#include "go/minimizers/cover.h"

#include "base/array.h"
#include "interval/arithmetic.h"

#include <stdlib.h>
#include <string.h>

void tmgo_cover_clear(tmgo_cover *cover)
{
    free(cover->boxes);
    *cover = (tmgo_cover){.n = cover->n};
}

tmgo_box *tmgo_cover_add_sides(tmgo_cover *cover, const tmgo_interval *sides, double lower)
{
    if (cover->count == cover->capacity &&
        !tmgo_array_grow(&cover->boxes, &cover->capacity, cover->count + 1, tmgo_cover_box_size(cover->n))) {
        cover->failed = true;
        return NULL;
    }
    tmgo_box *box = tmgo_cover_box(cover, cover->count++);
    *box = (tmgo_box){.lower = lower};
    memcpy(box->x, sides, (size_t)cover->n * sizeof *sides);
    return box;
}

tmgo_box *tmgo_cover_add(tmgo_cover *cover, const tmgo_box *box)
{
    tmgo_box *copy = tmgo_cover_add_sides(cover, box->x, box->lower);
    if (copy)
        *copy = *box;
    return copy;
}

double tmgo_cover_hull(tmgo_interval *hull, const tmgo_cover *cover)
{
    double lower = INFINITY;
    for (size_t k = 0; k < cover->count; k++) {
        const tmgo_box *box = tmgo_cover_box(cover, k);
        lower = fmin(lower, box->lower);
        for (int i = 0; i < cover->n; i++)
            hull[i] = k == 0 ? box->x[i] : vi_hull(hull[i], box->x[i]);
    }
    return lower;
}

typedef struct entry {
    double key;
    const tmgo_box *box;
    int unbroken; /* in the first of a run: how many variables in turn have shown no gap in the run */
    int variable; /* and the one to try next */
    bool starts_run;
} entry;

static int by_key(const void *first, const void *second)
{
    const entry *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : (a->box > b->box) - (a->box < b->box);
}

static void sort_along(entry *entries, size_t count, int variable)
{
    for (size_t k = 0; k < count; k++)
        entries[k] = (entry){.key = entries[k].box->x[variable].lo, .box = entries[k].box};
    qsort(entries, count, sizeof *entries, by_key);
}

static entry *list_entries(tmgo_cover *cover)
{
    entry *entries = calloc(cover->count + 1, sizeof *entries);
    for (size_t k = 0; entries && k < cover->count; k++)
        entries[k].box = tmgo_cover_box(cover, k);
    cover->failed |= !entries;
    return entries;
}

/* Gives the cover the boxes of `other`. */
static void replace(tmgo_cover *cover, tmgo_cover other)
{
    other.failed |= cover->failed;
    tmgo_cover_clear(cover);
    *cover = other;
}

/* Sorts a run along its next variable, and starts a new run after each gap. */
static void break_run(entry *run, size_t count, int n, double gap)
{
    int variable = run->variable, unbroken = run->unbroken + 1;
    sort_along(run, count, variable);
    double reach = run->box->x[variable].hi;
    for (size_t k = 0; k < count; k++) {
        tmgo_interval side = run[k].box->x[variable];
        run[k].starts_run = k == 0 || side.lo - reach > gap;
        run[k].variable = (variable + 1) % n;
        run[k].unbroken = 1;
        if (k > 0 && run[k].starts_run)
            unbroken = 1;
        reach = fmax(reach, side.hi);
    }
    run->unbroken = unbroken;
}

size_t tmgo_cover_cluster(size_t **ends, tmgo_cover *cover, double gap)
{
    entry *entries = list_entries(cover);
    *ends = calloc(cover->count + 1, sizeof **ends);
    tmgo_cover ordered = {.n = cover->n, .failed = !entries || !*ends};
    size_t clusters = 0;
    for (size_t first = 0; !ordered.failed && first < cover->count;) {
        size_t end = first + 1;
        while (end < cover->count && !entries[end].starts_run)
            end++;
        if (end - first > 1 && entries[first].unbroken < cover->n) {
            break_run(entries + first, end - first, cover->n, gap);
            continue;
        }
        for (; first < end; first++)
            tmgo_cover_add(&ordered, entries[first].box);
        (*ends)[clusters++] = end;
    }
    free(entries);
    replace(cover, ordered);
    return cover->failed ? 0 : clusters;
}

static int most_spread_variable(const entry *entries, size_t count, int n)
{
    int best = 0;
    double most = 0;
    for (int i = 0; i < n; i++) {
        tmgo_interval starts = vi_empty();
        for (size_t k = 0; k < count; k++)
            starts = vi_hull(starts, vi_point(entries[k].box->x[i].lo));
        if (starts.hi - starts.lo > most) {
            most = starts.hi - starts.lo;
            best = i;
        }
    }
    return best;
}

/* The neighbours are the leaves of a k-d tree. */
static void merge_pairs(tmgo_cover *merged, entry *entries, size_t count)
{
    if (count > 2) {
        size_t half = (count + 2) / 4 * 2;
        sort_along(entries, count, most_spread_variable(entries, count, merged->n));
        merge_pairs(merged, entries, half);
        merge_pairs(merged, entries + half, count - half);
        return;
    }
    tmgo_box *hull = tmgo_cover_add(merged, entries[0].box);
    if (!hull)
        return;
    const tmgo_box *other = entries[count - 1].box;
    hull->lower = fmin(hull->lower, other->lower);
    for (int i = 0; i < merged->n; i++)
        hull->x[i] = vi_hull(hull->x[i], other->x[i]);
}

void tmgo_cover_coarsen(tmgo_cover *cover)
{
    entry *entries = list_entries(cover);
    tmgo_cover merged = {.n = cover->n};
    if (entries && cover->count > 0)
        merge_pairs(&merged, entries, cover->count);
    free(entries);
    replace(cover, merged);
}
