package channel

import "math"

// A value of a float channel must be below largestValue. One up to smallestValue counts as 0.
const (
	largestValue  = 1e38
	smallestValue = 1e-30
)

// valueRange describes the magnitudes of a float channel's values. It is zero if they all are.
type valueRange struct {
	largest float64

	// typical is about the median of a mesh's values that are not 0. For several meshes, it
	// is the least of their medians.
	typical float64
}

func rangeOf(values []float32) (r valueRange) {
	const mantissaBits, exponentBias = 23, 127 // of a float32
	var countByExponent [256]int
	count := 0
	for _, value := range values {
		magnitude := math.Abs(float64(value))
		r.largest = max(r.largest, magnitude)
		if magnitude > smallestValue {
			exponent := uint8(math.Float32bits(value) >> mantissaBits)
			countByExponent[exponent]++
			count++
		}
	}

	// Go up the histogram until half of the values have been passed.
	passed := 0
	for exponent := 0; 2*passed < count; exponent++ {
		passed += countByExponent[exponent]
		r.typical = math.Ldexp(1, exponent-exponentBias)
	}
	return r
}

// isUsable reports whether all values are finite, and small enough to have a scale.
func (r valueRange) isUsable() bool { return r.largest < largestValue }

// scale returns the least power of 2 above all values, or 1 for zeros.
func (r valueRange) scale() float32 {
	_, exponent := math.Frexp(r.largest)
	return float32(math.Ldexp(1, exponent))
}

// losesPrecision reports whether typical values keep less than three digits in sums of 30 bits.
func (r valueRange) losesPrecision() bool {
	const valueBits, threeDigitsBits = 30, 10
	return r.typical < r.largest/(1<<(valueBits-threeDigitsBits))
}

// widen makes ranges[channel] hold values too.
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
