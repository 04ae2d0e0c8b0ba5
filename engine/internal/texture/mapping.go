package texture

import (
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// Mapping says where the vertices of one mesh are in an atlas. It holds until the atlas
// is updated. The zero Mapping is that of a mesh without a texture.
type Mapping struct {
	atlas  *Atlas
	image  *cachedImage
	mesh   *pose.Mesh
	unwrap *Unwrap
}

// Mapping returns the mapping of t on m. t may be nil.
func (a *Atlas) Mapping(m *pose.Mesh, t *scene.Texture, reduction Reduction) Mapping {
	if t == nil {
		return Mapping{}
	}
	c := a.images[Key{Image: t.Image, Reduction: reduction}]
	if c == nil || c.current == nil {
		return Mapping{}
	}
	return Mapping{atlas: a, image: c, mesh: m, unwrap: unwrapOf(m, t)}
}

// cropFor returns the crop of the chart that an island of u reads.
func (c *cachedImage) cropFor(u *Unwrap, s *island) crop {
	return u.cropOf(s, c.size, c.current.scale).orWhole(c.sizeLimit, c.size)
}

func (m Mapping) islandOf(vertex int) *island {
	return &m.unwrap.islands[m.unwrap.islandOf[m.mesh.VertexInWhole(vertex)]]
}

// Place is where a vertex is in an atlas. The zero Place is in the white chart.
type Place struct {
	Chart uint32     // where that starts
	UV    [2]float32 // in the chart
}

// Places returns the place of each vertex, or nil for the zero Mapping.
func (m Mapping) Places() []Place {
	if m.atlas == nil {
		return nil
	}
	places := make([]Place, len(m.mesh.Positions))
	var last *island // neighbours tend to share one
	var c crop
	var chart int
	for vertex := range places {
		if own := m.islandOf(vertex); own != last {
			last = own
			c = m.image.cropFor(m.unwrap, own)
			chart = m.image.current.charts[c.id()]
		}
		uv := uvAt(m.mesh.Mesh, m.unwrap.texture, vertex)
		u := c.spans[0].within(uv[0], m.image.size.X)
		v := c.spans[1].within(uv[1], m.image.size.Y)
		places[vertex] = Place{Chart: uint32(chart), UV: [2]float32{u, v}}
	}
	return places
}

// Chart is the mipmap of one island, for checking what the device has made of it.
type Chart struct {
	Levels       []Level
	Origin, Size [2]float64 // of the part of the image that it has, in the image's coordinates
	Tiles        [2]bool    // along which axes it wraps as the texture does; along others it is clamped
}

// Level is one level of a mipmap. A texel is linear red, green, blue and alpha in 16 bits each,
// from the low bits of its first word up.
type Level struct {
	Width, Height int
	Texels        [][2]uint32
}

// ChartAt returns the chart of a vertex. It has no levels if there is no texture.
func (m Mapping) ChartAt(vertex int) (chart Chart) {
	if m.atlas == nil {
		return chart
	}
	c := m.image.cropFor(m.unwrap, m.islandOf(vertex))
	for axis, pixels := range [2]int{m.image.size.X, m.image.size.Y} {
		chart.Origin[axis] = float64(c.spans[axis].first) / float64(pixels)
		chart.Size[axis] = float64(c.spans[axis].count) / float64(pixels)
		chart.Tiles[axis] = c.spans[axis].tiles
	}
	for _, l := range levelsOf(m.atlas.texels[m.image.current.charts[c.id()]:]) {
		chart.Levels = append(chart.Levels, Level{Width: l.size.X, Height: l.size.Y, Texels: l.texels})
	}
	return chart
}
