dnl Refuses compilers and flags under which a double operation is not one IEEE 754 operation.
AC_DEFUN([TMGO_CHECK_ARITHMETIC], [
AC_MSG_CHECKING([whether doubles follow IEEE 754])
tmgo_unsafe=
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include "$srcdir/base/fp_checks.c"]])], [],
                  [tmgo_unsafe="-ffast-math, -Ofast and their parts, -fsingle-precision-constant and x87 arithmetic"])
dnl The header cannot see these, and CFLAGS come after the Makefile's -ffp-contract=off.
for tmgo_flag in $CC $CPPFLAGS $CFLAGS; do
    AS_CASE([$tmgo_flag],
            [-ffp-contract=off], [],
            [-ffp-contract=* | -ffp-model=fast | -ffp-model=precise | -ffp-model=aggressive | -fno-honor-* | \
             -funsafe-math-optimizations | -fassociative-math | -freciprocal-math | -fno-signed-zeros],
            [tmgo_unsafe=$tmgo_flag])
done
AS_IF([test -z "$tmgo_unsafe"], [AC_MSG_RESULT([yes])],
      [AC_MSG_RESULT([no])
       AC_MSG_ERROR([bounds would be false: build without $tmgo_unsafe])])
])
