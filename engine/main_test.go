package engine

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/reference"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmain"
)

// shared is the engine of all tests, because pipelines are slow to compile.
var shared *Engine

func TestMain(m *testing.M) {
	var err error
	shared, err = New(Config{Validate: true})
	testmain.Run(m, shared, err)
}

// exactMethods returns those that the device has.
func exactMethods() []Method {
	if !shared.Info().Features.FragmentStores {
		return []Method{Hybrid, Compute}
	}
	return []Method{Hybrid, Compute, Raster}
}

// fataler is a testing.T or a rapid.T.
type fataler interface {
	Helper()
	Fatal(...any)
	Fatalf(string, ...any)
}

func must(t fataler, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func voxelize(t *testing.T, sc *scene.Scene, options Options) *volume.Volume {
	t.Helper()
	v, err := shared.Voxelize(t.Context(), sc, options)
	must(t, err)
	return v
}

// verified is voxelize that also compares with the CPU reference. A scene of few triangles has
// shaders of its own, and must give the same with those of a large one.
func verified(t *testing.T, sc *scene.Scene, options Options) *volume.Volume {
	t.Helper()
	quiet := options
	quiet.Report = nil
	quiet.Progress = nil
	shared.pipelines.ForceAllShaders = true
	withAll, err := shared.Voxelize(t.Context(), sc, quiet)
	shared.pipelines.ForceAllShaders = false
	must(t, err)

	options.Verify = true
	v := voxelize(t, sc, options)
	wantSame(t, "with the shaders of a large scene", withAll, v)
	return v
}

func wantCount(t *testing.T, what string, v *volume.Volume, want int64) {
	t.Helper()
	if v.Count() != want {
		t.Errorf("%s has %d voxels, want %d", what, v.Count(), want)
	}
}

// wantSame compares the grids, the voxels and every byte of their channels.
func wantSame(t fataler, what string, got, want *volume.Volume) {
	t.Helper()
	if got.Grid() != want.Grid() || !slices.Equal(got.Layout(), want.Layout()) {
		t.Fatalf("%s: %v with %v, want %v with %v", what, got.Grid(), got.Layout(), want.Grid(), want.Layout())
	}
	if !slices.Equal(slices.Collect(got.Blocks()), slices.Collect(want.Blocks())) {
		t.Fatalf("%s: the blocks differ: %s", what, reference.Compare(got, want))
	}
	for block, rows := range got.BlockRows() {
		for c := range block.Voxels() {
			if a, b := got.Row(c[0], c[1], c[2]), want.Row(c[0], c[1], c[2]); !bytes.Equal(a, b) {
				t.Fatalf("%s: voxel %v has %v, want %v", what, c, a, b)
			}
			if len(rows) == 0 || block.Size > volume.BrickSize {
				break
			}
		}
	}
}

func wantWarning(t *testing.T, r Report, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(r.Warnings, "\n"), part) {
		t.Errorf("no warning has %q: %q", part, r.Warnings)
	}
}

func cubeBounds(low, high float64) geom.Box {
	return geom.Box{Min: geom.Vec3{low, low, low}, Max: geom.Vec3{high, high, high}}
}

func channels(names ...string) (layout volume.Layout) {
	for _, name := range names {
		layout = append(layout, volume.Channel{Name: name})
	}
	return layout
}

// forceSplits lets a submission have only so much work, until the test ends.
func forceSplits(t *testing.T, cost time.Duration) {
	t.Logf("a submission may cost %v", cost)
	shared.pipelines.ForceSplits = cost
	t.Cleanup(func() { shared.pipelines.ForceSplits = 0 })
}

// overflowEverything makes every list and pool start too small, until the test ends.
func overflowEverything(t *testing.T) {
	shared.pipelines.ForceOverflow = func(string, int) int { return 1 }
	t.Cleanup(func() { shared.pipelines.ForceOverflow = nil })
}
