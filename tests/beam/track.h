/* The tests of single pieces, which run in the same program as those of whole trackers. */
#ifndef TMGO_TESTS_BEAM_TRACK_H
#define TMGO_TESTS_BEAM_TRACK_H

void reshaping_a_piece_loses_no_point(void **state);
void a_fold_is_not_shrink_wrapped(void **state);
void a_poor_inverse_is_corrected_or_refused(void **state);

#endif
