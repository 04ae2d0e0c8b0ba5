package polygon

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/geom"
)

func triangulate(points []geom.Vec3) (triangles [][3]uint32, tangled int) {
	corners := make([]uint32, len(points))
	for i := range corners {
		corners[i] = uint32(i)
	}
	t := Triangulator{Position: func(i uint32) geom.Vec3 { return points[i] }}
	triangles = t.Append(nil, corners)
	return triangles, t.Tangled
}

// covers reports whether the triangles of a flat outline, once moved, tile it:
// together they have its edges, and none is wound backwards.
func covers(outline []geom.Vec3, move geom.Mat4) bool { return coversAs(outline, move.Point) }

func coversAs(outline []geom.Vec3, place func(geom.Vec3) geom.Vec3) bool {
	moved := make([]geom.Vec3, len(outline))
	edges := map[[2]uint32]int{}
	for i, p := range outline {
		moved[i] = place(p)
		edges[[2]uint32{uint32((i + 1) % len(outline)), uint32(i)}]++
	}
	triangles, tangled := triangulate(moved)
	signed, unsigned := 0.0, 0.0
	for _, t := range triangles {
		area := outline[t[1]].Sub(outline[t[0]]).Cross(outline[t[2]].Sub(outline[t[0]]))[2]
		signed, unsigned = signed+area, unsigned+math.Abs(area)
		for i := range 3 {
			edges[[2]uint32{t[i], t[(i+1)%3]}]++
		}
	}
	for edge, count := range edges {
		if edges[[2]uint32{edge[1], edge[0]}] != count {
			return false
		}
	}
	return tangled == 0 && len(triangles) == len(outline)-2 && unsigned <= math.Abs(signed)*(1+1e-6)
}

func star(n int) (outline []geom.Vec3) {
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		outline = append(outline, geom.Vec3{cos, sin}.Mul(float64(2-i%2)))
	}
	return outline
}

func comb(n int) []geom.Vec3 {
	outline := []geom.Vec3{{float64(n / 2), -1}}
	for x := float64(n / 2); x > 0; x -= 2 {
		outline = append(outline, geom.Vec3{x, 50}, geom.Vec3{x - 1, 50}, geom.Vec3{x - 1, 0}, geom.Vec3{x - 2, 0})
	}
	return append(outline, geom.Vec3{0, -1})
}

func spiral(n int) []geom.Vec3 {
	outline := make([]geom.Vec3, n)
	for i := range n / 2 {
		angle := float64(i) / 100
		sin, cos := math.Sincos(angle)
		outline[i], outline[n-1-i] = geom.Vec3{cos, sin}.Mul(angle+4), geom.Vec3{cos, sin}.Mul(angle+1)
	}
	return outline
}

