dnl Finds MPI's flags, so that one compiler builds everything and only tmgo-mpi and libtmgo-mpi link MPI.
AC_DEFUN([TMGO_CHECK_MPI], [
AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [leave out tmgo-mpi and libtmgo-mpi (default: built if MPI is found)])],
            [], [with_mpi=check])
AC_ARG_VAR([MPICC], [MPI's compiler wrapper, which is asked for its flags (default mpicc)])
AC_ARG_VAR([MPI_CFLAGS], [compiler flags for MPI, in place of the wrapper's])
AC_ARG_VAR([MPI_LIBS], [linker flags for MPI, in place of the wrapper's])
AC_ARG_VAR([MPIRUN], [the launcher that the tests use (default mpirun)])
tmgo_have_mpi=no
AS_IF([test "x$with_mpi" != xno], [
    AC_MSG_CHECKING([for MPI])
    AS_IF([test -z "$MPI_CFLAGS$MPI_LIBS"], [
        for tmgo_flag in `${MPICC:-mpicc} -show 2>/dev/null`; do
            AS_CASE([$tmgo_flag],
                    [-I*], [MPI_CFLAGS="$MPI_CFLAGS -isystem${tmgo_flag@%:@-I}"],
                    [-D*], [MPI_CFLAGS="$MPI_CFLAGS $tmgo_flag"],
                    [-L* | -l* | -Wl,* | -pthread], [MPI_LIBS="$MPI_LIBS $tmgo_flag"])
        done
    ])
    tmgo_saved_cflags=$CFLAGS
    tmgo_saved_libs=$LIBS
    CFLAGS="$CFLAGS $MPI_CFLAGS"
    LIBS="$MPI_LIBS $LIBS"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <mpi.h>]],
        [[MPI_Comm machine; return MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);]])],
        [tmgo_have_mpi=yes])
    CFLAGS=$tmgo_saved_cflags
    LIBS=$tmgo_saved_libs
    AC_MSG_RESULT([$tmgo_have_mpi])
    AS_CASE([$tmgo_have_mpi,$with_mpi],
            [no,check], [AC_MSG_WARN([no MPI 3 was found, so tmgo-mpi is left out; set MPICC, or pass --without-mpi])],
            [no,*], [AC_MSG_ERROR([no MPI 3 was found; set MPICC, or MPI_CFLAGS and MPI_LIBS])])
])
: "${MPIRUN:=mpirun}"
AM_CONDITIONAL([HAVE_MPI], [test "x$tmgo_have_mpi" = xyes])
])
