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

// Merge returns the whole volume of a job, given the files of all its shards in any
// order. The volume reads from files, so they must stay open. Saving it gives the bytes
// that the job would have given unsharded.
func Merge(files []*VolumeFile) (volume.Source, error) {
	if len(files) == 0 {
		return nil, errors.New("there are no shards to merge")
	}
	byIndex := map[int]*VolumeFile{}
	var sources []*vxk.Source
	for _, f := range files {
		if err := f.checkSameJob(files[0]); err != nil {
			return nil, inFile(f.path, err)
		}
		shard := f.Shard()
		if earlier := byIndex[shard.Index]; earlier != nil {
			return nil, inFile(f.path, fmt.Errorf("it repeats shard %d/%d, which is also in %q: give each shard once",
				shard.Index, shard.Count, earlier.path))
		}
		byIndex[shard.Index] = f
		sources = append(sources, f.source.(*vxk.Source)) // only a .vxk has a shard
	}
	if count := files[0].Shard().Count; len(files) < count {
		return nil, missingShards(byIndex, count)
	}
	merged, first, second := vxk.Join(sources)
	if merged == nil {
		err := fmt.Errorf("it covers some of the same space as %q: make the shards again", files[first].path)
		return nil, inFile(files[second].path, err)
	}
	return merged, nil
}

// checkSameJob returns an error unless f is a shard of the same job as first.
func (f *VolumeFile) checkSameJob(first *VolumeFile) error {
	got, want := f.Shard(), first.Shard()
	switch {
	case got == Shard{}:
		return errors.New("it is a whole volume, not a shard: merge only the files that were saved with SaveOptions.Shard")
	case got.Count != want.Count:
		return fmt.Errorf("it is from another job than %q, with %d shards instead of %d: merge the shards of one job",
			first.path, got.Count, want.Count)
	case got.Job != want.Job || f.Grid() != first.Grid() || !slices.Equal(f.Layout(), first.Layout()):
		return fmt.Errorf("it is from another job than %q: make all shards from the same model "+
			"with the same options, and with one build of Voxkiln",
			first.path)
	}
	return nil
}

// missingShards returns an error that names the indices below count that present lacks.
func missingShards(present map[int]*VolumeFile, count int) error {
	const mostNamed = 20
	var named []string
	for index := 0; index < count && len(named) < mostNamed; index++ {
		if present[index] == nil {
			named = append(named, strconv.Itoa(index))
		}
	}
	list := strings.Join(named, ", ")
	missing := count - len(present)
	if missing == 1 {
		return fmt.Errorf("shard %s/%d is missing: make it, and merge again", list, count)
	}
	if missing > len(named) {
		list += fmt.Sprintf(" and %d more", missing-len(named))
	}
	return fmt.Errorf("of the %d shards, %s are missing: make them, and merge again", count, list)
}
