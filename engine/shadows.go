package engine

import (
	"cmp"
	"context"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// ShadowOptions say whose shadow volumes to cull and clamp.
type ShadowOptions struct {
	// Light counts by its kind, position and direction. A spot light shines every way.
	Light scene.Light

	// Casters and Receivers are objects, as [scene.Instance.Object] numbers them. An empty
	// list stands for all objects. An object that is in both always shades something: itself.
	Casters, Receivers []uint32

	// Size is the side of the light's slicemap in pixels, and Slices the length of its
	// columns. Zero means 512 for both. The larger they are, the more is culled.
	Size, Slices int
}

// Verdict says whether a caster's shadow volume must be drawn.
type Verdict string

const (
	// Keep says that the volume must be drawn, within the caster's intervals.
	Keep Verdict = "keep"

	// InShadow says that the caster lies wholly in the shadow of others, which are kept.
	InShadow Verdict = "in-shadow"

	// ShadesNothing says that no receiver is in the caster's shadow.
	ShadesNothing Verdict = "shades-nothing"
)

// Caster is what is known of one object's shadow volume.
type Caster struct {
	Object  uint32
	Verdict Verdict

	// Intervals are ranges of depth, from near to far, for a caster that is kept. Outside
	// them its shadow volume holds no receiver. A point's depth is its distance from the
	// light. For a directional light, it is the point's scalar product with the light's
	// direction at unit length.
	Intervals [][2]float64
}

func validateShadowLight(l scene.Light) error {
	lacksDirection := l.Kind == scene.Directional && l.Direction == (geom.Vec3{})
	if !l.Position.IsFinite() || !l.Direction.IsFinite() || lacksDirection {
		return invalid("the light is at %v and shines along %v: use finite numbers, and give a directional one a direction",
			l.Position, l.Direction)
	}
	return nil
}

func (o ShadowOptions) validate(device vk.Info) error {
	if most := device.Limits.CanvasSize; o.Size < 0 || o.Size > most {
		return invalid("the light's slicemap has a side of %d pixels: use 1 to %d", o.Size, most)
	}
	return cmp.Or(validateSlices(o.Slices, ""), validateShadowLight(o.Light), slicemap.Check(device))
}

// CullShadows tells, for each of options.Casters in the last step, whether its shadow volume
// is needed, and at which depths. The casters come in the order of their objects.
//
// It errs only by keeping too much. A receiver that misses the grid does not count, and a
// caster that misses it is kept. It needs [vk.Features.FragmentStores].
func (w *World) CullShadows(ctx context.Context, options ShadowOptions) ([]Caster, error) {
	if err := options.validate(w.engine.info); err != nil {
		return nil, err
	}
	return ask(w, func() ([]Caster, error) {
		triangles, err := w.world.Triangles(ctx)
		if err != nil {
			return nil, err
		}
		if err := checkObjects(triangles, options.Casters, options.Receivers); err != nil {
			return nil, err
		}
		verdicts, err := w.world.CullShadows(ctx, triangles, slicemap.Culling{
			Light:     slicemap.LightOn(triangles.Grid, options.Light),
			Casters:   options.Casters,
			Receivers: options.Receivers,
			Size:      cmp.Or(options.Size, slicemap.DefaultSize),
			Slices:    cmp.Or(options.Slices, DefaultSlices),
		})
		if err != nil {
			return nil, err
		}
		return castersOf(verdicts, triangles.Grid), nil
	})
}

// castersOf turns verdicts, which may be nil, from voxels into the scene's units.
func castersOf(verdicts *slicemap.Verdicts, grid volume.Grid) (casters []Caster) {
	if verdicts == nil {
		return nil
	}
	lens := verdicts.Lens()
	eyeDepth := 0.0
	if lens.Kind == slicemap.Parallel {
		eyeDepth = grid.Origin.Add(lens.Eye.Mul(grid.VoxelSize)).Dot(lens.Forward)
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
				near := eyeDepth + depths[0]*grid.VoxelSize
				far := eyeDepth + depths[1]*grid.VoxelSize
				c.Intervals = append(c.Intervals, [2]float64{near, far})
			}
		}
		casters = append(casters, c)
	}
	return casters
}
