package format_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func wantFacts(t *testing.T, r reading, want map[string]string) {
	t.Helper()
	if !maps.Equal(r.Facts, want) {
		t.Errorf("the reader says %q, want %q", r.Facts, want)
	}
}

// farOut returns v where 32-bit floats are half a unit apart.
func farOut(t *testing.T, v *volume.Volume) *volume.Volume {
	grid := v.Grid()
	grid.Origin = geom.Vec3{-1.0 / 3, 6378137.1, 1e-9}
	return volumetest.Moved(t, v, grid)
}

func TestNumpyReadsOurNpz(t *testing.T) {
	t.Parallel()
	v := farOut(t, volumetest.Lopsided(t, volumetest.Channels))
	r := readWith(t, "read_numpy.py", save(t, "a.npz", v))
	wantFacts(t, r, map[string]string{
		"origin": "float64 (3,)", "voxel_size": "float64 ()", "dims": "int32 (3,)", "coords": "int32 (N, 3)",
		"albedo": "uint8 (N, 4)", "normal": "float16 (N, 3)", "material": "uint32 (N,)", "heat": "float32 (N, 2)",
	})
	voxels := r.wantVoxels(t, v, v.Grid().Local)
	r.wantValues(t, voxels, albedoBytesOf(v), 0, "albedo")
	for _, name := range []string{"normal", "material", "heat"} {
		r.wantValues(t, voxels, valueOf(v, name), 0, name)
	}
}

func TestNumpyReadsOurNpy(t *testing.T) {
	t.Parallel()
	v := volumetest.Lopsided(t, volumetest.Channels)
	r := readWith(t, "read_numpy.py", save(t, "a.npy", v))
	wantFacts(t, r, map[string]string{"dense": "bool (300, 270, 260)"})
	r.wantVoxels(t, v, func(index geom.Vec3) geom.Vec3 { return index })
}

func TestNumpyReadsOurPointsNearAndFar(t *testing.T) {
	t.Parallel()
	near := volumetest.Lopsided(t, append(volume.Layout{{Name: "red", Type: volume.Float32, Components: 1, Blend: volume.Max}}, volumetest.Channels...))
	for want, v := range map[string]*volume.Volume{"float32 (N,)": near, "float64 (N,)": farOut(t, near)} {
		r := readWith(t, "read_numpy.py", save(t, "a.ply", v))
		if r.Facts["x"] != want {
			t.Errorf("x is %s, want %s", r.Facts["x"], want)
		}
		voxels := r.wantVoxels(t, v, v.Grid().Local)
		r.wantValues(t, voxels, albedoBytesOf(v), 0, "red", "green", "blue", "alpha")
		for channel, properties := range map[string][]string{"normal": {"nx", "ny", "nz"}, "material": {"material"}, "heat": {"heat_0", "heat_1"}, "red": {"red_"}} {
			r.wantValues(t, voxels, valueOf(v, channel), 0, properties...)
		}
	}
}

func TestBinvoxReadsOurPaddedCube(t *testing.T) {
	t.Parallel()
	v := farOut(t, volumetest.Lopsided(t, volumetest.Channels))
	r := readWith(t, "read_binvox.js", save(t, "a.binvox", v))
	wantFacts(t, r, map[string]string{"dim": "300 300 300"})
	r.wantVoxels(t, v, v.Grid().Local)
}

// fromMagicaVoxel turns Z up into Y up, and moves the lopsided shape's grid from
// the middle of the ground to the origin.
func fromMagicaVoxel(p geom.Vec3) geom.Vec3 { return geom.Vec3{p[0] + 300/2, p[2], -p[1] + 260/2} }

func TestVoxReaderReadsOurVox(t *testing.T) {
	t.Parallel()
	v := volumetest.Lopsided(t, volumetest.Channels)
	r := readWith(t, "read_vox.js", save(t, "a.vox", v))
	r.wantValues(t, r.wantVoxels(t, v, fromMagicaVoxel), albedoBytesOf(v), 0, "albedo")
}

