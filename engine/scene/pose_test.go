package scene

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
)

func triangle() *Mesh {
	return &Mesh{Positions: [][3]float32{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, Triangles: [][3]uint32{{0, 1, 2}}}
}

func pose(t *testing.T, s *Scene, a *Animation, time float64) Pose {
	t.Helper()
	posed, err := s.Pose(a, time)
	if err != nil {
		t.Fatal(err)
	}
	return posed
}

func wantNear(t *testing.T, what string, got, want geom.Vec3) {
	t.Helper()
	if !(got.Sub(want).Len() < 1e-6) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want %q in it", err, want)
	}
}

func TestNodesPlaceMeshesAndLightsDepthFirst(t *testing.T) {
	m := triangle()
	child := &Node{
		Meshes: []*Mesh{m, m}, Light: &Light{Direction: geom.Vec3{1, 0, 0}}, Transform: geom.Translate(geom.Vec3{5, 0, 0}),
		TRS: &TRS{Rotation: geom.AxisAngle(geom.Vec3{0, 0, 1}, math.Pi/2), Scale: geom.Vec3{1, 1, 1}},
	}
	posed := pose(t, &Scene{Nodes: []*Node{{Transform: geom.Scale(geom.Vec3{2, 2, 2}), Children: []*Node{child}}, {Meshes: []*Mesh{m}}}}, nil, 0)
	var objects []uint32
	for _, in := range posed.Instances {
		objects = append(objects, in.Object)
	}
	if !slices.Equal(objects, []uint32{0, 0, 1}) {
		t.Fatalf("got the objects %v", objects)
	}
	wantNear(t, "child", posed.Instances[0].Vertex(0), geom.Vec3{10, 2, 0})
	wantNear(t, "second root", posed.Instances[2].Vertex(0), geom.Vec3{1, 0, 0})
	wantNear(t, "light", posed.Lights[0].Position, geom.Vec3{10, 0, 0})
	wantNear(t, "its direction", posed.Lights[0].Direction, geom.Vec3{0, 1, 0})
	wantNear(t, "the node's own light", child.Light.Position, geom.Vec3{})
}

func TestVerticesAreMorphedThenSkinnedFarFromTheOrigin(t *testing.T) {
	m := triangle()
	m.Targets = []MorphTarget{{}, {Positions: [][3]float32{{2, 0, 0}, {}, {}}}}
	m.Influences = slices.Repeat([]Influence{{0, .75}, {1, .25}}, 3)
	const far = 6378137.001
	tip := &Node{Transform: geom.Scale(geom.Vec3{5, 5, 5})}
	root := &Node{Transform: geom.Translate(geom.Vec3{far, 0, 0}), Children: []*Node{tip}}
	holder := &Node{
		Meshes: []*Mesh{m, triangle()}, Weights: []float64{1, .5, 9}, Transform: geom.Translate(geom.Vec3{0, 0, 7}),
		Skin: &Skin{Joints: []*Node{root, tip}, InverseBinds: []geom.Mat4{geom.Identity(), geom.Translate(geom.Vec3{0, -4, 0})}},
	}
	in := pose(t, &Scene{Nodes: []*Node{holder, root}}, nil, 0).Instances
	wantNear(t, "skinned", in[0].Vertex(0), geom.Vec3{far + 4, -5, 0})
	wantNear(t, "first joint", in[0].Joints[0].Column(3), geom.Vec3{})
	wantNear(t, "without influences", in[1].Vertex(0), geom.Vec3{1, 0, 7})
}

func TestBrokenScenesAreRefused(t *testing.T) {
	bound := triangle()
	bound.Influences = make([]Influence, 3)
	loop, deep := &Node{Name: "loop"}, &Node{}
	loop.Children = []*Node{{Children: []*Node{loop}}}
	for range maxDepth {
		deep = &Node{Children: []*Node{deep}}
	}
	for want, node := range map[string]*Node{
		"nil node":                   nil,
		"nil mesh":                   {Meshes: []*Mesh{nil}},
		`"loop" is its own ancestor`: loop,
		"nested more than":           deep,
		"has 0 joints":               {Meshes: []*Mesh{bound}, Skin: &Skin{}},
		"is not in the scene":        {Meshes: []*Mesh{bound}, Skin: &Skin{Joints: []*Node{{}}}},
	} {
		_, err := (&Scene{Nodes: []*Node{node}}).Pose(nil, 0)
		wantError(t, err, want)
	}
}
