#!/bin/sh
#SBATCH --job-name=voxkiln
# One shard of a grid:  sbatch --array=0-15 voxelize.sbatch 16 FOLDER MODEL... [FLAGS]
# The count is an argument, so that --array=3,7 can run some shards again.
set -eu
shards=$1 folder=$2
shift 2
mkdir -p "$folder"
exec "${VOXKILN:-voxkiln}" voxelize "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" -o "$folder/$SLURM_ARRAY_TASK_ID-of-$shards.vxk"
