package main

import (
	"testing"

	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestEveryCommandThatReadsVoxelsTakesTheLimit(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("a.obj", testmesh.Cube(0, 1))
	answer[summary](d, "voxelize a.obj -r 32 --shard 0/1 -o a.vxk")
	for _, line := range []string{"info a.vxk", "convert a.vxk -o b.npz", "merge a.vxk -o b.vxk", "render a.vxk --size 8x8 -o b.png"} {
		d.refuses(line+" --max-unpacked 1KiB", 1, "above the limit of 1.0 KiB: if you trust the file, raise the limit with --max-unpacked")
		_, stderr, status := d.run(line + " --max-unpacked 1MiB")
		if status != 0 {
			t.Errorf("%s: status %d, %s", line, status, stderr)
		}
	}
}
