package pose

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	vectorBytes    = 12
	triangleBytes  = 12
	influenceBytes = 8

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
	epoch   int  // counts the times that the store has started again

	counts // of all meshes together

	// What the device has: the first uploadedMeshes of meshes, which take onDevice.
	uploadedMeshes int
	onDevice       counts
	pendingVectors [][]byte // those of the other meshes
}

// counts are numbers of items in the store's buffers.
type counts struct{ vectorCount, triangleCount, influenceCount int }

// meshOffsets says where a mesh's lists start in the store's buffers, in items. A list of
// vectors may be absent.
type meshOffsets struct {
	positions, normals int // in Vectors
	*morphOffsets          // nil without a rig, which keeps the offsets of many meshes small
	triangles          int
	influences         int
}

// morphOffsets has where each morph target starts in Vectors.
type morphOffsets struct{ morphPositions, morphNormals []int }

// Meshes returns the meshes on the device. While epoch stays the same, later calls only add to them.
func (s *store) Meshes() (meshes []*Mesh, epoch int) { return s.meshes, s.epoch }

// RoomForVertices returns how many vertices the meshes can have before a buffer has to grow.
func (s *store) RoomForVertices() int { return s.Vectors.Size() / vectorBytes }

// Forget has the next upload send all meshes again.
func (s *store) Forget() {
	*s = store{
		Vectors:    s.Vectors,
		Triangles:  s.Triangles,
		influences: s.influences,
		offsets:    map[*Mesh]meshOffsets{},
		epoch:      s.epoch + 1,
	}
}

// arrange gives each mesh of placed its offsets. With keepsOthers, the meshes of earlier
// uploads stay for as long as the buffers have room. Otherwise they only stay if they are
// just those of placed.
func (s *store) arrange(placed []Placed, withNormals, keepsOthers bool) {
	meshes := distinctMeshes(placed)
	if s.offsets == nil || (!keepsOthers && !slices.Equal(meshes, s.meshes)) {
		s.Forget()
	}
	added := s.addMissing(meshes, withNormals)
	if added && len(s.meshes) > len(meshes) && !s.hasRoom() {
		s.Forget()
		s.addMissing(meshes, withNormals)
	}
}

// addMissing adds those of meshes that the store lacks, and reports whether there were any.
func (s *store) addMissing(meshes []*Mesh, withNormals bool) bool {
	before := len(s.meshes)
	if before == 0 {
		s.offsets = make(map[*Mesh]meshOffsets, len(meshes))
		s.pendingVectors = make([][]byte, 0, len(meshes))
	}
	for _, m := range meshes {
		if _, found := s.offsets[m]; !found {
			s.offsets[m] = s.addMesh(m, withNormals && len(m.Normals) > 0)
			s.meshes = append(s.meshes, m)
		}
	}
	return len(s.meshes) > before
}

// hasRoom reports whether the meshes fit the buffers, and leave some for deformed vertices and
// loose triangles.
func (s *store) hasRoom() bool {
	return s.vectorCount*vectorBytes <= s.Vectors.Size()/4*3 &&
		s.triangleCount*triangleBytes <= s.Triangles.Size()/4*3 &&
		s.influenceCount*influenceBytes <= s.influences.Size()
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
	if m.hasRig() {
		offsets.morphOffsets = &morphOffsets{}
	}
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

// upload sends the loose triangles, and the meshes that the device lacks. It sizes Vectors for
// allVectors items, which includes those that instances deform. With keepsOthers, a buffer
// that has to grow gets room for later meshes too.
func (s *store) upload(r *pass.Recorder, allVectors int, loose [][3]uint32, keepsOthers bool) {
	var influences [][]byte
	triangles := make([][]byte, 0, len(s.meshes)-s.uploadedMeshes+1)
	for _, m := range s.meshes[s.uploadedMeshes:] {
		triangles = append(triangles, vk.Bytes(m.Triangles))
		if len(m.Influences) > 0 {
			influences = append(influences, vk.Bytes(m.Influences))
		}
	}
	triangles = append(triangles, vk.Bytes(loose))

	send := func(b **vk.Buffer, name string, itemBytes, kept, all int, parts [][]byte) {
		if keepsOthers {
			const roomForLater = 3
			r.Grow(b, name, max(all*itemBytes, 1), roomForLater*all*itemBytes, kept*itemBytes)
		}
		r.UploadAfter(b, name, kept*itemBytes, all*itemBytes, parts...)
	}
	send(&s.Vectors, "vertices", vectorBytes, s.onDevice.vectorCount, allVectors, s.pendingVectors)
	send(&s.Triangles, "triangles", triangleBytes, s.onDevice.triangleCount, s.triangleCount+len(loose), triangles)
	send(&s.influences, "influences", influenceBytes, s.onDevice.influenceCount, s.influenceCount, influences)

	s.pendingVectors = nil
	s.uploadedMeshes = len(s.meshes)
	s.onDevice = s.counts
}
