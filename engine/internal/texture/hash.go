package texture

import "math"

// scramble hashes x, so well that a sum of such hashes stands for a set. Its constants are those of SplitMix64.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9
	x = (x ^ (x >> 27)) * 0x94d049bb133111eb
	return x ^ (x >> 31)
}

// bitsOf returns the same bits for 0 and -0.
func bitsOf(x float32) uint64 {
	if x == 0 {
		return 0
	}
	return uint64(math.Float32bits(x))
}

func hashOf(x, y float32) uint64 { return scramble(bitsOf(x)<<32 | bitsOf(y)) }
