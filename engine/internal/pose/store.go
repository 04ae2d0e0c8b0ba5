package pose

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	vectorBytes   = 12
	triangleBytes = 12
)

// store holds each mesh once, however many instances it has.
type store struct {
	// Vectors has the positions, normals and morph targets, and then room for
	// the deformed ones.
	Vectors, Triangles *vk.Buffer
	influences         *vk.Buffer

	meshes     []*Mesh
	deformable []*Mesh
	offsets    map[*Mesh]meshOffsets
	end        meshOffsets
	vectors    [][]byte // still to be uploaded
	current    bool     // the device has the meshes
}

// shelf is where the lists of a mesh start, or -1 for those that it lacks.
type meshOffsets struct {
	position, normal, triangle, influence int
	morphPositions, morphNormals          []int
}

// Meshes returns the meshes in use, in the order of their first instances.
func (s *store) Meshes() []*Mesh { return s.meshes }

func (s *store) arrange(placed []Placed, normals bool) {
	var meshes []*Mesh
	seen := map[*Mesh]bool{}
	for i := range placed {
		if m := placed[i].Prepared; !seen[m] {
			seen[m], meshes = true, append(meshes, m)
		}
	}
	if s.current && slices.Equal(meshes, s.meshes) {
		return
	}
	s.meshes, s.deformable, s.offsets, s.end, s.vectors, s.current = meshes, nil, map[*Mesh]meshOffsets{}, meshOffsets{}, nil, false
	for _, m := range meshes {
		keepsNormals := normals && len(m.Normals) > 0
		at := meshOffsets{position: s.shelve(m.Positions, true), normal: s.shelve(m.Normals, normals), triangle: s.end.triangle, influence: s.end.influence}
		for _, target := range m.Targets {
			at.morphPositions = append(at.morphPositions, s.shelve(target.Positions, true))
			at.morphNormals = append(at.morphNormals, s.shelve(target.Normals, keepsNormals))
		}
		if len(m.Targets)+len(m.Influences) > 0 {
			s.deformable = append(s.deformable, m)
		}
		s.offsets[m], s.end.triangle, s.end.influence = at, s.end.triangle+len(m.Triangles), s.end.influence+len(m.Influences)
	}
}

func (s *store) shelve(vectors [][3]float32, wanted bool) int {
	if !wanted || len(vectors) == 0 {
		return -1
	}
	s.vectors, s.end.position = append(s.vectors, vk.Bytes(vectors)), s.end.position+len(vectors)
	return s.end.position - len(vectors)
}

// upload brings the device up to date, with room for so many vectors in all.
func (s *store) upload(r *pass.Recorder, vectors int, loose [][3]uint32) {
	if s.current {
		r.Extend(&s.Vectors, "vertices", vectors*vectorBytes, s.end.position*vectorBytes)
		r.Extend(&s.Triangles, "triangles", (s.end.triangle+len(loose))*triangleBytes, s.end.triangle*triangleBytes)
		r.Write(s.Triangles, s.end.triangle*triangleBytes, vk.Bytes(loose))
		return
	}
	var triangles, influences [][]byte
	for _, m := range s.meshes {
		triangles, influences = append(triangles, vk.Bytes(m.Triangles)), append(influences, vk.Bytes(m.Influences))
	}
	r.Reserve(&s.Vectors, "vertices", vectors*vectorBytes)
	r.Upload(&s.Vectors, "vertices", s.vectors...)
	r.Upload(&s.Triangles, "triangles", append(triangles, vk.Bytes(loose))...)
	r.Upload(&s.influences, "influences", influences...)
	s.vectors, s.current = nil, true
}
