package channel

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/surface"
	"github.com/voxkiln/voxkiln/engine/internal/texture"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

// Group is some instances that are voxelized together, with their fragments and materials.
type Group struct {
	Pose    pose.Pass
	Surface *surface.Pass // groups that are never needed at once may share one

	materials *vk.Buffer // a spirv.Material for each instance, and then the sources of their extras
	corners   *vk.Buffer // for each vertex, its coordinates in the base texture and its colour
	charts    *vk.Buffer // for each vertex, the chart that those coordinates are in
	extras    *vk.Buffer // for each vertex, its place in the emissive texture and the user's values

	// What those three hold: the first meshes of the pose, in one of its epochs and for one version of the atlas.
	offsets                 map[*pose.Mesh]meshOffsets
	epoch, atlasVersion     int
	cornerCount, extraCount int

	// lackedChartsAt is the size that the atlas had when a mesh lacked a chart, or else 0. That happens
	// to a mesh which the pose has kept though no instance has it, and which may come back.
	lackedChartsAt int
}

// placeComponents is how many of a vertex's extras are its place in the emissive texture: u, v and
// the chart. They come before the components of the user's channels.
const placeComponents = 3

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
	mayHaveGainedCharts := g.lackedChartsAt != 0 && g.lackedChartsAt != lib.TextureBytes()
	if g.offsets == nil || epoch != g.epoch || lib.atlas.Version != g.atlasVersion || mayHaveGainedCharts {
		g.lackedChartsAt = 0
		g.offsets = map[*pose.Mesh]meshOffsets{}
		g.epoch = epoch
		g.atlasVersion = lib.atlas.Version
		g.cornerCount = 0
		g.extraCount = 0
	}
	var corners [][4]uint32
	var charts []uint32
	var extras []float32
	for _, m := range meshes[len(g.offsets):] {
		offsets := meshOffsets{corner: g.cornerCount + len(corners)}
		addExtras := func(values []float32, components int) {
			offsets.noteExtras(g.extraCount+len(extras), values, components)
			extras = append(extras, values...)
		}
		base, emissive := lib.Mappings(m)
		inBase, inEmissive := base.Places(), emissive.Places()
		if lacksCharts(lib.baseTexture(m.Mesh), inBase) || lacksCharts(lib.emissiveTexture(m.Mesh), inEmissive) {
			g.lackedChartsAt = lib.TextureBytes()
		}
		corners, charts = appendCorners(corners, charts, m.Mesh, inBase)
		addExtras(asExtras(inEmissive), placeComponents)
		for _, c := range lib.user {
			addExtras(m.Values[c.Name], c.Components)
		}
		g.offsets[m] = offsets
	}

	keptCorners, keptExtras := g.cornerCount, g.extraCount
	g.cornerCount += len(corners)
	g.extraCount += len(extras)
	if g.Pose.KeepMeshes { // they then grow only when the pose's buffers do
		room := g.Pose.RoomForVertices()
		r.Grow(&g.corners, "vertex colours", room*cornerBytes, room*cornerBytes, keptCorners*cornerBytes)
		r.Grow(&g.charts, "vertices' charts", room*wordBytes, room*wordBytes, keptCorners*wordBytes)
	}
	r.UploadAfter(&g.corners, "vertex colours", keptCorners*cornerBytes, g.cornerCount*cornerBytes, vk.Bytes(corners))
	r.UploadAfter(&g.charts, "vertices' charts", keptCorners*wordBytes, g.cornerCount*wordBytes, vk.Bytes(charts))
	r.UploadAfter(&g.extras, "vertex values", keptExtras*wordBytes, g.extraCount*wordBytes, vk.Bytes(extras))
}

// lacksCharts reports whether a vertex has no chart in t, which may be nil.
func lacksCharts(t *scene.Texture, places []texture.Place) bool {
	isWhite := func(p texture.Place) bool { return p.Chart == 0 }
	return t != nil && (places == nil || slices.ContainsFunc(places, isWhite))
}

// noteExtras notes where each component of values starts, if they are put at first. values has
// all components of each vertex, or is empty.
func (o *meshOffsets) noteExtras(first int, values []float32, components int) {
	stride := min(len(values), components)
	for component := range components {
		o.extras = append(o.extras, extra{first: first + component, stride: stride})
	}
}

// asExtras returns placeComponents floats for each place. A float holds the start of any chart exactly.
func asExtras(places []texture.Place) []float32 {
	extras := make([]float32, 0, placeComponents*len(places))
	for _, p := range places {
		extras = append(extras, p.UV[0], p.UV[1], float32(p.Chart))
	}
	return extras
}

// appendCorners appends the chart of each vertex to charts, and four words to corners: u, v, and a
// colour of 16 bits a component. places is empty if m has no texture.
func appendCorners(corners [][4]uint32, charts []uint32, m *scene.Mesh, places []texture.Place) ([][4]uint32, []uint32) {
	corners = slices.Grow(corners, len(m.Positions))
	charts = slices.Grow(charts, len(m.Positions))
	for vertex := range m.Positions {
		var place texture.Place
		if len(places) > 0 {
			place = places[vertex]
		}
		colour := [4]float32{1, 1, 1, 1}
		if len(m.Colors) > 0 {
			colour = m.Colors[vertex]
		}
		charts = append(charts, place.Chart)
		corners = append(corners, [4]uint32{
			math.Float32bits(place.UV[0]),
			math.Float32bits(place.UV[1]),
			unorm16(colour[0]) | (unorm16(colour[1]) << 16),
			unorm16(colour[2]) | (unorm16(colour[3]) << 16),
		})
	}
	return corners, charts
}

// unorm16 returns x, clamped to 0 and 1, in 16 bits. NaN counts as 0.
func unorm16(x float32) uint32 {
	if x > 0 {
		return uint32(math.MaxUint16*min(x, 1) + .5)
	}
	return 0
}

// samplerOf returns how the shaders are to sample t, which may be nil.
func samplerOf(t *scene.Texture) uint32 {
	if t == nil {
		return 0
	}
	wraps := map[scene.Wrap]uint32{scene.Clamp: spirv.WrapClamp, scene.Mirror: spirv.WrapMirror}
	flags := wraps[t.WrapU] | (wraps[t.WrapV] << spirv.WrapBits)
	if t.Nearest {
		flags |= spirv.Nearest
	}
	return flags
}

// describeMaterial returns an instance's material for the shaders, without the offsets of its
// vertices.
func (l *Library) describeMaterial(instance *pose.Placed) spirv.Material {
	m := materialOf(instance.Mesh)
	cutoff, hasHoles := HolesOf(instance.Mesh)
	emission := m.Emissive
	if l.emissionHasFailed(l.emissiveTexture(instance.Mesh)) {
		emission = [3]float32{}
	}
	described := spirv.Material{
		BaseColor: m.BaseColor,
		Emissive:  [4]float32{emission[0], emission[1], emission[2], cutoff},
		Ids:       [4]uint32{l.ids[m], instance.Object},
	}
	described.Flags |= samplerOf(m.BaseColorTexture) << spirv.BaseSamplerShift
	described.Flags |= samplerOf(m.EmissiveTexture) << spirv.EmissiveSamplerShift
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
	constants := make([]float32, placeComponents+l.push.Components)
	rest := constants[placeComponents:]
	for _, c := range l.user {
		copy(rest[:c.Components], instance.Values[c.Name])
		rest = rest[c.Components:]
	}
	return constants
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
		"Charts":       g.charts,
		"Extras":       g.extras,
		"Texels":       texels,
	}
}
