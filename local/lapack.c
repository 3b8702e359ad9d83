#include "local/lapack.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum { WORK_MEMORY_ERROR = -1010, TRANSPOSE_MEMORY_ERROR = -1011 };

static tmgo_status find_routines(tmgo_lapack *lapack, const char *file, tmgo_error **error)
{
    const struct {
        const char *name;
        void *member;
    } routines[] = {
        {"LAPACKE_dgesv", &lapack->dgesv},   {"LAPACKE_dgeev", &lapack->dgeev},   {"LAPACKE_dsyev", &lapack->dsyev},
        {"LAPACKE_dgelsd", &lapack->dgelsd}, {"LAPACKE_dgesvd", &lapack->dgesvd}, {"LAPACKE_dggsvd3", &lapack->dggsvd3},
    };
    for (size_t i = 0; i < sizeof routines / sizeof *routines; i++) {
        void *address = dlsym(lapack->library, routines[i].name);
        if (!address)
            return tmgo_fail(error, TMGO_SYSTEM, "%s has no %s; LAPACKE 3.6 or later is needed", file,
                             routines[i].name);
        memcpy(routines[i].member, &address, sizeof address);
    }
    return TMGO_OK;
}

tmgo_status tmgo_lapack_open(tmgo_lapack *lapack, tmgo_error **error)
{
    const char *file = getenv("TMGO_LAPACKE");
    if (!file || !*file)
        file = "liblapacke.so.3";
    /* The Fortran runtime and a threaded BLAS are not safe to unload. */
    *lapack = (tmgo_lapack){.library = dlopen(file, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE)};
    if (!lapack->library)
        return tmgo_fail(error, TMGO_SYSTEM,
                         "cannot load LAPACKE (%s); install it (liblapacke on Debian), or set TMGO_LAPACKE to its file",
                         dlerror());
    tmgo_status status = find_routines(lapack, file, error);
    if (status != TMGO_OK)
        tmgo_lapack_close(lapack);
    return status;
}

void tmgo_lapack_close(tmgo_lapack *lapack)
{
    if (lapack->library)
        dlclose(lapack->library);
    *lapack = (tmgo_lapack){0};
}

tmgo_status tmgo_lapack_check(int info, const char *routine, tmgo_error **error)
{
    if (info == 0)
        return TMGO_OK;
    if (info == WORK_MEMORY_ERROR || info == TRANSPOSE_MEMORY_ERROR)
        return tmgo_fail_memory(error);
    return tmgo_fail(error, TMGO_BAD_INPUT, "LAPACK's %s failed (info %d): the matrix is %s", routine, info,
                     info < 0 ? "not finite" : "singular or too ill-conditioned");
}
