package engine

import (
	"cmp"
	"context"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// ShadowOptions say whose shadow volumes to cull and clamp.
type ShadowOptions struct {
	// Light counts by its kind, position and direction. A spot light shines every way.
	Light scene.Light

	// Casters and Receivers are objects, as [scene.Instance.Object] numbers them. None
	// stands for all. An object that is both always shades something: itself.
	Casters, Receivers []uint32

	// Size is the side of the light's slicemap in pixels; zero means 512. With more of
	// them, or more slices, more is culled.
	Size, Slices int
}

// Verdict says whether a caster's shadow volume must be drawn.
type Verdict string

const (
	// Keep says that it must, within the caster's intervals.
	Keep Verdict = "keep"

	// InShadow says that the caster lies wholly in the shadow of others, which are kept.
	InShadow Verdict = "in-shadow"

	// ShadesNothing says that no receiver is in its shadow.
	ShadesNothing Verdict = "shades-nothing"
)

// Caster is what is known of one object's shadow volume.
type Caster struct {
	Object  uint32
	Verdict Verdict

	// Intervals are the depths, from near to far, outside which the volume of a caster that
	// is kept holds no receiver. A point's depth is its distance from the light or, for a
	// directional one, its scalar product with the direction at unit length.
	Intervals [][2]float64
}

func validateShadowLight(l scene.Light) error {
	if !l.Position.IsFinite() || !l.Direction.IsFinite() || l.Kind == scene.Directional && l.Direction == (geom.Vec3{}) {
		return invalid("the light is at %v and shines along %v: use finite numbers, and give a directional one a direction", l.Position, l.Direction)
	}
	return nil
}

// CullShadows tells, for each caster of the last step by its number, whether its shadow
// volume is needed and at which depths. It errs only by keeping too much. Receivers that
// miss the grid do not count, and casters that do are kept. It needs [vk.Features.FragmentStores].
func (w *World) CullShadows(ctx context.Context, o ShadowOptions) ([]Caster, error) {
	if most := w.engine.info.Limits.CanvasSize; o.Size < 0 || o.Size > most {
		return nil, invalid("the light's slicemap has a side of %d pixels: use 1 to %d", o.Size, most)
	}
	if err := cmp.Or(validateSlices(o.Slices, ""), validateShadowLight(o.Light), slicemap.Check(w.engine.info)); err != nil {
		return nil, err
	}
	return ask(ctx, w, func(r *pass.Recorder, _ *frame) ([]Caster, error) {
		s := w.triangles()
		if err := cmp.Or(s.CheckObjects(o.Casters), s.CheckObjects(o.Receivers)); err != nil {
			return nil, refuse(invalid("%v", err))
		}
		culling := slicemap.Culling{
			Light: slicemap.LightOn(s.Grid, o.Light), Casters: o.Casters, Receivers: o.Receivers,
			Size: cmp.Or(o.Size, slicemap.UsualSize), Slices: cmp.Or(o.Slices, DefaultSlices),
		}
		var verdicts *slicemap.Verdicts
		err := w.withSlicemaps(r, func(r *pass.Recorder, p *slicemap.Pass) error {
			return r.RunUntilComplete(ctx, func() { verdicts = p.Cull(r, s, culling) })
		})
		if err != nil {
			return nil, refuseUnlessLost(err)
		}
		return castersOf(verdicts, s.Grid), nil
	})
}

// castersOf returns nil for no verdicts.
func castersOf(verdicts *slicemap.Verdicts, grid volume.Grid) (casters []Caster) {
	if verdicts == nil {
		return nil
	}
	lens, start := verdicts.Lens(), 0.0
	if lens.Kind == slicemap.Parallel {
		start = grid.Origin.Add(lens.Eye.Mul(grid.VoxelSize)).Dot(lens.Forward)
	}
	for _, v := range verdicts.List() {
		c := Caster{Object: v.Object, Verdict: Keep}
		switch {
		case !v.Drawn:
			c.Intervals = [][2]float64{{-math.MaxFloat64, math.MaxFloat64}}
		case !v.Lit:
			c.Verdict = InShadow
		case len(v.Intervals) == 0:
			c.Verdict = ShadesNothing
		default:
			for _, depths := range v.Intervals {
				c.Intervals = append(c.Intervals, [2]float64{start + depths[0]*grid.VoxelSize, start + depths[1]*grid.VoxelSize})
			}
		}
		casters = append(casters, c)
	}
	return casters
}
