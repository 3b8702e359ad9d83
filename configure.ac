AC_PREREQ([2.69])
AC_INIT([tmgo], [0.1.0])
AC_CONFIG_SRCDIR([include/tmgo.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
TMGO_CHECK_ARITHMETIC
AC_PROG_LN_S
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG

TMGO_CHECK_KERNELS

AC_OPENMP
AS_IF([test "x$ac_cv_prog_c_openmp" = xunsupported],
      [AC_MSG_ERROR([the compiler has no OpenMP; with clang, install libomp-dev])])

AC_SEARCH_LIBS([fma], [m])
AC_SEARCH_LIBS([dlopen], [dl])
PKG_CHECK_MODULES([MPFR], [mpfr >= 4.0 gmp])
PKG_CHECK_MODULES([JANSSON], [jansson])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [AC_MSG_WARN([make check needs cmocka])])

TMGO_CHECK_MPI
TMGO_CHECK_AMPL
TMGO_CHECK_MPFI
TMGO_CHECK_START_UP
AM_CONDITIONAL([CROSS_COMPILING], [test "x$cross_compiling" = xyes])

AC_CONFIG_FILES([Makefile tmgo.pc tmgo-mpi.pc])
AC_OUTPUT
