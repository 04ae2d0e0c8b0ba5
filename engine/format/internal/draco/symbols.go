package draco

import "slices"

// The ways to store a run of unsigned integers.
const (
	taggedSymbols = iota // plain bits, with an entropy-coded width for each tuple
	directSymbols        // entropy-coded themselves
)

const (
	minPrecision = 12
	maxPrecision = 20
)

// readSymbols returns count tuples of a width, or nil on an error. The values are
// unsigned, but most callers go on to make signed ones of them in place.
func readSymbols(s *stream, count, width int) []int32 {
	if count == 0 {
		return nil
	}
	scheme := s.byte()
	precision := minPrecision
	if scheme == directSymbols {
		symbolBits := int(s.byte())
		precision = min(max(symbolBits*3/2, minPrecision), maxPrecision)
	} else if scheme != taggedSymbols {
		s.unknown("symbol coding", int(scheme))
	}
	symbols := readAlphabet(s, precision)
	if !s.afford(count, 4*width) {
		return nil
	}
	values := make([]int32, count*width)
	if scheme == taggedSymbols {
		readTagged(s, symbols, values, width)
	} else {
		for i := 0; i < len(values) && s.err == nil; i++ {
			values[i] = int32(symbols.next())
		}
	}
	if s.err != nil {
		return nil
	}
	return values
}

func readTagged(s *stream, tags *alphabet, values []int32, width int) {
	fields := bitReader{data: s.data}
	for tuple := range slices.Chunk(values, width) {
		bits := tags.next()
		if bits > 32 {
			s.damaged("a value has more than 32 bits")
		}
		if !s.has(fields.bytesRead()) {
			return
		}
		for i := range tuple {
			tuple[i] = int32(fields.read(int(bits)))
		}
	}
	s.take(fields.bytesRead())
}
