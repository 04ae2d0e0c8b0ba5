package scene

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// Property is the part of a node that a track replaces.
type Property int

// The properties, and the numbers that make one value of each.
const (
	Translation Property = iota // x, y and z of [TRS.Translation]
	Rotation                    // x, y, z and w of [TRS.Rotation]
	Scale                       // x, y and z of [TRS.Scale]
	Weights                     // [Node.Weights]: one for each morph target
)

// Interpolation says how a track gets from one key to the next.
type Interpolation int

// The interpolations of glTF.
const (
	Linear Interpolation = iota // at a steady rate; for a rotation, along the shorter arc
	Step                        // each value holds until the next key
	Cubic                       // a Hermite spline; each key has three values: tangent in, value, tangent out
)

// Track is the course of one property of one node. Before its first key and after
// its last, it holds their values.
type Track struct {
	Node          *Node         // the node that it moves, which is required
	Property      Property      // what it replaces in that node
	Interpolation Interpolation // zero is Linear
	Times         []float32     // the time of each key, in seconds, ascending; at least one
	Values        []float32     // the numbers of the first key, then those of the second, and so on
}

// keyPart is one of the three values that a key of a cubic track has, in their order.
type keyPart int

const (
	tangentIn keyPart = iota
	keyValue
	tangentOut
	cubicKeyParts = 3
)

// valueWidth returns how many numbers make one value, or 0 if the track is malformed.
func (t *Track) valueWidth() int {
	values := len(t.Times)
	if values == 0 {
		return 0
	}
	if t.Interpolation == Cubic {
		values *= cubicKeyParts
	}
	var width int
	switch t.Property {
	case Translation, Scale:
		width = len(geom.Vec3{})
	case Rotation:
		width = len(geom.Quat{})
	default:
		width = len(t.Values) / values
	}
	if width*values != len(t.Values) {
		return 0
	}
	return width
}

// read returns a part of a key, in a new slice of width numbers.
func (t *Track) read(key int, part keyPart, width int) []float64 {
	index := key
	if t.Interpolation == Cubic {
		index = cubicKeyParts*key + int(part)
	}
	value := make([]float64, width)
	for i := range value {
		value[i] = float64(t.Values[index*width+i])
	}
	return value
}

// firstKeyAfter returns the index of the first key later than time, or the number of keys.
func (t *Track) firstKeyAfter(time float64) int {
	// Keys are float32, and a time that is meant to be on one must not miss it.
	next, _ := slices.BinarySearchFunc(t.Times, float32(time), func(key, time float32) int {
		if key <= time {
			return -1
		}
		return 1
	})
	return next
}

// sample returns the track's value at time, in a new slice of width numbers.
func (t *Track) sample(time float64, width int) []float64 {
	next := t.firstKeyAfter(time)
	previous := max(next-1, 0)
	value := t.read(previous, keyValue, width)
	if next == 0 || next == len(t.Times) || t.Interpolation == Step {
		return value
	}

	start := float64(t.Times[previous])
	span := float64(t.Times[next]) - start
	s := max(time-start, 0) / span // from 0 at the previous key to 1 at the next
	target := t.read(next, keyValue, width)
	switch {
	case t.Interpolation == Cubic:
		out := t.read(previous, tangentOut, width)
		in := t.read(next, tangentIn, width)
		for i := range value {
			// A Hermite spline: a smoothstep between the values, and a term for the tangents.
			value[i] += s*s*(3-2*s)*(target[i]-value[i]) + span*s*(s-1)*((s-1)*out[i]+s*in[i])
		}
	case t.Property == Rotation:
		rotation := geom.Quat(value).Slerp(geom.Quat(target), s)
		copy(value, rotation[:])
	default:
		for i := range value {
			value[i] += s * (target[i] - value[i])
		}
	}
	return value
}
