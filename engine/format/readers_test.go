package format_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// python can import Debian's modules, which the first on PATH may not.
var python = sync.OnceValue(func() string {
	const findModules = "from importlib.util import find_spec as f; assert f('numpy') and (f('pyopenvdb') or f('openvdb'))"
	for _, candidate := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(candidate, "-c", findModules).Run() == nil {
			return candidate
		}
	}
	return "python3"
})

// reading is what a script in build/readers finds in a file.
type reading struct {
	Centers []geom.Vec3
	Values  map[string][][]float64 // for each centre
	Facts   map[string]string
}

func readWith(t *testing.T, script string, arguments ...string) (r reading) {
	t.Helper()
	interpreter := "node"
	if filepath.Ext(script) == ".py" {
		interpreter = python()
	}
	command := exec.CommandContext(t.Context(), interpreter, append([]string{filepath.Join("..", "..", "build", "readers", script)}, arguments...)...)
	var messages bytes.Buffer
	command.Stderr = &messages
	output, err := command.Output()
	if err == nil {
		err = json.Unmarshal(output, &r)
	}
	if err != nil {
		t.Fatalf("%s: %v\n%s\nIf its reader is missing, run `make test`, which installs it.", script, err, &messages)
	}
	return r
}

func save(t testing.TB, name string, source volume.Source) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := format.SaveVolume(path, source); err != nil {
		t.Fatal(err)
	}
	return path
}

// wantVoxels returns the voxel of each centre, and fails unless each of v's is there once.
func (r reading) wantVoxels(t *testing.T, v *volume.Volume, toLocal func(geom.Vec3) geom.Vec3) []volume.Coord {
	t.Helper()
	voxels := make([]volume.Coord, len(r.Centers))
	for i, center := range r.Centers {
		for a, position := range toLocal(center) {
			if voxels[i][a] = int(math.Floor(position)); math.Abs(position-float64(voxels[i][a])-.5) > 1.0/256 {
				t.Fatalf("%v is at %v in the grid, which is no voxel's centre", center, toLocal(center))
			}
		}
	}
	if !slices.Equal(slices.SortedFunc(slices.Values(voxels), volume.Coord.Compare), slices.Collect(v.Voxels())) {
		t.Fatalf("the reader finds other voxels: %d, for our %d", len(voxels), v.Count())
	}
	return voxels
}

// wantValues compares the reader's arrays, side by side, with each voxel's value.
func (r reading) wantValues(t *testing.T, voxels []volume.Coord, value func(volume.Coord) []float64, tolerance float64, names ...string) {
	t.Helper()
	for i, c := range voxels {
		var got []float64
		for _, name := range names {
			if len(r.Values[name]) != len(voxels) {
				t.Fatalf("%s has %d values for %d voxels", name, len(r.Values[name]), len(voxels))
			}
			got = append(got, r.Values[name][i]...)
		}
		if want := value(c); !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*b }) {
			t.Fatalf("%v at %v is %v, want %v", names, c, got, want)
		}
	}
}

func valueOf(v *volume.Volume, channel string) func(volume.Coord) []float64 {
	return func(c volume.Coord) []float64 { return v.Value(channel, c[0], c[1], c[2]) }
}

func albedoBytesOf(v *volume.Volume) func(volume.Coord) []float64 {
	_, offset, _ := v.Layout().Find(volume.Albedo)
	return func(c volume.Coord) (value []float64) {
		for _, b := range v.Row(c[0], c[1], c[2])[offset:][:4] {
			value = append(value, float64(b))
		}
		return value
	}
}
