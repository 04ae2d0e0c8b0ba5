package solid_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// place puts meshes under one transform, on a grid whose voxels are of size 1.
func place(t *testing.T, transform geom.Mat4, meshes ...*scene.Mesh) []pose.Placed {
	t.Helper()
	var all []pose.Placed
	for _, m := range meshes {
		prepared, err := pose.Prepare(m)
		must(t, err)
		in, err := pose.NewInstance(scene.Instance{Mesh: m, Transform: transform}, prepared)
		must(t, err)
		placed, err := pose.Place(in, volume.Grid{VoxelSize: 1, Dims: [3]int{64, 64, 64}})
		must(t, err)
		all = append(all, placed)
	}
	return all
}

// openBox returns a box without its top.
func openBox(low, high geom.Vec3) *scene.Mesh {
	m := testmesh.Box(low, high)
	m.Triangles = m.Triangles[:10]
	return m
}

// faces returns each face of a cube as a mesh of its own, moved outward by gap.
func faces(low, high float64, gap float32) (meshes []*scene.Mesh) {
	for face := range 6 {
		m := testmesh.Cube(low, high)
		m.Triangles = m.Triangles[2*face:][:2]
		for i := range m.Positions {
			m.Positions[i][face/2] += gap * float32(2*(face%2)-1)
		}
		meshes = append(meshes, m)
	}
	return meshes
}

// asSoup returns m with no vertex shared between triangles.
func asSoup(m *scene.Mesh) *scene.Mesh {
	var points [][3]float32
	for _, t := range m.Triangles {
		points = append(points, m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]])
	}
	return testmesh.Soup(points...)
}

// bowl returns the part of a sphere of radius 16 around the origin that is below a height.
func bowl(height float32) *scene.Mesh {
	m := testmesh.Sphere(geom.Vec3{}, 16, 12)
	m.Triangles = slices.DeleteFunc(m.Triangles, func(t [3]uint32) bool {
		return max(m.Positions[t[0]][2], m.Positions[t[1]][2], m.Positions[t[2]][2]) > height
	})
	return m
}

// capped returns the instances and their caps as one mesh, in voxels. It fails the test unless
// that mesh is closed.
func capped(t *testing.T, placed []pose.Placed) *scene.Mesh {
	t.Helper()
	var points [][3]float32
	add := func(corners ...geom.Vec3) {
		for _, corner := range corners {
			points = append(points, corner.Mul(1.0/256).Narrow())
		}
	}
	for _, p := range placed {
		for _, triangle := range p.Mesh.Triangles {
			if p.Mirrored {
				slices.Reverse(triangle[:])
			}
			add(p.Vertex(int(triangle[0])), p.Vertex(int(triangle[1])), p.Vertex(int(triangle[2])))
		}
	}
	caps := solid.FindCaps(placed)
	for _, triangle := range caps.Triangles {
		add(caps.Points[triangle[0]], caps.Points[triangle[1]], caps.Points[triangle[2]])
	}

	unmatched := map[[2][3]float32]int{}
	for corners := range slices.Chunk(points, 3) {
		for i, from := range corners {
			to := corners[(i+1)%3]
			unmatched[[2][3]float32{from, to}]++
			unmatched[[2][3]float32{to, from}]--
		}
	}
	for edge, count := range unmatched {
		if count != 0 {
			t.Fatalf("the edge %v is still open", edge)
		}
	}
	return testmesh.Soup(points...)
}

func wantVolume(t *testing.T, m *scene.Mesh, want, tolerance float64) {
	t.Helper()
	if got := testmesh.Volume(m); !(math.Abs(got-want) <= tolerance) {
		t.Errorf("the volume is %g, want %g within %g", got, want, tolerance)
	}
}

func TestOpenEdgesAreThoseOfAnOddNumberOfTriangles(t *testing.T) {
	oneFlipped := testmesh.Cube(0, 8)
	slices.Reverse(oneFlipped.Triangles[0][:])
	for name, test := range map[string]struct {
		meshes []*scene.Mesh
		want   int
	}{
		"a cube":                    {[]*scene.Mesh{testmesh.Cube(0, 8)}, 0},
		"a cube as a soup":          {[]*scene.Mesh{asSoup(testmesh.Cube(0, 8))}, 0},
		"a triangle facing inward":  {[]*scene.Mesh{oneFlipped}, 0},
		"faces that nearly touch":   {faces(0, 8, 0.002), 0},
		"faces with cracks between": {faces(0, 8, 0.1), 24},
		"a box without a top":       {[]*scene.Mesh{openBox(geom.Vec3{}, geom.Vec3{8, 8, 8})}, 4},
		"a square":                  {[]*scene.Mesh{testmesh.Square(0, 8, 0)}, 4},
	} {
		if got := solid.OpenEdges(place(t, geom.Identity(), test.meshes...)); got != test.want {
			t.Errorf("%s: got %d, want %d", name, got, test.want)
		}
	}
}

func TestClosedMeshesGetNoCaps(t *testing.T) {
	caps := solid.FindCaps(place(t, testmesh.Tilted, asSoup(testmesh.Cube(0, 8)), testmesh.Sphere(geom.Vec3{}, 9, 8)))
	if len(caps.Rims) != 0 || len(caps.Triangles) != 0 {
		t.Errorf("got %d rims and %d triangles", len(caps.Rims), len(caps.Triangles))
	}
}

