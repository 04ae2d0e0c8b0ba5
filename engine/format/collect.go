package format

import (
	"errors"
	"slices"

	"github.com/voxkiln/voxkiln/engine/volume"
)

// mostUnspooled is the size of the largest result that a Collector keeps in memory as
// it is. Joining its parts takes several times as much.
const mostUnspooled = 32 << 20

// CollectOptions says where a [Collector] keeps its parts. The zero value is the default,
// and is safe for a result of any size.
type CollectOptions struct {
	// EstimatedBytes is about how much memory the result takes, as the engine's
	// Job.Estimate gives it. For results that are kept together, such as the frames of an
	// animation, give their sum. Zero or less means that the size is unknown.
	EstimatedBytes int64

	// Folder is for the temporary file of a large result, or "" for [os.TempDir]. The
	// output's folder is often better, since a temporary folder may be in memory.
	Folder string
}

// Collector gathers the parts of a streamed result into one [volume.Source]. It keeps a
// result that is estimated to be small in memory, which is fastest, and any other in a
// [Spool]. Both give the same files. It is not safe for concurrent use, but its source is.
type Collector struct {
	grid    volume.Grid
	layout  volume.Layout
	options CollectOptions

	parts []*volume.Volume // of a small result
	spool *Spool           // of a large one, from its first part on

	source   volume.Source // nil until Source is called
	isClosed bool
}

// NewCollector returns an empty collector for parts on grid, with the channels of
// layout. Close it when its source is no longer needed.
func NewCollector(grid volume.Grid, layout volume.Layout, options CollectOptions) *Collector {
	return &Collector{grid: grid, layout: slices.Clone(layout), options: options}
}

// Add takes the voxels of part, which has the collector's grid and layout, and whose
// Cubes share no space with those of earlier parts. The engine's Stream gives such
// parts, and takes Add as its callback. Add fails after Source or Close.
func (c *Collector) Add(part *volume.Volume) error {
	if c.isClosed || c.source != nil {
		return errors.New("the collector takes no more parts: add all of them before Source and Close")
	}
	if part == nil || part.Grid() != c.grid || !slices.Equal(part.Layout(), c.layout) {
		return errors.New("a part must have the grid and the channels of its collector")
	}
	if c.isSmall() {
		c.parts = append(c.parts, part)
		return nil
	}
	if c.spool == nil {
		spool, err := NewSpool(c.grid, c.layout, c.options.Folder)
		if err != nil {
			return err
		}
		c.spool = spool
	}
	return c.spool.Add(part)
}

func (c *Collector) isSmall() bool {
	estimate := c.options.EstimatedBytes
	return estimate > 0 && estimate <= mostUnspooled
}

// Source ends the collection, and returns all the voxels that were added. The source
// can be read until Close. Further calls return the same source.
func (c *Collector) Source() (volume.Source, error) {
	if c.isClosed {
		return nil, errors.New("the collector is closed: use its source before Close")
	}
	if c.source != nil {
		return c.source, nil
	}
	source, err := c.join()
	if err != nil {
		return nil, err
	}
	c.source = source
	c.parts = nil
	return source, nil
}

func (c *Collector) join() (volume.Source, error) {
	if c.spool != nil {
		return c.spool, nil
	}
	if len(c.parts) == 1 {
		return c.parts[0], nil
	}
	builder := volume.Builder{Layout: c.layout}
	for _, part := range c.parts {
		builder.AddVolume(part)
	}
	return builder.Volume(c.grid)
}

// Close frees the collector's memory and its temporary file. It may be called again.
func (c *Collector) Close() error {
	spool := c.spool
	*c = Collector{isClosed: true}
	if spool == nil {
		return nil
	}
	return spool.Close()
}
