package draco

import "fmt"

// The ways to predict a value. Encoders gave up 2 and 3 before this bitstream.
const (
	noPrediction        = -2
	byDifference        = 0
	byParallelogram     = 1
	byParallelograms    = 4
	byTextureProjection = 5
	byGeometricNormal   = 6
)

// The ways to apply a correction to a prediction.
const (
	wrapTransform       = 1
	octahedralTransform = 3
)

// tuples is an attribute's integers. Corrections turn into values from the first
// entry on, so a predictor may look at the entries before the one that it predicts.
type tuples struct {
	values []int32
	width  int
}

func (t tuples) at(entry int) []int32 { return t.values[entry*t.width:][:t.width] }

// predictor fills guess for an entry, or reports false if the entry before it is
// the best guess.
type predictor func(entry int, guess []int32) bool

// transform turns a correction into a value, in place.
type transform func(guess, correction []int32)

// readIntegers reads a tuple for each entry of a group.
func (a *storedAttribute) readIntegers(s *stream, g group, width int, shape *positions) {
	method, transformKind := int8(s.byte()), byte(wrapTransform)
	if method != noPrediction {
		transformKind = s.byte()
	}
	a.integers = readCorrections(s, g.entries, width)
	t := tuples{a.integers, width}
	if transformKind == wrapTransform {
		for i, zigzag := range t.values {
			t.values[i] = int32(uint32(zigzag)>>1) ^ -(zigzag & 1)
		}
	}
	if method == noPrediction || s.err != nil {
		return
	}

	var predict predictor
	var correct transform
	switch {
	case transformKind == wrapTransform && method == byGeometricNormal:
		correct, a.Garbled = readWrap(s), true
		readFlags(s)
	case transformKind == wrapTransform:
		predict = readPredictor(s, method, t, g.order, shape)
		correct = readWrap(s)
	case transformKind == octahedralTransform && width == 2:
		o := readOctahedron(s)
		correct = o.correct
		if method != byDifference {
			predict = readNormalPredictor(s, method, o, g.order, shape)
		}
	default:
		s.unknown("prediction transform", int(transformKind))
	}

	guess, before := make([]int32, width), make([]int32, width)
	for entry := 0; entry < g.entries && s.err == nil; entry++ {
		value := t.at(entry)
		if predict != nil && predict(entry, guess) {
			correct(guess, value)
		} else {
			correct(before, value)
		}
		before = value
	}
}

func readCorrections(s *stream, entries, width int) []int32 {
	if coded := s.byte() != 0; coded {
		return readSymbols(s, entries, width)
	}
	size := int(s.byte())
	if size < 1 || size > 4 {
		s.damaged(fmt.Sprintf("an integer has %d bytes", size))
	}
	if !s.has(entries*width*size) || !s.afford(entries, 4*width) {
		return nil
	}
	values := make([]int32, entries*width)
	for i := range values {
		values[i] = int32(s.uint(size))
	}
	return values
}

// readPredictor returns nil for prediction by difference, and on an error.
func readPredictor(s *stream, method int8, t tuples, order *traversal, shape *positions) predictor {
	switch {
	case method == byDifference:
	case method == byParallelogram && order != nil:
		return func(entry int, guess []int32) bool {
			return completeParallelogram(t, order, order.corners[entry], entry, guess)
		}
	case method == byParallelograms && order != nil:
		return readParallelogramsPredictor(s, t, order)
	case method == byTextureProjection && order != nil && shape != nil && t.width == 2:
		return readTexturePredictor(s, t, order, shape)
	default:
		refusePrediction(s, method)
	}
	return nil
}

func refusePrediction(s *stream, method int8) {
	s.fail(fmt.Errorf("the prediction scheme %d is unknown, or does not fit its attribute", method))
}

// readWrap reads the range of the values. Corrections wrap around in it, which
// keeps them small.
func readWrap(s *stream) transform {
	least, most := int32(s.uint(4)), int32(s.uint(4))
	if least > most {
		s.damaged("an attribute's range is empty")
	}
	span := most - least + 1
	return func(guess, correction []int32) {
		for c, v := range correction {
			v += min(max(guess[c], least), most)
			if v > most {
				v -= span
			} else if v < least {
				v += span
			}
			correction[c] = v
		}
	}
}
