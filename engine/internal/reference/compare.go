package reference

import (
	"fmt"
	"iter"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// Compare describes how got differs from want. It returns "" if it does not.
func Compare(got, want *volume.Volume) string {
	if sameBlocks(got, want) {
		return ""
	}
	return fmt.Sprintf("of %d voxels, %s missing and %s extra", want.Count(), absent(want, got), absent(got, want))
}

func sameBlocks(a, b *volume.Volume) bool {
	next, stop := iter.Pull(b.Blocks())
	defer stop()
	for block := range a.Blocks() {
		if other, _ := next(); other != block {
			return false
		}
	}
	_, more := next()
	return !more
}

// absent counts the voxels of from that in lacks, and names the first.
func absent(from, in *volume.Volume) string {
	count, example := 0, ""
	for c := range from.Voxels() {
		if !in.At(c[0], c[1], c[2]) {
			if count++; count == 1 {
				example = fmt.Sprintf(" (as at %v)", c)
			}
		}
	}
	return fmt.Sprint(count, example, " are")
}
