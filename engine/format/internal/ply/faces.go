package ply

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
	"github.com/voxkiln/voxkiln/engine/format/internal/polygon"
	"github.com/voxkiln/voxkiln/engine/geom"
)

// faces holds the triangles of a file, in pieces.
type faces struct {
	parts [][][3]uint32

	// If faces have colours, owners has an index into them for each triangle.
	colors [][4]float32
	owners []uint32

	mappings []mapping // for each triangle, if faces say how textures lie on them
}

// readFaces reads the faces and the strips.
func (f *file) readFaces(v *vertices) (*faces, error) {
	all := &faces{}
	for _, e := range f.elements {
		if e.count == 0 || (e.name != "face" && e.name != "tristrips") {
			continue
		}
		if err := f.addFaces(all, e, v); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// addFaces adds the triangles of e, which holds faces or strips, to all.
func (f *file) addFaces(all *faces, e *element, v *vertices) error {
	list := e.find("vertex_indices", "vertex_index")
	if list < 0 || !e.properties[list].isList() {
		return fmt.Errorf(`element %q has no list named "vertex_indices": `+
			"correct the header, or export the file again", e.name)
	}
	s := make(sinks, len(e.properties))
	var colors [][4]float32
	if isUniform(v.colors) { // the vertices leave the colour to the faces
		colors = s.takeColors(e)
	}
	isMapped := f.mapsFaces()
	if colors == nil && !isMapped {
		triangles, ok := copyTriangles(e, list, f.encoding, v.count)
		if ok {
			all.parts = append(all.parts, triangles)
			return nil
		}
	}

	readers := make([]*faceReader, len(e.blocks))
	err := parallel.Try(len(e.blocks), func(i int) error {
		r := newFaceReader(e, list, v, e.blocks[i].count)
		r.sinks = s
		r.colored = colors != nil
		if isMapped {
			r.mapWith(newMappingReader(e))
		}
		readers[i] = r
		_, err := f.eachRecord(e, e.blocks[i], r.readRecord)
		return err
	})
	if err != nil {
		return err
	}
	for _, r := range readers {
		r.tally.Tangled = r.triangulator.Tangled
		f.tally.Add(r.tally)
		all.parts = append(all.parts, r.triangles)
		if isMapped {
			all.mappings = append(all.mappings, r.mapper.mappings...)
		}
		for _, owner := range r.owners {
			all.owners = append(all.owners, uint32(len(all.colors))+owner)
		}
	}
	all.colors = append(all.colors, colors...)
	return nil
}

// copyTriangles is the fast path for a grid of triangles with 32-bit indices, which
// are in the property list. It reports false for any other layout and for a bad
// index, both of which it leaves to a faceReader.
func copyTriangles(e *element, list int, order encoding, vertexCount int) (triangles [][3]uint32, ok bool) {
	g := e.grid
	if e.name != "face" || g == nil || g.columns[list].length != 3 {
		return nil, false
	}
	indexType := e.properties[list].value
	if indexType.size != 4 || indexType.kind == floating {
		return nil, false
	}
	triangles = make([][3]uint32, e.count)
	var outOfRange atomic.Bool
	parallel.Ranges(e.count, func(start, end int) {
		records := g.records[g.columns[list].offset:]
		stride := g.stride
		var highest uint32
		for i := start; i < end; i++ {
			indices := (*[12]byte)(records[i*stride:])
			t := &triangles[i]
			a := word(indices[0:], order)
			b := word(indices[4:], order)
			c := word(indices[8:], order)
			t[0] = a
			t[1] = b
			t[2] = c
			highest = max(highest, a, b, c)
		}
		if highest > math.MaxInt32 || int(highest) >= vertexCount {
			outOfRange.Store(true)
		}
	})
	return triangles, !outOfRange.Load()
}

// faceReader turns the records of one block into triangles.
type faceReader struct {
	properties  []property
	list        int // the property with the indices
	strips      bool
	vertexCount int
	sinks       sinks
	colored     bool
	mapper      *mappingReader // nil unless faces have mappings

	triangulator polygon.Triangulator
	corners      []uint32
	ordinals     []uint32 // 0, 1, 2 and so on
	triangles    [][3]uint32
	owners       []uint32 // the record of each triangle, if they are coloured
	tally        assemble.Tally
}

func newFaceReader(e *element, list int, v *vertices, records int) *faceReader {
	return &faceReader{
		properties:   e.properties,
		list:         list,
		strips:       e.name == "tristrips",
		vertexCount:  v.count,
		triangulator: polygon.Triangulator{Position: v.position},
		triangles:    make([][3]uint32, 0, records),
	}
}

// mapWith makes r record the mapping of each triangle. Texture coordinates belong to a
// face's corners and not to its vertices, so the triangulator then works on corners.
func (r *faceReader) mapWith(mapper *mappingReader) {
	r.mapper = mapper
	vertexPosition := r.triangulator.Position
	r.triangulator.Position = func(corner uint32) geom.Vec3 { return vertexPosition(r.corners[corner]) }
}

func (r *faceReader) readRecord(c cursor, record int) error {
	for i := range r.properties {
		if err := r.readProperty(c, i, record); err != nil {
			return err
		}
	}
	r.flush()
	for r.colored && len(r.owners) < len(r.triangles) {
		r.owners = append(r.owners, uint32(record))
	}
	if r.mapper != nil {
		r.mapper.pad(len(r.triangles))
	}
	return nil
}

func (r *faceReader) readProperty(c cursor, i, record int) error {
	switch {
	case i == r.list:
		return r.readCorners(c)
	case r.mapper != nil && i == r.mapper.texcoord:
		return r.mapper.readCoordinates(c, &r.properties[i])
	case r.mapper != nil && i == r.mapper.texnumber:
		return r.mapper.readTexture(c, &r.properties[i])
	}
	return r.sinks[i:i+1].read(c, r.properties[i:], record)
}

func (r *faceReader) readCorners(c cursor) error {
	list := &r.properties[r.list]
	length, err := listLength(c, list)
	if err != nil {
		return err
	}
	for range length {
		index, err := c.next(list.value)
		if err != nil {
			return err
		}
		switch {
		case index >= 0 && index < float64(r.vertexCount) && float64(uint32(index)) == index:
			r.corners = append(r.corners, uint32(index))
		case r.strips && (index == -1 || index == math.MaxUint32): // a new strip starts
			r.flush()
		default:
			return fmt.Errorf("there is no vertex %.15g among the %d, which count from 0: "+
				"correct the index, or export the file again", index, r.vertexCount)
		}
	}
	return nil
}

// flush turns the corners that were read into triangles.
func (r *faceReader) flush() {
	switch {
	case len(r.corners) < 3:
		r.tally.ShortFace(len(r.corners))
	case r.strips:
		r.triangles = appendStrip(r.triangles, r.corners)
	case r.mapper != nil:
		r.addMappedFace()
	default:
		r.triangles = r.triangulator.Append(r.triangles, r.corners)
	}
	r.corners = r.corners[:0]
}

// addMappedFace adds the triangles of the face that was read, and their mappings.
func (r *faceReader) addMappedFace() {
	for len(r.ordinals) < len(r.corners) {
		r.ordinals = append(r.ordinals, uint32(len(r.ordinals)))
	}
	first := len(r.triangles)
	r.triangles = r.triangulator.Append(r.triangles, r.ordinals[:len(r.corners)])
	for i := first; i < len(r.triangles); i++ {
		t := r.triangles[i]
		r.mapper.addTriangle(t, len(r.corners))
		r.triangles[i] = [3]uint32{r.corners[t[0]], r.corners[t[1]], r.corners[t[2]]}
	}
}

func appendStrip(triangles [][3]uint32, strip []uint32) [][3]uint32 {
	for i := 2; i < len(strip); i++ {
		a := strip[i-2]
		b := strip[i-1]
		c := strip[i]
		if i%2 == 1 { // every other triangle is turned, so that all face one way
			a, b = b, a
		}
		// A repeated index is a jump to the next strip, not a part of the surface.
		if a != b && b != c && c != a {
			triangles = append(triangles, [3]uint32{a, b, c})
		}
	}
	return triangles
}
