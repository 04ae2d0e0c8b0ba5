package draco

// The ways to store Edgebreaker's operations.
const (
	standardCoding = 0
	valenceCoding  = 2
)

// handle marks an edge that a split joins later, out of the order of the stack.
// Each hole and each handle of the surface needs one.
type handle struct {
	source, split int  // faces, in the order of decoding
	right         bool // which free edge of the source it is
}

// handleBytes is what a handle takes.
const handleBytes = 24

// readEdgebreaker reads triangles that are stored as the operations of Edgebreaker
// (Rossignac, 1999). It returns nil on an error.
func readEdgebreaker(s *stream, mesh *Mesh) *surface {
	coding := s.byte()
	vertices := s.count()
	faces := s.count()
	seamSets := int(s.byte())
	operations := s.count()
	splits := s.count()
	// A face without an operation closes a component, which has three or more others.
	if faces < operations || faces > operations+operations/3 {
		s.damaged("its counts of triangles disagree")
	}
	handles := readHandles(s, operations)

	var plain []byte
	switch coding {
	case standardCoding:
		plain = s.block()
		if operations > 8*len(plain) { // each takes a bit or more
			s.fail(errCutOff)
		}
	case valenceCoding: // its operations follow the flags
	default:
		s.unknown("Edgebreaker coding", int(coding))
	}
	closed := readFlags(s)
	seams := make([]*flags, seamSets)
	for i := range seams {
		seams[i] = readFlags(s)
	}
	var source operationSource = &plainOperations{bitReader{data: plain}}
	if coding == valenceCoding {
		source = readValenceOperations(s, operations)
	}
	vertices = min(vertices+splits, 3*faces) // a split doubles a vertex until it is joined
	if !s.afford(faces, tableBytes) || !s.afford(vertices, growingVertexBytes) {
		return nil
	}

	z := newZipper(s, faces, vertices)
	z.run(source, operations, handles)
	z.closeComponents(closed)
	z.finish()
	if s.err != nil {
		return nil
	}
	return newSurface(z, seams, mesh)
}

// readHandles returns the handles as a stack: the first to be decoded comes last.
func readHandles(s *stream, operations int) []handle {
	count := s.length()
	if !s.afford(count, handleBytes) {
		return nil
	}
	handles := make([]handle, count)
	// The stream numbers faces in the order of encoding, which is the reverse.
	source := operations - 1
	for i := range handles {
		source -= s.count()
		handles[i] = handle{source: source, split: source + s.count()}
		if source < 0 || handles[i].split >= operations {
			s.damaged("a handle is out of range")
		}
	}
	sides := bitReader{data: s.take((count + 7) / 8)}
	for i := range handles {
		handles[i].right = sides.read(1) == 1
	}
	return handles
}