func TestVoxReaderReadsOurAnimation(t *testing.T) {
	t.Parallel()
	whole := volumetest.Lopsided(t, volumetest.Channels)
	b := volume.Builder{Layout: whole.Layout()}
	b.Set(290, 5, 258, volumetest.Row(b.Layout, 222)...) // with a new colour, in a new part
	frames := []*volume.Volume{volumetest.Build(t, &b, whole.Grid()), whole, volumetest.Build(t, &b, whole.Grid())}
	path := filepath.Join(t.TempDir(), "a.vox")
	if err := (format.SaveOptions{}).SaveFrames(t.Context(), path, []volume.Source{frames[0], frames[1], frames[2]}); err != nil {
		t.Fatal(err)
	}
	for i, v := range frames {
		r := readWith(t, "read_vox.js", path, strconv.Itoa(i))
		r.wantValues(t, r.wantVoxels(t, v, fromMagicaVoxel), albedoBytesOf(v), 0, "albedo")
	}
	f := openVolume(t, path)
	if f.Frames() != 3 {
		t.Errorf("the file has %d frames, want 3", f.Frames())
	}
	volumetest.Equal(t, collect(t, f), frames[0])
}

func vdbFacts(v *volume.Volume) map[string]string {
	facts := map[string]string{"density": fmt.Sprint("float fog volume 0.0 ", v.Count())}
	if len(v.Layout()) > 0 {
		facts["color"] = fmt.Sprint("vec3s unknown (0.0, 0.0, 0.0) ", v.Count())
	}
	return facts
}

func (r reading) wantVdbValues(t *testing.T, v *volume.Volume, voxels []volume.Coord) {
	t.Helper()
	const halfPrecision = 1.0 / 2048
	wantFacts(t, r, vdbFacts(v))
	r.wantValues(t, voxels, func(volume.Coord) []float64 { return []float64{1} }, 0, "density")
	if len(v.Layout()) > 0 {
		r.wantValues(t, voxels, func(c volume.Coord) []float64 { return valueOf(v, volume.Albedo)(c)[:3] }, halfPrecision, "color")
	}
}

func TestOpenVDBReadsOurGrids(t *testing.T) {
	t.Parallel()
	for _, v := range []*volume.Volume{
		farOut(t, volumetest.Lopsided(t, volumetest.Channels)), volumetest.Lopsided(t, nil), volumetest.New(t, [3]int{2, 3, 4}),
	} {
		r := readWith(t, "read_vdb.py", save(t, "a.vdb", v))
		r.wantVdbValues(t, v, r.wantVoxels(t, v, v.Grid().Local))
	}
}

func TestOpenVDBFindsFullRegionsAsTiles(t *testing.T) {
	t.Parallel()
	v := volumetest.Vast(t)
	r := readWith(t, "read_vdb.py", save(t, "a.vdb", v), "--tiles")
	var corners []volume.Coord
	bySide := map[int]int{}
	for i, center := range r.Centers {
		p, side := v.Grid().Local(center), int(r.Values["side"][i][0])
		c := volume.Coord{int(p[0]), int(p[1]), int(p[2])}
		if !v.At(c[0], c[1], c[2]) || !v.At(c[0]+side-1, c[1]+side-1, c[2]+side-1) {
			t.Fatalf("the tile of side %d at %v is not ours", side, c)
		}
		corners, bySide[side] = append(corners, c), bySide[side]+1
	}
	r.wantVdbValues(t, v, corners)
	if want := map[int]int{4096: 1, 128: 512 + 8 + 8 + 1, 8: 512, 1: 64 + 2}; !maps.Equal(bySide, want) {
		t.Errorf("the tiles by side are %v, want %v", bySide, want)
	}
}

func TestTheValidatorAcceptsOurGlb(t *testing.T) {
	t.Parallel()
	for _, v := range []*volume.Volume{volumetest.Lopsided(t, volumetest.Channels), volumetest.Solid(t, 4), volumetest.New(t, [3]int{2, 3, 4})} {
		path := save(t, "a.glb", v)
		sc, err := format.LoadScene(path)
		wantFacts(t, readWith(t, "validate_glb.js", path), map[string]string{"problems": "", "triangles": strconv.Itoa(triangles(t, sc, err))})
	}
}
