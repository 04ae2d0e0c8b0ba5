package pose

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

const vertexBytes = 16

// Pass holds instances on the device.
type Pass struct {
	// Normals says whether to keep the meshes' normals too. Set it before all else.
	Normals bool

	Placed  []Placed
	Slots   []Slot // of each instance
	Batches int    // of triangles

	// What later passes read. A vertex is its place on the lattice, and its instance.
	Vertices, TriangleBatches *vk.Buffer
	store

	placements, vertexBatches, deformBatches, rig *vk.Buffer

	args    spirv.PoseArgs
	deforms int // batches
	posed   int // vertices
}

// Slot says where an instance's first vertex is.
type Slot struct {
	Vertex int // in Vertices
	Normal int // in Vectors, or -1
}

// tables are what the device is told about the instances.
type tables struct {
	batch      int // items in one
	placements []spirv.Placement
	vertices   []spirv.VertexBatch
	triangles  []spirv.TriangleBatch
	deforms    []spirv.DeformBatch
	rig        [][4]uint32
	vectors    int // that are taken
}

// Set uploads the instances, and their meshes unless those are the same as before.
// Loose triangles index the vertices of all instances, one after the other.
func (p *Pass) Upload(r *pass.Recorder, placed []Placed, loose [][3]uint32, dims [3]int) {
	p.Placed, p.Slots, p.posed = placed, p.Slots[:0], 0
	p.store.arrange(placed, p.Normals)
	t := tables{batch: spirv.Strip * r.Pipelines.ItemsAThread(), vectors: p.store.end.position}
	for i := range placed {
		p.Slots = append(p.Slots, t.add(&placed[i], p.store.offsets[placed[i].Prepared], p.posed))
		p.posed += len(placed[i].Mesh.Positions)
	}
	t.addTriangles(spirv.TriangleBatch{First: uint32(p.store.end.triangle)}, len(loose))
	p.args, p.Batches, p.deforms = spirv.PoseArgs{Dims: pass.Ints(dims), Batches: uint32(len(t.vertices))}, len(t.triangles), len(t.deforms)

	p.store.upload(r, t.vectors, loose)
	r.Reserve(&p.Vertices, "posed vertices", p.posed*vertexBytes)
	r.Upload(&p.placements, "instances", vk.Bytes(t.placements))
	r.Upload(&p.vertexBatches, "vertex batches", vk.Bytes(t.vertices))
	r.Upload(&p.TriangleBatches, "triangle batches", vk.Bytes(t.triangles))
	if len(p.store.deformable) > 0 {
		r.Upload(&p.deformBatches, "deformations", vk.Bytes(t.deforms))
		r.Upload(&p.rig, "joints and morph weights", vk.Bytes(t.rig))
	}
}

func (t *tables) add(in *Placed, at meshOffsets, posed int) Slot {
	count, positions, slot := len(in.Mesh.Positions), at.position, Slot{posed, at.normal}
	if in.Deforms() {
		batch := spirv.DeformBatch{Influences: uint32(at.influence), Joints: uint32(len(t.rig))}
		for _, joint := range in.Joints {
			batch.Each = uint32(len(in.Mesh.InfluencesOf(0)))
			for r := range 3 {
				t.rig = append(t.rig, [4]uint32{bitsOf(joint[r]), bitsOf(joint[4+r]), bitsOf(joint[8+r]), bitsOf(joint[12+r])})
			}
		}
		if at.normal >= 0 {
			slot.Normal = t.deform(batch, at.normal, count, at.morphNormals, in.Weights)
		}
		batch.IsPosition = 1
		positions = t.deform(batch, at.position, count, at.morphPositions, in.Weights)
	}
	for first := 0; first < count; first += t.batch {
		t.vertices = append(t.vertices, spirv.VertexBatch{
			First: uint32(positions + first), Count: uint32(min(count-first, t.batch)), Posed: uint32(posed + first), Instance: uint32(len(t.placements)),
		})
	}
	t.placements = append(t.placements, placementOf(in.Transform))
	t.addTriangles(spirv.TriangleBatch{First: uint32(at.triangle), Vertices: uint32(posed), Mirrored: pass.Bit(in.Mirrored)}, len(in.Mesh.Triangles))
	return slot
}

func bitsOf(x float64) uint32 { return math.Float32bits(float32(x)) }

// deform adds the batches for one list of vectors, and returns where they will go.
func (t *tables) deform(batch spirv.DeformBatch, source, count int, morphs []int, weights []float64) (target int) {
	batch.Morphs = uint32(len(t.rig))
	for i, weight := range weights {
		if weight != 0 && morphs[i] >= 0 {
			t.rig = append(t.rig, [4]uint32{uint32(morphs[i]), bitsOf(weight)})
			batch.MorphCount++
		}
	}
	target, t.vectors = t.vectors, t.vectors+count
	for first := 0; first < count; first += t.batch {
		batch.Source, batch.Target, batch.Vertex, batch.Count = uint32(source+first), uint32(target+first), uint32(first), uint32(min(count-first, t.batch))
		t.deforms = append(t.deforms, batch)
	}
	return target
}

func (t *tables) addTriangles(batch spirv.TriangleBatch, count int) {
	t.triangles = slices.Grow(t.triangles, pass.CeilDiv(count, t.batch))
	for ; count > 0; count -= t.batch {
		batch.Count = uint32(min(count, t.batch))
		t.triangles = append(t.triangles, batch)
		batch.First += batch.Count
	}
}

// Record deforms and snaps every vertex.
func (p *Pass) Record(r *pass.Recorder) {
	buffers := pass.Buffers{
		"DeformBatches": p.deformBatches, "Rig": p.rig, "Influences": p.influences, "VectorsOut": p.Vectors,
		"VertexBatches": p.vertexBatches, "Placements": p.placements, "Vectors": p.Vectors, "Vertices": p.Vertices,
	}
	r.DispatchThreads(spirv.PoseDeform, pass.Variant{}, vk.Args{Buffers: buffers, Push: vk.BytesOf(&spirv.PoseArgs{Batches: uint32(p.deforms)})}, p.deforms*spirv.Strip)
	r.DispatchThreads(spirv.PoseSnap, pass.Variant{}, vk.Args{Buffers: buffers, Push: vk.BytesOf(&p.args)}, int(p.args.Batches)*spirv.Strip)
}
