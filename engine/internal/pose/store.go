package pose

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	vectorBytes   = 12
	triangleBytes = 12

	// absent is the offset of a list that a mesh does not have.
	absent = -1
)

// store holds each mesh on the device once, however many instances it has.
type store struct {
	// Vectors holds three floats for each position, normal and morph offset of the meshes.
	// After those come the deformed positions and normals of instances.
	Vectors *vk.Buffer

	// Triangles holds three indices for each triangle of the meshes, and then for each loose one.
	Triangles *vk.Buffer

	influences *vk.Buffer

	meshes  []*Mesh
	offsets map[*Mesh]meshOffsets
	hasRig  bool // some mesh can be morphed or skinned

	vectorCount, triangleCount, influenceCount int // of all meshes together

	pendingVectors [][]byte // the contents of Vectors, until they are uploaded
	uploaded       bool     // the device has the meshes
}

// meshOffsets says where a mesh's lists start in the store's buffers, in items. A list of
// vectors may be absent.
type meshOffsets struct {
	positions, normals           int   // in Vectors
	morphPositions, morphNormals []int // in Vectors, for each morph target
	triangles                    int
	influences                   int
}

// Meshes returns the meshes in use, in the order of their first instances.
func (s *store) Meshes() []*Mesh { return s.meshes }

// arrange gives each mesh of placed its offsets, unless the device already has just these meshes.
func (s *store) arrange(placed []Placed, withNormals bool) {
	meshes := distinctMeshes(placed)
	if s.uploaded && slices.Equal(meshes, s.meshes) {
		return
	}
	// Start again, with only the buffers.
	*s = store{
		Vectors:    s.Vectors,
		Triangles:  s.Triangles,
		influences: s.influences,
		meshes:     meshes,
		offsets:    map[*Mesh]meshOffsets{},
	}
	for _, m := range meshes {
		s.offsets[m] = s.addMesh(m, withNormals && len(m.Normals) > 0)
	}
}

// distinctMeshes returns each mesh of placed once, in the order of their first instances.
func distinctMeshes(placed []Placed) []*Mesh {
	var meshes []*Mesh
	seen := map[*Mesh]bool{}
	for i := range placed {
		m := placed[i].Prepared
		if !seen[m] {
			seen[m] = true
			meshes = append(meshes, m)
		}
	}
	return meshes
}

// addMesh puts m after the meshes so far.
func (s *store) addMesh(m *Mesh, withNormals bool) meshOffsets {
	offsets := meshOffsets{triangles: s.triangleCount, influences: s.influenceCount}
	s.triangleCount += len(m.Triangles)
	s.influenceCount += len(m.Influences)
	s.hasRig = s.hasRig || m.hasRig()

	addNormals := func(normals [][3]float32) int {
		if !withNormals {
			return absent
		}
		return s.addVectors(normals)
	}
	offsets.positions = s.addVectors(m.Positions)
	offsets.normals = addNormals(m.Normals)
	for _, target := range m.Targets {
		offsets.morphPositions = append(offsets.morphPositions, s.addVectors(target.Positions))
		offsets.morphNormals = append(offsets.morphNormals, addNormals(target.Normals))
	}
	return offsets
}

// addVectors queues vectors for upload, and returns where in Vectors they will start.
func (s *store) addVectors(vectors [][3]float32) (offset int) {
	if len(vectors) == 0 {
		return absent
	}
	offset = s.vectorCount
	s.vectorCount += len(vectors)
	s.pendingVectors = append(s.pendingVectors, vk.Bytes(vectors))
	return offset
}

// upload sends the loose triangles, and the meshes if the device lacks them. It sizes Vectors
// for allVectors items, which includes those that instances deform.
func (s *store) upload(r *pass.Recorder, allVectors int, loose [][3]uint32) {
	if s.uploaded {
		looseOffset := s.triangleCount * triangleBytes
		r.Extend(&s.Vectors, "vertices", allVectors*vectorBytes, s.vectorCount*vectorBytes)
		r.Extend(&s.Triangles, "triangles", looseOffset+len(loose)*triangleBytes, looseOffset)
		r.Write(s.Triangles, looseOffset, vk.Bytes(loose))
		return
	}

	var triangles, influences [][]byte
	for _, m := range s.meshes {
		triangles = append(triangles, vk.Bytes(m.Triangles))
		influences = append(influences, vk.Bytes(m.Influences))
	}
	triangles = append(triangles, vk.Bytes(loose))

	r.Reserve(&s.Vectors, "vertices", allVectors*vectorBytes)
	r.Upload(&s.Vectors, "vertices", s.pendingVectors...)
	r.Upload(&s.Triangles, "triangles", triangles...)
	r.Upload(&s.influences, "influences", influences...)
	s.pendingVectors = nil
	s.uploaded = true
}
