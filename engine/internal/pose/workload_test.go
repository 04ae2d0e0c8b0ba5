package pose_test

import (
	"math"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestWorkloadOfCubesIsTheirAreaAndExtents(t *testing.T) {
	cube := place(t, scene.Instance{Mesh: testmesh.Cube(0, 2), Transform: geom.Scale(geom.Vec3{5, 5, 5})}, unitGrid)
	w := pose.WorkloadOf([]pose.Placed{cube, cube}, 64)
	if w.Triangles != 24 || w.Vertices != 16 {
		t.Errorf("got %d triangles and %d vertices, want 24 and 16", w.Triangles, w.Vertices)
	}
	wantNear(t, "the area", w.Area, 2*6*10*10, 1e-9)
	wantNear(t, "the perimeter", w.Perimeter, 24*(10+10), 1e-9)
	if w.Longest < 10*math.Sqrt2 || w.Longest > 20 {
		t.Errorf("the longest edge is %g, want a little over a face's diagonal", w.Longest)
	}
}

func TestWorkloadIsBoundedByTheWindow(t *testing.T) {
	ground := place(t, scene.Instance{Mesh: testmesh.Square(-1e4, 1e4, 0)}, unitGrid)
	w := pose.WorkloadOf([]pose.Placed{ground}, 8)
	wantNear(t, "the area", w.Area, 2*3*8*8, 0)
	wantNear(t, "the perimeter", w.Perimeter, 2*3*8, 0)
}

func TestWorkloadAddsTrianglesWithinABox(t *testing.T) {
	a, b, c := geom.Vec3{}, geom.Vec3{30 * 256, 0, 0}, geom.Vec3{0, 40 * 256, 0}
	var whole, clipped pose.Workload
	whole.AddTriangle(a, b, c, geom.Vec3{99, 99, 99})
	clipped.AddTriangle(a, b, c, geom.Vec3{4, 5, 99})
	want := pose.Workload{Triangles: 2, Area: 600 + 4*5, Perimeter: (30 + 40) + (4 + 5), Longest: 50 + 1}
	if got := whole.Plus(clipped); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestEstimatesOfAPlaneAreAboveTheTruthAndNearIt(t *testing.T) {
	plane := place(t, scene.Instance{Mesh: testmesh.Square(0, 64, 0.5)}, unitGrid)
	w := pose.WorkloadOf([]pose.Placed{plane}, 64)
	wantNear(t, "the voxels over the true 64²", w.Voxels()/(64*64), 1.15, 0.15)
	wantNear(t, "the bricks over the true 16²", w.Bricks()/(16*16), 1.15, 0.15)
	// The bricks on the diagonal count for both triangles.
	wantNear(t, "the fragments over the true 16² + 16", w.Cubes(4)/(16*16+16), 1.15, 0.15)
}
