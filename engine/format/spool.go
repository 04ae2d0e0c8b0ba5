package format

import (
	"github.com/voxkiln/voxkiln/engine/format/internal/vxk"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// spoolMemory is how many bytes of parts a Spool keeps in memory.
const spoolMemory = 128 << 20

// Spool collects a volume that is made a piece at a time and may not fit in
// memory. It is a [volume.Source] of all that has been added, and is safe for
// concurrent use. It compresses the pieces, and keeps what exceeds 128 MiB in a
// temporary file.
type Spool struct{ parts *vxk.Spool }

// NewSpool returns an empty spool. Its temporary file, if it comes to need one,
// is in folder or, if that is "", in [os.TempDir].
func NewSpool(grid volume.Grid, layout volume.Layout, folder string) (*Spool, error) {
	parts, err := vxk.NewSpool(grid, layout, folder, spoolMemory)
	if err != nil {
		return nil, err
	}
	return &Spool{parts}, nil
}

// Add copies all of a part's voxels or, if it fails, none. The part has the spool's
// grid and layout, and its Cubes share no space with those of earlier parts.
func (s *Spool) Add(part *volume.Volume) error { return s.parts.Add(part) }

// Grid is that of [volume.Source].
func (s *Spool) Grid() volume.Grid { return s.parts.Grid() }

// Layout is that of [volume.Source].
func (s *Spool) Layout() volume.Layout { return s.parts.Layout() }

// Count is that of [volume.Source].
func (s *Spool) Count() int64 { return s.parts.Count() }

// Cubes is that of [volume.Source].
func (s *Spool) Cubes() []volume.Cube { return s.parts.Cubes() }

// Part is that of [volume.Source].
func (s *Spool) Part(cube volume.Cube) (*volume.Volume, error) { return s.parts.Part(cube) }

// Close frees the spool's memory and its temporary file.
func (s *Spool) Close() error { return s.parts.Close() }
