package draco

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

var errCutOff = errors.New("the data is cut off")

// stream reads little-endian values. It keeps the first error, and from then on
// gives zeros and refuses memory, so a caller checks err only before it relies on
// what it has read.
type stream struct {
	data    []byte
	reserve Reserve
	err     error
}

func (s *stream) fail(err error) {
	if s.err == nil {
		s.data = nil
		s.err = err
	}
}

func (s *stream) damaged(symptom string) {
	if s.err == nil {
		s.fail(errors.New("the data is damaged, as " + symptom))
	}
}

func (s *stream) unknown(what string, value int) {
	s.fail(fmt.Errorf("the %s %d is unknown", what, value))
}

// afford reserves count items of size bytes each, and reports whether they may be allocated.
func (s *stream) afford(count, size int) bool {
	if s.err != nil {
		return false
	}
	if err := s.reserve(count, size); err != nil {
		s.fail(err)
		return false
	}
	return true
}

// has reports whether count bytes are left, and fails if not.
func (s *stream) has(count int) bool {
	if count > len(s.data) {
		s.fail(errCutOff)
	}
	return s.err == nil
}

// take returns nil if the bytes are not there.
func (s *stream) take(count int) []byte {
	if !s.has(count) {
		return nil
	}
	taken := s.data[:count]
	s.data = s.data[count:]
	return taken
}

// block returns bytes that follow their length.
func (s *stream) block() []byte { return s.take(s.length()) }

// uint reads an integer of up to four bytes.
func (s *stream) uint(size int) uint32 { return littleEndian(s.take(size)) }

func (s *stream) byte() byte { return byte(s.uint(1)) }

func (s *stream) float() float32 { return math.Float32frombits(s.uint(4)) }

func (s *stream) varint() uint32 {
	value, size := binary.Uvarint(s.data)
	switch {
	case size == 0:
		s.fail(errCutOff)
	case size < 0 || value > math.MaxUint32:
		s.damaged("a number has more than 32 bits")
	default:
		s.data = s.data[size:]
		return uint32(value)
	}
	return 0
}

// length reads a number of items that take a byte or more each.
func (s *stream) length() int {
	count := s.count()
	if !s.has(count) {
		return 0
	}
	return count
}

// count reads a number of items that may take no room.
func (s *stream) count() int {
	count := s.varint()
	if count > maxCount {
		s.fail(fmt.Errorf("a count of %d is above the limit of %d", count, maxCount))
		return 0
	}
	return int(count)
}

func littleEndian(bytes []byte) (value uint32) {
	for i, b := range bytes {
		value |= uint32(b) << (8 * i)
	}
	return value
}

// bitReader reads fields that start at the low end of a byte, and zeros past the end.
type bitReader struct {
	data []byte
	at   int // in bits
}

// read returns the next count bits, which may be up to 32.
func (r *bitReader) read(count int) uint32 {
	var window uint64
	rest := r.data[min(r.at/8, len(r.data)):]
	if len(rest) >= 8 {
		window = binary.LittleEndian.Uint64(rest)
	} else {
		var padded [8]byte
		copy(padded[:], rest)
		window = binary.LittleEndian.Uint64(padded[:])
	}
	window >>= r.at % 8
	r.at += count
	return uint32(window & ((1 << count) - 1))
}

func (r *bitReader) bytesRead() int { return (r.at + 7) / 8 }
