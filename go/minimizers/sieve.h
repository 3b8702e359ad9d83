/* The box step with no tolerance, on a cover. Whatever a pass does, the cover still holds every global minimizer that
 * it held (docs/proofs/minimizers.md). */
#ifndef TMGO_GO_MINIMIZERS_SIEVE_H
#define TMGO_GO_MINIMIZERS_SIEVE_H

#include "go/minimizers/budget.h"
#include "go/minimizers/cover.h"
#include "go/worker.h"

typedef struct tmgo_sieve {
    const tmgo_problem *problem;
    tmgo_options options;
    tmgo_cutoff cutoff;
    tmgo_worker *worker;
    tmgo_budget *budget;
    bool uncertain;    /* the problem has an interval constant */
    size_t most_boxes; /* in one cover */
    size_t most_waiting;
    double charged;
    tmgo_arena arena;
    tmgo_trial *trials, **order;
} tmgo_sieve;

/* The budget's options, changed so that the box step and the problem's rewriting keep every minimizer. */
tmgo_options tmgo_sieve_options(const tmgo_options *options);

/* It uses those of the `bounders` that the budget's options allow. False without memory. The sieve must not move, and
 * must be cleared either way. */
bool tmgo_sieve_init(tmgo_sieve *sieve, const tmgo_problem *problem, tmgo_budget *budget, unsigned bounders);
void tmgo_sieve_clear(tmgo_sieve *sieve);

/* Goes depth first until each box has a bound that meets the budget's tolerance or reaches `enough`, or is no wider
 * than `width`. Merges boxes when there are too many. */
void tmgo_sieve_settle(tmgo_sieve *sieve, tmgo_cover *cover, double enough, double width);

/* Bounds each box, and cuts those that stay. False if none could be cut. */
bool tmgo_sieve_halve(tmgo_sieve *sieve, tmgo_cover *cover);

/* Goes depth first until each box is no wider than `width`, and puts those in `fine`. False if it stopped early, as
 * at `most` of them; `fine` is then only a sample. */
bool tmgo_sieve_dive(tmgo_sieve *sieve, tmgo_cover *fine, const tmgo_cover *cover, double width, size_t most);

/* Whether a side is no wider than that, or than a few doubles. */
bool tmgo_side_is_narrow(tmgo_interval side, double width);

/* The same for each variable that the problem depends on. */
bool tmgo_box_is_narrow(const tmgo_problem *problem, const tmgo_interval *box, double width);

#endif
