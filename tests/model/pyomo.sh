#!/bin/sh
# Installs the program, and has Pyomo find it on PATH and drive it.
set -eu
python=${TMGO_PYTHON-python3}
if ! "$python" -c 'import pyomo' 2>/dev/null; then
    echo "$python has no Pyomo; set TMGO_PYTHON to one that has."
    exit 77
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
${MAKE-make} -s -C "${TMGO_BUILD_DIR-.}" install-binPROGRAMS DESTDIR="$work" >/dev/null
PATH=$(dirname "$(find "$work" -type f -name tmgo)"):$PATH
"$python" "${TMGO_SOURCE_DIR-..}/tests/model/from_pyomo.py"
"$python" "${TMGO_SOURCE_DIR-..}/examples/pyomo_model.py" | grep -F 'optimal -0.97500'
