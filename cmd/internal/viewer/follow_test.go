package viewer

import (
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

var yUp = geom.Vec3{0, 1, 0}

func TestTheGridFollowsWithHysteresisUpToTheScenesEnd(t *testing.T) {
	grid := volume.Grid{VoxelSize: 1, Dims: [3]int{256, 256, 256}}
	f := newFollower(grid, geom.Box{Min: geom.Vec3{-100, 0, 0}, Max: geom.Vec3{1024, 400, 256}}, yUp)
	for _, c := range []struct {
		what        string
		eye, origin geom.Vec3
	}{
		{"near the middle", geom.Vec3{175, 128, 128}, geom.Vec3{0, 0, 0}},
		{"past the threshold", geom.Vec3{177, 128, 128}, geom.Vec3{64, 0, 0}},
		{"back over it", geom.Vec3{145, 128, 128}, geom.Vec3{64, 0, 0}},
		{"further back", geom.Vec3{143, 128, 128}, geom.Vec3{0, 0, 0}},
		{"a leap", geom.Vec3{640, 128, 128}, geom.Vec3{512, 0, 0}},
		{"beyond the scene", geom.Vec3{1e30, 128, 900}, geom.Vec3{768, 0, 0}},
		{"before the scene", geom.Vec3{-5000, 128, -900}, geom.Vec3{-128, 0, 0}},
		{"above the scene", geom.Vec3{128, 401, 128}, geom.Vec3{0, 0, 0}},
		{"high up in it", geom.Vec3{128, 260, 128}, geom.Vec3{0, 128, 0}},
	} {
		before := f.grid()
		moved := f.follow(c.eye)
		if got := f.grid(); got.Origin != c.origin || got.Dims != grid.Dims || moved != (got != before) {
			t.Errorf("%s: the grid is %v and has moved: %v; want it at %v", c.what, got, moved, c.origin)
		}
	}
}

func TestAFlatGridStaysOnTheGround(t *testing.T) {
	grid := volume.Grid{VoxelSize: 1, Dims: [3]int{256, 64, 256}}
	f := newFollower(grid, geom.Box{Max: geom.Vec3{1024, 200, 1024}}, yUp)
	f.follow(geom.Vec3{256, 150, 128})
	if origin := f.grid().Origin; origin != (geom.Vec3{128, 0, 0}) || f.tooShort != [3]bool{false, true, false} {
		t.Errorf("the grid is at %v, and too short along %v", origin, f.tooShort)
	}
}

func TestAGridComesBackToTheSameOrigin(t *testing.T) {
	grid := volume.Grid{Origin: geom.Vec3{.1, .2, .3}, VoxelSize: .013, Dims: [3]int{128, 128, 128}}
	f := newFollower(grid, geom.Box{Max: geom.Vec3{1000, 1, 1}}, yUp)
	middle := grid.Bounds().Center()
	scrolls := 0
	for x := range 900 {
		if f.follow(middle.Add(geom.Vec3{float64(x), 0, 0})) {
			scrolls++
		}
	}
	f.follow(middle)
	if f.grid() != grid || scrolls < 800 {
		t.Errorf("after %d scrolls the grid is %v", scrolls, f.grid())
	}
}
