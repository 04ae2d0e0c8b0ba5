package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
)

func loadTown(t *testing.T, props int) []scene.Instance {
	t.Helper()
	data, err := encodeTown(props)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "town.glb")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	sc, err := format.LoadScene(path)
	if err != nil || len(sc.Warnings) > 0 {
		t.Fatal(err, sc)
	}
	posed, err := sc.Pose(nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	return posed.Instances
}

func TestATownFillsItsGridWithInstancedProps(t *testing.T) {
	for props, side := range map[int]float64{1: 26, 1600: 1024, 6400: 2048} {
		instances := loadTown(t, props)
		bounds := instances[0].Bounds()
		meshes := map[*scene.Mesh]bool{}
		for _, prop := range instances[1:] {
			box := prop.Bounds()
			bounds = bounds.Union(box)
			meshes[prop.Mesh] = true
			if width, triangles := box.Size()[0], len(prop.Mesh.Triangles); width < 9.5 || width > 24.1 || triangles < 100 || triangles > 500 {
				t.Fatalf("a %s is %v wide, and has %d triangles", prop.Mesh.Name, width, triangles)
			}
		}
		want := geom.Box{Max: geom.Vec3{side, 64, side}}
		if len(instances) != props+1 || bounds != want || len(meshes) != min(props, len(propKinds())) {
			t.Errorf("%d props make %d instances of %d meshes, within %v", props, len(instances), len(meshes), bounds)
		}
	}
}

func TestATownIsClosedAndFacesOutward(t *testing.T) { wantClosedAndOutward(t, loadTown(t, 40)) }

func TestATownOfTooFewOrTooManyPropsIsRefused(t *testing.T) {
	for _, props := range []int{-1, mostProps + 1} {
		if _, err := generate(props); err == nil {
			t.Errorf("%d props give no error", props)
		}
	}
}
