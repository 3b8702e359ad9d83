dnl Loading shared libraries takes longer than a small solve. With this option the folder archives/ holds links to the
dnl static ones, and the linker, told to look there first, takes those. It is off by default because MPFR and GMP are
dnl LGPL: whoever passes such a program on must let its users link it again.
AC_DEFUN([TMGO_CHECK_START_UP], [
AC_ARG_ENABLE([quick-start-up],
              [AS_HELP_STRING([--enable-quick-start-up],
                              [link the static MPFR, GMP, Jansson and libgomp into the program, where they exist])])
tmgo_archives=
rm -rf archives
AS_IF([test "x$enable_quick_start_up" = xyes], [
    AC_MSG_CHECKING([which libraries to link into the program])
    AS_MKDIR_P([archives])
    for tmgo_name in mpfr gmp jansson gomp; do
        tmgo_archive=`$CC $CFLAGS -print-file-name=lib$tmgo_name.a`
        AS_IF([test -f "$tmgo_archive" && $LN_S "$tmgo_archive" archives/], [tmgo_archives="$tmgo_archives $tmgo_name"])
    done
    tmgo_saved_ldflags=$LDFLAGS
    tmgo_saved_libs=$LIBS
    LDFLAGS="-Larchives $OPENMP_CFLAGS $LDFLAGS"
    LIBS="$JANSSON_LIBS $MPFR_LIBS $LIBS"
    AC_LINK_IFELSE([AC_LANG_SOURCE([[
char mpfr_exp(void), json_dumpf(void), omp_get_max_threads(void);
int main(void) { return mpfr_exp() + json_dumpf() + omp_get_max_threads(); }
]])], [], [tmgo_archives=])
    LDFLAGS=$tmgo_saved_ldflags
    LIBS=$tmgo_saved_libs
    AC_MSG_RESULT([${tmgo_archives:-none}])
])
AS_IF([test -n "$tmgo_archives"], [START_UP_LDFLAGS='-L$(abs_top_builddir)/archives'])
AC_SUBST([START_UP_LDFLAGS])
])
