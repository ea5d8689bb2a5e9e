#!/usr/bin/env bash
# One shard of a sweep for each task of a Slurm job array:
#
#   sbatch --array=1-20 scripts/sweep.sbatch INSTANCE --vary KEY=A,B,C --run-time-limit 600 --out DIR
#
# DIR must be on a file system that all nodes share. Afterwards, `wasteopt sweep` with the same arguments
# gathers the shards. To run only some tasks again, say how many there are in all: SHARDS=20 sbatch --array=7 …
#SBATCH --job-name=wasteopt
#SBATCH --requeue
set -euo pipefail

exec "${WASTEOPT:-wasteopt}" sweep "$@" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" --threads "${SLURM_CPUS_PER_TASK:-1}"
