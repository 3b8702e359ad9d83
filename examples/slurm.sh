#!/bin/bash
# sbatch slurm.sh MODEL. If the answer in MODEL.json is not yet a proof, the same command goes on with the search.
#SBATCH --nodes=16
#SBATCH --ntasks-per-node=2
#SBATCH --cpus-per-task=32
#SBATCH --mem-per-cpu=1G
#SBATCH --time=04:00:00
#SBATCH --signal=TERM@300
#SBATCH --requeue
set -eu

model=$1
options=(--threads "$SLURM_CPUS_PER_TASK" --memory-limit "$((SLURM_CPUS_PER_TASK * SLURM_MEM_PER_CPU * 9 / 10))M")
options+=(--checkpoint "$model.checkpoint" --checkpoint-interval 600)
if [[ -e $model.checkpoint ]]; then
    options+=(--resume "$model.checkpoint")
fi
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" tmgo-mpi solve "$model" "${options[@]}" --json >"$model.json"
