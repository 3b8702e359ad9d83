#!/usr/bin/env bash
# Inputs past the stated limits are refused by name, and a sum of a million terms is read and solved, each under a cap
# on memory, stack and CPU time. The caps are several times what is needed: they catch a blow-up, not a slow machine.
set -euo pipefail
tmgo=${TMGO_BUILD_DIR-.}/tmgo
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# capped MEGABYTES SECONDS ARGUMENTS...
capped() (
    ulimit -v $(($1 * 1024)) -t "$2" -s 3072
    exec "$tmgo" "${@:3}"
)

if ! capped 100 5 --version >/dev/null 2>&1; then
    echo "The program cannot start under a cap on address space, as with sanitizers."
    exit 77
fi

# refused CAUSE MEGABYTES SECONDS ARGUMENTS...
refused() {
    local status=0
    capped "${@:2}" 2>"$work/errors" || status=$?
    head -n 1 "$work/errors"
    [[ $status == 2 ]] && grep -qF -- "$1" "$work/errors" && return
    echo "FAILED with status $status: expected a refusal that names '$1'"
    return 1
}

repeat() {
    awk -v text="$1" -v count="$2" 'BEGIN { while (count-- > 0) printf "%s", text }'
}

truncate -s 257M "$work/huge.bch"
refused "256 MiB" 100 2 solve "$work/huge.bch"
refused "256 MiB" 1000 10 solve /dev/zero
repeat '(' 1000000 | sed 's/^/minimize /' | refused "1000 levels" 100 2 solve -
refused "2000000 variables" 100 2 solve -e 1 'x[1000000000]'
refused "10000000 iterations" 100 2 solve -e 'sum(i=1:100000, sum(j=1:100000, i*j*x))' x
refused "Taylor models of order 60 in 8 variables" 100 2 expand -e 'exp(a+b+c+d+e+f+g+h)' {a..h}=0:1 --order 60

# Each line doubles the model.
{
    echo 'function f0(x) return sin(x); end'
    for i in {1..60}; do echo "function f$i(x) return f$((i - 1))(f$((i - 1))(x)); end"; done
} | refused "500000 operations" 500 20 solve -
refused "500000 operations" 500 20 solve -e "$(repeat 'diff(' 60)exp(sin(x))/x$(repeat ', x)' 60)" x=1:2

header='g3 1 1 0\n %s\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 2000000000 2000000000\n 0 0\n %s 0 0 0 0\nO0 0\n%b\n'
# shellcheck disable=SC2059 # the header is the format
{
    printf "$header" '2000000 4000000 1 0 0' 2000000000 n0 | refused "do not fit" 100 2 solve -
    printf "$header" '1 0 1 0 0' 0 'o54\n2000000000\nv0' | refused "truncated" 100 2 solve -
}

capped 500 10 solve -e "$(repeat 'abs(' 999)x$(repeat ')' 999)" x=1:2 --threads 1 | grep -F '[1, 1]'
repeat 'x+' 1000000 | sed 's/.*/variables x in [1, 2]; minimize &0/' >"$work/sum.bch"
capped 2000 60 solve "$work/sum.bch" --threads 1 | grep -F '[1000000, 1000000]'
