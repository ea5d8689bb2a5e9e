#!/usr/bin/env bash
# One shard of a sweep for each task of a Slurm job array:
#
#   sbatch --array=1-20 scripts/sweep.sbatch INSTANCE --vary KEY=A,B,C --run-time-limit 600 --out DIR
#
# The array may start from 0 or from 1. Each task uses the cores that Slurm gave it, unless you pass --threads.
# DIR must be on a file system that all nodes share. Afterwards, `wasteopt sweep` with the same arguments
# gathers the shards. To run only some tasks again, say how many there are in all: SHARDS=20 sbatch --array=7 …
#SBATCH --job-name=wasteopt
#SBATCH --requeue
set -euo pipefail

task=${SLURM_ARRAY_TASK_ID:?submit this script as a job array, for example with sbatch --array=1-20}
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
span=$((${SLURM_ARRAY_TASK_MAX:-$shards} - ${SLURM_ARRAY_TASK_MIN:-1} + 1))
if [ -z "${SHARDS:-}" ] && [ -n "${SLURM_ARRAY_TASK_MAX:-}" ] && [ "$span" != "$shards" ]; then
  echo "error: the job array has gaps; use a range such as 0-19, or give the number of all tasks as SHARDS" >&2
  exit 2
fi
# Task 0 takes the last shard. A task that is run again alone then finds its shard wherever the array started.
shard=$(((task + shards - 1) % shards + 1))

threads=(--threads "${SLURM_CPUS_PER_TASK:-1}")
for argument in "$@"; do
  case $argument in
    --threads | --threads=*) threads=() ;;
  esac
done

exec "${WASTEOPT:-wasteopt}" sweep "$@" --shard "$shard/$shards" ${threads[@]+"${threads[@]}"}
