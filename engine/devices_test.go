package engine

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/fault"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

// actingAs returns an engine whose device acts like another.
func actingAs(t *testing.T, mode string) *Engine {
	t.Setenv("VOXKILN_VK_MODE", mode)
	e, err := New(Config{Validate: true})
	must(t, err)
	t.Cleanup(func() { must(t, e.Close()) })
	return e
}

func TestTheDefaultMemory(t *testing.T) {
	const mib = 1 << 20
	for _, c := range []struct {
		kind                  vk.Kind
		host, available, want int64
	}{
		{vk.CPU, 1000, 8000, 500}, {vk.Integrated, 1000, 8000, 500}, {vk.CPU, 0, 8000, 4000}, {vk.CPU, 9000, 8000, 4000},
		{vk.Discrete, 1000, 8000, 4000}, {vk.Discrete, 1000, 2000, 1500}, {vk.Discrete, 1000, 0, 64}, {vk.CPU, 100, 0, 50},
	} {
		half := defaultMemory(vk.Info{Kind: c.kind, MemoryBytes: 8000 * mib}, c.host*mib)
		if got := min(half, usableShare(c.available*mib)); got != c.want*mib {
			t.Errorf("%+v: got %d MiB", c, got/mib)
		}
	}
}

func TestManyMeshesTakeFewSubmissionsAndFlushes(t *testing.T) {
	var boxes []*scene.Mesh
	for i := range 4000 {
		corner := geom.Vec3{float64(i % 20), float64(i / 20 % 20), float64(i / 400)}
		boxes = append(boxes, testmesh.Box(corner, corner.Add(geom.Vec3{.5, .5, .5})))
	}
	sc := scene.New(boxes...)
	options := Options{Resolution: 128, Method: Compute}
	want := voxelize(t, sc, options)
	for _, mode := range []string{"minimal", "intel-integrated"} {
		e := actingAs(t, mode)
		var report Report
		options.Report = &report
		got, err := e.Voxelize(t.Context(), sc, options)
		must(t, err)
		wantSame(t, mode, got, want)
		traffic := e.Device().Traffic()
		if report.Submissions < 1 || report.Submissions > 4 || report.Submissions != traffic.Submissions {
			t.Errorf("%s: the report has %d submissions, and the device %d", mode, report.Submissions, traffic.Submissions)
		}
		if traffic.FlushedBytes == 0 || traffic.FlushedBytes > traffic.WrittenBytes*11/10 {
			t.Errorf("%s: %+v", mode, traffic)
		}
	}
}

// whileTheDriverHasOnly makes the driver refuse memory while the device holds more than so
// many bytes beyond what it does now.
func whileTheDriverHasOnly(bytes int64, work func()) {
	most := shared.Device().MemoryStats().Bytes + bytes
	isFull := false
	defer fault.Inject(func(command string) int32 {
		if command == "vkCreateBuffer" { // the allocator's lock is not yet held
			isFull = shared.Device().MemoryStats().Bytes > most
		}
		if command == "vkAllocateMemory" && isFull {
			return outOfDeviceMemory
		}
		return 0
	})()
	work()
}

func TestTheDriversOwnShortageGivesACoarserGrid(t *testing.T) {
	options := Options{Resolution: 256, Channels: channels(volume.Albedo)}
	whileTheDriverHasOnly(6<<20, func() {
		w, asked, err := shared.FitWorld(t.Context(), colourful(), options)
		must(t, err)
		defer w.Close()
		if w.Grid().VoxelSize <= asked.VoxelSize {
			t.Errorf("the world has the grid %v, for %v", w.Grid(), asked)
		}
	})

	fine := voxelize(t, scene.New(textured(testmesh.Square(0, 1, 0), 4, checker)), Options{Resolution: 1024, Channels: options.Channels})
	refusals := 1
	remove := fault.Inject(func(command string) int32 {
		if command != "vkCreateBuffer" || refusals == 0 {
			return 0
		}
		refusals--
		return outOfDeviceMemory
	})
	defer remove()
	if x := newExhibit(t, fine, 0); x.Grid() != fine.Grid().Coarser(2) {
		t.Errorf("the exhibit has the grid %v, for %v", x.Grid(), fine.Grid())
	}
}

