#!/bin/sh
#SBATCH --job-name=voxkiln-merge
# Joins the shards, without a GPU:  sbatch --dependency=afterok:JOB merge.sbatch 16 FOLDER OUTPUT
set -eu
exec "${VOXKILN:-voxkiln}" merge "$2"/*-of-"$1".vxk -o "$3"
