package solid

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// closure is what closes a body, wherever it stands.
type closure struct {
	meshes    []*pose.Mesh // of the body's instances, if it is kept for them
	triangles [][3]uint32  // of the caps
	openEdges int
}

// CapsOf returns the caps of the instances of one body. For a parity fill it also counts
// their [OpenEdges], and gives no caps if every edge has an even number of triangles.
//
// If the instances move as one, as a lone instance does, the caps are those of their meshes at
// rest. They are then found once, and not for each place and pose.
func CapsOf(body []pose.Placed, forParity bool) (caps Caps, openEdges int) {
	if len(body) == 1 && outlineOf(body[0].Prepared) == nil {
		return Caps{}, 0
	}
	var c *closure
	if moveAsOne(body) {
		c = closureAtRest(body, forParity)
	} else {
		c = closureAsPlaced(body, forParity)
	}
	if len(c.triangles) == 0 {
		return Caps{}, c.openEdges
	}

	caps.Triangles = c.triangles
	for _, p := range body {
		o := outlineOf(p.Prepared)
		if o == nil {
			continue
		}
		rim := p.With(o.rim)
		caps.Rims = append(caps.Rims, rim)
		for vertex := range o.rim.Positions {
			caps.Points = append(caps.Points, rim.Vertex(vertex))
		}
	}
	return caps, c.openEdges
}

func moveAsOne(body []pose.Placed) bool {
	first := &body[0]
	return !slices.ContainsFunc(body[1:], func(p pose.Placed) bool {
		return p.Transform != first.Transform || p.Mirrored != first.Mirrored || !slices.Equal(p.Joints, first.Joints)
	})
}

// closureAsPlaced searches as if the grid's origin were next to the body. The rounding of the
// distances, which settles ties, then stays the same when the grid scrolls.
func closureAsPlaced(body []pose.Placed, forParity bool) *closure {
	toOrigin := body[0].WholeVoxels().Reversed()
	moved := make([]pose.Placed, len(body))
	for i, p := range body {
		moved[i] = p.Shifted(toOrigin)
	}
	return findClosure(moved, forParity)
}

// closureAtRest keeps its result with the body's first mesh.
func closureAtRest(body []pose.Placed, forParity bool) *closure {
	// The scale only matters for what counts as welded, so the nearest power of 2 will do.
	type key struct {
		scale               float64
		mirrored, forParity bool
	}
	first := &body[0]
	scale := math.Exp2(math.Round(math.Log2(first.Stretch() * spirv.Lattice)))
	kept := pose.Memoize(first.Prepared, key{scale, first.Mirrored, forParity}, func() *atomic.Pointer[closure] {
		return &atomic.Pointer[closure]{}
	})
	hasMesh := func(p pose.Placed, m *pose.Mesh) bool { return p.Prepared == m }
	if c := kept.Load(); c != nil && slices.EqualFunc(body, c.meshes, hasMesh) {
		return c
	}

	var meshes []*pose.Mesh
	atRest := make([]pose.Placed, len(body))
	for i, p := range body {
		meshes = append(meshes, p.Prepared)
		atRest[i].Prepared = p.Prepared
		atRest[i].Instance.Instance = scene.Instance{Mesh: p.Mesh, Transform: geom.Scale(geom.Vec3{scale, scale, scale})}
	}
	c := findClosure(atRest, forParity)
	c.meshes = meshes
	if first.Mirrored {
		for i, t := range c.triangles {
			c.triangles[i] = reversed(t)
		}
	}
	kept.Store(c)
	return c
}

func findClosure(body []pose.Placed, forParity bool) *closure {
	c := &closure{}
	if forParity {
		if !slices.ContainsFunc(body, hasOddEdge) {
			return c
		}
		c.openEdges = OpenEdges(body)
	}
	c.triangles = FindCaps(body).Triangles
	return c
}

func hasOddEdge(p pose.Placed) bool {
	o := outlineOf(p.Prepared)
	return o != nil && slices.ContainsFunc(o.edges, func(e edge) bool { return e.count%2 != 0 })
}
