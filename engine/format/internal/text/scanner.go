package text

import (
	"encoding/binary"
	"math/bits"
)

// Scanner reads the fields of lines without allocating. Only [Scanner.NextLine]
// and [Scanner.SkipSpace] leave the current line. Copy a Scanner to look ahead.
type Scanner struct {
	data []byte
	pos  int
}

// NewScanner returns a Scanner at the given offset in data.
func NewScanner(data []byte, offset int) Scanner { return Scanner{data, offset} }

// Offset returns the position of s in the whole text, even if s reads a chunk.
func (s *Scanner) Offset() int { return s.pos }

// Len returns the number of bytes that are left.
func (s *Scanner) Len() int { return len(s.data) - s.pos }

// SkipSpace moves to the next field, on this line or a later one, and reports
// whether there is one.
func (s *Scanner) SkipSpace() bool {
	data, i := s.data, s.pos
	for i < len(data) && isSpace(data[i]) {
		i++
	}
	s.pos = i
	return i < len(data)
}

// Peek moves to the next field of this line and returns its first byte, or '\n'
// if there is none.
func (s *Scanner) Peek() byte {
	for data := s.data; s.pos < len(data); s.pos++ {
		c := data[s.pos]
		if !isSpace(c) {
			return c
		}
		if isLineEnd(c) {
			break
		}
	}
	return '\n'
}

// Field returns the next field of this line, which is empty if there is none.
func (s *Scanner) Field() []byte {
	s.Peek()
	data, start := s.data, s.pos
	end := start
	for end < len(data) && !isSpace(data[end]) {
		end++
	}
	s.pos = end
	return data[start:end]
}

// Word returns the next field on this line or a later one, which is empty at the
// end of the text.
func (s *Scanner) Word() []byte {
	s.SkipSpace()
	return s.Field()
}

// Rest returns what is left of this line, without the space before it.
func (s *Scanner) Rest() []byte {
	s.Peek()
	start := s.pos
	s.pos = lineEnd(s.data, start)
	return s.data[start:s.pos]
}

// NextLine moves to the start of the next line.
func (s *Scanner) NextLine() {
	i := lineEnd(s.data, s.pos)
	if i+1 < len(s.data) && s.data[i] == '\r' && s.data[i+1] == '\n' {
		i++
	}
	s.pos = min(i+1, len(s.data))
}

// lineEnd returns the offset of the first CR or LF from i on, or len(data).
func lineEnd(data []byte, i int) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for i+8 <= len(data) {
		// Test eight bytes at once. Subtracting CR+1 from each sets the high bit of those
		// up to CR, and the lowest bit that is set in controls marks the first of them.
		word := binary.LittleEndian.Uint64(data[i:])
		controls := ((word - ones*('\r'+1)) &^ word) & highBits
		if controls == 0 {
			i += 8
			continue
		}
		i += bits.TrailingZeros64(controls) / 8
		if isLineEnd(data[i]) {
			return i
		}
		i++
	}
	for i < len(data) && !isLineEnd(data[i]) {
		i++
	}
	return i
}

// isSpace reports whether c is a space or a control character, such as the Ctrl-Z that
// ends a DOS file. A zero byte is a sign of damage and no space: c-1 wraps around for it.
func isSpace(c byte) bool { return c-1 < ' ' }

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// IsKeyword reports whether field is the lower-case keyword, in any letter case.
func IsKeyword(field []byte, keyword string) bool {
	if len(field) != len(keyword) {
		return false
	}
	for i, c := range field {
		// c-'A' wraps around for bytes below 'A', so one comparison finds the capitals.
		if c != keyword[i] && (c-'A' >= 26 || c+'a'-'A' != keyword[i]) {
			return false
		}
	}
	return true
}
