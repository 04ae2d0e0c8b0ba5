package text

// ChunkSize is the number of bytes that one task parses: enough to be worth a
// goroutine, and few enough to spread uneven work.
const ChunkSize = 256 << 10

// Chunks cuts what is left of s into runs of whole lines, to be parsed in
// parallel. If canStart is not nil, each chunk but the first starts at a line
// whose first field it accepts.
func (s Scanner) Chunks(canStart func(field []byte) bool) []Scanner {
	var chunks []Scanner
	for s.Len() > 0 {
		start := s.pos
		s.pos += min(ChunkSize, s.Len())
		s.NextLine()
		for canStart != nil && s.Len() > 0 {
			ahead := s
			if canStart(ahead.Field()) {
				break
			}
			s.NextLine()
		}
		chunks = append(chunks, Scanner{s.data[:s.pos], start})
	}
	return chunks
}
