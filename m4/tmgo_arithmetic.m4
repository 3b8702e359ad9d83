dnl Refuses compilers and flags under which a double operation is not one IEEE 754 operation.
AC_DEFUN([TMGO_CHECK_ARITHMETIC], [
AC_MSG_CHECKING([whether doubles follow IEEE 754])
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[
#include <float.h>
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || __FINITE_MATH_ONLY__
#error unsafe
#endif
#if FLT_EVAL_METHOD != 0 || DBL_MANT_DIG != 53
#error excess precision
#endif
]])], [AC_MSG_RESULT([yes])],
[AC_MSG_RESULT([no])
 AC_MSG_ERROR([bounds would be false: remove -ffast-math, -Ofast and their parts, and do not use x87 arithmetic])])
])
