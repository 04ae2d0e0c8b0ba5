package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/format/internal/vxk"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Shard is one share of a job. Each cube of side [volume.PartSize] belongs to one
// of the job's shards, and a shard may have no voxels.
type Shard struct {
	Index, Count int    // Index is from 0 to Count-1
	Job          string // up to 255 bytes that tell this job from others
}

// Merge returns the volume of which the files are all the shards, in any order. It
// reads from them, so they must stay open. Saving it gives the bytes that the job
// would have given unsharded.
func Merge(files []*VolumeFile) (volume.Source, error) {
	if len(files) == 0 {
		return nil, errors.New("there are no shards to merge")
	}
	byIndex := map[int]*VolumeFile{}
	var sources []*vxk.Source
	for _, f := range files {
		if err := f.checkShardOf(files[0], byIndex[f.Shard().Index]); err != nil {
			return nil, inFile(f.path, err)
		}
		byIndex[f.Shard().Index], sources = f, append(sources, f.source.(*vxk.Source))
	}
	if count := files[0].Shard().Count; len(files) < count {
		return nil, missingShards(byIndex, count)
	}
	merged, first, second := vxk.Join(sources)
	if merged == nil {
		return nil, inFile(files[second].path, fmt.Errorf("it covers some of the same space as %q: make the shards again", files[first].path))
	}
	return merged, nil
}

// checkShardOf takes the job's first file, and an earlier one with f's index, if any.
func (f *VolumeFile) checkShardOf(first, twin *VolumeFile) error {
	shard, job := f.Shard(), first.Shard()
	switch {
	case shard == Shard{}:
		return errors.New("it is a whole volume, not a shard: merge only the files that --shard wrote")
	case shard.Count != job.Count:
		return fmt.Errorf("it is from another job than %q, with %d shards instead of %d: merge the shards of one job", first.path, shard.Count, job.Count)
	case shard.Job != job.Job || f.Grid() != first.Grid() || !slices.Equal(f.Layout(), first.Layout()):
		return fmt.Errorf("it is from another job than %q: make all shards from the same model with the same options", first.path)
	case twin != nil:
		return fmt.Errorf("it repeats shard %d/%d, which is also in %q: give each shard once", shard.Index, shard.Count, twin.path)
	}
	return nil
}

func missingShards(present map[int]*VolumeFile, count int) error {
	const mostNamed = 20
	var named []string
	for index := 0; index < count && len(named) < mostNamed; index++ {
		if present[index] == nil {
			named = append(named, strconv.Itoa(index))
		}
	}
	list, missing := strings.Join(named, ", "), count-len(present)
	if missing == 1 {
		return fmt.Errorf("shard %s/%d is missing: make it, and merge again", list, count)
	}
	if missing > len(named) {
		list += fmt.Sprintf(" and %d more", missing-len(named))
	}
	return fmt.Errorf("of the %d shards, %s are missing: make them, and merge again", count, list)
}
