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

// animations returns every animation of the file. One that is left without tracks
// stays in the list, so that the others keep their indices.
func (r *reader) animations() []*scene.Animation {
	var animations []*scene.Animation
	for i := range natural(len(r.doc.Animations)) {
		animations = append(animations, r.animation(i))
	}
	return animations
}

// animation leaves out, with a warning, each channel that is damaged.
func (r *reader) animation(index natural) *scene.Animation {
	given := &r.doc.Animations[index].value
	a := &scene.Animation{Name: given.Name}
	name := label("animation", index, given.Name)
	if err := r.doc.Animations[index].err; err != nil {
		r.omitted.damage(name, err)
		return a
	}
	for k, c := range given.Channels {
		if err := r.addTracks(a, c, given.Samplers); err != nil {
			r.omitted.damage(fmt.Sprintf("channel %d of %s", k, name), err)
		}
	}
	return a
}

// addTracks appends to a.Tracks one track for each node that c animates. It adds
// nothing for a channel that moves nothing in the scene.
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
	nodes := []*scene.Node{built.Node}
	width := property.output.width
	if property.Property == scene.Weights {
		nodes = built.meshNodes
		width = built.morphTargets
		if width == 0 {
			return nil
		}
	} else if built.TRS == nil {
		return errors.New("its node has a matrix, which cannot be animated: " +
			"give the node a translation, rotation and scale")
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
	track.Property = property.Property
	for _, node := range nodes {
		track.Node = node
		a.Tracks = append(a.Tracks, track)
	}
	return nil
}

// keys returns a track with the keys of s. Each key's value has width numbers, which
// the output accessor stores in elements of the shape output.
func (r *reader) keys(s *animationSampler, output shape, width int) (scene.Track, error) {
	interpolation, known := interpolations[s.Interpolation]
	if !known {
		return scene.Track{}, fmt.Errorf("its interpolation, %.24q, is unknown: %s", s.Interpolation, exportAgain)
	}
	times, err := r.keyTimes.get(s.Input, r.readKeyTimes)
	if err != nil {
		return scene.Track{}, err
	}
	if _, err := r.accessor(s.Output, output); err != nil {
		return scene.Track{}, err
	}
	values, err := r.keyValues.get(s.Output, r.readFinite)
	if err != nil {
		return scene.Track{}, err
	}
	want := len(times) * width
	if interpolation == scene.Cubic {
		want *= 3 // a key has a tangent on each side of its value
	}
	if len(values) != want {
		return scene.Track{}, countError(s.Output, len(values)/output.width, want/output.width)
	}
	return scene.Track{Interpolation: interpolation, Times: times, Values: values}, nil
}

func (r *reader) readKeyTimes(index natural) ([]float32, error) {
	if _, err := r.accessor(index, scalar); err != nil {
		return nil, err
	}
	times, err := r.readFinite(index)
	if err != nil {
		return nil, err
	}
	if len(times) == 0 || !slices.IsSorted(times) {
		return nil, fmt.Errorf("accessor %d does not hold ascending times: %s", index, exportAgain)
	}
	return times, nil
}

func (r *reader) readFinite(index natural) ([]float32, error) {
	numbers, err := r.sharedNumbers(index)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(numbers, isNaNOrInf) {
		return nil, fmt.Errorf("accessor %d has a number that is not finite: %s", index, exportAgain)
	}
	return numbers, nil
}

func isNaNOrInf(n float32) bool { return !(max(n, -n) <= math.MaxFloat32) }
