package render

import (
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// Subject is what a picture is of, on the device.
type Subject struct {
	Grid volume.Grid
	Tree *tree.Pass

	// The channels. Without any, the three buffers are nil.
	Layout  volume.Layout
	Surface *vk.Buffer // the pool of the tree that has the rows; nil means Tree.Pool
	Links   *vk.Buffer // at each of its bricks' addresses, the first row
	Values  *vk.Buffer // the rows

	// Range returns the least and the greatest value of a channel of floats.
	Range func(channel string) (least, most float64)

	// LoadTriangles sets Scene, for a picture that needs triangles. It is nil for a loaded volume,
	// which has none. A world may have none in its grid.
	LoadTriangles func() error
	Scene         *slicemap.Scene

	AlphaCut bool         // alpha masks cut
	Light    *scene.Light // for the views that take one; it may be nil
}
