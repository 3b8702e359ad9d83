/* Saving searches to a file, and going on from one. */
#ifndef TMGO_CHECKPOINT_H
#define TMGO_CHECKPOINT_H

#include <tmgo/solve.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Serves one solve, or a sequence of them, one at a time. The file holds all the solves of the sequence, so a program
 * that makes the same calls again after a crash skips what it had finished. */
typedef struct tmgo_checkpoint tmgo_checkpoint;

/* Either path may be NULL, and they may be the same. The first solve opens them, and fails if the one cannot be
 * written, or the other is damaged or of another model. NULL without memory. */
TMGO_API tmgo_checkpoint *tmgo_checkpoint_new(const char *save_path, const char *resume_path);
TMGO_API void tmgo_checkpoint_free(tmgo_checkpoint *checkpoint);

/* The time between writes; 60 s by default. Every solve also writes when it ends. */
TMGO_API tmgo_status tmgo_checkpoint_set_interval(tmgo_checkpoint *checkpoint, double seconds, tmgo_error **error);

/* Asks for a write soon, after which the search goes on. It may be called from any thread, or a signal handler. */
TMGO_API void tmgo_checkpoint_request(tmgo_checkpoint *checkpoint);

/* A write that fails leaves the previous file whole, and does not stop the search. A monitor may call these. */
TMGO_API uint64_t tmgo_checkpoint_failure_count(const tmgo_checkpoint *checkpoint);
TMGO_API const char *tmgo_checkpoint_failure(const tmgo_checkpoint *checkpoint); /* NULL if the last write worked */

/* The checkpoint must outlive the solves that use these options. NULL removes it. */
TMGO_API void tmgo_options_set_checkpoint(tmgo_options *options, tmgo_checkpoint *checkpoint);

#ifdef __cplusplus
}
#endif

#endif
