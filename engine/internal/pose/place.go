package pose

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// mostBlends bounds the morph targets and influences of a vertex on the device, so
// that a thread's loops stay within lavapipe's limit.
const mostBlends = 1500

// Placed is an instance on a grid. Its transform leads to the lattice.
type Placed struct {
	Instance
	Mirrored bool
	Normals  geom.Mat4 // takes its normals to the world, up to their length
	Reach    geom.Box  // on the lattice; it holds every vertex
}

// Place puts a finite instance on a grid.
func Place(in Instance, grid volume.Grid) (Placed, error) {
	p := Placed{Instance: in, Mirrored: in.Transform.Det() < 0, Normals: normalsOf(in.Transform)}
	if len(in.Joints) > 0 && in.Joints[0].Det() < 0 {
		p.Mirrored = !p.Mirrored
	}
	for r := range 3 {
		p.Transform[12+r] -= grid.Origin[r] // first, while large offsets still cancel exactly
		for c := range 4 {
			p.Transform[4*c+r] = p.Transform[4*c+r] / grid.VoxelSize * spirv.Lattice
		}
	}
	if p.Reach = in.reach().Transform(p.Transform); !p.Reach.Size().IsFinite() {
		return p, fmt.Errorf("mesh %q is too large for voxels of size %g: use larger ones", in.Mesh.Name, grid.VoxelSize)
	}
	return p, nil
}

// Fit returns the instance in a form that the device can place on a grid.
func (p Placed) Fit(dims [3]int) Placed {
	if !fitsDevice(p.reach(), p.Transform, dims) || p.morphs()+len(p.Mesh.InfluencesOf(0)) > mostBlends {
		p.clipToGuardBand(dims)
	}
	return p
}

func normalsOf(m geom.Mat4) geom.Mat4 {
	longest := max(m.Column(0).Len(), m.Column(1).Len(), m.Column(2).Len())
	m = geom.Scale(geom.Vec3{1 / longest, 1 / longest, 1 / longest}).Mul(m)
	if m.Det() < 0 {
		return geom.Scale(geom.Vec3{-1, -1, -1}).Mul(Cofactors(m))
	}
	return Cofactors(m)
}

// With returns the instance with a subset of its mesh.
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
	return max(m.Column(0).Len(), m.Column(1).Len(), m.Column(2).Len()) / spirv.Lattice
}
