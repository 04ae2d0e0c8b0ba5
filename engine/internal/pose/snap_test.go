package pose_test

import (
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// snapper runs a pose.Pass on the device.
type snapper struct {
	pose.Pass
	r *pass.Recorder
}

func newSnapper(t *testing.T) *snapper {
	t.Helper()
	arena := &pass.Arena{}
	t.Cleanup(arena.Release)
	r, err := shared.NewRecorder(arena)
	t.Cleanup(r.Release)
	must(t, err)
	return &snapper{r: r}
}

func (s *snapper) snap(t *testing.T, grid volume.Grid, loose [][3]uint32, placed ...pose.Placed) ([]pose.Snapped, [][3][3]int32) {
	t.Helper()
	must(t, s.r.RunUntilComplete(t.Context(), func() {
		s.Upload(s.r, placed, loose, grid.Dims)
		s.Record(s.r)
	}))
	instances, looseCorners, err := s.Read(loose)
	must(t, err)
	return instances, looseCorners
}

func wantTriangle(t *testing.T, got [][3][3]int32, want [3][3]int32) {
	t.Helper()
	if !slices.Equal(got, [][3][3]int32{want}) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func unitTriangle() *scene.Mesh {
	return testmesh.Soup([][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}...)
}

func TestVerticesSnapToTheNearestLatticePoint(t *testing.T) {
	const unit = 1.0 / 256
	triangle := testmesh.Soup([][3]float32{
		{10.4 * unit, 10.6 * unit, -10.6 * unit},
		{3, 0, 0},
		{-1 * unit, 64 + unit, 64 + 2*unit}, // one unit outside the grid is pulled in, two are not
	}...)
	got, _ := newSnapper(t).snap(t, unitGrid, nil, place(t, scene.Instance{Mesh: triangle}, unitGrid))
	wantTriangle(t, got[0].Triangles(), [3][3]int32{{10, 11, -11}, {768, 0, 0}, {0, 16384, 16386}})
}

func TestSnappingIsFinerThanFloat32(t *testing.T) {
	// At the far end of the largest grid, a float32 has no fraction of a lattice unit left.
	grid := volume.Grid{VoxelSize: 1, Dims: [3]int{volume.MaxDim, volume.MaxDim, volume.MaxDim}}
	transform := geom.Translate(geom.Vec3{55000.123, 55000.456, 55000.789}).Mul(testmesh.Tilted)
	sphere := testmesh.Sphere(geom.Vec3{}, 9000, 16) // its vertices fill several batches
	p := place(t, scene.Instance{Mesh: sphere, Transform: transform}, grid)
	got, _ := newSnapper(t).snap(t, grid, nil, p)

	worst := 0.0
	for i, corners := range got[0].Triangles() {
		for corner, snapped := range corners {
			want := transform.Point(geom.Widen(p.Mesh.Positions[p.Mesh.Triangles[i][corner]])).Mul(256)
			for axis := range 3 {
				worst = max(worst, float64(snapped[axis])-want[axis], want[axis]-float64(snapped[axis]))
			}
		}
	}
	wantNear(t, "the largest error, in lattice units", worst, 0.5, 0.01)
}

func TestInstancesShareAMeshAndLooseTrianglesSpanThem(t *testing.T) {
	plain := place(t, scene.Instance{Mesh: unitTriangle()}, unitGrid)
	mirror := geom.Translate(geom.Vec3{4, 0, 1}).Mul(mirrorX)
	in, err := pose.NewInstance(scene.Instance{Transform: mirror}, plain.Prepared)
	must(t, err)
	mirrored, err := pose.Place(in, unitGrid)
	must(t, err)

	s := newSnapper(t)
	got, loose := s.snap(t, unitGrid, [][3]uint32{{1, 2, 3}}, plain, mirrored)
	wantTriangle(t, got[0].Triangles(), [3][3]int32{{0, 0, 0}, {256, 0, 0}, {0, 256, 0}})
	wantTriangle(t, got[1].Triangles(), [3][3]int32{{1024, 0, 256}, {1024, 256, 256}, {768, 0, 256}})
	wantTriangle(t, loose, [3][3]int32{{256, 0, 0}, {0, 256, 0}, {1024, 0, 256}})
	if meshes, _ := s.Meshes(); len(meshes) != 1 {
		t.Errorf("the device has %d meshes, want 1", len(meshes))
	}
}

func TestVerticesAreMorphedThenSkinnedThenTransformed(t *testing.T) {
	mesh := skinned(unitTriangle(), 1)
	mesh.Targets = []scene.MorphTarget{{Positions: [][3]float32{{0, 0, 4}, {}, {}}}}
	rest := place(t, scene.Instance{Mesh: mesh}, unitGrid)
	in, err := pose.NewInstance(scene.Instance{
		Weights:   []float64{0.5},
		Joints:    []geom.Mat4{geom.Identity(), geom.Scale(geom.Vec3{2, 3, 4})},
		Transform: geom.Translate(geom.Vec3{1, 0, 0}),
	}, rest.Prepared)
	must(t, err)
	moved, err := pose.Place(in, unitGrid)
	must(t, err)

	// The second upload keeps the mesh, and must make space for the deformed vertices.
	s := newSnapper(t)
	s.snap(t, unitGrid, nil, rest)
	got, _ := s.snap(t, unitGrid, nil, moved)
	wantTriangle(t, got[0].Triangles(), [3][3]int32{{256, 0, 2048}, {768, 0, 0}, {256, 768, 0}})
}

func TestCheckFindsAVertexInTheWrongPlace(t *testing.T) {
	got, _ := newSnapper(t).snap(t, unitGrid, nil, place(t, scene.Instance{Mesh: unitTriangle()}, unitGrid))
	must(t, got[0].Check())
	got[0].Transform = geom.Translate(geom.Vec3{0, 2, 0}).Mul(got[0].Transform)
	if got[0].Check() == nil {
		t.Error("vertices that are 2 lattice units off pass the check")
	}
}
