/* Where a search is held up. It serves advice, and no bound depends on it. */
#ifndef TMGO_GO_LEFTOVER_H
#define TMGO_GO_LEFTOVER_H

#include "go/search.h"

/* Sets the result's `worst_box` and `open_box` from a sample of the boxes that wait or are set aside. */
void tmgo_search_leftover(const tmgo_search *search, tmgo_result *result);

#endif
