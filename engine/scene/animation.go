package scene

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// Animation is a set of tracks that play together, from time 0.
type Animation struct {
	Name   string
	Tracks []Track
}

// Property is the part of a node that a track replaces.
type Property int

// The properties, and how many numbers make one of their values.
const (
	Translation Property = iota // 3
	Rotation                    // 4: a quaternion
	Scale                       // 3
	Weights                     // one for each morph target
)

// Interpolation says how a track gets from one key to the next.
type Interpolation int

// The interpolations of glTF.
const (
	Linear Interpolation = iota // spherical, for a rotation
	Step
	Cubic // each key has three values: tangent in, value, tangent out
)

// Track is the course of one property of one node. Before its first key and after
// its last, it holds their values.
type Track struct {
	Node          *Node
	Property      Property
	Interpolation Interpolation
	Times         []float32 // of the keys, in seconds, ascending
	Values        []float32
}

// Duration returns the time of the last key. That of nil is 0.
func (a *Animation) Duration() float64 {
	duration := 0.0
	for i := 0; a != nil && i < len(a.Tracks); i++ {
		if times := a.Tracks[i].Times; len(times) > 0 {
			duration = max(duration, float64(times[len(times)-1]))
		}
	}
	return duration
}

// FindAnimation returns the animation with the given name, or else index. For an
// empty name that is the first, or nil if there is none.
func (s *Scene) FindAnimation(name string) (*Animation, error) {
	var names []string
	for i, a := range s.Animations {
		if name == "" || a.Name == name {
			return a, nil
		}
		names = append(names, fmt.Sprintf("%d %q", i, a.Name))
	}
	switch index, err := strconv.Atoi(name); {
	case name == "":
		return nil, nil
	case err == nil && index >= 0 && index < len(names):
		return s.Animations[index], nil
	case len(names) == 0:
		return nil, fmt.Errorf("there is no animation %q: the scene has none", name)
	}
	return nil, fmt.Errorf("there is no animation %q: use one of %s", name, strings.Join(names, ", "))
}

// animated is what an animation makes of a node at one time.
type animated struct {
	TRS
	weights []float64
}

func (a *Animation) sample(time float64) (map[*Node]animated, error) {
	nodes := map[*Node]animated{}
	for i := 0; a != nil && i < len(a.Tracks); i++ {
		track := &a.Tracks[i]
		width := track.width()
		if track.Node == nil || width == 0 {
			return nil, fmt.Errorf("track %d of animation %q has no node, or %d values that do not fit its %d keys", i, a.Name, len(track.Values), len(track.Times))
		}
		state, found := nodes[track.Node]
		if !found {
			state = track.Node.atRest()
		}
		switch value := track.at(time, width); track.Property {
		case Translation:
			state.Translation = geom.Vec3(value)
		case Rotation:
			state.Rotation = geom.Quat(value)
		case Scale:
			state.Scale = geom.Vec3(value)
		case Weights:
			state.weights = value
		}
		nodes[track.Node] = state
	}
	return nodes, nil
}

// width returns how many numbers make one value, or 0 if the track is malformed.
func (t *Track) width() int {
	values := len(t.Times)
	if t.Interpolation == Cubic {
		values *= 3
	}
	width := len(t.Values) / max(values, 1)
	switch t.Property {
	case Translation, Scale:
		width = 3
	case Rotation:
		width = 4
	}
	if values == 0 || width*values != len(t.Values) {
		return 0
	}
	return width
}

func (t *Track) at(time float64, width int) []float64 {
	value := func(key, tangent int) []float64 {
		if t.Interpolation == Cubic {
			key = 3*key + 1 + tangent
		}
		wide := make([]float64, width)
		for i := range wide {
			wide[i] = float64(t.Values[key*width+i])
		}
		return wide
	}
	// Keys are float32, and a time that is meant to be on one must not miss it.
	next, _ := slices.BinarySearchFunc(t.Times, float32(time), func(key, time float32) int {
		if key <= time {
			return -1
		}
		return 1
	})
	from := value(max(next-1, 0), 0)
	if next == 0 || next == len(t.Times) || t.Interpolation == Step {
		return from
	}
	start := float64(t.Times[next-1])
	span := float64(t.Times[next]) - start
	s, to := max(time-start, 0)/span, value(next, 0)
	switch {
	case t.Interpolation == Cubic:
		out, in := value(next-1, 1), value(next, -1)
		for i := range from {
			from[i] += s*s*(3-2*s)*(to[i]-from[i]) + span*s*(s-1)*((s-1)*out[i]+s*in[i])
		}
	case t.Property == Rotation:
		q := geom.Quat(from).Slerp(geom.Quat(to), s)
		return q[:]
	default:
		for i := range from {
			from[i] += s * (to[i] - from[i])
		}
	}
	return from
}
