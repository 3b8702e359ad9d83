/* LAPACK through LAPACKE, loaded when it is needed, since loading it takes longer than most searches. */
#ifndef TMGO_LOCAL_LAPACK_H
#define TMGO_LOCAL_LAPACK_H

#include "base/error.h"

enum { TMGO_ROW_MAJOR = 101, TMGO_COLUMN_MAJOR = 102 };

/* Each member is LAPACKE's function of that name, and returns LAPACK's `info`. */
typedef struct tmgo_lapack {
    void *library;
    int (*dgesv)(int layout, int n, int nrhs, double *a, int lda, int *ipiv, double *b, int ldb);
    int (*dgeev)(int layout, char jobvl, char jobvr, int n, double *a, int lda, double *wr, double *wi, double *vl,
                 int ldvl, double *vr, int ldvr);
    int (*dsyev)(int layout, char jobz, char uplo, int n, double *a, int lda, double *w);
    int (*dgelsd)(int layout, int m, int n, int nrhs, double *a, int lda, double *b, int ldb, double *s, double rcond,
                  int *rank);
    int (*dgesvd)(int layout, char jobu, char jobvt, int m, int n, double *a, int lda, double *s, double *u, int ldu,
                  double *vt, int ldvt, double *superb);
    int (*dggsvd3)(int layout, char jobu, char jobv, char jobq, int m, int n, int p, int *k, int *l, double *a, int lda,
                   double *b, int ldb, double *alpha, double *beta, double *u, int ldu, double *v, int ldv, double *q,
                   int ldq, int *iwork);
} tmgo_lapack;

/* TMGO_LAPACKE in the environment names another library file. After a failure, closing is harmless. */
tmgo_status tmgo_lapack_open(tmgo_lapack *lapack, tmgo_error **error);
void tmgo_lapack_close(tmgo_lapack *lapack);

/* Turns the `info` of a routine into a status. */
tmgo_status tmgo_lapack_check(int info, const char *routine, tmgo_error **error);

#endif
