package engine

import (
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// meshes are a scene's meshes, made ready for the device.
type meshes map[*scene.Mesh]*pose.Mesh

func prepareMeshes(instances []scene.Instance) (meshes, error) {
	prepared := meshes{}
	var sources []*scene.Mesh
	for _, in := range instances {
		if _, seen := prepared[in.Mesh]; !seen {
			prepared[in.Mesh], sources = nil, append(sources, in.Mesh)
		}
	}
	results, errs := make([]*pose.Mesh, len(sources)), make([]error, len(sources))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, source := range sources {
		workers.Go(func() error {
			results[i], errs[i] = pose.Prepare(source)
			return nil
		})
	}
	_ = workers.Wait() // the first mesh's error is the one to report
	for i, source := range sources {
		if prepared[source] = results[i]; errs[i] != nil {
			return nil, errs[i]
		}
	}
	return prepared, nil
}

func (m meshes) instances(p scene.Pose) (instances []pose.Instance, err error) {
	instances = make([]pose.Instance, len(p.Instances))
	for i, in := range p.Instances {
		if instances[i], err = pose.NewInstance(in, m[in.Mesh]); err != nil {
			return nil, err
		}
	}
	return instances, nil
}

// census counts what instances are made of.
type census struct {
	triangles, nonFinite, collapsed int64
	masked                          bool
}

func (c *census) add(in *pose.Instance) {
	m := in.Prepared
	finite := int64(len(m.Triangles) + m.Collapsed)
	if c.nonFinite += int64(m.NonFinite); !in.IsFinite() {
		c.nonFinite += finite
		return
	}
	c.triangles, c.collapsed = c.triangles+finite, c.collapsed+int64(m.Collapsed)
	c.masked = c.masked || m.Material != nil && m.Material.AlphaMode == scene.AlphaMask
}

func censusOf(instances []pose.Instance) (c census) {
	for i := range instances {
		c.add(&instances[i])
	}
	return c
}

func (c census) check() error {
	switch {
	case c.triangles > c.collapsed:
		return nil
	case c.nonFinite+c.collapsed > 0:
		return fmt.Errorf("%w: %d have non-finite vertices, and %d have no area; repair the model", ErrNoTriangles, c.nonFinite, c.collapsed)
	}
	return fmt.Errorf("%w: export the model as a mesh, with faces", ErrNoTriangles)
}

func boundsOf(instances []pose.Instance) geom.Box {
	bounds := geom.EmptyBox()
	for i := range instances {
		if instances[i].IsFinite() {
			bounds = bounds.Union(instances[i].Bounds())
		}
	}
	return bounds
}

// place appends an instance as it is on a grid, if it matters there. For a fill,
// even one outside does.
func place(placed []pose.Placed, in pose.Instance, grid volume.Grid, fill Fill) ([]pose.Placed, error) {
	if !in.IsFinite() || !in.HasSurface() {
		return placed, nil
	}
	p, err := pose.Place(in, grid)
	if err != nil || fill == NoFill && !tile.Meets(p.Reach, tile.Reach(pass.Whole(grid.Dims))) {
		return placed, err
	}
	return append(placed, p.Fit(grid.Dims)), nil
}

// closeUp returns the caps that a fill needs. Without them, what is inside would
// depend on where the columns are sampled.
func closeUp(placed []pose.Placed, fill Fill) (caps solid.Caps, warnings []string) {
	if fill == Parity {
		open := solid.OpenEdges(placed)
		if open == 0 {
			return caps, nil
		}
		warnings = append(warnings, fmt.Sprintf("the scene is not watertight (it has %s), which a parity fill is not made for: use --fill robust", counted(int64(open), "open edge")))
	}
	if fill != NoFill {
		caps = solid.FindCaps(placed)
	}
	return caps, warnings
}
