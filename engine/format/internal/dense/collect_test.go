package dense

import (
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func TestAnArrayIsReadTwiceOnlyNearTheLimit(t *testing.T) {
	const side = 256
	dims := [3]int{side, side, side}
	array := Array{Dims: dims, Axes: [3]int{0, 1, 2}}
	const planeBytes = side / 4 * side / 4 * unpack.BlockBytes
	for held, wantReads := range map[int64]int{4 * planeBytes: 1, 4*planeBytes - 1: 2} {
		reads := 0
		v, err := array.Collect(volume.Grid{VoxelSize: 1, Dims: dims}, unpack.Limit{Held: held}, func(c *Collector) error {
			reads++
			c.Set(0, side*side)
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		if reads != wantReads || v.Count() != side*side {
			t.Errorf("under a limit of %d: %d reads gave %d voxels", held, reads, v.Count())
		}
	}
}
