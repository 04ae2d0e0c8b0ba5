// Package endian reads numbers whose size and byte order a file's header gives.
package endian

import (
	"encoding/binary"
	"math/bits"
)

// Unsigned returns the number of 1, 2, 4 or 8 bytes that data starts with.
func Unsigned(data []byte, size int, bigEndian bool) uint64 {
	var value uint64
	switch size {
	case 1:
		value = uint64(data[0])
	case 2:
		value = uint64(binary.LittleEndian.Uint16(data))
	case 4:
		value = uint64(binary.LittleEndian.Uint32(data))
	default:
		value = binary.LittleEndian.Uint64(data)
	}
	if bigEndian {
		return bits.ReverseBytes64(value) >> (64 - 8*size)
	}
	return value
}

// Signed takes what [Unsigned] gave for a number in two's complement.
func Signed(value uint64, size int) int64 {
	spare := 64 - 8*size
	return int64(value<<spare) >> spare
}