func TestConvexPolygonIsAFanEvenIfNotPlanar(t *testing.T) {
	got, _ := triangulate([]geom.Vec3{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 2, .4}, {0, 3, -.3}})
	if want := [][3]uint32{{0, 1, 2}, {0, 2, 3}, {0, 3, 4}}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestBentPolygonsAreFansButWarpedOnesAreTiled(t *testing.T) {
	for name, test := range map[string]struct {
		corners []geom.Vec3
		isFan   bool
	}{
		"bent dart":       {[]geom.Vec3{{0, 0, 0}, {2, 1, 1}, {4, 0, 0}, {2, 4, 0}}, true},
		"warped dart":     {[]geom.Vec3{{0, 0, 0}, {2, 1, .02}, {4, 0, 0}, {2, 4, 0}}, false},
		"folded pentagon": {[]geom.Vec3{{0, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 4, 0}, {2, 4, 3}}, true},
		"warped L":        {[]geom.Vec3{{2, 0, 0}, {2, 1, .2}, {1, 1, 0}, {1, 2, .2}, {0, 2, 0}, {0, 0, 0}}, false},
	} {
		got, _ := triangulate(test.corners)
		if isFan := !slices.ContainsFunc(got, func(t [3]uint32) bool { return t[0] != 0 }); isFan != test.isFan {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestConcavePolygonsAreTiledFromAnyCornerInAnyPlane(t *testing.T) {
	moves := []geom.Mat4{
		geom.Identity(),
		geom.Scale(geom.Vec3{-1e-9, 1e-9, 1}),
		geom.Rotate(geom.AxisAngle(geom.Vec3{0, 1, 0}, math.Pi/2)),
		geom.Compose(geom.Vec3{6378137, 0, 0}, geom.AxisAngle(geom.Vec3{1, 2, 3}, 2), geom.Vec3{1, 1, 1}),
	}
	for name, outline := range map[string][]geom.Vec3{
		"dart":     {{0, 0}, {2, 1}, {4, 0}, {2, 4}},
		"L":        {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}},
		"repeats":  {{0, 0}, {2, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 0}},
		"straight": {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}},
		"hole":     {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}},
		"two holes": {{0, 0}, {5, 0}, {5, 3}, {4, 2}, {4, 1}, {3, 1}, {3, 2}, {4, 2}, {5, 3}, {0, 3},
			{0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}},
		"pinched": {{0, 0}, {1, 0}, {1, 1}, {2, 1}, {2, 2}, {1, 2}, {1, 1}, {0, 1}},
		"star":    star(20),
		"comb":    comb(40),
	} {
		for first := range outline {
			for i, move := range moves {
				if !covers(slices.Concat(outline[first:], outline[:first]), move) {
					t.Errorf("%s is not tiled from corner %d under move %d", name, first, i)
				}
			}
		}
	}
}

func TestRandomSkylinesAreTiled(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Whole numbers give many repeated corners, and many that are in line.
		var below, above []geom.Vec3
		for x := range rapid.IntRange(2, 30).Draw(t, "width") {
			low, high := -float64(rapid.IntRange(0, 4).Draw(t, "low")), float64(rapid.IntRange(1, 4).Draw(t, "high"))
			for side := range rapid.IntRange(1, 2).Draw(t, "sides") {
				below, above = append(below, geom.Vec3{float64(x + side), low}), append(above, geom.Vec3{float64(x + side), high})
			}
		}
		slices.Reverse(above)
		outline := append(below, above...)
		first := rapid.IntRange(0, len(outline)-1).Draw(t, "first")
		move := geom.Rotate(geom.AxisAngle(geom.Vec3{1, 2, 3}, rapid.Float64Range(0, 7).Draw(t, "angle")))
		outline = slices.Concat(outline[first:], outline[:first])
		if !covers(outline, move) {
			t.Fatalf("%v is not tiled", outline)
		}
		if !coversAs(outline, func(p geom.Vec3) geom.Vec3 { return geom.Widen(move.Point(p).Narrow()) }) {
			t.Fatalf("%v is not tiled once rounded", outline)
		}
	})
}

var hugeShapes = map[string]func(n int) []geom.Vec3{"star": star, "comb": comb, "spiral": spiral}

func TestHugePolygonsAreTiled(t *testing.T) {
	for name, shape := range hugeShapes {
		if !covers(shape(100_000), geom.Identity()) {
			t.Errorf("the %s is not tiled", name)
		}
	}
}

func TestTangledPolygonKeepsItsTrianglesAndIsCounted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	points := make([]geom.Vec3, 20_000)
	for i := range points {
		points[i] = geom.Vec3{random.Float64(), random.Float64()}
	}
	if triangles, tangled := triangulate(points); len(triangles) != len(points)-2 || tangled != 1 {
		t.Errorf("got %d triangles and %d tangled polygons", len(triangles), tangled)
	}
}

func TestPolygonWithoutAPlaneIsAFan(t *testing.T) {
	for _, odd := range []float64{2, math.NaN(), math.Inf(1)} {
		got, _ := triangulate([]geom.Vec3{{0}, {3}, {odd}, {1}})
		if want := [][3]uint32{{0, 1, 2}, {0, 2, 3}}; !slices.Equal(got, want) {
			t.Errorf("with a corner at %v: got %v", odd, got)
		}
	}
}

func BenchmarkHugePolygon(b *testing.B) {
	for name, shape := range hugeShapes {
		outline := shape(100_000)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				triangulate(outline)
			}
		})
	}
}
