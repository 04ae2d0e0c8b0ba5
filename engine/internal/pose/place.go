package pose

import (
	"cmp"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// maxBlends bounds the morph targets plus the influences of one vertex on the device, so
// that a thread's loops stay within lavapipe's limit.
const maxBlends = 1500

// Placed is an instance on a grid. Its Transform leads to the lattice, not to the world.
type Placed struct {
	Instance
	Mirrored     bool      // it is turned inside out, so two corners of each triangle must be swapped
	NormalMatrix geom.Mat4 // takes its normals to the world, though not to unit length
	Reach        geom.Box  // holds every vertex, on the lattice

	unclippedStretch float64 // 0 unless it has been clipped to the guard band
}

// Place puts in on grid. The instance must be finite: see [Instance.IsFinite]. It fails if
// the voxels are so small that the instance's size on the lattice is not finite.
func Place(in Instance, grid volume.Grid) (Placed, error) {
	p := Placed{
		Instance:     in,
		Mirrored:     in.Transform.Det() < 0,
		NormalMatrix: normalMatrix(in.Transform),
	}
	if len(in.Joints) > 0 && in.Joints[0].Det() < 0 { // the first joint stands for the whole skin
		p.Mirrored = !p.Mirrored
	}
	p.Transform = toLattice(in.Transform, grid)
	p.Reach = in.deformedBox().Transform(p.Transform)
	if !p.Reach.Size().IsFinite() {
		return p, fmt.Errorf("mesh %q is too large for voxels of size %g: use larger ones", in.Mesh.Name, grid.VoxelSize)
	}
	return p, nil
}

// toLattice extends m, which leads to the world, so that it leads to grid's lattice.
func toLattice(m geom.Mat4, grid volume.Grid) geom.Mat4 {
	origin := OnLattice(m.Column(3), grid)
	for row := range 3 {
		for column := range 3 {
			m[4*column+row] = m[4*column+row] / grid.VoxelSize * spirv.Lattice
		}
		m[translation+row] = origin[row]
	}
	return m
}

// FitsDevice reports whether the device can snap the instance as it is to a grid of dims voxels.
func (p *Placed) FitsDevice(dims [3]int) bool {
	return fitsDevice(p.deformedBox(), p.Transform, dims) && p.blends() <= maxBlends
}

// FitGuardBand returns the instance in a form that the device can snap to a grid of dims voxels. That
// is nearly always p itself. If p reaches too far or has too many blends, FitGuardBand poses it on
// the host, and clips it to the guard band.
func (p Placed) FitGuardBand(dims [3]int) Placed {
	if !p.FitsDevice(dims) {
		p.clipToGuardBand(dims)
	}
	return p
}

// blends returns how many morph targets and influences act on each vertex.
func (p *Placed) blends() int { return p.activeMorphs() + len(p.Mesh.InfluencesOf(0)) }

// With returns the instance with subset in place of its mesh. Reach stays as it is.
func (p Placed) With(subset *Mesh) Placed {
	p.Instance = p.Instance.With(subset)
	return p
}

// Stretch returns about how many voxels one unit of the mesh becomes.
func (p *Placed) Stretch() float64 {
	m := p.Transform
	if len(p.Joints) > 0 {
		m = m.Mul(p.Joints[0])
	}
	return longestColumn(m) / spirv.Lattice
}

// StretchOfWhole is [Placed.Stretch] for a unit of [Mesh.Whole], which clipping to the guard band does not change.
func (p *Placed) StretchOfWhole() float64 { return cmp.Or(p.unclippedStretch, p.Stretch()) }
