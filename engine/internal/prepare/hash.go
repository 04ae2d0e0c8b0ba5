package prepare

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

// HashInstances writes all of the resting instances that decides their voxels and their
// channels to hash.
func (s *Scene) HashInstances(hash io.Writer) {
	meshNumbers := map[*scene.Mesh]int{}
	for _, p := range s.Resting.Placed {
		if _, seen := meshNumbers[p.Mesh]; !seen {
			meshNumbers[p.Mesh] = len(meshNumbers)
			hashVertices(hash, p.Mesh)
			hashMaterial(hash, p.Mesh, s.Library)
		}
		fmt.Fprintln(hash, meshNumbers[p.Mesh], p.Transform, p.NormalMatrix, p.Mirrored, p.Joints, p.Weights, p.Values, p.Object)
	}
}

// hashList starts with a name and a length, so that no list can pass for another.
func hashList[T comparable](hash io.Writer, name string, list []T) {
	fmt.Fprintf(hash, "%q %d\n", name, len(list))
	hash.Write(vk.Bytes(list))
}

func hashVertices(hash io.Writer, m *scene.Mesh) {
	hashList(hash, "positions", m.Positions)
	hashList(hash, "triangles", m.Triangles)
	hashList(hash, "normals", m.Normals)
	hashList(hash, "colors", m.Colors)
	hashList(hash, "influences", m.Influences)
	for _, set := range m.UVs {
		hashList(hash, "uvs", set)
	}
	for _, target := range m.Targets {
		hashList(hash, "morph positions", target.Positions)
		hashList(hash, "morph normals", target.Normals)
	}
	for _, name := range slices.Sorted(maps.Keys(m.Values)) {
		hashList(hash, "values of "+name, m.Values[name])
	}
}

func hashMaterial(hash io.Writer, mesh *scene.Mesh, library *channel.Library) {
	fmt.Fprintln(hash, library.MaterialID(mesh))
	m := mesh.Material
	if m == nil {
		return
	}
	fmt.Fprintln(hash, m.Name, m.BaseColor, m.Emissive, m.AlphaMode, m.AlphaCutoff)
	base, emissive := library.Checksums(mesh)
	hashTexture(hash, m.BaseColorTexture, base)
	hashTexture(hash, m.EmissiveTexture, emissive)
}

// hashTexture takes a checksum of 0 for a texture that is not read.
func hashTexture(hash io.Writer, t *scene.Texture, checksum uint64) {
	if checksum == 0 {
		fmt.Fprintln(hash, "no texture")
		return
	}
	fmt.Fprintln(hash, checksum, t.UVSet, t.Transform, t.WrapU, t.WrapV, t.Nearest)
}
