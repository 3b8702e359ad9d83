#!/usr/bin/env bash
# Under each of these flags some bound is false, so the build must refuse it.
set -euo pipefail

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$stage"
echo 'int nothing;' >empty.c

fail() {
    echo "FAIL: $*" >&2
    exit 1
}

check_compiler() {
    local checks=$TMGO_SOURCE_DIR/base/fp_checks.c
    "$@" -fsyntax-only "$checks" || fail "$* is refused without any flag"
    for flag in -ffast-math -funsafe-math-optimizations -freciprocal-math -ffinite-math-only -fno-signed-zeros \
        -fsingle-precision-constant -mfpmath=387; do
        "$@" -Werror "$flag" -fsyntax-only empty.c 2>/dev/null || continue
        "$@" "$flag" -fsyntax-only "$checks" 2>log && fail "$* $flag is accepted"
        grep -q 'bounds are false' log || fail "$* $flag is refused without the cause: $(cat log)"
    done
}

# Older compilers, and Clang on other processors, leave some of the flags to `configure`.
read -ra compiler <<<"$CC"
if [[ $(uname -m) == x86_64 && $("${compiler[@]}" -dumpversion | cut -d. -f1) -ge 12 ]]; then
    check_compiler "${compiler[@]}"
    if command -v clang >/dev/null; then
        check_compiler clang
    fi
fi

# `configure` declines to run elsewhere if the source tree is the build tree.
[[ -e $TMGO_SOURCE_DIR/config.status ]] && exit 0
"$TMGO_SOURCE_DIR/configure" CC="$CC" CFLAGS=-ffp-contract=fast >log 2>&1 && fail "-ffp-contract=fast is accepted"
grep -q 'bounds would be false: build without -ffp-contract=fast' log || fail "configure gave no cause: $(tail -3 log)"
