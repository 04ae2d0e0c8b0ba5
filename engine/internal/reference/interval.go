package reference

import "math"

// interval is the numbers from low to high: all that a rounded result may be.
type interval struct{ low, high float64 }

func exactly(x float64) interval { return interval{x, x} }

// nothing holds no number, and so changes no union.
var nothing = interval{math.Inf(1), math.Inf(-1)}

func (a interval) holds(x float64) bool { return a.low <= x && x <= a.high }

func (a interval) widened(by float64) interval { return interval{a.low - by, a.high + by} }

func (a interval) union(b interval) interval { return interval{min(a.low, b.low), max(a.high, b.high)} }

// clamped moves both ends into bounds.
func (a interval) clamped(bounds interval) interval {
	return interval{min(max(a.low, bounds.low), bounds.high), min(max(a.high, bounds.low), bounds.high)}
}

func (a interval) plus(b interval) interval { return interval{a.low + b.low, a.high + b.high} }

func (a interval) times(b interval) interval {
	p, q := a.low*b.low, a.low*b.high
	r, s := a.high*b.low, a.high*b.high
	return interval{min(p, q, r, s), max(p, q, r, s)}
}

func (a interval) scaled(factor float64) interval { return a.times(exactly(factor)) }

// magnitude returns the interval of the absolute value.
func (a interval) magnitude() interval {
	return interval{max(a.low, -a.high, 0), max(-a.low, a.high)}
}

func lengthOf(v [3]interval) interval {
	var squares interval
	for _, component := range v {
		squares = squares.plus(component.magnitude().times(component.magnitude()))
	}
	return interval{math.Sqrt(squares.low), math.Sqrt(squares.high)}
}

// directionOf returns the components of v at unit length. If v may be very short, they may be anything.
func directionOf(v [3]interval) (direction [3]interval) {
	const shortest = 1e-3
	anyComponent := interval{-1, 1}
	length := lengthOf(v)
	if length.low < shortest {
		return [3]interval{anyComponent, anyComponent, anyComponent}
	}
	for c := range v {
		direction[c] = v[c].times(interval{1 / length.high, 1 / length.low}).clamped(anyComponent)
	}
	return direction
}

// weightedMean returns what the mean of some values may be, for any of their weights.
// At least one weight must be able to exceed 0.
func weightedMean(values, weights []interval) interval {
	low := -greatestMean(weights, func(i int) float64 { return -values[i].low })
	high := greatestMean(weights, func(i int) float64 { return values[i].high })
	return interval{low, high}
}

// greatestMean gives the values above the mean all their weight and the others the least,
// until the mean stops rising.
func greatestMean(weights []interval, value func(i int) float64) float64 {
	mean := math.Inf(-1)
	for {
		var sum, total float64
		for i, w := range weights {
			weight := w.low
			if value(i) >= mean {
				weight = w.high
			}
			sum += weight * value(i)
			total += weight
		}
		rises := sum/total > mean // false too if no weight is left
		if !rises {
			return mean
		}
		mean = sum / total
	}
}
