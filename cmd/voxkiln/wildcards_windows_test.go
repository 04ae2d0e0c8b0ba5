package main

import (
	"testing"

	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestWildcardsAreExpandedOnWindows(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("in[1]/part[a].obj", testmesh.Cube(0, 1))
	d.writeOBJ("in[1]/PART[b].OBJ", testmesh.Cube(2, 3))
	d.write("in[1]/other.obj", "broken")
	if got := answer[summary](d, `voxelize in[1]\part[?]*.obj -r 8`); got.Triangles != 24 {
		t.Errorf("the two cubes have %d triangles", got.Triangles)
	}
	d.refuses(`info in[1]\*.obj`, 2, "received 3")
	d.refuses(`merge shard*.vxk -o city.vxk`, 1, "no file matches shard*.vxk")
}
