package main

import (
	"testing"

	"github.com/voxkiln/voxkiln/assets"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestTheEmbeddedSceneIsCurrentAndSmall(t *testing.T) {
	data, err := encode(yard())
	if err != nil || string(data) != assets.Demo || len(data) > 500_000 {
		t.Errorf("got %d bytes and %v, and assets/demo.glb has %d: run go generate ./assets", len(data), err, len(assets.Demo))
	}
}

func TestTheSceneIsClosedAndFacesOutward(t *testing.T) {
	sc, err := format.LoadScene("../../assets/demo.glb")
	if err != nil || len(sc.Warnings) > 0 {
		t.Fatal(err, sc)
	}
	posed, err := sc.Pose(sc.Animations[0], 1)
	if err != nil || len(posed.Lights) != 1 || sc.Animations[0].Duration() != loopSeconds {
		t.Fatalf("%v, with %d lights and a loop of %v s", err, len(posed.Lights), sc.Animations[0].Duration())
	}
	wantClosedAndOutward(t, posed.Instances)
}

func wantClosedAndOutward(t *testing.T, instances []scene.Instance) {
	t.Helper()
	for _, in := range instances {
		m, uses := in.Mesh, map[[2][3]float32]int{}
		for _, triangle := range m.Triangles {
			for i := range 3 {
				from, to := m.Positions[triangle[i]], m.Positions[triangle[(i+1)%3]]
				uses[[2][3]float32{from, to}]++
				uses[[2][3]float32{to, from}]--
			}
		}
		for edge, balance := range uses {
			if balance != 0 {
				t.Fatalf("%s is open at %v", m.Name, edge)
			}
		}
		if testmesh.Volume(m) <= 0 {
			t.Errorf("%s is inside out", m.Name)
		}
	}
}
