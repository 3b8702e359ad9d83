/* MPFR's exponent range and flags belong to the host program. Work with MPFR between enter and leave. */
#ifndef TMGO_INTERVAL_MPFR_SCOPE_H
#define TMGO_INTERVAL_MPFR_SCOPE_H

#include <mpfr.h>

typedef struct tmgo_mpfr_scope {
    mpfr_exp_t emin, emax;
    mpfr_flags_t flags;
} tmgo_mpfr_scope;

static inline tmgo_mpfr_scope tmgo_mpfr_enter(void)
{
    tmgo_mpfr_scope saved = {mpfr_get_emin(), mpfr_get_emax(), mpfr_flags_save()};
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
    return saved;
}

static inline void tmgo_mpfr_leave(tmgo_mpfr_scope saved)
{
    mpfr_set_emin(saved.emin);
    mpfr_set_emax(saved.emax);
    mpfr_flags_restore(saved.flags, MPFR_FLAGS_ALL);
}

#endif
