package pose_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

var nan = float32(math.NaN())

func TestPrepareDropsAndCountsUselessTriangles(t *testing.T) {
	m := prepare(t, testmesh.Soup([][3]float32{
		{0, 0, 0}, {1, 0, 0}, {0, 1, 0},
		{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, // a line, which still sets voxels
		{0, 0, 0}, {0, 0, 0}, {0, 0, 5}, // collapsed
		{0, 0, 0}, {99, 0, 0}, {0, nan, 0},
		{0, 0, 0}, {99, 0, 0}, {0, float32(math.Inf(1)), 0},
	}...))
	if len(m.Triangles) != 2 || len(m.Positions) != 6 || m.Collapsed != 1 || m.NonFinite != 2 {
		t.Errorf("got %d triangles on %d vertices, %d collapsed and %d not finite; want 2, 6, 1 and 2",
			len(m.Triangles), len(m.Positions), m.Collapsed, m.NonFinite)
	}
	if want := (geom.Box{Max: geom.Vec3{2, 1, 5}}); m.Box != want {
		t.Errorf("the box is %v, want %v: with the collapsed triangle, without the others", m.Box, want)
	}
}

func TestPrepareRefusesAnIndexOutOfRange(t *testing.T) {
	m := testmesh.Cube(0, 1)
	m.Triangles[3][1] = 8
	if _, err := pose.Prepare(m); err == nil {
		t.Error("got no error")
	}
}

func TestPrepareLooksAtTheRig(t *testing.T) {
	collapsed := [][3]float32{{0, 0, 0}, {0, 0, 0}, {1, 0, 0}}
	for name, test := range map[string]struct {
		offsets                    [][3]float32
		weight                     float32
		kept, collapsed, nonFinite int
	}{
		"a morph opens it":      {offsets: [][3]float32{{}, {0, 1, 0}, {}}, weight: 1, kept: 1},
		"a morph only moves it": {offsets: [][3]float32{{0, 1, 0}, {0, 1, 0}, {}}, weight: 1, collapsed: 1},
		"a morph is NaN":        {offsets: [][3]float32{{}, {0, 1, 0}, {nan, 0, 0}}, weight: 1, nonFinite: 1},
		"a weight is NaN":       {offsets: [][3]float32{{}, {0, 1, 0}, {}}, weight: nan, nonFinite: 1},
	} {
		source := skinned(testmesh.Soup(collapsed...), 0)
		source.Influences[2].Weight = test.weight
		source.Targets = []scene.MorphTarget{{Positions: test.offsets}}
		m := prepare(t, source)
		if len(m.Triangles) != test.kept || m.Collapsed != test.collapsed || m.NonFinite != test.nonFinite {
			t.Errorf("%s: %d kept, %d collapsed and %d not finite", name, len(m.Triangles), m.Collapsed, m.NonFinite)
		}
	}
}

func TestEachThreadGetsTrianglesThatAreNeighbours(t *testing.T) {
	// One small triangle in each cell of a cube of 8x8x8, shuffled.
	var points [][3]float32
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(512) {
		x, y, z := float32(i%8), float32(i/8%8), float32(i/64)
		points = append(points, [][3]float32{{x, y, z}, {x + 1, y, z + 1}, {x, y + 1, z + 1}}...)
	}
	m := prepare(t, testmesh.Soup(points...))

	// In Morton order, the 32 triangles of a thread fill a box of 4x4x2 cells.
	const batchSize = spirv.Strip * spirv.MostItemsPerThread
	seen := map[[3]float32]bool{}
	for batch := 0; batch < len(m.Triangles); batch += batchSize {
		for thread := range spirv.Strip {
			box := geom.EmptyBox()
			for i := thread; i < batchSize; i += spirv.Strip {
				cell := m.Positions[m.Triangles[batch+i][0]]
				seen[cell] = true
				box = box.Extend(geom.Widen(cell))
			}
			if box.Size() != (geom.Vec3{3, 3, 1}) {
				t.Errorf("thread %d of the batch at %d has the cells in %v", thread, batch, box)
			}
		}
	}
	if len(seen) != 512 {
		t.Errorf("got %d of the 512 triangles", len(seen))
	}
}

func TestSubsetSaysWhereItsVerticesCameFrom(t *testing.T) {
	m := prepare(t, testmesh.Cube(0, 1))
	wanted := [][3]uint32{m.Triangles[7], {2, 5, 5}} // a subset keeps even a collapsed one
	subset, from := m.Subset(wanted)
	if len(subset.Triangles) != 2 || subset.Collapsed != 0 {
		t.Fatalf("got %d triangles and %d collapsed, want 2 and 0", len(subset.Triangles), subset.Collapsed)
	}
	for i, triangle := range subset.Triangles {
		for corner, vertex := range triangle {
			if from[vertex] != wanted[i][corner] || subset.Positions[vertex] != m.Positions[from[vertex]] {
				t.Errorf("corner %d of triangle %d is from vertex %d, want %d", corner, i, from[vertex], wanted[i][corner])
			}
		}
	}
}

func TestMemoizeMeasuresOnceForEachKey(t *testing.T) {
	m := prepare(t, testmesh.Cube(0, 1))
	calls := 0
	measure := func() int {
		calls++
		return calls
	}
	got := [3]int{pose.Memoize(m, "a", measure), pose.Memoize(m, "b", measure), pose.Memoize(m, "a", measure)}
	if got != [3]int{1, 2, 1} || calls != 2 {
		t.Errorf("got %v in %d calls, want [1 2 1] in 2", got, calls)
	}
}
