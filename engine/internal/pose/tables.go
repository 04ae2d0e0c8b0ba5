package pose

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// tables tell the shaders about the instances. Their work is cut into batches: a batch is the
// vertices or triangles of one instance that one strip of threads takes. The structs are
// declared in shaders/pose/layout.glsl.
type tables struct {
	batchSize int // the most items in a batch

	placements      []spirv.Placement // one for each instance
	vertexBatches   []spirv.VertexBatch
	triangleBatches []spirv.TriangleBatch
	deformBatches   []spirv.DeformBatch
	rig             [][4]uint32 // the rows of joints, and the morph targets with their weights

	vectorCount int // taken in Vectors: by the meshes, and then by the deformed instances so far
	vertexCount int // taken in Vertices by the instances so far
}

// addInstance adds all batches of in, whose mesh is in the store at the given offsets.
func (t *tables) addInstance(in *Placed, mesh meshOffsets) Slot {
	positions, normals := mesh.positions, mesh.normals
	if in.Deforms() {
		positions, normals = t.addDeformation(in, mesh)
	}
	slot := Slot{Vertex: t.vertexCount, Normal: normals}

	count := len(in.Mesh.Positions)
	for first := 0; first < count; first += t.batchSize {
		t.vertexBatches = append(t.vertexBatches, spirv.VertexBatch{
			First:    uint32(positions + first),
			Count:    uint32(min(count-first, t.batchSize)),
			Posed:    uint32(slot.Vertex + first),
			Instance: uint32(len(t.placements)),
		})
	}
	t.vertexCount += count
	t.placements = append(t.placements, splitTransform(in.Transform))

	triangles := spirv.TriangleBatch{
		First:    uint32(mesh.triangles),
		Vertices: uint32(slot.Vertex),
		Mirrored: pass.Bit(in.Mirrored),
	}
	t.addTriangles(triangles, len(in.Mesh.Triangles))
	return slot
}

// addTriangles adds the batches for count triangles. They are like batch, and start at its First.
func (t *tables) addTriangles(batch spirv.TriangleBatch, count int) {
	t.triangleBatches = slices.Grow(t.triangleBatches, pass.CeilDiv(count, t.batchSize))
	for left := count; left > 0; left -= t.batchSize {
		batch.Count = uint32(min(left, t.batchSize))
		t.triangleBatches = append(t.triangleBatches, batch)
		batch.First += batch.Count
	}
}

// addDeformation adds the batches that morph and skin in. It returns where in Vectors they
// will write the positions and the normals.
func (t *tables) addDeformation(in *Placed, mesh meshOffsets) (positions, normals int) {
	batch := spirv.DeformBatch{Influences: uint32(mesh.influences), Joints: uint32(len(t.rig))}
	if len(in.Joints) > 0 {
		batch.Each = uint32(len(in.Mesh.InfluencesOf(0)))
	}
	for i := range in.Joints {
		t.addJoint(&in.Joints[i])
	}

	normals = absent
	if mesh.normals != absent {
		normals = t.addDeformBatches(batch, in, mesh.normals, mesh.morphNormals)
	}
	batch.IsPosition = 1
	positions = t.addDeformBatches(batch, in, mesh.positions, mesh.morphPositions)
	return positions, normals
}

// addJoint adds the first three rows of a joint's matrix to the rig.
func (t *tables) addJoint(m *geom.Mat4) {
	for row := range 3 {
		t.rig = append(t.rig, [4]uint32{floatBits(m[row]), floatBits(m[4+row]), floatBits(m[8+row]), floatBits(m[12+row])})
	}
}

// addDeformBatches adds batches like batch, which deform either in's positions or its normals.
// Those start at source in Vectors, and each morph target's offsets start at its item of
// morphs. It returns where in Vectors the results will start.
func (t *tables) addDeformBatches(batch spirv.DeformBatch, in *Placed, source int, morphs []int) (target int) {
	batch.Morphs = uint32(len(t.rig))
	for i, weight := range in.Weights {
		if weight != 0 && morphs[i] != absent {
			t.rig = append(t.rig, [4]uint32{uint32(morphs[i]), floatBits(weight)})
			batch.MorphCount++
		}
	}

	count := len(in.Mesh.Positions)
	target = t.vectorCount
	t.vectorCount += count
	for first := 0; first < count; first += t.batchSize {
		batch.Source = uint32(source + first)
		batch.Target = uint32(target + first)
		batch.Vertex = uint32(first)
		batch.Count = uint32(min(count-first, t.batchSize))
		t.deformBatches = append(t.deformBatches, batch)
	}
	return target
}

// floatBits returns x as a shader's float, in a word.
func floatBits(x float64) uint32 { return math.Float32bits(float32(x)) }
