package draco

// The ways to store a sequential mesh's indices.
const (
	codedIndices = iota
	plainIndices
)

// readSequential reads triangles that are stored as a list of indices.
func readSequential(s *stream, mesh *Mesh) {
	faces := s.count()
	mesh.Points = s.count()
	var nextIndex func() uint32
	method := s.byte()
	switch method {
	case codedIndices:
		nextIndex = readSteps(s, 3*faces)
	case plainIndices:
		s.has(3 * faces) // fails early if the stream lacks even a byte for each index
		nextIndex = plainIndexReader(s, mesh.Points)
	default:
		s.unknown("index coding", int(method))
	}
	if !s.afford(faces, triangleBytes) {
		return
	}
	mesh.Triangles = make([][3]uint32, faces)
	for f := range mesh.Triangles {
		t := [3]uint32{nextIndex(), nextIndex(), nextIndex()}
		if max(t[0], t[1], t[2]) >= uint32(mesh.Points) {
			s.damaged("an index is out of range")
			return
		}
		mesh.Triangles[f] = t
	}
}

// readSteps reads indices that are each a step from the last, with the sign in
// the lowest bit.
func readSteps(s *stream, count int) func() uint32 {
	steps := readSymbols(s, count, 1)
	var index uint32
	return func() uint32 {
		step := uint32(steps[0])
		if step&1 == 0 {
			index += step >> 1
		} else {
			index -= step >> 1
		}
		steps = steps[1:]
		return index
	}
}

func plainIndexReader(s *stream, points int) func() uint32 {
	size := 4
	switch {
	case points < 1<<8:
		size = 1
	case points < 1<<16:
		size = 2
	case points < 1<<21:
		return s.varint
	}
	return func() uint32 { return s.uint(size) }
}
