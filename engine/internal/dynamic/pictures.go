package dynamic

import (
	"context"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// pictures holds what a world needs for pictures and slicemaps. Their memory is not the
// frame's, so the world's limit does not count it, and their failures leave the tree whole.
type pictures struct {
	renderer *render.Renderer // nil before the first picture

	slicemapArena pass.Arena
	slicemap      slicemap.Pass
}

func (p *pictures) release() {
	p.renderer.Release()
	p.renderer = nil
	p.releaseSlicemaps()
}

func (p *pictures) releaseSlicemaps() {
	p.slicemapArena.Release()
	p.slicemap = slicemap.Pass{}
}

// Draw waits for the last step, and lends draw a renderer and that step as its subject.
func (w *World) Draw(ctx context.Context, draw func(*render.Renderer, *render.Subject) error) error {
	if err := w.Wait(ctx); err != nil {
		return err
	}
	if w.pictures.renderer == nil {
		renderer, err := render.New(w.pipelines)
		if err != nil {
			return w.endIfDeviceLost(err)
		}
		w.pictures.renderer = renderer
	}
	return w.endIfDeviceLost(draw(w.pictures.renderer, w.subject(ctx)))
}

func (w *World) subject(ctx context.Context) *render.Subject {
	s := &render.Subject{
		Grid:     w.scene.Grid,
		Tree:     w.frame.Tree(),
		Range:    w.rangeOf,
		AlphaCut: w.scene.Library.AlphaCut,
		Light:    w.mainLight(),
	}
	s.LoadTriangles = func() (err error) {
		s.Scene, err = w.Triangles(ctx)
		return err
	}
	if len(w.scene.Layout()) > 0 {
		s.Layout = w.scene.Library.Stored
		s.Surface = w.frame.SurfaceTree().Pool
		s.Links = w.frame.Channels().Links
		s.Values = w.frame.Channels().Values
	}
	return s
}

// rangeOf returns the least and the greatest value that the instances give a channel.
func (t *InstanceTable) rangeOf(channel string) (least, most float64) {
	least, most = math.MaxFloat32, -math.MaxFloat32
	include := func(values []float32) {
		for _, value := range values {
			least = min(least, float64(value))
			most = max(most, float64(value))
		}
	}
	for mesh := range t.meshUsers {
		include(mesh.Values[channel])
	}
	for _, e := range t.entries {
		include(e.Values[channel])
	}
	return least, most
}

// mainLight returns the light for views that take one, or nil. A scene's point and spot
// lights are passed over, since they mostly light one corner.
func (t *InstanceTable) mainLight() *scene.Light {
	if len(t.extraLights) > 0 {
		return &t.extraLights[len(t.extraLights)-1]
	}
	for i, light := range t.poseLights {
		if light.Kind == scene.Directional {
			return &t.poseLights[i]
		}
	}
	return nil
}

// Triangles waits for the last step, and returns its triangles for slicemaps. They are
// valid until the next step.
func (w *World) Triangles(ctx context.Context) (*slicemap.Scene, error) {
	if err := w.poseResting(ctx); err != nil {
		return nil, w.endIfDeviceLost(err)
	}
	return w.triangles(), nil
}

// poseResting waits, and puts all resting instances on the device. An edit leaves only its own there.
func (w *World) poseResting(ctx context.Context) error {
	r, err := w.idleRecorder(ctx)
	if err != nil {
		return err
	}
	w.updateResting()
	return w.frame.PoseResting(ctx, r)
}

func (w *World) triangles() *slicemap.Scene {
	var objects []uint32
	for _, e := range w.entries {
		objects = append(objects, e.Object)
	}
	slices.Sort(objects)
	return &slicemap.Scene{
		Grid:     w.scene.Grid,
		Groups:   w.frame.Triangles(),
		Objects:  slices.Compact(objects),
		AlphaCut: w.scene.Library.AlphaCut,
		Version:  w.launches,
	}
}

// withSlicemapMemory lends work an idle recorder that allocates from the slicemaps' arena.
func (w *World) withSlicemapMemory(ctx context.Context, work func(*pass.Recorder) error) error {
	r, err := w.idleRecorder(ctx)
	if err != nil {
		return err
	}
	frameArena := r.Arena
	r.Arena = &w.pictures.slicemapArena
	err = work(r)
	r.Arena = frameArena
	return w.endIfDeviceLost(err)
}

// DrawSlicemap draws plan from triangles, and copies its columns into columns, which has
// room for all. A slicemap that exceeds one buffer is drawn in bands of rows.
func (w *World) DrawSlicemap(ctx context.Context, triangles *slicemap.Scene, plan slicemap.Plan, columns []byte) error {
	p := &w.pictures.slicemap
	return w.withSlicemapMemory(ctx, func(r *pass.Recorder) error {
		bandRows, err := plan.BandRows(w.pipelines.Device.Info().Limits, 1, 0)
		if err != nil {
			return err
		}
		rowBytes := plan.Width * plan.ColumnBytes()
		for first := 0; first < plan.Height; first += bandRows {
			band := plan.Band(first, bandRows)
			err := r.RunUntilComplete(ctx, func() {
				if first == 0 {
					p.Begin(r, triangles, band)
				}
				p.Record(r, triangles, band)
			})
			if err != nil {
				return err
			}
			end := min(first+bandRows, plan.Height)
			if err := p.Columns.Read(0, columns[first*rowBytes:end*rowBytes]); err != nil {
				return err
			}
		}
		return nil
	})
}

// CullShadows answers culling for triangles.
func (w *World) CullShadows(
	ctx context.Context, triangles *slicemap.Scene, culling slicemap.Culling,
) (*slicemap.Verdicts, error) {
	var verdicts *slicemap.Verdicts
	err := w.withSlicemapMemory(ctx, func(r *pass.Recorder) error {
		return r.RunUntilComplete(ctx, func() { verdicts = w.pictures.slicemap.Cull(r, triangles, culling) })
	})
	if err != nil {
		return nil, err
	}
	return verdicts, nil
}
