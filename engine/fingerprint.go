package engine

import (
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

// Fingerprint returns a text that is the same for jobs that are to give the same
// volume, whatever their shards, and differs for others. A texture's pixels count
// where a channel or an alpha cut reads them.
func (j *Job) Fingerprint() string {
	hash := sha256.New()
	o := j.options
	fmt.Fprintln(hash, o.Grid, o.Surface == Thin, o.Surface == NoSurface, o.Fill, o.Channels, o.Alpha == AlphaCut, j.lights)
	if o.Method.slices() { // the other methods agree to the bit
		fmt.Fprintln(hash, o.Method)
	}
	numbers := map[*scene.Mesh]int{}
	for _, p := range j.placed {
		if _, seen := numbers[p.Mesh]; !seen {
			numbers[p.Mesh] = len(numbers)
			hashVertices(hash, p.Mesh)
			hashMaterial(hash, p.Mesh, j.library)
		}
		fmt.Fprintln(hash, numbers[p.Mesh], p.Transform, p.Normals, p.Mirrored, p.Joints, p.Weights, p.Values, p.Object)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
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
	base, emissive := library.Mipmaps(mesh)
	hashTexture(hash, m.BaseColorTexture, base)
	hashTexture(hash, m.EmissiveTexture, emissive)
}

// hashTexture takes a nil mipmap for a texture that is not read.
func hashTexture(hash io.Writer, t *scene.Texture, mipmap *channel.Mipmap) {
	if mipmap == nil {
		fmt.Fprintln(hash, "no texture")
		return
	}
	fmt.Fprintln(hash, mipmap.Checksum, t.UVSet, t.Transform, t.WrapU, t.WrapV, t.Nearest)
}
