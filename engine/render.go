package engine

import (
	"context"
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/render"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
)

// Render makes a picture of the tree of the last step. The lit views use the albedo,
// and the light or else the emission, if the world has those channels.
func (w *World) Render(ctx context.Context, options RenderOptions) (*Picture, error) {
	return ask(ctx, w, func(r *pass.Recorder, _ *frame) (*Picture, error) {
		if w.renderer == nil {
			renderer, err := render.New(r.Pipelines)
			if err != nil {
				return nil, refuseUnlessLost(err)
			}
			w.renderer = renderer
		}
		picture, err := takePicture(ctx, w.renderer, w.subject(), options)
		return picture, refuseUnlessLost(err)
	})
}

func (w *World) subject() *render.Subject {
	f := w.frame
	s := &render.Subject{Grid: f.grid, Tree: f.occupancy(), Range: w.rangeOf, HasTriangles: true, HasHoles: f.library.Cuts}
	s.Scene, s.Light = w.triangles(), w.mainLight()
	if f.hasChannels() {
		s.Layout, s.Surface, s.Links, s.Values = f.library.Stored, f.surface.Pool, f.channels.Links, f.channels.Values
	}
	for _, l := range []*layer{&f.resting, &f.moving} {
		if len(l.placed) > 0 {
			s.Groups = append(s.Groups, slicemap.Group{Pose: &l.Pose, Materials: f.channels.MaterialBuffers(&l.Group)})
		}
	}
	return s
}

// rangeOf returns the least and the greatest value that the instances feed a channel.
func (c *roster) rangeOf(channel string) (least, most float64) {
	least, most = math.MaxFloat32, -math.MaxFloat32
	include := func(values []float32) {
		for _, x := range values {
			least, most = min(least, float64(x)), max(most, float64(x))
		}
	}
	for mesh := range c.users {
		include(mesh.Values[channel])
	}
	for _, m := range c.members {
		include(m.Values[channel])
	}
	return least, most
}
