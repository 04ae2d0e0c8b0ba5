package engine

import (
	"context"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// snapped is a frame's triangles as the device has them.
type snapped struct{ all, uncut, caps []reference.Triangle }

func (f *frame) readTriangles() (s snapped, err error) {
	for _, l := range []*layer{&f.resting, &f.moving, &f.caps} {
		if len(l.placed) == 0 {
			continue
		}
		lists, err := l.Pose.ReadTriangles(l.loose)
		if err != nil {
			return s, fmt.Errorf("%w: %w", ErrMismatch, err)
		}
		s.caps = append(s.caps, lists[len(l.placed)]...)
		for i, p := range l.placed {
			if s.all = append(s.all, lists[i]...); f.library.Cuts && (p.Mesh.Material == nil || p.Mesh.Material.AlphaMode != scene.AlphaMask) {
				s.uncut = append(s.uncut, lists[i]...)
			}
		}
	}
	return s, nil
}

// verify compares which voxels are set with the reference's, for the same snapped
// triangles. It returns what it could not compare, or "".
func (f *frame) verify(ctx context.Context, got voxels) (skipped string, err error) {
	triangles, err := f.readTriangles()
	if err != nil {
		return "", err
	}
	space := reference.Space{Grid: f.grid, First: f.settings.Window.First, Last: f.settings.Window.Last}
	if f.options.Method.slices() {
		return f.verifySlices(ctx, space, triangles, got.surface)
	}
	most, err := space.Surface(ctx, triangles.all, f.settings.Thin)
	least := most
	if err == nil && f.library.Cuts {
		skipped = "the voxels that alpha masks may cut were not verified"
		least, err = space.Surface(ctx, triangles.uncut, f.settings.Thin)
	}
	if err != nil {
		return "", err
	}
	var difference string
	if got.surface != nil {
		difference = reference.Between(least, got.surface, most)
	}
	switch dims := f.grid.Dims; {
	case got.solid == nil || difference != "":
	case least.Count() != most.Count() || f.options.Fill == Flood && (f.isTile || dims[0]*dims[1]*dims[2] > reference.MostFlooded):
		skipped = "the fill was not verified: the reference cannot do it with alpha masks, nor flood a grid this large"
	default:
		difference, err = f.verifySolid(ctx, space, triangles, got.solid, most)
	}
	if difference != "" {
		err = fmt.Errorf("%w: %s", ErrMismatch, difference)
	}
	return skipped, err
}

func (f *frame) verifySolid(ctx context.Context, space reference.Space, triangles snapped, got, surface *volume.Volume) (difference string, err error) {
	inside, err := space.Inside(ctx, append(triangles.all, triangles.caps...), f.options.Fill == Parity)
	if err != nil {
		return "", err
	}
	var want volume.Builder
	for c := range surface.Voxels() {
		if f.options.Surface != NoSurface || inside.At(c[0], c[1], c[2]) {
			want.Set(c[0], c[1], c[2])
		}
	}
	wanted, err := want.Volume(f.grid)
	if err != nil {
		return "", err
	}
	if f.options.Fill != Flood {
		return inside.Compare(got, wanted), nil
	}
	if wanted, err = withEnclosed(wanted, surface); err == nil && f.options.Surface == NoSurface {
		wanted, err = withEnclosed(wanted, wanted)
	}
	if err != nil {
		return "", err
	}
	return reference.Compare(got, wanted), nil
}

// withEnclosed returns v and what some walls enclose.
func withEnclosed(v, walls *volume.Volume) (*volume.Volume, error) {
	enclosed, err := reference.Enclosed(walls)
	if err != nil {
		return nil, err
	}
	return join([]*volume.Volume{v, enclosed}, v.Grid(), nil)
}
