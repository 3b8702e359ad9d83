#!/bin/sh
# Under tmgo-mpi, `field` prints what one process prints, and a fault in the input ends every process.
set -eu

mpi=$TMGO_BUILD_DIR/tmgo-mpi
examples=$TMGO_SOURCE_DIR/examples/fields
[ -x "$mpi" ] || exit 77
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe

set -- --charge "$examples/bunch.bch" --surface-cells 6 --charge-cells 3 --source-order 6 --order 2 \
    --region 0.2:0.3,0:0.05,0:0.05 --cells 1 --splits 1 --threads 2
alone=$("$TMGO_BUILD_DIR/tmgo" field "$examples/magnet.bch" "$@" | grep -v '^time')
together=$(${MPIRUN:-mpirun} -n 3 "$mpi" field - "$@" <"$examples/magnet.bch" | grep -v '^time')
printf '%s\n' "$alone" | grep -q '^cells  *[1-9] expanded'
[ "$alone" = "$together" ]

messages=$(${MPIRUN:-mpirun} -n 2 "$mpi" field "$examples/ball.bch" 2>&1 </dev/null) && exit 1
[ "$(printf '%s\n' "$messages" | grep -c 'no function field')" -eq 1 ]
