#!/bin/sh
# A stability proof on three processes, saved, and resumed by one, agrees with a plain run.
set -eu
if [ ! -x "$TMGO_BUILD_DIR/tmgo-mpi" ] || ! command -v "${MPIRUN:-mpirun}" >/dev/null; then
    exit 77
fi
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1
export LSAN_OPTIONS=detect_leaks=0 # Open MPI leaks
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
map=$TMGO_SOURCE_DIR/examples/maps/sextupole.bch
set -- --order 8 --radii 0.02,0.04,0.06 --threads 1

"$TMGO_BUILD_DIR/tmgo" stability "$map" "$@" --write-problem "$work/plain.bch" >"$work/plain"
"${MPIRUN:-mpirun}" -n 3 "$TMGO_BUILD_DIR/tmgo-mpi" stability - "$@" --write-problem "$work/shared.bch" \
    --checkpoint "$work/saved" <"$map" >"$work/shared"
"$TMGO_BUILD_DIR/tmgo" stability "$map" "$@" --resume "$work/saved" >"$work/resumed"

cmp "$work/plain.bch" "$work/shared.bch"
turns() {
    sed -n 's/.* for at least \([0-9]*\) turns\.$/\1/p' "$work/$1"
}
for run in shared resumed; do
    difference=$(($(turns $run) - $(turns plain)))
    [ "$((50 * ${difference#-}))" -lt "$(turns plain)" ]
done
