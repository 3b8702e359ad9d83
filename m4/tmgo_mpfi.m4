dnl MPFI is the peer of one benchmark. Nothing that is installed links it.
AC_DEFUN([TMGO_CHECK_MPFI], [
AC_CHECK_HEADER([mpfi.h], [AC_CHECK_LIB([mpfi], [mpfi_atan2],
                                        [MPFI_CPPFLAGS=-DTMGO_HAVE_MPFI MPFI_LIBS="-lmpfi $MPFR_LIBS"], [],
                                        [$MPFR_LIBS])])
AC_SUBST([MPFI_CPPFLAGS])
AC_SUBST([MPFI_LIBS])
])
