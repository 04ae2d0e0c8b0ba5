package slicemap_test

import (
	"image"
	"math"
	"testing"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmain"
)

var shared *engine.Engine

func TestMain(m *testing.M) {
	var err error
	shared, err = engine.New(engine.Config{Validate: true})
	testmain.Run(m, shared, err)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// objects returns a scene in which each mesh is an object, numbered from 0.
func objects(meshes ...*scene.Mesh) *scene.Scene {
	sc := &scene.Scene{}
	for _, m := range meshes {
		sc.Nodes = append(sc.Nodes, &scene.Node{Transform: geom.Identity(), Meshes: []*scene.Mesh{m}})
	}
	return sc
}

func newWorld(t *testing.T, sc *scene.Scene, options engine.Options) *engine.World {
	t.Helper()
	options.Resolution, options.Method = 64, engine.Compute
	w, err := shared.NewWorld(t.Context(), sc, options)
	must(t, err)
	t.Cleanup(w.Close)
	return w
}

func slicemapOf(t *testing.T, w *engine.World, options engine.SlicemapOptions) *engine.Slicemap {
	t.Helper()
	m, err := w.Slicemap(t.Context(), options)
	must(t, err)
	return m
}

func render(t *testing.T, w *engine.World, options engine.RenderOptions) *image.RGBA {
	t.Helper()
	options.Samples = 1
	p, err := w.Render(t.Context(), options)
	must(t, err)
	return p.Image
}

// linear returns a component of a pixel as light.
func linear(picture *image.RGBA, x, y, component int) float64 {
	c := float64(picture.Pix[picture.PixOffset(x, y)+component]) / 255
	if c <= 0.04045 {
		return c / 12.92
	}
	return math.Pow((c+0.055)/1.055, 2.4)
}

// parallel returns an orthographic camera whose picture is so high.
func parallel(target, towardsEye geom.Vec3, height float64) engine.Camera {
	return engine.Camera{Target: target, Eye: target.Add(towardsEye.Normalize().Mul(height / 2)), FieldOfView: 90, Orthographic: true}
}

// crossings returns the depths at which a whole line meets a mesh, in no order.
func crossings(m *scene.Mesh, origin, direction geom.Vec3) (all []float64) {
	for _, t := range m.Triangles {
		a := geom.Widen(m.Positions[t[0]])
		ab, ac, from := geom.Widen(m.Positions[t[1]]).Sub(a), geom.Widen(m.Positions[t[2]]).Sub(a), origin.Sub(a)
		det := -direction.Dot(ab.Cross(ac))
		u, v := direction.Cross(ac).Dot(from)/det, from.Cross(ab).Dot(direction)/det
		if u >= 0 && v >= 0 && u+v <= 1 {
			all = append(all, from.Cross(ab).Dot(ac)/det)
		}
	}
	return all
}
