/* One-turn maps of accelerators: their normal forms, and proofs that particles stay for a number of turns.
 * Coordinates come in pairs, each position before its momentum. Planes count from 0. */
#ifndef TMGO_BEAM_H
#define TMGO_BEAM_H

#include <stddef.h>
#include <tmgo/error.h>
#include <tmgo/interval.h>
#include <tmgo/solve.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tmgo_map tmgo_map;
typedef struct tmgo_normal_form tmgo_normal_form;
typedef struct tmgo_stability tmgo_stability;

/* Reads a Minibex file with a function `map`, or a listing of COSY INFINITY or DACE. On failure *map is NULL. */
TMGO_API tmgo_status tmgo_map_read_file(tmgo_map **map, const char *path, tmgo_error **error);
TMGO_API tmgo_status tmgo_map_read_buffer(tmgo_map **map, const void *bytes, size_t size, const char *name,
                                          tmgo_error **error);
TMGO_API void tmgo_map_free(tmgo_map *map);
TMGO_API int tmgo_map_dimension(const tmgo_map *map);

/* The normal form about the origin, in plain doubles: it proves nothing. Terms whose denominator is below `threshold`
 * stay in it. The order is 2 or more. On failure *form is NULL. */
TMGO_API tmgo_status tmgo_normal_form_new(tmgo_normal_form **form, const tmgo_map *map, int order, double threshold,
                                          tmgo_error **error);
TMGO_API void tmgo_normal_form_free(tmgo_normal_form *form);
/* One invariant for each plane at a point: twice the action, for a symplectic map away from resonances. */
TMGO_API void tmgo_normal_form_invariants(double *invariants, const tmgo_normal_form *form, const double *point);
/* One tune for each plane at those invariants, or at the origin for NULL. */
TMGO_API void tmgo_normal_form_tunes(double *tunes, const tmgo_normal_form *form, const double *invariants);

/* With I the sum of the form's invariants, the core is I <= radii[0]^2, and shell k lies between radii[k - 1] and
 * radii[k]. This proves the region in which they lie; tmgo_stability_prove then bounds them. `map` and `form` must
 * outlive the result. On failure *stability is NULL. */
TMGO_API tmgo_status tmgo_stability_new(tmgo_stability **stability, const tmgo_map *map, const tmgo_normal_form *form,
                                        const double *radii, int radius_count, tmgo_error **error);
TMGO_API void tmgo_stability_free(tmgo_stability *stability);

/* Solves one model, as tmgo_solve does, with `tolerance` as both the absolute and the relative tolerance. */
typedef tmgo_status tmgo_shell_solver(tmgo_result **result, const tmgo_model *model, double tolerance, int shell,
                                      void *context, tmgo_error **error);

/* Bounds the growth of I in one turn on the core (shell 0) and on each shell, to a relative `tolerance`. A NULL
 * `solver` is tmgo_solve. An interrupted search leaves the later shells unbounded. */
TMGO_API tmgo_status tmgo_stability_prove(tmgo_stability *stability, double tolerance, tmgo_shell_solver *solver,
                                          void *context, tmgo_error **error);
/* Encloses the largest growth on a shell. Empty if there is no such shell. */
TMGO_API tmgo_interval tmgo_stability_defect(const tmgo_stability *stability, int shell);
/* A particle of the core needs at least this many turns to get beyond that shell. It may be infinite. */
TMGO_API double tmgo_stability_turns(const tmgo_stability *stability, int shell);
/* The statements hold for the points of this box, one interval for each coordinate, whose Floquet coordinates have a
 * norm of at most *ball. That is infinite if they hold on all of the box. */
TMGO_API const tmgo_interval *tmgo_stability_region(double *ball, const tmgo_stability *stability);

#ifdef __cplusplus
}
#endif

#endif
