package testpicture

import (
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// The size of a picture of [StillLife], in pixels.
const (
	Width  = 96
	Height = 72
)

// StillLife returns the scene that every view is pictured with: on a grey floor, a red ball at the
// left, a blue tower at the back right, and a small box in front that glows yellow. No side of it
// looks like another, so a mirrored picture cannot pass. The ball and the small box are one object,
// so that the views of materials and of objects differ.
func StillLife() *scene.Scene {
	floor := testmesh.Box(geom.Vec3{0, 0, 0}, geom.Vec3{1, .05, 1})
	ball := testmesh.Sphere(geom.Vec3{.27, .29, .52}, .23, 6)
	tower := testmesh.Box(geom.Vec3{.58, .06, .13}, geom.Vec3{.86, .67, .42})
	lamp := testmesh.Box(geom.Vec3{.67, .06, .71}, geom.Vec3{.86, .23, .9})
	testmesh.Painted(floor, .6, .6, .6)
	testmesh.Painted(ball, .8, .08, .05)
	testmesh.Painted(tower, .08, .2, .8)
	testmesh.Painted(lamp, .9, .7, .1)
	lamp.Material.Emissive = [3]float32{.8, .5, 0}

	sc := &scene.Scene{}
	for _, object := range [][]*scene.Mesh{{floor}, {ball, lamp}, {tower}} {
		sc.Nodes = append(sc.Nodes, &scene.Node{Transform: geom.Identity(), Meshes: object})
	}
	return sc
}
