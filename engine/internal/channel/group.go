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

// Group is some instances that are voxelized together, with their fragments and materials.
type Group struct {
	Pose    pose.Pass
	Surface *surface.Pass // groups that are never needed at once may share one

	materials *vk.Buffer // a spirv.Material for each instance, and then the sources of their extras
	corners   *vk.Buffer // for each vertex, its coordinates in the base texture and its colour
	extras    *vk.Buffer // for each vertex, its coordinates in the emissive texture and the user's values

	// What corners and extras hold: the first meshes of the pose, in one of its epochs.
	offsets                 map[*pose.Mesh]meshOffsets
	epoch                   int
	cornerCount, extraCount int
}

// uvComponents is how many of a vertex's extras are its coordinates in the emissive texture.
// They come before the components of the user's channels.
const uvComponents = 2

// meshOffsets is where a mesh's vertices start in the buffers of its group.
type meshOffsets struct {
	corner int
	extras []extra
}

// extra locates one component in the extras: the word of the first vertex, and the words from
// one vertex to the next. A stride of 0 says that the mesh has no such values.
type extra struct{ first, stride int }

// UploadMaterials uploads the materials and vertex attributes of the instances in g.Pose, as far
// as the channels of lib need them. lib must have been updated with the needs of those instances.
func (g *Group) UploadMaterials(r *pass.Recorder, lib *Library) {
	g.uploadMeshes(r, lib)
	materials := make([]spirv.Material, len(g.Pose.Placed))
	firstSource := len(materials) * spirv.MaterialItems
	var sources [][4]uint32
	for i := range materials {
		instance := &g.Pose.Placed[i]
		slot := g.Pose.Slots[i]
		offsets := g.offsets[instance.Prepared]

		// A shader has the index of a posed vertex, so every offset is relative to slot.Vertex.
		material := lib.describeMaterial(instance)
		material.CornerShift = uint32(offsets.corner - slot.Vertex)
		material.NormalShift = uint32(slot.Normal - slot.Vertex)
		material.Sources = uint32(firstSource + len(sources))
		if slot.Normal >= 0 {
			material.Flags |= spirv.HasNormals
		}
		materials[i] = material

		for component, constant := range lib.constantsOf(instance) {
			e := offsets.extras[component]
			shift := e.first - slot.Vertex*e.stride
			sources = append(sources, [4]uint32{uint32(shift), uint32(e.stride), math.Float32bits(constant)})
		}
	}
	r.Upload(&g.materials, "materials", vk.Bytes(materials), vk.Bytes(sources))
}

// uploadMeshes uploads the vertex attributes of the pose's meshes that the device lacks. A mesh
// has them once, however many instances it has.
func (g *Group) uploadMeshes(r *pass.Recorder, lib *Library) {
	const cornerBytes = 16
	meshes, epoch := g.Pose.Meshes()
	if g.offsets == nil || epoch != g.epoch {
		g.offsets = map[*pose.Mesh]meshOffsets{}
		g.epoch = epoch
		g.cornerCount = 0
		g.extraCount = 0
	}
	var corners [][4]uint32
	var extras []float32
	for _, m := range meshes[len(g.offsets):] {
		offsets := meshOffsets{corner: g.cornerCount + len(corners)}
		addExtras := func(values []float32, components int) {
			offsets.noteExtras(g.extraCount+len(extras), values, components)
			extras = append(extras, values...)
		}
		corners = appendCorners(corners, m.Mesh, lib.baseTexture(m.Mesh))
		addExtras(allUVs(m.Mesh, lib.emissiveTexture(m.Mesh)), uvComponents)
		for _, c := range lib.user {
			addExtras(m.Values[c.Name], c.Components)
		}
		g.offsets[m] = offsets
	}

	keptCorners, keptExtras := g.cornerCount, g.extraCount
	g.cornerCount += len(corners)
	g.extraCount += len(extras)
	if g.Pose.KeepMeshes { // they then grow only when the pose's buffers do
		room := g.Pose.RoomForVertices() * cornerBytes
		r.Grow(&g.corners, "vertex colours", room, room, keptCorners*cornerBytes)
	}
	r.UploadAfter(&g.corners, "vertex colours", keptCorners*cornerBytes, g.cornerCount*cornerBytes, vk.Bytes(corners))
	r.UploadAfter(&g.extras, "vertex values", keptExtras*wordBytes, g.extraCount*wordBytes, vk.Bytes(extras))
}

