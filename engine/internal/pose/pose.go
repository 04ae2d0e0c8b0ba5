package pose

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// snappedVertexBytes is the size of an item of [Pass.Vertices].
const snappedVertexBytes = 16

// Pass holds a group of instances on the device, and snaps their vertices. The zero Pass is
// ready for [Pass.Upload].
type Pass struct {
	// KeepNormals says whether to upload and deform the meshes' normals too. Set it before the
	// first Upload.
	KeepNormals bool

	// KeepMeshes leaves meshes on the device that the last Upload no longer had, for as long as
	// there is room. It suits a group whose instances differ from frame to frame.
	KeepMeshes bool

	Placed  []Placed // the instances of the last Upload
	Slots   []Slot   // one for each instance
	Batches int      // the number of items in TriangleBatches

	// Vertices holds four words for each vertex of each instance: its x, y and z on the
	// lattice, and the instance's index.
	Vertices *vk.Buffer

	// TriangleBatches holds a spirv.TriangleBatch for each run of an instance's triangles.
	TriangleBatches *vk.Buffer

	store

	placements, vertexBatches, deformBatches, rig *vk.Buffer // see tables

	deformArgs, snapArgs spirv.PoseArgs
	vertexCount          int // in Vertices
	layers               int // what Layers returns, or 0 until it is asked
}

// Slot says where the vertices of an instance start.
type Slot struct {
	Vertex int // the index of its first in Vertices
	Normal int // the index of its first normal in Vectors, or -1 if it has none
}

// Upload sends the instances in placed to the device, for a grid of dims voxels. It sends
// their meshes too, unless the device has them. Each instance must come
// from [Placed.FitGuardBand].
//
// The loose triangles belong to no instance. They index the vertices of all instances, one
// instance after the other.
func (p *Pass) Upload(r *pass.Recorder, placed []Placed, loose [][3]uint32, dims [3]int) {
	r.Label("upload")
	p.store.arrange(placed, p.KeepNormals, p.KeepMeshes)
	t := tables{
		batchSize:   spirv.Strip * r.Pipelines.ItemsPerThread(),
		vectorCount: p.store.vectorCount,

		// Each instance has a batch at least.
		placements:      make([]spirv.Placement, 0, len(placed)),
		vertexBatches:   make([]spirv.VertexBatch, 0, len(placed)),
		triangleBatches: make([]spirv.TriangleBatch, 0, len(placed)),
	}
	p.Slots = slices.Grow(p.Slots[:0], len(placed))
	for i := range placed {
		slot := t.addInstance(&placed[i], p.store.offsets[placed[i].Prepared])
		p.Slots = append(p.Slots, slot)
	}
	t.addTriangles(spirv.TriangleBatch{First: uint32(p.store.triangleCount)}, len(loose))

	p.Placed = placed
	p.layers = 0
	p.Batches = len(t.triangleBatches)
	p.vertexCount = t.vertexCount
	p.deformArgs = spirv.PoseArgs{Batches: uint32(len(t.deformBatches))}
	p.snapArgs = spirv.PoseArgs{Dims: pass.Ints(dims), Batches: uint32(len(t.vertexBatches))}

	p.store.upload(r, t.vectorCount, loose, p.KeepMeshes)
	r.Reserve(&p.Vertices, "posed vertices", p.vertexCount*snappedVertexBytes)
	r.Upload(&p.placements, "instances", vk.Bytes(t.placements))
	r.Upload(&p.vertexBatches, "vertex batches", vk.Bytes(t.vertexBatches))
	r.Upload(&p.TriangleBatches, "triangle batches", vk.Bytes(t.triangleBatches))
	if p.store.hasRig {
		r.Upload(&p.deformBatches, "deformations", vk.Bytes(t.deformBatches))
		r.Upload(&p.rig, "joints and morph weights", vk.Bytes(t.rig))
	}
}

// Record morphs and skins the instances that deform, and then snaps every vertex into Vertices.
func (p *Pass) Record(r *pass.Recorder) {
	r.Label("pose")
	buffers := pass.Buffers{
		"DeformBatches": p.deformBatches,
		"Rig":           p.rig,
		"Influences":    p.influences,
		"VectorsOut":    p.Vectors,
		"VertexBatches": p.vertexBatches,
		"Placements":    p.placements,
		"Vectors":       p.Vectors,
		"Vertices":      p.Vertices,
	}
	dispatchBatches(r, spirv.PoseDeform, buffers, &p.deformArgs)
	dispatchBatches(r, spirv.PoseSnap, buffers, &p.snapArgs)
}

// Layers returns about how many of the triangles lie behind one another, for the cost of
// drawing them. That is the most of any instance, or that of all together if it is more.
func (p *Pass) Layers() int {
	if p.layers > 0 {
		return p.layers
	}
	p.layers = 1
	all := geom.EmptyBox()
	for i := range p.Placed {
		p.layers = max(p.layers, layersIn(p.Placed[i:i+1], p.Placed[i].Reach))
		all = all.Union(p.Placed[i].Reach)
	}
	if len(p.Placed) > 0 {
		p.layers = max(p.layers, layersIn(p.Placed, all))
	}
	return p.layers
}

// layersIn returns how often the triangles of placed would cover the largest face of reach.
func layersIn(placed []Placed, reach geom.Box) int {
	size := reach.Size().Mul(1.0 / spirv.Lattice)
	face := max(size[0]*size[1], size[1]*size[2], size[2]*size[0], 1)
	workload := WorkloadOf(placed, volume.MaxDim)
	return int(min(workload.Area/face, float64(workload.Triangles)))
}

// dispatchBatches runs shader with one strip of threads for each batch.
func dispatchBatches(r *pass.Recorder, shader spirv.Shader, buffers pass.Buffers, push *spirv.PoseArgs) {
	args := vk.Args{Buffers: buffers, Push: vk.BytesOf(push)}
	r.DispatchThreads(shader, pass.Variant{}, args, int(push.Batches)*spirv.Strip)
}
