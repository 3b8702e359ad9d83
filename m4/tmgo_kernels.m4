dnl TMGO_CHECK_KERNEL(name, NAME, flags, bits): builds that kernel if it is wanted and the compiler can.
AC_DEFUN([TMGO_CHECK_KERNEL], [
AC_MSG_CHECKING([whether to build the $1 kernel])
tmgo_saved_cflags=$CFLAGS
CFLAGS="$CFLAGS $3"
tmgo_build_kernel=no
AS_CASE([",$with_kernels,"], [*,$1,*],
        [AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <immintrin.h>]])], [tmgo_build_kernel=yes])])
dnl By default GCC copies a struct of vectors 16 bytes at a time, and loading a whole vector from the copy then stalls.
tmgo_wide_moves="-mmove-max=$4 -mstore-max=$4"
CFLAGS="$CFLAGS $tmgo_wide_moves"
AC_COMPILE_IFELSE([AC_LANG_PROGRAM()], [], [tmgo_wide_moves=])
CFLAGS=$tmgo_saved_cflags
AC_MSG_RESULT([$tmgo_build_kernel])
AS_IF([test $tmgo_build_kernel = yes], [KERNEL_CPPFLAGS="$KERNEL_CPPFLAGS -DTMGO_HAVE_$2"])
AC_SUBST([$2_CFLAGS], ["$3"])
AC_SUBST([$2_TUNING], [$tmgo_wide_moves])
AM_CONDITIONAL([HAVE_$2], [test $tmgo_build_kernel = yes])
])

AC_DEFUN([TMGO_CHECK_KERNELS], [
AC_ARG_WITH([kernels],
            [AS_HELP_STRING([--with-kernels=LIST], [vector kernels to build beside the portable one (avx2,avx512)])],
            [], [with_kernels=yes])
AS_IF([test "x$with_kernels" = xyes], [with_kernels=avx2,avx512])
TMGO_CHECK_KERNEL([avx2], [AVX2], [-mavx2 -mfma], [256])
TMGO_CHECK_KERNEL([avx512], [AVX512], [-mavx512f -mavx512dq -mavx512vl -mfma], [512])
AC_SUBST([KERNEL_CPPFLAGS])
])
