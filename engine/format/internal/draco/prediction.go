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

// readIntegers reads a tuple of width integers for each entry of g, and undoes
// their prediction. shape is nil while the positions are not known.
func (a *storedAttribute) readIntegers(s *stream, g attributeGroup, width int, shape *positions) {
	method := int8(s.byte())
	transformKind := byte(wrapTransform)
	if method != noPrediction {
		transformKind = s.byte()
	}
	a.integers = readCorrections(s, g.entries, width)
	t := tuples{a.integers, width}
	if transformKind == wrapTransform {
		for i, value := range t.values {
			t.values[i] = fromZigzag(value)
		}
	}
	if method == noPrediction || s.err != nil {
		return
	}

	var predict predictor
	var correct transform
	switch {
	case transformKind == wrapTransform && method == byGeometricNormal:
		a.Garbled = true
		correct = readWrap(s)
		readFlags(s) // only to get past them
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
	t.applyCorrections(s, g.entries, predict, correct)
}

// fromZigzag returns the signed number whose sign is in the lowest bit of value.
func fromZigzag(value int32) int32 { return int32(uint32(value)>>1) ^ -(value & 1) }

// applyCorrections turns the first entries tuples from corrections into values. If
// predict is nil, each is a correction to the entry before it.
func (t tuples) applyCorrections(s *stream, entries int, predict predictor, correct transform) {
	guess := make([]int32, t.width)
	before := make([]int32, t.width)
	for entry := 0; entry < entries && s.err == nil; entry++ {
		value := t.at(entry)
		predicted := predict != nil && predict(entry, guess)
		if predicted {
			correct(guess, value)
		} else {
			correct(before, value)
		}
		before = value
	}
}

func readCorrections(s *stream, entries, width int) []int32 {
	isEntropyCoded := s.byte() != 0
	if isEntropyCoded {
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
	least := int32(s.uint(4))
	most := int32(s.uint(4))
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
