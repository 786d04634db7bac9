#!/usr/bin/env bash
# A sweep as a Slurm job array. Each task does one shard, into a file of its own.
#
#   sbatch --array=0-15 --gres=gpu:1 sweep.sbatch results --n 1e6,1e7 --depth 2..8 --trials 100 --backend hardware
#
# Without --backend hardware, a task that cannot reach a GPU runs on the CPU.
# Submit the same line again to finish what was cut short. To rerun only some tasks, set SHARDS to
# the full count, as in: SHARDS=16 sbatch --array=3,7 …
# Set HOPTREE if the program is not on the PATH.
#SBATCH --job-name=hoptree
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

folder=${1:?give a folder for the results, then the options of hoptree sweep}
shift
shard=${SLURM_ARRAY_TASK_ID:?submit this with --array=0-N}
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}

mkdir -p "$folder"
exec "${HOPTREE:-hoptree}" sweep "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$shard/$shards" --out "$folder/shard-$shard-of-$shards.jsonl"
