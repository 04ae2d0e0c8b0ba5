package format

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/vxk"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// spoolMemory is how many bytes of parts a Spool keeps in memory.
const spoolMemory = 128 << 20

// Spool collects a volume that is made a part at a time and may not fit in
// memory. It is a [volume.Source] of all that has been added, and is safe for
// concurrent use. It compresses the parts, and keeps what exceeds 128 MiB in a
// temporary file. A [Collector] uses one only where the size calls for it.
type Spool struct{ parts *vxk.Spool }

// NewSpool returns an empty spool for parts on grid, with the channels of layout. Its
// temporary file, if it comes to need one, is in folder or, if that is "", in [os.TempDir].
func NewSpool(grid volume.Grid, layout volume.Layout, folder string) (*Spool, error) {
	parts, err := vxk.NewSpool(grid, layout, folder, spoolMemory)
	if err != nil {
		return nil, err
	}
	return &Spool{parts}, nil
}

// Add copies all the voxels of part or, if it fails, none. The part has the spool's
// grid and layout, and its Cubes share no space with those of earlier parts.
func (s *Spool) Add(part *volume.Volume) error { return s.parts.Add(part) }

// Grid returns the grid that the voxels lie on.
func (s *Spool) Grid() volume.Grid { return s.parts.Grid() }

// Layout returns the channels that each voxel has.
func (s *Spool) Layout() volume.Layout { return s.parts.Layout() }

// Count returns the number of set voxels.
func (s *Spool) Count() int64 { return s.parts.Count() }

// Cubes returns disjoint cubes that hold all set voxels, as [volume.Source] describes.
func (s *Spool) Cubes() []volume.Cube { return s.parts.Cubes() }

// Part returns the voxels in cube, which is at least [volume.PartSize] wide, on the whole grid.
func (s *Spool) Part(cube volume.Cube) (*volume.Volume, error) { return s.parts.Part(cube) }

// Close frees the spool's memory and its temporary file.
func (s *Spool) Close() error { return s.parts.Close() }
