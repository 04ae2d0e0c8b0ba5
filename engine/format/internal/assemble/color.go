package assemble

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/voxkiln/voxkiln/engine/format/internal/parallel"
)

// Linear returns the linear value of the sRGB component encoded.
func Linear(encoded float64) float64 {
	if encoded <= 0.04045 {
		return encoded / 12.92
	}
	return math.Pow((encoded+0.055)/1.055, 2.4)
}

// curveSteps puts an entry on every 8-bit value. Between entries, a straight line
// is as good as float32.
const curveSteps = 255 * 16

// curve returns a table of [Linear], which is made on first use.
var curve = sync.OnceValue(func() *[curveSteps + 2]float32 {
	var table [curveSteps + 2]float32
	for i := range table {
		table[i] = float32(Linear(float64(i) / curveSteps))
	}
	return &table
})

// UnsetColors returns count colours whose components all count as full in [Linearize].
func UnsetColors(count int) [][4]float32 {
	colors := make([][4]float32, count)
	nan := float32(math.NaN())
	for i := range colors {
		colors[i] = [4]float32{nan, nan, nan, nan}
	}
	return colors
}

// Linearize converts sRGB colors to linear ones in place. Their components run from
// 0 to 1, or to 255 if any is well above 1. NaN counts as full.
func Linearize(colors [][4]float32) {
	if len(colors) == 0 {
		return
	}
	full := fullIntensity(colors)
	table := curve()
	unit := func(value float32) float32 {
		if value < full {
			return max(value, 0) / full
		}
		return 1
	}
	parallel.Ranges(len(colors), func(start, end int) {
		for i := start; i < end; i++ {
			c := &colors[i]
			for k := range 3 {
				at := unit(c[k]) * curveSteps
				below := int(at)
				c[k] = table[below] + (at-float32(below))*(table[below+1]-table[below])
			}
			c[3] = unit(c[3])
		}
	})
}

// fullIntensity returns 255 if colors seem to be written as bytes, and 1 otherwise.
func fullIntensity(colors [][4]float32) float32 {
	var inBytes atomic.Bool
	parallel.Ranges(len(colors), func(start, end int) {
		for _, c := range colors[start:end] {
			brightest := max(c[0], c[1], c[2])
			if brightest >= 2 && brightest <= 255 {
				inBytes.Store(true)
				return
			}
		}
	})
	if inBytes.Load() {
		return 255
	}
	return 1
}