func TestAWorldHasADefaultLimit(t *testing.T) {
	e := NewOn(shared.Device())
	defer e.Close()
	e.info.MemoryBytes = 2 << 20
	w, err := e.NewWorld(t.Context(), scene.New(testmesh.Cube(0, 1)), Options{Resolution: 1024})
	must(t, err)
	if err := w.Step(t.Context()); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

// occupy takes so many bytes of the device, until the function that it returns is called.
func occupy(t *testing.T, e *Engine, bytes int64) (release func()) {
	var held []*vk.Buffer
	for ; bytes > 0; bytes -= e.info.Limits.StorageBytes {
		b, err := e.Device().NewBuffer("other data", int(min(bytes, e.info.Limits.StorageBytes)))
		must(t, err)
		held = append(held, b)
	}
	return func() {
		for _, b := range held {
			b.Release()
		}
	}
}

func TestAFullGPUMakesAWorldCoarserOrSlowButLimitsItOnlyForTheMoment(t *testing.T) {
	e := actingAs(t, "minimal")
	sc := scene.New(testmesh.Cube(0, 1))
	release := occupy(t, e, e.info.MemoryBytes)
	defer release()
	options := Options{Resolution: 2048, Method: Compute}
	var report Report
	options.Report = &report
	w, asked, err := e.FitWorld(t.Context(), sc, options)
	must(t, err)
	if w.Grid() == asked {
		t.Errorf("a full device took %v", asked)
	}
	wantWarning(t, report, "far slower")

	release()
	must(t, w.SetGrid(asked))
	must(t, w.Step(t.Context()))
	must(t, w.Wait(t.Context()))
}

// submissionsOf returns how many the device gets during work.
func submissionsOf(work func()) int64 {
	before := shared.Device().Traffic()
	work()
	return shared.Device().Traffic().Submissions - before.Submissions
}

func TestSplittingSubmissionsChangesNoByte(t *testing.T) {
	all := []Options{
		{Resolution: 48, Channels: everyChannel, Lights: sunlight, Alpha: AlphaCut},
		{Resolution: 200, Fill: Robust, Cutoff: 16},
		{Resolution: 200, Fill: Flood, Surface: NoSurface},
	}
	if shared.Info().Features.GeometryShaders {
		all = append(all, Options{Resolution: 32, Method: SliceClip})
	}
	for _, options := range all {
		t.Run("", func(t *testing.T) {
			var whole, split *volume.Volume
			few := submissionsOf(func() { whole = voxelize(t, colourful(), options) })
			forceSplits(t, 200*time.Microsecond)
			many := submissionsOf(func() { split = voxelize(t, colourful(), options) })
			wantSame(t, "the split result", split, whole)
			if many < few+10 {
				t.Errorf("%d submissions became %d", few, many)
			}
		})
	}
}

func TestSplittingSubmissionsChangesNoPixel(t *testing.T) {
	w := newWorld(t, colourful(), Options{Resolution: 24, Channels: channels(volume.Albedo)})
	views := []RenderOptions{{Show: MeshPart}}
	if shared.Info().Features.FragmentStores {
		views = append(views, RenderOptions{View: "xray"}, RenderOptions{View: "shadow-volumes"})
	}
	for _, options := range views {
		t.Run(string(options.View), func(t *testing.T) {
			options.Width, options.Height, options.Samples = 60, 45, 2
			whole := pictureOf(t, w, options)
			forceSplits(t, 50*time.Microsecond)
			var same bool
			many := submissionsOf(func() { same = string(pictureOf(t, w, options).Pix) == string(whole.Pix) })
			if !same || many < 12 {
				t.Errorf("in %d submissions, the picture is the same: %v", many, same)
			}
		})
	}
}

func TestAWorldSplitsOnlyALongFrame(t *testing.T) {
	w := newWorld(t, colourful(), Options{Resolution: 32, Channels: channels(volume.Light), Lights: sunlight})
	submissions := func() int64 {
		must(t, w.Step(t.Context()))
		report, err := w.Report(t.Context())
		must(t, err)
		return report.Submissions
	}
	if count := submissions(); count != 1 {
		t.Errorf("a short frame has %d submissions", count)
	}
	must(t, w.SetLights(slices.Repeat(sunlight, 400)))
	if count := submissions(); count < 2 {
		t.Errorf("a frame with 400 lights has %d submissions", count)
	}
}
