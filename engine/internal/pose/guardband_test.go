package pose_test

import (
	"math"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// unitBand is the guard band around unitGrid.
var unitBand = cubeBox(-spirv.Guard, 64*256+spirv.Guard)

func TestInstanceInTheGuardBandIsLeftAlone(t *testing.T) {
	p := place(t, scene.Instance{Mesh: testmesh.Cube(-16000, 16000)}, unitGrid)
	if fitted := p.FitGuardBand(unitGrid.Dims); !fitted.Equal(&p.Instance) {
		t.Error("the instance was changed")
	}
}

func TestGuardBandKeepsAClosedMeshClosed(t *testing.T) {
	// A tilted slab, 20 voxels thick and far wider than the band.
	slab := testmesh.Box(geom.Vec3{-1e6, -1e6, -10}, geom.Vec3{1e6, 1e6, 10})
	p := place(t, scene.Instance{Mesh: slab, Transform: testmesh.Tilted}, unitGrid).FitGuardBand(unitGrid.Dims)

	unmatched := map[[2]geom.Vec3]int{}
	for _, triangle := range p.Mesh.Triangles {
		for i, vertex := range triangle {
			from, to := p.Vertex(int(vertex)), p.Vertex(int(triangle[(i+1)%3]))
			if unitBand.Extend(from) != unitBand {
				t.Fatalf("a vertex is at %v, outside the guard band", from)
			}
			unmatched[[2]geom.Vec3{from, to}]++
			unmatched[[2]geom.Vec3{to, from}]--
		}
	}
	for edge, count := range unmatched {
		if count != 0 {
			t.Fatalf("the edge %v is open", edge)
		}
	}

	// Within the band, the inside is where it was.
	for height, want := range map[float64]float64{-10.5: 0, -9.5: 1, 9.5: 1, 10.5: 0} {
		onLattice := testmesh.Tilted.Point(geom.Vec3{300, -200, height}).Mul(256)
		inMesh := onLattice.Sub(p.Transform.Column(3))
		wantNear(t, "the winding number", testmesh.Winding(p.Mesh, inMesh), want, 1e-3)
	}
}

func TestGuardBandInterpolatesAttributes(t *testing.T) {
	// Every attribute has the vertex's x, from 0 to 1 across the ground.
	const half = 50_000
	ground := testmesh.Square(-half, half, 3)
	ground.Colors = [][4]float32{{0}, {1}, {1}, {0}}
	ground.Normals = [][3]float32{{0}, {1}, {1}, {0}}
	ground.Values = map[string][]float32{"pair": {7, 0, 7, 1, 7, 1, 7, 0}}
	p := place(t, scene.Instance{Mesh: ground}, unitGrid).FitGuardBand(unitGrid.Dims)
	must(t, p.Mesh.Validate())

	// A vertex that was pressed onto the band keeps the attributes of where it was.
	added := 0
	for i := range p.Mesh.Positions {
		u := float64(p.Mesh.UVs[0][i][0])
		x := p.Vertex(i)[0] / 256
		wantX := min(max(2*half*u-half, unitBand.Min[0]/256), unitBand.Max[0]/256)
		wantNear(t, "x", x, wantX, 0.02)
		wantNear(t, "red", float64(p.Mesh.Colors[i][0]), u, 1e-6)
		wantNear(t, "the normal", float64(p.Mesh.Normals[i][0]), u, 1e-6)
		wantNear(t, "the value", float64(p.Mesh.Values["pair"][2*i+1]), u, 1e-6)
		if math.Abs(u-0.5) < 0.49 {
			added++
		}
	}
	if added == 0 {
		t.Error("no vertex was added by a cut")
	}
}

func TestTooManyMorphsArePosedOnTheHost(t *testing.T) {
	triangle := testmesh.Soup([][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}...)
	in := scene.Instance{Mesh: triangle}
	for range 2048 {
		triangle.Targets = append(triangle.Targets, scene.MorphTarget{Positions: [][3]float32{{0, 0, 1}, {0, 0, 1}, {0, 0, 1}}})
		in.Weights = append(in.Weights, 1.0/1024)
	}
	p := place(t, in, unitGrid).FitGuardBand(unitGrid.Dims)
	want := geom.Box{Min: geom.Vec3{0, 0, 512}, Max: geom.Vec3{256, 256, 512}}
	if p.Deforms() || p.Reach != want {
		t.Errorf("deforms %v within %v, want a rigid mesh within %v", p.Deforms(), p.Reach, want)
	}
}
