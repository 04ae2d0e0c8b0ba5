package engine

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

func wantMismatch(t *testing.T, what string, err error, part string) {
	t.Helper()
	if !errors.Is(err, ErrMismatch) || !strings.Contains(err.Error(), part) {
		t.Errorf("%s gives %v, want a mismatch with %q", what, err, part)
	}
}

// flipBits spoils the word at an offset of a buffer on the device.
func flipBits(t *testing.T, b *vk.Buffer, offset int, bits uint32) {
	t.Helper()
	var word uint32
	must(t, b.Read(offset, vk.BytesOf(&word)))
	word ^= bits
	must(t, b.Write(offset, vk.BytesOf(&word)))
}

func TestVerifyingFindsAWrongVoxel(t *testing.T) {
	// The grid is one brick, which is the pool's first cell.
	const brick = 8 * spirv.FirstCell
	for _, fill := range []Fill{NoFill, Robust, Flood} {
		for bit, want := range map[int]string{0: "1 (as at [0 0 0]) are missing", 3: "1 (as at [3 0 0]) are extra"} {
			w := newWorld(t, scene.New(testmesh.Cube(.1, 2.9)), Options{VoxelSize: 1, Bounds: cubeBounds(0, 4), Fill: fill, Verify: true})
			stepped(t, w)
			flipBits(t, w.Buffers().Tree, brick, 1<<bit)
			_, err := w.Volume(t.Context())
			wantMismatch(t, fmt.Sprint("fill ", fill), err, want)
		}
	}
}

func TestVerifyingFindsAWrongValueInEveryChannel(t *testing.T) {
	floor := textured(testmesh.Square(0, 4, .5), 4, checker)
	floor.Material.Emissive = [3]float32{1, 2, 3}
	floor.Values = map[string][]float32{"heat": {1, 2, 3, 4}}
	layouts := map[Method]volume.Layout{Hybrid: append(slices.Clone(everyChannel), volume.Channel{Name: "heat"})}
	if shared.Info().Features.GeometryShaders {
		layouts[SliceClip] = channels(volume.Albedo, volume.Normal)
	}
	for method, layout := range layouts {
		for _, c := range layout {
			w := newWorld(t, testmesh.Placed(testmesh.Tilted, floor), Options{VoxelSize: 1, Method: method, Channels: layout, Lights: sunlight, Verify: true})
			v := stepped(t, w)
			_, offset, _ := w.Layout().Find(c.Name)
			bits := uint32(1 << 20) // an eighth of a float, or 16 steps of blue
			for row := range int(v.Count()) {
				flipBits(t, w.Buffers().Values, 4*row*w.Buffers().RowWords+offset, bits)
			}
			_, err := w.Volume(t.Context())
			wantMismatch(t, fmt.Sprint(c.Name, " by ", method), err, c.Name)
		}
	}
}

func TestVerifyingFindsOneWrongColour(t *testing.T) {
	w := newWorld(t, scene.New(textured(testmesh.Square(0, 32, .5), 16, checker)), Options{VoxelSize: 1, Channels: channels(volume.Albedo), Verify: true})
	stepped(t, w)
	flipBits(t, w.Buffers().Values, 4*500, 2)
	_, err := w.Volume(t.Context())
	wantMismatch(t, "two steps of red", err, "of 1024 voxels, 1 have a wrong channel")
}

// breakShader has a shader do nothing that matters until the test ends, as a faulty driver might.
func breakShader(t *testing.T, shader *spirv.Shader, standIn spirv.Shader) {
	sound := *shader
	*shader = standIn
	t.Cleanup(func() { *shader = sound })
}

func TestVerifyingFindsAHollowFloodInTiles(t *testing.T) {
	sc := scene.New(testmesh.Sphere(geom.Vec3{}, 1, 10))
	var report Report
	options := []Options{
		{Resolution: 270, Fill: Flood, Shards: 2, Verify: true, Report: &report},
		{Resolution: 120, Fill: Flood, Surface: NoSurface, Memory: 3 << 20, Verify: true, Report: &report},
	}
	for _, o := range options {
		voxelize(t, sc, o)
		if len(report.Warnings) > 0 || o.Shards == 0 && report.Tiles < 2 {
			t.Errorf("%d tiles give the warnings %q", report.Tiles, report.Warnings)
		}
	}
	breakShader(t, &spirv.SolidEnclose, spirv.SolidJoin)
	for _, o := range options {
		_, err := shared.Voxelize(t.Context(), sc, o)
		wantMismatch(t, "a flood that encloses nothing", err, "are missing")
	}
}

func TestVerifyingFindsTrianglesThatNoTileGot(t *testing.T) {
	for _, fill := range []Fill{NoFill, Robust} {
		sc := scene.New(testmesh.Cube(10.5, 20.5), testmesh.Sphere(geom.Vec3{200, 200, 200}, 90, 12))
		job, err := NewJob(t.Context(), sc, Options{VoxelSize: 1, Bounds: cubeBounds(0, 300), Fill: fill, Shards: 2, Verify: true})
		must(t, err)
		discard := func(*volume.Volume) error { return nil }
		must(t, shared.Stream(t.Context(), job, discard))

		job.prepared.Resting.Placed[0].Reach = cubeBounds(-1e6, -1e6) // tiles go by these bounds, and the device does not
		wantMismatch(t, "a lost cube", shared.Stream(t.Context(), job, discard), "(as at [10 10 10]) are missing")
	}
}

func TestVerifyingSaysWhatItLeavesOut(t *testing.T) {
	o := Options{VoxelSize: 1, Bounds: cubeBounds(0, 40), Channels: channels(volume.Albedo), Levels: true, Interleave: 2, Verify: true}
	w := newWorld(t, scene.New(testmesh.Cube(0, 4)), o)
	for _, want := range []string{"levels of detail", "interleaved"} {
		stepped(t, w)
		report, err := w.Report(t.Context())
		must(t, err)
		wantWarning(t, report, want)
		_, err = w.Add(scene.Instance{Mesh: testmesh.Cube(1, 2)})
		must(t, err)
	}
}

func TestVerifyingFindsAnAlphaCutThatIsNotMade(t *testing.T) {
	leaf := testmesh.Square(0, 16, .5)
	leaf.Colors = [][4]float32{{1, 1, 1, 0}, {1, 1, 1, 1}, {1, 1, 1, 1}, {1, 1, 1, 0}}
	leaf.Material = &scene.Material{BaseColor: [4]float32{1, 1, 1, 1}, AlphaMode: scene.AlphaMask, AlphaCutoff: .5}
	o := Options{VoxelSize: 1, Alpha: AlphaCut, Verify: true}
	wantCount(t, "the leaf", voxelize(t, scene.New(leaf), o), 128)

	w := newWorld(t, scene.New(leaf), o)
	stepped(t, w)
	leaf.Material.AlphaCutoff = .75 // only the reference will see this
	_, err := w.Volume(t.Context())
	wantMismatch(t, "a wider leaf", err, "(as at [8 0 0]) are extra")
}

func TestVerifyingAWorldWhoseCapsMissTheGrid(t *testing.T) {
	open := testmesh.Cube(0, 100)
	open.Triangles = open.Triangles[:10] // without its top
	w := newWorld(t, scene.New(open), Options{VoxelSize: 1, Bounds: cubeBounds(-4, 4), Fill: Robust, Verify: true})
	wantCount(t, "the corner", stepped(t, w), 64)
}