// noteExtras notes where each component of values starts, if they are put at first. values has
// all components of each vertex, or is empty.
func (o *meshOffsets) noteExtras(first int, values []float32, components int) {
	stride := min(len(values), components)
	for component := range components {
		o.extras = append(o.extras, extra{first: first + component, stride: stride})
	}
}

// allUVs returns the coordinates of all vertices in a texture, or nothing if t is nil.
func allUVs(m *scene.Mesh, t *scene.Texture) []float32 {
	if t == nil {
		return nil
	}
	var uvs []float32
	for vertex := range m.Positions {
		uv := uvAt(m, t, vertex)
		uvs = append(uvs, uv[:]...)
	}
	return uvs
}

// appendCorners appends four words for each vertex: u, v, and a colour of 16 bits a component.
func appendCorners(corners [][4]uint32, m *scene.Mesh, t *scene.Texture) [][4]uint32 {
	corners = slices.Grow(corners, len(m.Positions))
	for vertex := range m.Positions {
		uv := uvAt(m, t, vertex)
		colour := [4]float32{1, 1, 1, 1}
		if len(m.Colors) > 0 {
			colour = m.Colors[vertex]
		}
		corners = append(corners, [4]uint32{
			math.Float32bits(uv[0]),
			math.Float32bits(uv[1]),
			packHalves(unorm16(colour[0]), unorm16(colour[1])),
			packHalves(unorm16(colour[2]), unorm16(colour[3])),
		})
	}
	return corners
}

// unorm16 returns x, clamped to 0 and 1, in 16 bits. NaN counts as 0.
func unorm16(x float32) uint32 {
	if x > 0 {
		return round16(math.MaxUint16 * min(x, 1))
	}
	return 0
}

// describeMaterial returns an instance's material for the shaders, without the offsets of its
// vertices.
func (l *Library) describeMaterial(instance *pose.Placed) spirv.Material {
	m := materialOf(instance.Mesh)
	cutoff, hasHoles := HolesOf(instance.Mesh)
	emission := m.Emissive
	if l.hasFailed(l.emissiveTexture(instance.Mesh)) {
		emission = [3]float32{}
	}
	described := spirv.Material{
		BaseColor:       m.BaseColor,
		BaseTexture:     l.describeTexture(l.baseTexture(instance.Mesh), m),
		Emissive:        [4]float32{emission[0], emission[1], emission[2], cutoff},
		EmissiveTexture: l.describeTexture(l.emissiveTexture(instance.Mesh), nil),
		Ids:             [4]uint32{l.ids[m], instance.Object},
	}
	if hasHoles {
		described.Flags |= spirv.AlphaMask
	}
	if m.AlphaMode == scene.AlphaBlend {
		described.Flags |= spirv.AlphaBlend
	}
	for c := range 3 {
		column := instance.NormalMatrix.Column(c).Narrow()
		copy(described.NormalMatrix[c][:], column[:])
	}
	return described
}

// constantsOf returns, for each extra, what an instance gives where its mesh has no values.
// That is 0 unless the instance has values of its own.
func (l *Library) constantsOf(instance *pose.Placed) []float32 {
	constants := make([]float32, uvComponents+l.push.Components)
	rest := constants[uvComponents:]
	for _, c := range l.user {
		copy(rest[:c.Components], instance.Values[c.Name])
		rest = rest[c.Components:]
	}
	return constants
}

// sortFragments finds the order in which the fragments of g are best summed.
func (p *Pass) sortFragments(r *pass.Recorder, g *Group) {
	fragments := &g.Surface.Fragments
	r.Extend(&p.order, "fragments' order", wordBytes*fragments.Slots(), 0)
	args := vk.Args{Buffers: pass.Buffers{"Fragments": fragments.Buffer, "Order": p.order}}
	fragments.DispatchRuns(r, spirv.SortedRun, spirv.ChannelOrder, pass.Variant{}, args)
}

// buffers returns what a shader needs to get from a fragment to its triangle and material.
func (g *Group) buffers(texels *vk.Buffer) pass.Buffers {
	return pass.Buffers{
		"Fragments":    g.Surface.Fragments.Buffer,
		"FragmentsOut": g.Surface.Fragments.Buffer,
		"Owners":       g.Surface.Owners,
		"Vertices":     g.Pose.Vertices,
		"Vectors":      g.Pose.Vectors,
		"Materials":    g.materials,
		"Corners":      g.corners,
		"Extras":       g.extras,
		"Texels":       texels,
	}
}
