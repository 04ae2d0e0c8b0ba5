package pass

// Bit returns b as a shader takes it: 1 or 0.
func Bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

// Ints returns v as a shader's ivec3.
func Ints(v [3]int) [3]int32 { return [3]int32{int32(v[0]), int32(v[1]), int32(v[2])} }

// CeilDiv returns total divided by size, rounded up. The total must not be negative.
func CeilDiv(total, size int) int { return (total + size - 1) / size }
