#!/bin/sh
#SBATCH --job-name=voxkiln-batch
# One share of many models:  sbatch --array=0-15 batch.sbatch 16 FOLDER|LIST --format EXT -o FOLDER [FLAGS]
set -eu
shards=$1
shift
exec "${VOXKILN:-voxkiln}" batch "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards"
