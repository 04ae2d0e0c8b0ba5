package pose_test

import (
	"math"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

var mirrorX = geom.Scale(geom.Vec3{-1, 1, 1})

func TestInstanceSharesNothingWithItsSource(t *testing.T) {
	mesh := skinned(testmesh.Cube(0, 1), 0)
	mesh.Targets = []scene.MorphTarget{{Positions: mesh.Positions}}
	source := scene.Instance{
		Mesh:    mesh,
		Joints:  []geom.Mat4{geom.Identity()},
		Weights: []float64{0.5, 9}, // one more than there are targets
		Values:  map[string][]float32{"heat": {3}},
	}
	in := newInstance(t, source)
	source.Joints[0] = mirrorX
	source.Weights[0] = 0
	source.Values["heat"][0] = 4
	if in.Joints[0] != geom.Identity() || len(in.Weights) != 1 || in.Weights[0] != 0.5 || in.Values["heat"][0] != 3 {
		t.Errorf("got joints %v, weights %v and values %v", in.Joints, in.Weights, in.Values)
	}
}

func TestInstanceWithTooFewJointsIsRefused(t *testing.T) {
	mesh := skinned(testmesh.Cube(0, 1), 1)
	_, err := pose.NewInstance(scene.Instance{Mesh: mesh, Joints: []geom.Mat4{geom.Identity()}}, prepare(t, mesh))
	if err == nil || !strings.Contains(err.Error(), "joint") {
		t.Errorf("got %v, want an error about joints", err)
	}
}

func TestOnlyALineOrAPointHasNoSurface(t *testing.T) {
	for scale, want := range map[geom.Vec3]bool{{1, 1, 1}: true, {1, 0, 1}: true, {0, 0, 1}: false, {}: false} {
		rigid := newInstance(t, scene.Instance{Mesh: testmesh.Cube(0, 1), Transform: geom.Scale(scale)})
		bound := newInstance(t, scene.Instance{Mesh: skinned(testmesh.Cube(0, 1), 0), Joints: []geom.Mat4{geom.Scale(scale)}})
		if rigid.HasSurface() != want || bound.HasSurface() != want {
			t.Errorf("scaled by %v: %v by the transform and %v by a joint, want %v",
				scale, rigid.HasSurface(), bound.HasSurface(), want)
		}
	}
}

func TestBoundsAreTightAfterARotation(t *testing.T) {
	// Turned by 45°, the triangle's long edge is level, at half the height of its turned box.
	triangle := testmesh.Soup([][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}...)
	turn := geom.Rotate(geom.AxisAngle(geom.Vec3{0, 0, 1}, math.Pi/4))
	in := newInstance(t, scene.Instance{Mesh: triangle, Transform: turn})
	wantNear(t, "the top", in.Bounds().Max[1], math.Sqrt2/2, 1e-12)
}

func TestPlaceCancelsALargeOffsetExactly(t *testing.T) {
	far := geom.Vec3{1e12, -3e12, 7e11}
	grid := volume.Grid{Origin: far, VoxelSize: 0.1, Dims: [3]int{64, 64, 64}}
	p := place(t, scene.Instance{Mesh: testmesh.Cube(1, 2), Transform: geom.Translate(far)}, grid)
	if want := cubeBox(2560, 5120); p.Reach != want {
		t.Errorf("the reach is %v, want %v", p.Reach, want)
	}
	wantNear(t, "the stretch", p.Stretch(), 10, 1e-12)
}

func TestReachHoldsAMorphedAndSkinnedMesh(t *testing.T) {
	mesh := skinned(testmesh.Cube(0, 1), 0)
	mesh.Targets = []scene.MorphTarget{{Positions: mesh.Positions}}
	joints := []geom.Mat4{geom.Translate(geom.Vec3{5, 5, 5})}
	p := place(t, scene.Instance{Mesh: mesh, Weights: []float64{2}, Joints: joints}, unitGrid)
	if want := cubeBox(5*256, 8*256); p.Reach != want {
		t.Errorf("the reach is %v, want %v", p.Reach, want)
	}
}

func TestPlaceNamesAMeshThatIsTooLarge(t *testing.T) {
	mesh := testmesh.Cube(0, 1e30)
	mesh.Name = "giant"
	_, err := pose.Place(newInstance(t, scene.Instance{Mesh: mesh}), volume.Grid{VoxelSize: 1e-300, Dims: unitGrid.Dims})
	if err == nil || !strings.Contains(err.Error(), `"giant" is too large`) {
		t.Errorf("got %v", err)
	}
}

func TestTwoMirrorsCancel(t *testing.T) {
	for _, test := range []struct {
		transform, joint geom.Mat4
		want             bool
	}{
		{geom.Identity(), geom.Identity(), false},
		{mirrorX, geom.Identity(), true},
		{geom.Identity(), mirrorX, true},
		{mirrorX, mirrorX, false},
	} {
		in := scene.Instance{Mesh: skinned(testmesh.Cube(0, 1), 0), Transform: test.transform, Joints: []geom.Mat4{test.joint}}
		if got := place(t, in, unitGrid).Mirrored; got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

func TestNormalsFollowAStretchAndAMirror(t *testing.T) {
	// The plane x + y = 1 becomes -x/2 + y = 1.
	p := place(t, scene.Instance{Mesh: testmesh.Cube(0, 1), Transform: geom.Scale(geom.Vec3{-2, 1, 1})}, unitGrid)
	got := p.NormalMatrix.Direction(geom.Vec3{1, 1, 0}).Normalize()
	wantNear(t, "the normal's error", got.Sub(geom.Vec3{-1, 2, 0}.Normalize()).Len(), 0, 1e-12)
}
