package scene

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// Animation is a set of tracks that play together, from time 0. It does not loop.
type Animation struct {
	Name   string  // what [Scene.FindAnimation] finds it by; it may be empty
	Tracks []Track // of two for the same property of a node, the later one wins
}

// Duration returns the time of the last key, in seconds. It is 0 if a is nil.
func (a *Animation) Duration() float64 {
	if a == nil {
		return 0
	}
	duration := 0.0
	for _, track := range a.Tracks {
		if len(track.Times) > 0 {
			duration = max(duration, float64(track.Times[len(track.Times)-1]))
		}
	}
	return duration
}

// FindAnimation returns the first animation called name. Failing that, name may be an
// index into s.Animations, such as "0". An empty name gives the first animation, or nil
// if there is none. Any other name is an error that lists the animations.
func (s *Scene) FindAnimation(name string) (*Animation, error) {
	for _, a := range s.Animations {
		if name == "" || a.Name == name {
			return a, nil
		}
	}
	if name == "" {
		return nil, nil
	}
	if len(s.Animations) == 0 {
		return nil, fmt.Errorf("there is no animation %q: the scene has none", name)
	}
	index, err := strconv.Atoi(name)
	if err != nil || index < 0 || index >= len(s.Animations) {
		return nil, fmt.Errorf("there is no animation %q: use one of %s", name, s.listAnimations())
	}
	return s.Animations[index], nil
}

func (s *Scene) listAnimations() string {
	entries := make([]string, len(s.Animations))
	for i, a := range s.Animations {
		entries[i] = fmt.Sprintf("%d %q", i, a.Name)
	}
	return strings.Join(entries, ", ")
}

// nodeState is the part of a node that animations replace, at one time.
type nodeState struct {
	TRS
	weights []float64
}

func (n *Node) stateAtRest() nodeState {
	if n.TRS == nil {
		return nodeState{TRS: TRS{Scale: geom.Vec3{1, 1, 1}}, weights: n.Weights}
	}
	return nodeState{TRS: *n.TRS, weights: n.Weights}
}

func (s *nodeState) set(property Property, value []float64) {
	switch property {
	case Translation:
		s.Translation = geom.Vec3(value)
	case Rotation:
		s.Rotation = geom.Quat(value)
	case Scale:
		s.Scale = geom.Vec3(value)
	case Weights:
		s.weights = value
	}
}

// sample returns the state at time of every node that has a track. A nil animation has none.
func (a *Animation) sample(time float64) (map[*Node]nodeState, error) {
	states := map[*Node]nodeState{}
	if a == nil {
		return states, nil
	}
	for i := range a.Tracks {
		track := &a.Tracks[i]
		width := track.valueWidth()
		if track.Node == nil || width == 0 {
			return nil, fmt.Errorf("track %d of animation %q has no node, or %d values that do not fit its %d keys",
				i, a.Name, len(track.Values), len(track.Times))
		}
		state, found := states[track.Node]
		if !found {
			state = track.Node.stateAtRest()
		}
		state.set(track.Property, track.sample(time, width))
		states[track.Node] = state
	}
	return states, nil
}
