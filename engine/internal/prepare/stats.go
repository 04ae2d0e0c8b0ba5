package prepare

import (
	"errors"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
)

// ErrNoTriangles means that a scene has no surface.
var ErrNoTriangles = errors.New("no triangles to voxelize")

// Stats counts the triangles of some instances.
type Stats struct {
	Triangles int64 // that are finite
	NonFinite int64 // that are dropped
	Collapsed int64 // of the finite ones, those with a repeated corner
	HasMasks  bool  // an alpha cut may make holes in a mesh
}

// StatsOf counts all of instances.
func StatsOf(instances []pose.Instance) Stats {
	var stats Stats
	for i := range instances {
		stats.Add(&instances[i])
	}
	return stats
}

// Add counts one more instance.
func (s *Stats) Add(in *pose.Instance) {
	mesh := in.Prepared
	finite := int64(len(mesh.Triangles) + mesh.Collapsed)
	s.NonFinite += int64(mesh.NonFinite)
	if !in.IsFinite() {
		s.NonFinite += finite
		return
	}
	s.Triangles += finite
	s.Collapsed += int64(mesh.Collapsed)
	if _, hasHoles := channel.HolesOf(mesh.Mesh); hasHoles {
		s.HasMasks = true
	}
}

// CheckSurface returns an error that matches [ErrNoTriangles] if no triangle has an area.
func (s Stats) CheckSurface() error {
	if s.Triangles > s.Collapsed {
		return nil
	}
	if s.NonFinite+s.Collapsed > 0 {
		return fmt.Errorf("%w: %d have non-finite vertices, and %d have no area; repair the model",
			ErrNoTriangles, s.NonFinite, s.Collapsed)
	}
	return fmt.Errorf("%w: export the model as a mesh, with faces", ErrNoTriangles)
}
