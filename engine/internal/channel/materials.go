package channel

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

// Layer is some instances, their fragments, and how they look.
type Group struct {
	Pose    pose.Pass
	Surface surface.Pass

	materials, corners, extras, order *vk.Buffer

	meshes  []*pose.Mesh
	offsets map[*pose.Mesh]meshOffsets
}

// shelf is where a mesh's attributes start.
type meshOffsets struct {
	corner int
	extras []extra // the emissive texture's coordinates, then the user's components
}

// extra is where the first vertex's value is, and how far on the next one's. A
// stride of 0 says that the mesh has none.
type extra struct{ first, stride int }

// Dress uploads the looks of the instances that the layer's pose has.
func (l *Group) UploadMaterials(r *pass.Recorder, lib *Library) {
	if l.corners == nil || !slices.Equal(l.meshes, l.Pose.Meshes()) {
		l.uploadMeshes(r, lib)
	}
	placed := l.Pose.Placed
	looks := make([]spirv.Material, len(placed))
	var sources [][4]uint32
	for i := range placed {
		p, slot := &placed[i], l.Pose.Slots[i]
		at := l.offsets[p.Prepared]
		looks[i] = lib.lookOf(p)
		looks[i].CornerShift, looks[i].NormalShift = uint32(at.corner-slot.Vertex), uint32(slot.Normal-slot.Vertex)
		looks[i].Sources = uint32(len(placed)*spirv.MaterialItems + len(sources))
		if slot.Normal >= 0 {
			looks[i].Flags |= spirv.HasNormals
		}
		for j, constant := range lib.constantsOf(p) {
			e := at.extras[j]
			sources = append(sources, [4]uint32{uint32(e.first - slot.Vertex*e.stride), uint32(e.stride), math.Float32bits(constant)})
		}
	}
	r.Upload(&l.materials, "materials", vk.Bytes(looks), vk.Bytes(sources))
}

func (l *Group) uploadMeshes(r *pass.Recorder, lib *Library) {
	l.meshes, l.offsets = l.Pose.Meshes(), map[*pose.Mesh]meshOffsets{}
	var corners [][4]uint32
	var extras []float32
	addExtras := func(at *meshOffsets, values []float32, components int) {
		for component := range components {
			at.extras = append(at.extras, extra{len(extras) + component, min(len(values), components)})
		}
		extras = append(extras, values...)
	}
	for _, m := range l.meshes {
		at := meshOffsets{corner: len(corners)}
		corners = appendCorners(corners, m.Mesh, lib.baseTexture(m.Mesh))
		var glow []float32
		for i, t := 0, lib.emissiveTexture(m.Mesh); t != nil && i < len(m.Positions); i++ {
			uv := uvAt(m.Mesh, t, i)
			glow = append(glow, uv[:]...)
		}
		addExtras(&at, glow, 2)
		for _, c := range lib.user {
			addExtras(&at, m.Values[c.Name], c.Components)
		}
		l.offsets[m] = at
	}
	r.Upload(&l.corners, "vertex colours", vk.Bytes(corners))
	r.Upload(&l.extras, "vertex values", vk.Bytes(extras))
}

func appendCorners(corners [][4]uint32, m *scene.Mesh, t *scene.Texture) [][4]uint32 {
	unorm := func(x float32) uint32 {
		if !(x > 0) {
			return 0
		}
		return word(65535 * min(x, 1))
	}
	corners = slices.Grow(corners, len(m.Positions))
	for i := range m.Positions {
		uv, c := uvAt(m, t, i), [4]float32{1, 1, 1, 1}
		if len(m.Colors) > 0 {
			c = m.Colors[i]
		}
		corners = append(corners, [4]uint32{math.Float32bits(uv[0]), math.Float32bits(uv[1]), unorm(c[0]) | unorm(c[1])<<16, unorm(c[2]) | unorm(c[3])<<16})
	}
	return corners
}

func (l *Library) lookOf(p *pose.Placed) spirv.Material {
	m := materialOf(p.Mesh)
	look := spirv.Material{
		BaseColor: m.BaseColor, BaseTexture: l.describe(l.baseTexture(p.Mesh), m),
		Emissive: [4]float32{m.Emissive[0], m.Emissive[1], m.Emissive[2], m.AlphaCutoff}, EmissiveTexture: l.describe(l.emissiveTexture(p.Mesh), nil),
		Ids: [4]uint32{l.ids[m], p.Object},
	}
	switch m.AlphaMode {
	case scene.AlphaMask:
		look.Flags = spirv.AlphaMask
	case scene.AlphaBlend:
		look.Flags = spirv.AlphaBlend
	}
	for c := range 3 {
		column := p.Normals.Column(c).Narrow()
		copy(look.NormalMatrix[c][:], column[:])
	}
	return look
}

// constantsOf returns an instance's own extra values, or 0 where it has none.
func (l *Library) constantsOf(p *pose.Placed) []float32 {
	constants := make([]float32, 2+l.args.Components)
	rest := constants[2:]
	for _, c := range l.user {
		copy(rest[:c.Components], p.Values[c.Name])
		rest = rest[c.Components:]
	}
	return constants
}

// sort finds the order in which the fragments are best summed.
func (l *Group) sort(r *pass.Recorder) {
	fragments := &l.Surface.Fragments
	r.Extend(&l.order, "fragments' order", 4*fragments.Slots(), 0)
	fragments.DispatchRuns(r, spirv.SortedRun, spirv.ChannelOrder, pass.Variant{}, vk.Args{Buffers: pass.Buffers{"Fragments": fragments.Buffer, "Order": l.order}})
}

// buffers returns what a shader needs to find the triangles of the layer's fragments.
func (l *Group) buffers(texels *vk.Buffer) pass.Buffers {
	fragments := l.Surface.Fragments.Buffer
	return pass.Buffers{
		"Fragments": fragments, "FragmentsOut": fragments, "Owners": l.Surface.Owners, "Vertices": l.Pose.Vertices, "Vectors": l.Pose.Vectors,
		"Materials": l.materials, "Corners": l.corners, "Extras": l.extras, "Texels": texels, "Order": l.order,
	}
}
