package draco

// Type is the type of an attribute's components.
type Type byte

// The values of Type.
const (
	Int8 Type = iota + 1
	Uint8
	Int16
	Uint16
	Int32
	Uint32
	Int64
	Uint64
	Float32
	Float64
	Bool
)

var typeSizes = map[Type]int{
	Int8: 1, Uint8: 1, Bool: 1,
	Int16: 2, Uint16: 2,
	Int32: 4, Uint32: 4, Float32: 4,
	Int64: 8, Uint64: 8, Float64: 8,
}

// Attribute is a value for each point.
type Attribute struct {
	Type       Type
	Components int
	Normalized bool
	Data       []byte // packed and little-endian

	// Garbled marks integer normals from an encoder up to version 1.5.7, which
	// predicts them as if they were octahedral, and so loses them. Data is noise.
	Garbled bool
}

// Stride returns the size of one point's value.
func (a *Attribute) Stride() int { return a.Components * typeSizes[a.Type] }

// positionRole is the only role of an attribute that matters to decoding.
const positionRole = 0

// storedAttribute is an attribute on its way out of the stream. Until the last
// step, Data has a value for each entry of its group.
type storedAttribute struct {
	Attribute
	id       int
	role     byte
	encoding byte
	integers []int32
}

// attributeGroup is attributes whose values come in the same order. A place in
// that order is an entry.
type attributeGroup struct {
	attributes []*storedAttribute
	entries    int
	order      *traversal // nil in a sequential mesh, whose entries are its points
}

// readAttributes reads all that follows the triangles, and returns the attributes by
// their ids. surface is nil for a sequential mesh.
func readAttributes(s *stream, points int, surface *surface) map[int]*Attribute {
	groups := readGroups(s, points, surface)
	attributes := map[int]*Attribute{}
	var shape *positions // known from the first attribute that holds them
	for _, g := range groups {
		for _, a := range g.attributes {
			a.readValues(s, g, shape)
			if s.err != nil {
				return nil
			}
			if shape == nil && a.isQuantizedPosition(g.entries) {
				shape = &positions{g.order, a.integers}
			}
		}
		for _, a := range g.attributes {
			a.restore(s, g.entries)
			if !s.afford(points, a.Stride()) {
				return nil
			}
			if surface != nil {
				a.spread(g.order, surface.pointCorners)
			}
			if attributes[a.id] == nil {
				attributes[a.id] = new(a.Attribute) // a copy, so that the integers can be freed
			}
		}
	}
	return attributes
}

// isQuantizedPosition reports whether a holds a position in integers for each of entries.
func (a *storedAttribute) isQuantizedPosition(entries int) bool {
	return a.role == positionRole && a.Components == 3 && len(a.integers) == 3*entries
}

// readGroups reads the order of every group, and then the declarations of their
// attributes. It returns nil if an order cannot be read.
func readGroups(s *stream, points int, surface *surface) []attributeGroup {
	groups := make([]attributeGroup, s.byte())
	orders := map[orderKey]*traversal{}
	for i := range groups {
		g := &groups[i]
		if surface == nil {
			g.entries = points
			continue
		}
		g.order = readOrder(s, surface, orders)
		if s.err != nil {
			return nil
		}
		g.entries = len(g.order.corners)
	}
	for i := range groups {
		groups[i].attributes = readDeclarations(s)
	}
	return groups
}

// declarationBytes is about what a storedAttribute takes without its values.
const declarationBytes = 128

type orderKey struct {
	table *table
	order byte
}

// readOrder returns a group's traversal, which it shares with earlier groups if it can.
func readOrder(s *stream, surface *surface, known map[orderKey]*traversal) *traversal {
	seams := int(int8(s.byte()))
	usesSeams := s.byte() != 0
	order := s.byte()
	key := orderKey{surface.whole, order}
	switch {
	case order > bestPredictedFirst:
		s.unknown("traversal", int(order))
	case seams >= len(surface.cut) || (usesSeams && seams < 0):
		s.damaged("an attribute's seams are missing")
	case usesSeams:
		key.table = surface.cut[seams]
	}
	if known[key] == nil && s.afford(len(key.table.open), 8) {
		known[key] = traverse(key.table, order)
	}
	return known[key]
}

func readDeclarations(s *stream) []*storedAttribute {
	var attributes []*storedAttribute
	for range s.length() {
		if !s.afford(1, declarationBytes) {
			break
		}
		a := &storedAttribute{}
		a.role = s.byte()
		a.Type = Type(s.byte())
		a.Components = int(s.byte())
		a.Normalized = s.byte() != 0
		a.id = int(s.varint())
		if a.Stride() == 0 {
			s.damaged("an attribute has no type or no components")
		}
		attributes = append(attributes, a)
	}
	for _, a := range attributes {
		a.encoding = s.byte()
		a.checkEncoding(s)
	}
	return attributes
}

// spread turns a value for each entry into one for each point.
func (a *storedAttribute) spread(order *traversal, pointCorners []corner) {
	stride := a.Stride()
	data := make([]byte, 0, len(pointCorners)*stride)
	for _, c := range pointCorners {
		data = append(data, a.Data[order.entryAt(c)*stride:][:stride]...)
	}
	a.Data = data
}
