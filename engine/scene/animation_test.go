package scene

import (
	"math"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
)

func TestTracksInterpolateAndHoldTheirEnds(t *testing.T) {
	m := triangle()
	m.Targets = []MorphTarget{{}, {Positions: [][3]float32{{0, 0, 8}, {}, {}}}}
	s := New(m)
	for name, test := range map[string]struct {
		track Track
		want  map[float64]geom.Vec3 // where (1, 0, 0) is, by time
	}{
		"linear": {
			Track{Property: Translation, Times: []float32{1, 3}, Values: []float32{0, 2, 0, 0, 6, 0}},
			map[float64]geom.Vec3{-1: {1, 2}, 1.5: {1, 3}, 3: {1, 6}, 9: {1, 6}},
		},
		"step, on a key that float32 rounds up": {
			Track{Property: Scale, Interpolation: Step, Times: []float32{0, .1}, Values: []float32{2, 1, 1, 3, 1, 1}},
			map[float64]geom.Vec3{.099: {2}, .1: {3}},
		},
		"a jump between equal times": {
			Track{Property: Scale, Times: []float32{0, 1, 1}, Values: []float32{1, 1, 1, 2, 1, 1, 7, 1, 1}},
			map[float64]geom.Vec3{.5: {1.5}, 1: {7}},
		},
		"cubic, which is exact for t cubed": {
			Track{Property: Translation, Interpolation: Cubic, Times: []float32{1, 3}, Values: []float32{9, 9, 9, 0, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 9, 9, 9}},
			map[float64]geom.Vec3{0: {1, 1}, 1.5: {1, 3.375}, 4: {1, 27}},
		},
		"rotation": {
			Track{Property: Rotation, Times: []float32{0, 3}, Values: []float32{0, 0, 0, 1, 0, 0, -1, -1}},
			map[float64]geom.Vec3{1: {math.Sqrt(.75), .5}},
		},
		"weights": {
			Track{Property: Weights, Times: []float32{0, 1}, Values: []float32{1, 0, 0, 1}},
			map[float64]geom.Vec3{.25: {1, 0, 2}},
		},
	} {
		test.track.Node = s.Nodes[0]
		for time, want := range test.want {
			wantNear(t, name, pose(t, s, &Animation{Tracks: []Track{test.track}}, time).Instances[0].Vertex(0), want)
		}
	}
}

func TestMalformedTracksAreRefused(t *testing.T) {
	s := New(triangle())
	for _, track := range []Track{
		{Times: []float32{0}, Values: []float32{1, 2, 3}},
		{Node: s.Nodes[0]},
		{Node: s.Nodes[0], Property: Rotation, Times: []float32{0}, Values: []float32{1, 2, 3}},
		{Node: s.Nodes[0], Property: Weights, Times: []float32{0, 1}, Values: []float32{1, 2, 3}},
	} {
		_, err := s.Pose(&Animation{Name: "walk", Tracks: []Track{track}}, 0)
		wantError(t, err, `track 0 of animation "walk"`)
	}
}

func TestAnimationsAreFoundByNameThenIndex(t *testing.T) {
	s := &Scene{Animations: []*Animation{{Name: "walk"}, {Name: "0"}, {}}}
	for name, want := range map[string]int{"": 0, "walk": 0, "0": 1, "2": 2} {
		if got, err := s.FindAnimation(name); got != s.Animations[want] {
			t.Errorf("%q: got %v, %v", name, got, err)
		}
	}
	_, err := s.FindAnimation("3")
	wantError(t, err, `0 "walk", 1 "0"`)
	_, err = New().FindAnimation("walk")
	wantError(t, err, "has none")
	if got, err := New().FindAnimation(""); got != nil || err != nil || got.Duration() != 0 {
		t.Errorf("a still scene gives %v, %v", got, err)
	}
}

func TestMergedModelsAllMove(t *testing.T) {
	moving := func(name string, end float32) *Scene {
		s := New(triangle())
		s.Warnings = []string{name}
		s.Animations = []*Animation{{Name: name, Tracks: []Track{{Node: s.Nodes[0], Times: []float32{end}, Values: []float32{0, end, 0}}}}}
		return s
	}
	merged := Merge(moving("a", 5), New(), moving("b", 2))
	b, err := merged.FindAnimation("b")
	if err != nil || b.Duration() != 5 || len(merged.Warnings) != 2 {
		t.Fatalf("got %+v, %v and the warnings %q", b, err, merged.Warnings)
	}
	in := pose(t, merged, b, 0).Instances
	wantNear(t, "a", in[0].Vertex(0), geom.Vec3{1, 5, 0})
	wantNear(t, "b", in[1].Vertex(0), geom.Vec3{1, 2, 0})
}