func TestSeamThatAMorphOpensIsNotWelded(t *testing.T) {
	m := asSoup(testmesh.Cube(0, 8))
	offsets := make([][3]float32, len(m.Positions))
	for corner := range 3 {
		offsets[corner] = [3]float32{-1, 0, 0} // lifts the first triangle off the cube
	}
	m.Targets = []scene.MorphTarget{{Positions: offsets}}
	placed := place(t, geom.Identity(), m)
	if got := solid.OpenEdges(placed); got != 0 {
		t.Errorf("at rest, %d edges are open", got)
	}
	placed[0].Weights = []float64{1}
	if got := solid.OpenEdges(placed); got != 6 {
		t.Errorf("morphed, %d edges are open; want 3 of the triangle and 3 of its hole", got)
	}
}

func TestFlatHoleGetsAFlatLid(t *testing.T) {
	for name, transform := range map[string]geom.Mat4{
		"upright":  geom.Identity(),
		"tilted":   testmesh.Tilted,
		"mirrored": geom.Scale(geom.Vec3{1, -1, 1}),
	} {
		t.Run(name, func(t *testing.T) {
			box := openBox(geom.Vec3{1, 2, 3}, geom.Vec3{9, 8, 13})
			wantVolume(t, capped(t, place(t, transform, box)), 8*6*10, 0.01)
		})
	}
}

func TestCracksBetweenInstancesAreZipped(t *testing.T) {
	// The cube lies between the one of its faces' edges and the one of their planes.
	const inner, outer = 20 * 20 * 20, 20.2 * 20.2 * 20.2
	wantVolume(t, capped(t, place(t, geom.Identity(), faces(0, 20, 0.1)...)), (inner+outer)/2, (outer-inner)/2)
}

func TestShapesThatStandApartAreCappedApart(t *testing.T) {
	// Two boxes open towards each other, across a gap that is narrower than their openings.
	lower := openBox(geom.Vec3{0, 0, -12}, geom.Vec3{10, 10, -2})
	placed := place(t, geom.Identity(), lower)
	placed = append(placed, place(t, geom.Scale(geom.Vec3{1, 1, -1}), lower)...)
	wantVolume(t, capped(t, placed), 2*1000, 0.01)
}

func TestSheetEnclosesNothing(t *testing.T) {
	for name, transform := range map[string]geom.Mat4{
		"as it is":  geom.Identity(),
		"stretched": geom.Scale(geom.Vec3{1, 1, 50}),
		"mirrored":  geom.Scale(geom.Vec3{-1, 1, 1}),
	} {
		t.Run(name, func(t *testing.T) {
			// The vector area of this dish is 0.85 of its area.
			wantVolume(t, capped(t, place(t, transform, bowl(-11))), 0, 1e-6)
		})
	}
}

func TestDeepBowlIsFilledToItsRim(t *testing.T) {
	half := testmesh.Volume(testmesh.Sphere(geom.Vec3{}, 16, 12)) / 2
	wantVolume(t, capped(t, place(t, geom.Identity(), bowl(0.01))), half, 0.01)
}

func TestRimsHoldThePointsInOrder(t *testing.T) {
	box := openBox(geom.Vec3{}, geom.Vec3{8, 8, 8})
	caps := solid.FindCaps(place(t, testmesh.Tilted, box, testmesh.Cube(20, 30), testmesh.Square(40, 50, 0)))
	var points []geom.Vec3
	for _, rim := range caps.Rims {
		if len(rim.Mesh.Triangles) > 0 {
			t.Error("a rim has triangles, which would be voxelized as caps")
		}
		for i := range rim.Mesh.Positions {
			points = append(points, rim.Vertex(i))
		}
	}
	if len(points) != 4+4 || !slices.Equal(points, caps.Points) {
		t.Errorf("the rims have %v, and the caps %v; want the same 8", points, caps.Points)
	}
}

func TestTheCapsOfAMeshAreFoundOnceForAllPlaces(t *testing.T) {
	open := testmesh.Cube(0, 8)
	open.Triangles = open.Triangles[2:]
	here := place(t, testmesh.Tilted, open)
	there := []pose.Placed{here[0].Shifted(pass.Offset{3, 40, 500})}
	first, _ := solid.CapsOf(here, false)
	second, _ := solid.CapsOf(there, false)
	if len(first.Triangles) == 0 || &first.Triangles[0] != &second.Triangles[0] || first.Points[0] == second.Points[0] {
		t.Errorf("the caps are %v and %v", first, second)
	}
}

func TestOnlyInstancesWithRimsNearEachOtherAreOneBody(t *testing.T) {
	placed := place(t, geom.Identity(),
		testmesh.Square(0, 8, 0), testmesh.Cube(0, 8), testmesh.Square(2, 6, 0), testmesh.Square(8.5, 16, 0), testmesh.Square(30, 40, 0))
	var rims []*solid.Rim
	for i := range placed {
		rims = append(rims, solid.RimOf(&placed[i]))
	}
	if got := fmt.Sprint(solid.Bodies(rims)); got != "[[0 3] [1] [2] [4]]" {
		t.Errorf("the bodies are %s", got)
	}
}
