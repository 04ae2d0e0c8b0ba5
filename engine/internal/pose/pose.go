package pose

import (
	"cmp"
	"fmt"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	positionBytes = 12
	triangleBytes = 12
	vertexBytes   = 16
)

// Pass holds instances on the device.
type Pass struct {
	Load    Load
	Batches int // of triangles

	// What later passes read.
	Vertices, Triangles, TriangleBatches *vk.Buffer

	positions, placements, vertexBatches *vk.Buffer

	args   spirv.PoseArgs
	placed []placed
	posed  int // vertices
}

// placed is an instance as the device has it.
type placed struct {
	mesh      *Mesh
	toLattice geom.Mat4
	mirrored  bool
	posed     int // its first vertex in Vertices
}

// shelf is where a mesh starts in the shared buffers.
type shelf struct{ position, triangle int }

// Set uploads the instances, each mesh once.
func (p *Pass) Set(k *pass.Kit, instances []Instance, grid volume.Grid) error {
	p.Load, p.placed, p.posed = Load{}, p.placed[:0], 0
	for _, in := range instances {
		if len(in.Mesh.Triangles) == 0 {
			continue
		}
		item, err := place(in, grid)
		if err != nil {
			return err
		}
		item.posed, p.posed = p.posed, p.posed+len(item.mesh.Positions)
		p.placed = append(p.placed, item)
		p.Load.add(item.mesh, item.toLattice, grid)
	}
	if err := k.Reserve(&p.Vertices, "posed vertices", p.posed*vertexBytes); err != nil {
		return err
	}
	shelves, err := p.uploadMeshes(k)
	if err != nil {
		return err
	}
	p.args.Dims = pass.Ints(grid.Dims)
	return p.uploadInstances(k, shelves)
}

func place(in Instance, grid volume.Grid) (item placed, err error) {
	item = placed{mesh: in.Mesh, toLattice: in.ToLattice(grid), mirrored: in.Transform.Det() < 0}
	if fitsDevice(in.Mesh.Box, item.toLattice, grid.Dims) {
		return item, nil
	}
	if reach := in.Mesh.Box.Transform(item.toLattice); !reach.Size().IsFinite() {
		return item, fmt.Errorf("mesh %q is too large for voxels of size %g: use larger ones", in.Mesh.Name, grid.VoxelSize)
	}
	folded, toLattice := fold(in.Mesh.Mesh, item.toLattice, grid.Dims)
	item.mesh, item.toLattice = measured(folded), toLattice
	return item, nil
}

func (p *Pass) uploadMeshes(k *pass.Kit) (map[*Mesh]shelf, error) {
	shelves, end := map[*Mesh]shelf{}, shelf{}
	for _, item := range p.placed {
		if _, seen := shelves[item.mesh]; !seen {
			shelves[item.mesh] = end
			end = shelf{end.position + len(item.mesh.Positions), end.triangle + len(item.mesh.Triangles)}
		}
	}
	err := cmp.Or(k.Reserve(&p.positions, "vertices", end.position*positionBytes), k.Reserve(&p.Triangles, "triangles", end.triangle*triangleBytes))
	for mesh, at := range shelves {
		if err == nil {
			err = cmp.Or(p.positions.Write(at.position*positionBytes, vk.Bytes(mesh.Positions)), p.Triangles.Write(at.triangle*triangleBytes, vk.Bytes(mesh.Triangles)))
		}
	}
	return shelves, err
}

func (p *Pass) uploadInstances(k *pass.Kit, shelves map[*Mesh]shelf) error {
	batch := pass.GroupSize * k.ItemsAThread()
	placements := make([]spirv.Placement, len(p.placed))
	var vertices []spirv.VertexBatch
	var triangles []spirv.TriangleBatch
	for i, item := range p.placed {
		placements[i] = placementOf(item.toLattice)
		at := shelves[item.mesh]
		for first, count := 0, len(item.mesh.Positions); first < count; first += batch {
			vertices = append(vertices, spirv.VertexBatch{
				First: uint32(at.position + first), Count: uint32(min(count-first, batch)),
				Posed: uint32(item.posed + first), Instance: uint32(i),
			})
		}
		for first, count := 0, len(item.mesh.Triangles); first < count; first += batch {
			triangles = append(triangles, spirv.TriangleBatch{
				First: uint32(at.triangle + first), Count: uint32(min(count-first, batch)),
				Vertices: uint32(item.posed), Mirrored: pass.Bit(item.mirrored),
			})
		}
	}
	p.args.Batches, p.Batches = uint32(len(vertices)), len(triangles)
	return cmp.Or(
		k.Upload(&p.placements, "instances", vk.Bytes(placements)),
		k.Upload(&p.vertexBatches, "vertex batches", vk.Bytes(vertices)),
		k.Upload(&p.TriangleBatches, "triangle batches", vk.Bytes(triangles)),
	)
}

// Record snaps every vertex.
func (p *Pass) Record(r pass.Recorder) {
	buffers := pass.Buffers{"VertexBatches": p.vertexBatches, "Placements": p.placements, "Positions": p.positions, "Vertices": p.Vertices}
	r.Groups(r.Compute(spirv.PoseSnap, pass.Variant{}), vk.Args{Buffers: buffers, Push: vk.BytesOf(&p.args)}, int(p.args.Batches))
	r.Mark("pose")
}

// Release frees the buffers.
func (p *Pass) Release() {
	pass.ReleaseAll(p.Vertices, p.Triangles, p.TriangleBatches, p.positions, p.placements, p.vertexBatches)
	*p = Pass{}
}
