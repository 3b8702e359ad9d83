#!/usr/bin/env bash
# Installs into an empty folder, and uses what is there from another folder, as a new user would.
set -euo pipefail

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
root=$stage/root

fail() {
    echo "FAIL: $*" >&2
    exit 1
}

run_make() {
    MAKEFLAGS='' "$MAKE" -s --no-print-directory -C "$TMGO_BUILD_DIR" "$@"
}

installed() {
    echo "$root$(run_make "show-$1")"
}

run_make install DESTDIR="$root" >"$stage/log" 2>&1 || fail "make install: $(cat "$stage/log")"
cd "$stage"
libdir=$(installed libdir) includedir=$(installed includedir) docdir=$(installed docdir)
PATH=$(installed bindir):$PATH
export LD_LIBRARY_PATH=$libdir PKG_CONFIG_PATH=$libdir/pkgconfig PKG_CONFIG_SYSROOT_DIR=$root
linkage=()
[[ -e $libdir/libtmgo.so ]] || linkage=(--static)
read -ra compile_flags <<<"$CFLAGS -O0 -Wall -Wextra -Wpedantic -Werror $("$PKG_CONFIG" --cflags tmgo)"
read -ra link_flags <<<"$("$PKG_CONFIG" "${linkage[@]}" --libs tmgo)"
read -ra c_compiler <<<"$CC"

the_program_solves_an_installed_example() {
    [[ $(tmgo solve "$docdir/examples/trefethen.bch" --json) == *'"status": "optimal"'*'"lower": "-3.3068'* ]]
}

# The minimum of x sin(x) on [0, 10] is -5.44021110889..., at the end; the well inside reaches only -4.81.
the_example_links_from_c_and_cxx() {
    local expected=$'optimal: [-5.440212, -5.440211]\nx = 10.000\ny = 0.100'
    "${c_compiler[@]}" -std=c99 "${compile_flags[@]}" "$docdir/examples/solve.c" "${link_flags[@]}" -o from-c
    "${CXX:-c++}" "${compile_flags[@]}" -x c++ "$docdir/examples/solve.c" -x none "${link_flags[@]}" -o from-cxx
    [[ $(./from-c) == "$expected" && $(./from-cxx) == "$expected" ]]
}

the_manual_shows_that_example() {
    awk '/^```$/ && inside { exit } inside; /^```c$/ { inside = 1 }' "$docdir/docs/c-api.md" |
        diff - "$docdir/examples/solve.c"
}

# Those of libtmgo. A header that needs MPI belongs to another library.
public_headers() {
    grep -L '<mpi\.h>' "$includedir"/tmgo/*.h
}

each_header_stands_alone_and_is_in_the_whole() {
    local header
    for header in $(public_headers); do
        "${c_compiler[@]}" -std=c99 "${compile_flags[@]}" -fsyntax-only -x c "$header"
        grep -qF "<tmgo/${header##*/}>" "$includedir/tmgo.h" || fail "tmgo.h lacks ${header##*/}"
        grep -qF 'extern "C"' "$header" || fail "${header##*/} lacks C linkage"
    done
}

exactly_the_public_functions_are_exported() {
    [[ -e $libdir/libtmgo.so ]] || return 0
    diff <(public_headers | xargs sed -nE 's/^TMGO_API [^(]*\b(tmgo_\w+)\(.*/\1/p' | sort) \
        <(nm -D --defined-only "$libdir/libtmgo.so" | awk '{ print $3 }' | sort)
}

the_man_page_is_installed() {
    grep -qF '\-\-abs\-tol' "$(installed mandir)/man1/tmgo.1"
}

completions() {
    COMP_WORDS=(tmgo "$@") COMP_CWORD=$#
    _tmgo tmgo || true
    echo "${COMPREPLY[*]}"
}

bash_completes() {
    # shellcheck source=cli/tmgo.bash
    source "$(installed datadir)/bash-completion/completions/tmgo.bash"
    [[ $(completions sol) == solve && $(completions solve --abs) == --abs-tol && -z $(completions solve '') ]]
}

uninstalling_leaves_no_file() {
    run_make uninstall DESTDIR="$root" >/dev/null
    ! find "$root" ! -type d | grep .
}

for test in the_program_solves_an_installed_example the_example_links_from_c_and_cxx the_manual_shows_that_example \
    each_header_stands_alone_and_is_in_the_whole exactly_the_public_functions_are_exported \
    the_man_page_is_installed bash_completes uninstalling_leaves_no_file; do
    echo "[ RUN      ] $test"
    "$test"
    echo "[       OK ] $test"
done
