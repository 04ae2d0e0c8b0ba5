package reference

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// Between describes how the voxels of got fail to hold all of least, or to be in
// most. It returns "" if they do not.
func Between(least, got, most *volume.Volume) string {
	missing, firstMissing := absent(least, got.At)
	extra, firstExtra := absent(got, most.At)
	if missing+extra == 0 {
		return ""
	}
	return fmt.Sprintf("of %d voxels, %d%s are missing and %d%s are extra",
		most.Count(), missing, firstMissing, extra, firstExtra)
}

// Compare describes how the voxels of got differ from those of want. It returns ""
// if they do not.
func Compare(got, want *volume.Volume) string { return Between(want, got, want) }

// absent counts the voxels of from that a set lacks, and names the first.
func absent(from *volume.Volume, has func(x, y, z int) bool) (count int64, example string) {
	for c := range from.Voxels() {
		if has(c[0], c[1], c[2]) {
			continue
		}
		if count == 0 {
			example = fmt.Sprintf(" (as at %v)", c)
		}
		count++
	}
	return count, example
}
