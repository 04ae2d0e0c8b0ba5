package slicemap_test

import (
	"math"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/internal/testpicture"
)

// sheet returns a level rectangle that faces up.
func sheet(x0, x1, y, z0, z1 float32) *scene.Mesh {
	return testmesh.Soup(
		[3]float32{x0, y, z0}, [3]float32{x0, y, z1}, [3]float32{x1, y, z1},
		[3]float32{x0, y, z0}, [3]float32{x1, y, z1}, [3]float32{x1, y, z0},
	)
}

// The views that have parts are made from the tree, and have their references in package engine.
func TestEveryViewMatchesItsReference(t *testing.T) {
	w := newWorld(t, testpicture.StillLife(), engine.Options{Channels: volume.Layout{{Name: volume.Albedo}}})
	for _, view := range engine.Views() {
		if view.Parts() != 0 {
			continue
		}
		o := engine.RenderOptions{View: view, Width: testpicture.Width, Height: testpicture.Height}
		testpicture.Check(t, "view-"+string(view), render(t, w, o))
	}
}

func TestSheetsTransmitTToThePowerK(t *testing.T) {
	const transmittance, sheets = 0.7, 4
	// The floor from x = k to k + 1 lies under k sheets. The camera is below them all.
	meshes := []*scene.Mesh{testmesh.Painted(sheet(0, sheets+1, 0, -1, 1), 0.3, 0.3, 0.3)}
	for k := float32(1); k <= sheets; k++ {
		meshes = append(meshes, sheet(k, sheets+1, 2+k/10, -1, 1))
	}
	white := [3]float32{1, 1, 1}
	for name, c := range map[string]struct {
		light   scene.Light
		spacing engine.Spacing
	}{
		"sun":     {scene.Light{Color: white, Direction: geom.Vec3{0, -1, 0}}, engine.Uniform},
		"refined": {scene.Light{Color: white, Direction: geom.Vec3{0, -1, 0}}, engine.Refined},
		"lamp":    {scene.Light{Color: white, Kind: scene.Point, Position: geom.Vec3{2.5, 40, 0}}, engine.Uniform},
	} {
		w := newWorld(t, objects(meshes...), engine.Options{
			Lights:   []scene.Light{c.light},
			Channels: volume.Layout{{Name: volume.Albedo}},
		})
		o := engine.RenderOptions{
			View:     "transmittance",
			Width:    100,
			Height:   20,
			Camera:   parallel(geom.Vec3{2.5, 0, 0}, geom.Vec3{0, 1, 0}, 1),
			Cut:      engine.Cut{Side: "y", At: 0.5},
			Slicemap: engine.SliceOptions{Spacing: c.spacing},
		}
		pictureAt := func(transmittance float64) func(k int) float64 {
			o.Slicemap.Transmittance = transmittance
			picture := render(t, w, o)
			return func(k int) float64 { return linear(picture, 20*k+10, 10, 1) }
		}
		got := pictureAt(transmittance)
		ambient := pictureAt(1e-9)(sheets)
		unshaded := pictureAt(1)
		for k := range sheets + 1 {
			share := (got(k) - ambient) / (unshaded(k) - ambient)
			want := math.Pow(transmittance, float64(k))
			if !(math.Abs(share-want) < 0.015) {
				t.Errorf("%s: %d sheets pass %.3f of the light, want %.3f", name, k, share, want)
			}
		}
	}
}

func TestRayBendsThroughASlabBySnellsLaw(t *testing.T) {
	const side, thickness, pixels, seen = 8.0, 2.0, 400, 2.4
	slab := testmesh.Box(geom.Vec3{0, 0.5, 0}, geom.Vec3{side, 0.5 + thickness, side})
	w := newWorld(t, objects(slab), engine.Options{Bounds: geom.Box{Max: geom.Vec3{side, 3, side}}})
	incidence, square := math.Pi/4, side/spirv.FloorSquares

	// The camera looks along -z at the edge of a square of the floor. Bending moves that edge.
	camera := parallel(geom.Vec3{1.5 * square, 0, square}, geom.Vec3{0, math.Cos(incidence), math.Sin(incidence)}, seen)
	for _, index := range []float64{1, 1.33, 1.5, 2.4} {
		picture := render(t, w, engine.RenderOptions{
			View: "refraction", Width: 16, Height: pixels, Camera: camera,
			Slicemap: engine.SliceOptions{RefractiveIndex: index, Absorption: 1e-9},
		})
		inside := math.Asin(math.Sin(incidence) / index)
		want := pixels/2 - thickness*math.Sin(incidence-inside)/math.Cos(inside)/seen*pixels
		var edges []float64
		for y := 1; y < pixels; y++ {
			if math.Abs(linear(picture, 8, y, 1)-linear(picture, 8, y-1, 1)) > 0.2 {
				edges = append(edges, float64(y))
			}
		}
		found := slices.ContainsFunc(edges, func(edge float64) bool { return math.Abs(edge-want) <= 2 })
		if !found || len(edges) > 2 {
			t.Errorf("at an index of %g the squares meet in rows %v, want %.1f", index, edges, want)
		}
	}
}

func TestGlassAbsorbsByItsThickness(t *testing.T) {
	const absorption = 2
	slab := testmesh.Box(geom.Vec3{0, 1, 0}, geom.Vec3{4, 3, 4})
	w := newWorld(t, objects(slab), engine.Options{Bounds: geom.Box{Max: geom.Vec3{4, 4, 4}}})
	redAt := func(absorption float64) float64 {
		return linear(render(t, w, engine.RenderOptions{
			View: "refraction", Width: 16, Height: 16, Camera: parallel(geom.Vec3{1.5, 0, 1.5}, geom.Vec3{0, 1, 0}, 0.5),
			Slicemap: engine.SliceOptions{RefractiveIndex: 1, Absorption: absorption},
		}), 8, 8, 0)
	}
	got := redAt(absorption) / redAt(1e-9)
	want := math.Exp(-absorption * 2.0 / 4)
	if math.Abs(got-want) > 0.01 {
		t.Errorf("the glass passes %.3f of the red, want %.3f", got, want)
	}
}

func TestXrayShowsDepthAndFadesHiddenSilhouettes(t *testing.T) {
	wall := testmesh.Box(geom.Vec3{-1, -1, 0}, geom.Vec3{0, 1, 1})
	hidden := testmesh.Box(geom.Vec3{-0.75, -0.5, -1}, geom.Vec3{0.75, 0.5, -0.5})
	w := newWorld(t, objects(wall, hidden), engine.Options{})
	picture := render(t, w, engine.RenderOptions{View: "xray", Width: 64, Height: 64, Camera: fromFront})
	testpicture.Check(t, "xray-behind-a-wall", picture)

	// Whatever the colours are, more depth must be brighter, and a hidden silhouette fainter.
	blue := func(x, y int) float64 { return linear(picture, x, y, 2) }
	none, thin := blue(44, 8), blue(44, 32)
	thick, both := blue(16, 8), blue(16, 32)
	if !(none+0.1 < thin && thin+0.1 < thick && thick+0.05 < both) {
		t.Errorf("depths of 0, 0.5, 1 and 1.5 show as %.2f, %.2f, %.2f and %.2f", none, thin, thick, both)
	}
	red := func(x, y int) float64 { return linear(picture, x, y, 0) }
	open := red(44, 16)
	behind, beside := red(16, 16), red(16, 18)
	if !(open > 0.95 && behind < 0.5 && behind > beside+0.08) {
		t.Errorf("the silhouette is %.2f in the open and %.2f behind the wall, with %.2f beside it", open, behind, beside)
	}
}
