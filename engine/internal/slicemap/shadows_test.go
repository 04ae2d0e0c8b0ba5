package slicemap_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

var lights = map[string]scene.Light{
	"sun":       {Direction: geom.Vec3{0.1, -1, 0.05}},
	"far lamp":  {Kind: scene.Point, Position: geom.Vec3{0.5, 30, 1}},
	"near lamp": {Kind: scene.Point, Position: geom.Vec3{0.2, 5.5, 0.1}},
}

func cull(t *testing.T, w *engine.World, options engine.ShadowOptions) []engine.Caster {
	t.Helper()
	casters, err := w.CullShadows(t.Context(), options)
	must(t, err)
	return casters
}

func holds(c engine.Caster, depth float64) bool {
	return slices.ContainsFunc(c.Intervals, func(i [2]float64) bool { return i[0] <= depth && depth <= i[1] })
}

// rayTo returns the light's ray to a point, from where its depth is 0.
func rayTo(light scene.Light, point geom.Vec3) (origin, direction geom.Vec3) {
	if light.Kind == scene.Directional {
		direction = light.Direction.Normalize()
		return point.Sub(direction.Mul(point.Dot(direction))), direction
	}
	return light.Position, point.Sub(light.Position).Normalize()
}

// roofs returns a floor, and above it the casters 1 to 5.
func roofs() []*scene.Mesh {
	return []*scene.Mesh{
		sheet(-6, 2.5, 0, -6, 6),
		testmesh.Sphere(geom.Vec3{-1.2, 4, 0}, 0.9, 24),      // many triangles
		testmesh.Sphere(geom.Vec3{-1.6, 2.6, 0}, 0.2, 6),     // under them
		sheet(0.1, 1.5, 3, -1, 1),                            // two triangles
		testmesh.Sphere(geom.Vec3{0.85, 2.7, 0}, 0.15, 6),    // under their common edge
		testmesh.Box(geom.Vec3{4, 2, 0}, geom.Vec3{5, 3, 1}), // beyond the floor
	}
}

func TestCullingDropsHiddenAndIdleCasters(t *testing.T) {
	w := newWorld(t, objects(roofs()...), engine.Options{})
	want := []engine.Verdict{engine.Keep, engine.InShadow, engine.Keep, engine.InShadow, engine.ShadesNothing}
	for name, light := range lights {
		casters := cull(t, w, engine.ShadowOptions{Light: light, Casters: []uint32{1, 2, 3, 4, 5}, Receivers: []uint32{0}, Size: 320})
		for i, c := range casters {
			if c.Object != uint32(i+1) || c.Verdict != want[i] {
				t.Errorf("%s: object %d is %s, want %s", name, c.Object, c.Verdict, want[i])
			}
		}
		origin, direction := rayTo(light, geom.Vec3{0.8, 3, 0})
		floor := -origin[1] / direction[1]
		if c := casters[2]; !holds(c, floor) || holds(c, floor-1.5) || holds(c, floor+1.5) {
			t.Errorf("%s: the sheet's volume is clamped to %v, and the floor is at %.2f", name, c.Intervals, floor)
		}
	}
}

func TestGapOfLessThanAPixelKeepsTheCasterUnderIt(t *testing.T) {
	w := newWorld(t, objects(sheet(-2, 2, 0, -2, 2), sheet(-1, 0.013, 2, -1, 1), sheet(0.015, 1, 2, -1, 1), sheet(-0.3, 0.3, 1, -0.3, 0.3)), engine.Options{})
	if c := cull(t, w, engine.ShadowOptions{Light: scene.Light{Direction: geom.Vec3{0, -1, 0}}, Size: 32})[3]; c.Verdict != engine.Keep {
		t.Errorf("it is %s", c.Verdict)
	}
}

