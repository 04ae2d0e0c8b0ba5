package channel

import "math"

// A value of a float channel must be below largestValue. One up to smallestValue counts as 0.
const (
	largestValue  = 1e38
	smallestValue = 1e-30
)

// valueRange holds magnitudes of a float channel's values. It is zero if they all are.
type valueRange struct {
	largest float64

	// typical is about the median of a mesh's values that are not 0. Of several meshes, it
	// is the least.
	typical float64
}

func rangeOf(values []float32) (r valueRange) {
	const exponentBias = 127
	var byExponent [256]int
	count := 0
	for _, value := range values {
		magnitude := math.Abs(float64(value))
		r.largest = max(r.largest, magnitude)
		if magnitude > smallestValue {
			byExponent[uint8(math.Float32bits(value)>>23)]++
			count++
		}
	}
	for exponent, below := 0, 0; 2*below < count; exponent++ {
		below += byExponent[exponent]
		r.typical = math.Ldexp(1, exponent-exponentBias)
	}
	return r
}

func (r valueRange) isUsable() bool { return r.largest < largestValue }

// scale returns the least power of 2 above all values, or 1 for zeros.
func (r valueRange) scale() float32 {
	_, exponent := math.Frexp(r.largest)
	return float32(math.Ldexp(1, exponent))
}

// losesPrecision reports whether typical values keep less than three digits in sums of 30 bits.
func (r valueRange) losesPrecision() bool { return r.typical < r.largest/(1<<20) }

// widen makes a channel's range hold some more values.
func widen(ranges map[string]valueRange, channel string, values valueRange) {
	if values.largest <= smallestValue {
		return
	}
	if before, found := ranges[channel]; found {
		values.largest = max(values.largest, before.largest)
		values.typical = min(values.typical, before.typical)
	}
	ranges[channel] = values
}
