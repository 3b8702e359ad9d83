dnl AMPL's own library is the oracle of one test. Nothing that is installed links it.
AC_DEFUN([TMGO_CHECK_AMPL], [
tmgo_have_ampl=no
AC_CHECK_HEADER([ampl-netlib-solvers/asl.h], [AC_CHECK_LIB([amplsolver], [ASL_alloc], [tmgo_have_ampl=yes])])
AM_CONDITIONAL([HAVE_AMPL], [test $tmgo_have_ampl = yes])
])
