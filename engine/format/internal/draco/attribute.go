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
	Int8: 1, Uint8: 1, Int16: 2, Uint16: 2, Int32: 4, Uint32: 4, Int64: 8, Uint64: 8, Float32: 4, Float64: 8, Bool: 1,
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

// group is attributes whose values come in the same order.
type group struct {
	attributes []*storedAttribute
	entries    int
	order      *traversal // nil in a sequential mesh, whose entries are its points
}

// readAttributes reads all that follows the triangles. A sequential mesh has no surface.
func readAttributes(s *stream, points int, surface *surface) map[int]*Attribute {
	groups := make([]group, s.byte())
	orders := map[orderKey]*traversal{}
	for i := range groups {
		groups[i].entries = points
		if surface != nil {
			if groups[i].order = readOrder(s, surface, orders); s.err != nil {
				return nil
			}
			groups[i].entries = len(groups[i].order.corners)
		}
	}
	for i := range groups {
		groups[i].attributes = readDeclarations(s)
	}

	attributes := map[int]*Attribute{}
	var shape *positions
	for _, g := range groups {
		for _, a := range g.attributes {
			if a.readValues(s, g, shape); s.err != nil {
				return nil
			}
			if shape == nil && a.role == positionRole && a.Components == 3 && len(a.integers) == 3*g.entries {
				shape = &positions{g.order, a.integers}
			}
		}
		for _, a := range g.attributes {
			if a.restore(s, g.entries); !s.afford(points, a.Stride()) {
				return nil
			}
			if surface != nil {
				a.spread(g.order, surface.pointCorners)
			}
			if attributes[a.id] == nil {
				attributes[a.id] = new(a.Attribute) // a copy, which lets the integers go
			}
		}
	}
	return attributes
}

type orderKey struct {
	table *table
	order byte
}

// readOrder returns a group's traversal, which it shares with earlier groups if it can.
func readOrder(s *stream, surface *surface, known map[orderKey]*traversal) *traversal {
	seams, usesSeams, order := int(int8(s.byte())), s.byte() != 0, s.byte()
	key := orderKey{surface.whole, order}
	switch {
	case order > bestPredictedFirst:
		s.unknown("traversal", int(order))
	case seams >= len(surface.cut) || usesSeams && seams < 0:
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
	for count := s.length(); len(attributes) < count && s.afford(1, 128); {
		a := &storedAttribute{role: s.byte()}
		a.Type, a.Components, a.Normalized, a.id = Type(s.byte()), int(s.byte()), s.byte() != 0, int(s.varint())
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
