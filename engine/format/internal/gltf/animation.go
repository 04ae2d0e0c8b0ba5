package gltf

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/scene"
)

type animation struct {
	Name     string
	Channels []channel
	Samplers []animationSampler
}

type channel struct {
	Sampler natural
	Target  struct {
		Node *natural
		Path string
	}
}

type animationSampler struct {
	Input, Output natural
	Interpolation string
}

var properties = map[string]struct {
	scene.Property
	output shape
}{
	"translation": {scene.Translation, vec3},
	"rotation":    {scene.Rotation, vec4},
	"scale":       {scene.Scale, vec3},
	"weights":     {scene.Weights, scalar},
}

var interpolations = map[string]scene.Interpolation{
	"": scene.Linear, "LINEAR": scene.Linear, "STEP": scene.Step, "CUBICSPLINE": scene.Cubic,
}

// trackSize is about what a scene.Track takes, in bytes.
const trackSize = 80

// animations returns one for each in the file, even if it is left without
// tracks, so that they keep their indices.
func (r *reader) animations() []*scene.Animation {
	var animations []*scene.Animation
	for i := range r.doc.Animations {
		given := &r.doc.Animations[i].value
		a, name := &scene.Animation{Name: given.Name}, label("animation", natural(i), given.Name)
		animations = append(animations, a)
		if err := r.doc.Animations[i].err; err != nil {
			r.omitted.damage(name, err)
			continue
		}
		for k, c := range given.Channels {
			if err := r.addTracks(a, c, given.Samplers); err != nil {
				r.omitted.damage(fmt.Sprintf("channel %d of %s", k, name), err)
			}
		}
	}
	return animations
}

// addTracks adds nothing for a channel that moves nothing in the scene.
func (r *reader) addTracks(a *scene.Animation, c channel, samplers []animationSampler) error {
	property, known := properties[c.Target.Path]
	if !known || c.Target.Node == nil {
		r.omitted.foreignChannels++
		return nil
	}
	built, err := at(r.built, *c.Target.Node, "node")
	if err != nil || built.Node == nil {
		return err
	}
	nodes, width := []*scene.Node{built.Node}, property.output.width
	if property.Property == scene.Weights {
		if nodes, width = built.holders, built.targets; width == 0 {
			return nil
		}
	} else if built.TRS == nil {
		return errors.New("its node has a matrix, which cannot be animated: give the node a translation, rotation and scale")
	}
	sampler, err := at(samplers, c.Sampler, "sampler")
	if err != nil {
		return err
	}
	track, err := r.keys(sampler, property.output, width)
	if err != nil {
		return err
	}
	if err := r.reserve(len(nodes), trackSize+8*width); err != nil {
		return err
	}
	for _, track.Node = range nodes {
		track.Property = property.Property
		a.Tracks = append(a.Tracks, track)
	}
	return nil
}

// keys returns a track with the sampler's keys, whose values have width numbers.
func (r *reader) keys(s *animationSampler, output shape, width int) (track scene.Track, err error) {
	var known bool
	if track.Interpolation, known = interpolations[s.Interpolation]; !known {
		return track, fmt.Errorf("its interpolation, %.24q, is unknown: %s", s.Interpolation, exportAgain)
	}
	if track.Times, err = r.keyTimes.get(s.Input, r.readKeyTimes); err != nil {
		return track, err
	}
	if _, err = r.accessor(s.Output, output); err != nil {
		return track, err
	}
	if track.Values, err = r.keyValues.get(s.Output, r.readFinite); err != nil {
		return track, err
	}
	want := len(track.Times) * width
	if track.Interpolation == scene.Cubic {
		want *= 3
	}
	if len(track.Values) != want {
		return track, countError(s.Output, len(track.Values)/output.width, want/output.width)
	}
	return track, nil
}

func (r *reader) readKeyTimes(index natural) ([]float32, error) {
	if _, err := r.accessor(index, scalar); err != nil {
		return nil, err
	}
	times, err := r.readFinite(index)
	if err == nil && (len(times) == 0 || !slices.IsSorted(times)) {
		return nil, fmt.Errorf("accessor %d does not hold ascending times: %s", index, exportAgain)
	}
	return times, err
}

func (r *reader) readFinite(index natural) ([]float32, error) {
	numbers, err := r.sharedNumbers(index)
	if slices.ContainsFunc(numbers, func(n float32) bool { return !(max(n, -n) <= math.MaxFloat32) }) {
		return nil, fmt.Errorf("accessor %d has a number that is not finite: %s", index, exportAgain)
	}
	return numbers, err
}
