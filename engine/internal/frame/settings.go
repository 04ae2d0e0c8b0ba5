package frame

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
)

// Surface says which voxels a triangle sets. The constants of engine.Surface explain them.
type Surface int

// The surfaces.
const (
	Conservative Surface = iota
	Thin
	NoSurface
)

// Method says which passes find the fragments.
type Method int

// The methods. Exact stands for hybrid, raster and compute, which differ by their cutoff alone.
const (
	Exact Method = iota
	SliceGeometry
	SliceClip
)

// Slices reports whether m is one of the two slicing methods.
func (m Method) Slices() bool { return m != Exact }

// The cutoffs of the raster and the compute method.
const (
	RasterizeAll  = -1.0
	RasterizeNone = math.MaxFloat64
)

// Settings say how to voxelize. They are complete, and the device can do what they ask.
type Settings struct {
	Surface Surface
	Method  Method

	// Cutoff is the projected area, in voxel faces, above which a triangle is rasterized.
	Cutoff float64

	// TunesCutoff asks for a search for the fastest cutoff: see [Frame.TuneCutoff].
	TunesCutoff bool

	// CompilesLess is as in [surface.Settings].
	CompilesLess bool

	BranchBits int   // a node of the surface's tree has 2^BranchBits children along each axis
	Levels     bool  // the channels are blended into every node
	Editable   bool  // the frame keeps what it needs for edits
	Memory     int64 // limits the bytes of the frame's buffers, unless it is 0
}

// IsHybrid reports whether the cutoff lets triangles take both paths.
func (s Settings) IsHybrid() bool { return s.Cutoff > RasterizeAll && s.Cutoff < RasterizeNone }

// findsThinSurface reports whether the fragments are those of a thin surface.
func (f *Frame) findsThinSurface() bool {
	if f.settings.Surface != NoSurface {
		return f.settings.Surface == Thin
	}
	// The fragments then only say where the tree needs bricks, and the thin ones are fewer.
	// Channels need the conservative ones, and so does a flood, which would leak otherwise.
	return !f.hasChannels() && f.scene.Fill != prepare.Flood
}

func (f *Frame) surfaceSettings(g *group) surface.Settings {
	settings := surface.Settings{
		Dims:         f.scene.Grid.Dims,
		Window:       f.window(),
		Thin:         f.findsThinSurface(),
		Owners:       f.hasMaterials(g),
		Cutoff:       f.settings.Cutoff,
		CompilesLess: f.settings.CompilesLess,
	}
	if !f.isOfEdit(g) {
		return settings
	}
	settings.Windows = &f.windows
	if f.settings.IsHybrid() {
		// The cutoff goes by a triangle's whole area, of which a window may hold very little.
		settings.Cutoff = RasterizeNone
	}
	return settings
}

// hasMaterials reports whether later passes read the materials of a group. Caps have none.
func (f *Frame) hasMaterials(g *group) bool {
	return g != &f.caps && g != &f.editedCaps && f.scene.Library.ReadsMaterials()
}

func (f *Frame) fillRule() solid.Rule {
	keepsSurface := f.settings.Surface != NoSurface
	return solid.Rule{
		Parity:      f.scene.Fill == prepare.Parity,
		Flood:       f.scene.Fill == prepare.Flood,
		KeepSurface: keepsSurface,
		NoteOutside: keepsSurface && f.settings.Editable && f.scene.Fill != prepare.Flood,
	}
}
