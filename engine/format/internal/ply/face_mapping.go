package ply

// mapping is how a texture lies on one triangle.
type mapping struct {
	texture int32 // an index into the header's textures; negative for none
	source  uvSource
	uvs     [3][2]float32 // if source is fromFace; v points up
}

// uvSource says where a triangle's texture coordinates are.
type uvSource uint8

const (
	fromVertices uvSource = iota
	fromFace
	damagedUVs // the face's list does not have two numbers for each corner
)

// mappingReader reads the list texcoord and the number texnumber of faces.
type mappingReader struct {
	texcoord, texnumber int // the properties, or -1

	// Of the current record:
	coordinates []float32
	texture     int32

	mappings []mapping // one for each triangle so far
}

// newMappingReader returns a reader for e, which holds faces or strips.
func newMappingReader(e *element) *mappingReader {
	r := &mappingReader{texcoord: e.find("texcoord", "texcoords"), texnumber: e.findNumber("texnumber")}
	if r.texcoord >= 0 && (e.name != "face" || !e.properties[r.texcoord].isList()) {
		r.texcoord = -1
	}
	return r
}

// mapsFaces reports whether there are textures, and faces say how those lie on them.
func (h *header) mapsFaces() bool {
	e := h.element("face")
	if e == nil || len(h.textures) == 0 {
		return false
	}
	r := newMappingReader(e)
	return r.texcoord >= 0 || r.texnumber >= 0
}

func (r *mappingReader) readCoordinates(c cursor, list *property) error {
	length, err := listLength(c, list)
	if err != nil {
		return err
	}
	r.coordinates = r.coordinates[:0]
	for range length {
		value, err := c.next(list.value)
		if err != nil {
			return err
		}
		r.coordinates = append(r.coordinates, float32(value))
	}
	return nil
}

func (r *mappingReader) readTexture(c cursor, p *property) error {
	value, err := c.next(p.value)
	if err != nil {
		return err
	}
	const beyondAll = 1<<31 - 1
	switch {
	case value < 0:
		r.texture = -1
	case value < beyondAll:
		r.texture = int32(value)
	default:
		r.texture = beyondAll
	}
	return nil
}

// addTriangle adds the mapping of a triangle of the current face, which has cornerCount
// corners. The triangle indexes those corners.
func (r *mappingReader) addTriangle(triangle [3]uint32, cornerCount int) {
	m := mapping{texture: r.texture}
	switch len(r.coordinates) {
	case 0:
		m.source = fromVertices
	case 2 * cornerCount:
		m.source = fromFace
		for k, corner := range triangle {
			m.uvs[k] = [2]float32(r.coordinates[2*corner:])
		}
	default:
		m.source = damagedUVs
	}
	r.mappings = append(r.mappings, m)
}

// pad maps the triangles that have no mapping yet, up to count, by their vertices.
func (r *mappingReader) pad(count int) {
	for len(r.mappings) < count {
		r.mappings = append(r.mappings, mapping{texture: r.texture})
	}
}
