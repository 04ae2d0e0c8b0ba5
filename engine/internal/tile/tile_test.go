package tile_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// The grid has voxels of size 1 from the origin, so a mesh's positions are in voxels.
var (
	grid  = volume.Grid{VoxelSize: 1, Dims: [3]int{64, 64, 64}}
	whole = pass.Whole(grid.Dims)
)

type triangle = [3][3]float32

func place(t *testing.T, meshes ...*scene.Mesh) []pose.Placed {
	t.Helper()
	var all []pose.Placed
	for _, m := range meshes {
		prepared, err := pose.Prepare(m)
		if err != nil {
			t.Fatal(err)
		}
		in, err := pose.NewInstance(scene.Instance{Mesh: m}, prepared)
		if err != nil {
			t.Fatal(err)
		}
		placed, err := pose.Place(in, grid)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, placed)
	}
	return all
}

func cubeAt(corner volume.Coord, side int) pass.Window {
	w, _ := whole.Intersect(corner, side)
	return w
}

func trianglesOf(placed []pose.Placed) map[triangle]bool {
	found := map[triangle]bool{}
	for _, p := range placed {
		for _, t := range p.Mesh.Triangles {
			found[triangle{p.Mesh.Positions[t[0]], p.Mesh.Positions[t[1]], p.Mesh.Positions[t[2]]}] = true
		}
	}
	return found
}

// randomSoup returns triangles of all sizes, in and around the grid.
func randomSoup(count int) *scene.Mesh {
	random := rand.New(rand.NewPCG(3, 4))
	var points [][3]float32
	for i := range count {
		size := []float32{1, 10, 80}[i%3]
		var centre [3]float32
		for axis := range centre {
			centre[axis] = 84*random.Float32() - 10
		}
		for range 3 {
			point := centre
			for axis := range point {
				point[axis] += size * (random.Float32() - 0.5)
			}
			points = append(points, point)
		}
	}
	return testmesh.Soup(points...)
}

// meets clips t to w, widened by margin voxels, and reports whether anything is left. With
// below, the window has no floor.
func meets(t triangle, w pass.Window, margin float64, below bool) bool {
	polygon := []geom.Vec3{geom.Widen(t[0]), geom.Widen(t[1]), geom.Widen(t[2])}
	for axis := range 3 {
		polygon = clip(polygon, func(p geom.Vec3) float64 { return float64(w.Last[axis]+1) + margin - p[axis] })
		if axis < 2 || !below {
			polygon = clip(polygon, func(p geom.Vec3) float64 { return p[axis] - float64(w.First[axis]) + margin })
		}
	}
	return len(polygon) > 0
}

// clip returns the part of polygon in which depth is not negative.
func clip(polygon []geom.Vec3, depth func(geom.Vec3) float64) (kept []geom.Vec3) {
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		if depth(from) >= 0 {
			kept = append(kept, from)
		}
		if depth(from)*depth(to) < 0 {
			kept = append(kept, from.Add(to.Sub(from).Mul(depth(from)/(depth(from)-depth(to)))))
		}
	}
	return kept
}

func TestSplittingKeepsJustTheTrianglesThatClippingFinds(t *testing.T) {
	// A set must have what comes within half a voxel, and nothing that is much farther.
	const mustKeep, mayKeep = 0.49, 0.52

	placed := place(t, randomSoup(600), testmesh.Cube(3, 9), testmesh.Sphere(geom.Vec3{32, 32, 32}, 20, 6))
	all := trianglesOf(placed)
	for _, below := range []bool{false, true} {
		var split func(set tile.Set, corner volume.Coord, side int)
		split = func(set tile.Set, corner volume.Coord, side int) {
			w := cubeAt(corner, side)
			set = set.Within(w)
			kept := trianglesOf(set.Instances())
			if set.WithBelow.Triangles != len(kept) {
				t.Fatalf("below %v, %v: the workload has %d triangles of %d", below, w, set.WithBelow.Triangles, len(kept))
			}
			for candidate := range all {
				if kept[candidate] && !meets(candidate, w, mayKeep, below) {
					t.Fatalf("below %v, %v: %v was kept for nothing", below, w, candidate)
				}
				if !kept[candidate] && meets(candidate, w, mustKeep, below) {
					t.Fatalf("below %v, %v: %v was lost", below, w, candidate)
				}
			}
			for octant := 0; octant < 8 && side > 16; octant++ {
				split(set, pass.ChildCorner(corner, octant, 1, side/2), side/2)
			}
		}
		split(tile.Of(placed, whole, below), volume.Coord{}, 64)
	}
}

func TestTrianglesBelowDoNotCountAsTouching(t *testing.T) {
	placed := place(t, testmesh.Square(0, 8, 2), testmesh.Square(0, 4, 20), testmesh.Square(0, 8, 40))
	set := tile.Of(placed, whole, true).Within(cubeAt(volume.Coord{0, 0, 16}, 16))
	if set.Touching.Triangles != 2 || set.Touching.Area != 4*4 {
		t.Errorf("the window has %+v, want the middle square", set.Touching)
	}
	if set.WithBelow.Triangles != 4 || set.WithBelow.Area != 4*4+8*8 {
		t.Errorf("with those below it has %+v, want the two lower squares", set.WithBelow)
	}
}

func TestWorkloadCountsOnlyWhatIsInTheTile(t *testing.T) {
	wide := testmesh.Soup([][3]float32{{-1000, -1000, 5}, {3000, -1000, 5}, {-1000, 3000, 5}}...)
	set := tile.Of(place(t, wide), whole, false).Within(cubeAt(volume.Coord{16, 16, 0}, 16))
	// The tile's reach is 17 voxels wide.
	if set.Touching.Area != 17*17 || set.Touching.Perimeter != 17+17 || set.Touching.Vertices != 3 {
		t.Errorf("got %+v", set.Touching)
	}
}

func TestInstanceWithinATileKeepsItsMesh(t *testing.T) {
	placed := place(t, testmesh.Cube(3, 9), testmesh.Cube(40, 50))
	got := tile.Of(placed, whole, false).Within(cubeAt(volume.Coord{}, 16)).Instances()
	if len(got) != 1 || got[0].Prepared != placed[0].Prepared {
		t.Errorf("got %d instances, want the first alone, with its mesh not copied", len(got))
	}
}

func TestLooseTrianglesAreKeptInAndBelowTheWindow(t *testing.T) {
	var points []geom.Vec3
	for _, corner := range []geom.Vec3{{20, 20, -9000}, {20, 20, 20}, {20, 20, 40}, {40, 20, 20}} {
		for _, offset := range []geom.Vec3{{}, {1, 0, 0}, {0, 1, 0}} {
			points = append(points, corner.Add(offset).Mul(256))
		}
	}
	below, within, above, beside := [3]uint32{0, 1, 2}, [3]uint32{3, 4, 5}, [3]uint32{6, 7, 8}, [3]uint32{9, 10, 11}
	w := cubeAt(volume.Coord{16, 16, 16}, 16)

	got := tile.Loose(points, [][3]uint32{below, within, above, beside}, w).Triangles()
	if want := [][3]uint32{below, within}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := tile.Loose(points, [][3]uint32{above, beside}, w).Triangles(); len(got) != 0 {
		t.Errorf("got %v, want none", got)
	}
}
