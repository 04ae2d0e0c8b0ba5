package pose_test

import (
	"math"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmain"
	"github.com/voxkiln/voxkiln/vk"
)

// shared has the device and the pipelines of all tests.
var shared *pass.Pipelines

type sharedCloser struct{}

func (sharedCloser) Close() error {
	shared.Release()
	return shared.Device.Close()
}

func TestMain(m *testing.M) {
	device, err := vk.Open(vk.Config{Validate: true})
	shared = pass.NewPipelines(device)
	testmain.Run(m, sharedCloser{}, err)
}

// unitGrid has voxels of size 1 from the origin, so a unit of the world is 256 of the lattice.
var unitGrid = volume.Grid{VoxelSize: 1, Dims: [3]int{64, 64, 64}}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func prepare(t *testing.T, m *scene.Mesh) *pose.Mesh {
	t.Helper()
	prepared, err := pose.Prepare(m)
	must(t, err)
	return prepared
}

func newInstance(t *testing.T, in scene.Instance) pose.Instance {
	t.Helper()
	instance, err := pose.NewInstance(in, prepare(t, in.Mesh))
	must(t, err)
	return instance
}

func place(t *testing.T, in scene.Instance, grid volume.Grid) pose.Placed {
	t.Helper()
	placed, err := pose.Place(newInstance(t, in), grid)
	must(t, err)
	return placed
}

// skinned binds every vertex of m wholly to one joint, and returns m.
func skinned(m *scene.Mesh, joint uint32) *scene.Mesh {
	for range m.Positions {
		m.Influences = append(m.Influences, scene.Influence{Joint: joint, Weight: 1})
	}
	return m
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g within %g", what, got, want, tolerance)
	}
}

func cubeBox(low, high float64) geom.Box {
	return geom.Box{Min: geom.Vec3{low, low, low}, Max: geom.Vec3{high, high, high}}
}