func randomShape(random *rand.Rand) *scene.Mesh {
	at := geom.Vec3{6*random.Float64() - 3, 6 * random.Float64(), 6*random.Float64() - 3}
	size := 0.01 * math.Pow(150, random.Float64()) // many are smaller than a pixel
	corner := func() [3]float32 {
		return at.Add(geom.Vec3{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Mul(size)).Narrow()
	}
	switch random.IntN(3) {
	case 0:
		return testmesh.Sphere(at, size, 4)
	case 1:
		return testmesh.Box(at, at.Add(geom.Vec3{2 * size, size / 4, 2 * size}))
	}
	return testmesh.Soup(corner(), corner(), corner())
}

// wantNeeds follows one ray. The first caster on it is needed if a receiver is behind
// it, and each that is kept needs the depths of the receivers behind it.
func wantNeeds(t *testing.T, meshes []*scene.Mesh, casters []engine.Caster, receivers []uint32, light scene.Light, point geom.Vec3) (needs int) {
	t.Helper()
	origin, direction := rayTo(light, point)
	depths, first := make([][]float64, len(meshes)), math.Inf(1)
	for i, m := range meshes {
		for _, depth := range crossings(m, origin, direction) {
			if depth > 0 || light.Kind == scene.Directional {
				depths[i] = append(depths[i], depth)
			}
		}
	}
	nearest := func(c engine.Caster) float64 { return slices.Min(append(depths[c.Object], math.Inf(1))) }
	for _, c := range casters {
		first = min(first, nearest(c))
	}
	for _, c := range casters {
		for _, receiver := range receivers {
			for _, depth := range depths[receiver] {
				if depth <= nearest(c) || c.Verdict == engine.InShadow && nearest(c) > first {
					continue
				}
				if needs++; !holds(c, depth) {
					t.Fatalf("object %d is %s within %v, but shades object %d at %v", c.Object, c.Verdict, c.Intervals, receiver, depth)
				}
			}
		}
	}
	return needs
}

func TestCullingKeepsAllThatBruteForceNeeds(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 2006))
	for name, light := range lights {
		meshes := []*scene.Mesh{sheet(-2, 2, 0, -2, 2), testmesh.Box(geom.Vec3{-3, 4, -3}, geom.Vec3{0, 4.1, 3})}
		options := engine.ShadowOptions{Light: light, Casters: []uint32{1}, Receivers: []uint32{0}, Size: 100, Slices: 2000}
		for object := uint32(2); object < 70; object++ {
			if meshes, options.Casters = append(meshes, randomShape(random)), append(options.Casters, object); object%5 == 0 {
				options.Receivers = append(options.Receivers, object)
			}
		}
		casters := cull(t, newWorld(t, objects(meshes...), engine.Options{}), options)
		needs, verdicts := 0, map[engine.Verdict]int{}
		for _, c := range casters {
			verdicts[c.Verdict]++
		}
		for _, m := range meshes {
			for range 100 {
				// Mostly near edges and corners, where a rasterizer would miss them.
				triangle, point, total := m.Triangles[random.IntN(len(m.Triangles))], geom.Vec3{}, 0.0
				for _, vertex := range triangle {
					weight := math.Pow(random.Float64(), 4) + 1e-6
					point, total = point.Add(geom.Widen(m.Positions[vertex]).Mul(weight)), total+weight
				}
				needs += wantNeeds(t, meshes, casters, options.Receivers, light, point.Mul(1/total))
			}
		}
		if needs < 1000 || min(verdicts[engine.Keep], verdicts[engine.InShadow], verdicts[engine.ShadesNothing]) < 5 {
			t.Errorf("%s: %d needs were checked, and the verdicts are %v", name, needs, verdicts)
		}
	}
}

func TestViewShowsTheVerdicts(t *testing.T) {
	w := newWorld(t, objects(roofs()...), engine.Options{Lights: []scene.Light{lights["sun"]}})
	p, err := w.Render(t.Context(), engine.RenderOptions{
		View: "shadow-volumes", Width: 120, Height: 60, Samples: 1, Camera: parallel(geom.Vec3{0, 2.5, 0}, geom.Vec3{0, 0, 1}, 6),
		Slicemap: engine.SliceOptions{Casters: []uint32{1, 2, 3, 4, 5}, Receivers: []uint32{0}},
	})
	must(t, err)
	for name, c := range map[string]struct{ x, y, strongest int }{"kept": {48, 10, 1}, "in shadow": {44, 29, 2}, "idle": {105, 30, 0}} {
		if pixel := p.Image.Pix[p.Image.PixOffset(c.x, c.y):][:3]; slices.Index(pixel, slices.Max(pixel)) != c.strongest {
			t.Errorf("the caster that is %s has the colour %v", name, pixel)
		}
	}
	if len(p.Casters) != 5 || p.Casters[1].Verdict != engine.InShadow {
		t.Errorf("the picture's casters are %v", p.Casters)
	}
}
