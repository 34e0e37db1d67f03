#!/bin/bash
# One shard of a sweep for each task of a Slurm job array, and then the merge:
#
#   job=$(sbatch --parsable slurm.sh study.yaml study)
#   sbatch --dependency=afterany:$job --wrap 'sessile merge study'
#
# Submit it again after a time limit or a lost node: finished points are skipped.

#SBATCH --job-name=sessile-sweep
#SBATCH --array=1-16
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=1G
#SBATCH --time=04:00:00

set -euo pipefail

# To run only some tasks again, as with --array=3,7, set SHARDS to the size of the first array.
exec sessile sweep "$1" --out "$2" \
  --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
  --workers "$SLURM_CPUS_PER_TASK"
