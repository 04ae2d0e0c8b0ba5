package engine

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/fault"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

// wantSameOrRefused voxelizes within a memory limit, and reports whether that was enough.
func wantSameOrRefused(t *testing.T, sc *scene.Scene, o Options, memory int64, want *volume.Volume) (fitted bool) {
	t.Helper()
	o.Memory = memory
	got, err := shared.Voxelize(t.Context(), sc, o)
	if errors.Is(err, ErrTooLarge) {
		return false
	}
	must(t, err)
	wantSame(t, fmt.Sprint("in ", memory, " bytes"), got, want)
	return true
}

func TestAFloodThatLacksMemoryIsNeverHollow(t *testing.T) {
	sc := scene.New(dust(40, .2, 4), testmesh.Cube(170.5, 230.5))
	o := Options{VoxelSize: 1, Bounds: cubeBounds(0, 256), Fill: Flood}
	want := voxelize(t, sc, o)
	wantCount(t, "the flood", want, 290_981)
	wantSameOrRefused(t, sc, o, 4<<20, want)
	if !wantSameOrRefused(t, sc, o, 12<<20, want) {
		t.Error("12 MiB are refused")
	}
}

func TestATiledFloodKeepsNoDenseSurface(t *testing.T) {
	// The sheets set every voxel of a block, but have no inside.
	sc := scene.New(stack(32, 32, 1), testmesh.Cube(200.5, 280.5))
	o := Options{VoxelSize: 1, Bounds: cubeBounds(0, 300), Fill: Flood, Surface: NoSurface}
	if !wantSameOrRefused(t, sc, o, 3<<20, voxelize(t, sc, o)) {
		t.Error("3 MiB are refused")
	}
}

func TestShadowsThatLackMemoryAreNeverLost(t *testing.T) {
	sc := scene.New(testmesh.Square(0, 300, .5), testmesh.Square(0, 300, 298.5))
	o := Options{VoxelSize: 1, Channels: everyChannel, Lights: []scene.Light{{Color: [3]float32{1, 1, 1}, Intensity: 1, Direction: geom.Vec3{0, 0, -1}}}, Shards: 2}
	want := voxelize(t, sc, o)
	wantNear(t, "the floor's light", want.Value(volume.Light, 100, 100, 0), 0, 0, 0, 0)

	// The first allocation is for the whole scene's tree, which casts the shadows.
	struck := false
	remove := fault.Inject(func(command string) int32 {
		if command != "vkAllocateMemory" || struck {
			return 0
		}
		struck = true
		return outOfDeviceMemory
	})
	got, err := shared.Voxelize(t.Context(), sc, o)
	remove()
	if !errors.Is(err, vk.ErrOutOfMemory) {
		must(t, err)
		wantSame(t, "the shard", got, want)
	}
}

func TestShadowsThatGrazeVoxelsAreTheSameInAnyTree(t *testing.T) {
	meshes := []*scene.Mesh{testmesh.Square(0, 96, .5)}
	for i := range 400 {
		at := geom.Vec3{float64(i * 37 % 92), float64(i * 53 % 89), float64(10 + i*29%80)}
		meshes = append(meshes, testmesh.Box(at.Add(geom.Vec3{.1, .1, .1}), at.Add(geom.Vec3{1.9, .9, .9})))
	}
	o := Options{VoxelSize: 1, Channels: everyChannel}
	for _, direction := range []geom.Vec3{{-1, -1, -1}, {-1, -3, -5}, {1, -1, -3}, {3, 1, -7}} {
		o.Lights = append(o.Lights, scene.Light{Color: [3]float32{1, 1, 1}, Intensity: 1, Direction: direction})
	}
	want := voxelize(t, scene.New(meshes...), o)
	for _, o.Branching = range []int{2, 8} {
		wantSame(t, fmt.Sprint("branching ", o.Branching), voxelize(t, scene.New(meshes...), o), want)
	}
}

func TestShadowsThatLeaveTilesNoRoomAreRefused(t *testing.T) {
	o := Options{VoxelSize: 1, Channels: everyChannel, Lights: sunlight, Memory: 2300 << 10}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Progress = func(float64) { cancel() } // it would be tens of thousands of tiles
	if _, err := shared.Voxelize(ctx, scene.New(dust(26, .2, 64)), o); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestAnOverlayThatOverflowsLeavesTheBaseAlone(t *testing.T) {
	var planes []*scene.Mesh
	for i := range 24 {
		planes = append(planes, testmesh.Painted(testmesh.Square(0, 96, 4*float32(i)+.5), float32(i)/24, 1-float32(i)/24, float32(i%2)))
	}
	var corners [][3]float32
	for i := range 216 {
		x, y, z := 16*float32(i%6)+2, 16*float32(i/6%6)+2, 16*float32(i/36)+2.2
		corners = append(corners, [3]float32{x, y, z}, [3]float32{x + .2, y, z}, [3]float32{x, y + .2, z})
	}
	specks := testmesh.Painted(testmesh.Soup(corners...), 1, 1, 1)
	o := Options{VoxelSize: 1, Bounds: cubeBounds(0, 256), Channels: channels(volume.Albedo)}
	w := newWorld(t, scene.New(planes...), o)
	stepped(t, w)
	away := geom.Translate(geom.Vec3{128, 128, 128})
	id, err := w.Add(scene.Instance{Mesh: specks, Transform: away})
	must(t, err)
	for i, transform := range []geom.Mat4{away, geom.Identity(), away} {
		must(t, w.Move(id, transform))
		want := voxelize(t, scene.Merge(scene.New(planes...), testmesh.Placed(transform, specks)), o)
		wantSame(t, fmt.Sprint("move ", i), stepped(t, w), want)
	}
}

func TestATreeSaysWhileItLacksVoxels(t *testing.T) {
	for _, inBase := range []bool{true, false} {
		w := newWorld(t, nil, Options{VoxelSize: 1, Bounds: cubeBounds(0, 128), FramesInFlight: 3})
		if !inBase {
			stepped(t, w)
		}
		// The second step leaves the dust as it is: with too little room.
		for _, mesh := range []*scene.Mesh{dust(30, .2, 4), testmesh.Cube(0, 8)} {
			_, err := w.Add(scene.Instance{Mesh: mesh})
			must(t, err)
			must(t, w.Step(t.Context()))
			if saysComplete(t, w) {
				t.Errorf("in the base %v: a frame that had no room for the dust says that it is complete", inBase)
			}
		}
		// Nothing changes and nothing waits, as in a host that only reads the tree.
		for range 30 {
			must(t, w.Step(t.Context()))
		}
		if !saysComplete(t, w) {
			t.Errorf("in the base %v: the frame is never done again", inBase)
		}
	}
}

func TestAMoverThatShrinksKeepsItsTexture(t *testing.T) {
	square := textured(testmesh.Square(0, 1, 0), 256, func(int, int) color.NRGBA { return color.NRGBA{255, 0, 0, 255} })
	picture := square.Material.BaseColorTexture.Image
	w := newWorld(t, scene.New(testmesh.Square(0, 64, 9)), Options{VoxelSize: 1, Bounds: cubeBounds(0, 64), Channels: channels(volume.Albedo)})
	stepped(t, w)
	id, err := w.Add(scene.Instance{Mesh: square})
	must(t, err)
	for _, size := range []float64{50, 25, 12, 50} {
		if size == 12 {
			picture.Load = func() (image.Image, error) { return nil, errors.New("gone") }
		}
		must(t, w.Move(id, geom.Scale(geom.Vec3{size, size, size})))
		if rebuildsBase(t, w) {
			t.Errorf("the size %v rebuilt the base", size)
		}
		wantNear(t, "the albedo", stepped(t, w).Value(volume.Albedo, 3, 3, 0), 0, 1, 0, 0, 1)
	}
}

func TestValuesThatDrownGetAWarning(t *testing.T) {
	square := testmesh.Square(0, 8, .5)
	for largest, warns := range map[float32]bool{1e3: false, 1e12: true} {
		square.Values = map[string][]float32{"heat": {.3, 1e-20, .2, largest}}
		var report Report
		voxelize(t, scene.New(square), Options{VoxelSize: 1, Channels: append(everyChannel[:3:3], volume.Channel{Name: "heat"}), Report: &report})
		if (len(report.Warnings) > 0) != warns {
			t.Errorf("beside %v, the warnings are %q", largest, report.Warnings)
		}
	}
}

func TestACancelledWaitSubmitsNothing(t *testing.T) {
	sc := scene.New(dust(30, .2, 4))
	o := Options{VoxelSize: 1, Bounds: cubeBounds(0, 128)}
	w := newWorld(t, sc, o)
	must(t, w.Step(t.Context())) // it has too little room, so a wait must do it again

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	submissions := 0
	remove := fault.Inject(func(command string) int32 {
		if command == "vkWaitForFences" {
			cancel()
		}
		if command == "vkQueueSubmit" {
			submissions++
			return outOfDeviceMemory
		}
		return 0
	})
	err := w.Wait(ctx)
	remove()
	if !errors.Is(err, context.Canceled) || submissions != 0 {
		t.Errorf("got %v after %d submissions", err, submissions)
	}
	got, err := w.Volume(t.Context())
	must(t, err)
	wantSame(t, "the world", got, voxelize(t, sc, o))
}

func TestAutoCutoffLeavesTheMethodAlone(t *testing.T) {
	sc := testmesh.Placed(testmesh.Tilted, testmesh.Cube(0, 1))
	for _, method := range exactMethods()[1:] {
		var once Report
		o := Options{Resolution: 24, Method: method, Cutoff: AutoCutoff, Report: &once}
		voxelize(t, sc, o)
		inWorld, err := newWorld(t, sc, o).Report(t.Context())
		must(t, err)
		want := map[Method]int64{Compute: 0, Raster: 12}[method]
		for _, report := range []Report{once, inWorld} {
			if report.Rasterized != want || report.Cutoff != 0 {
				t.Errorf("%s rasterizes %d triangles above %v, want %d", method, report.Rasterized, report.Cutoff, want)
			}
		}
	}
}

func TestAClosedWorldRefusesChanges(t *testing.T) {
	mesh := testmesh.Cube(0, 1)
	w := newWorld(t, scene.New(mesh), Options{Resolution: 4})
	in := scene.Instance{Mesh: mesh}
	id, err := w.Add(in)
	must(t, err)
	w.Close()
	_, addErr := w.Add(in)
	for name, err := range map[string]error{
		"Add":         addErr,
		"Update":      w.Update(id, in),
		"Move":        w.Move(id, geom.Identity()),
		"Remove":      w.Remove(id),
		"SetVertices": w.SetVertices(mesh, mesh.Positions, nil),
		"SetPose":     w.SetPose(scene.Pose{}),
		"SetLights":   w.SetLights(nil),
		"SetGrid":     w.SetGrid(w.Grid()),
	} {
		if !errors.Is(err, ErrClosed) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestAnInstanceThatHasGoneCostsNoPrecision(t *testing.T) {
	square := testmesh.Square(0, 8, .5)
	mild := scene.Instance{Mesh: square, Values: map[string][]float32{"heat": {.3}}}
	layout := append(everyChannel[:3:3], volume.Channel{Name: "heat", Components: 1})
	w := newWorld(t, nil, Options{VoxelSize: 1, Bounds: cubeBounds(0, 8), Channels: layout})
	fierce, err := w.Add(scene.Instance{Mesh: square, Transform: geom.Translate(geom.Vec3{0, 0, 4}), Values: map[string][]float32{"heat": {1e12}}})
	must(t, err)
	_, err = w.Add(mild)
	must(t, err)
	stepped(t, w)
	must(t, w.Remove(fierce))
	wantNear(t, "the heat", stepped(t, w).Value("heat", 3, 3, 0), 1e-6, .3)
}

func TestAHeavyVoxelCostsOthersNoPrecision(t *testing.T) {
	dark := testmesh.Painted(testmesh.Sphere(geom.Vec3{8, 8, 8}, 5, 30), .01, .02, .03)
	o := Options{VoxelSize: 1, Bounds: cubeBounds(0, 16), Channels: channels(volume.Albedo)}
	alone := voxelize(t, scene.New(dark), o)
	beside := voxelize(t, scene.New(dark, stack(20_000, 1, 0)), o)
	for c := range alone.Voxels() {
		wantNear(t, fmt.Sprint(c), beside.Value(volume.Albedo, c[0], c[1], c[2]), 0, alone.Value(volume.Albedo, c[0], c[1], c[2])...)
	}
}

func TestAFailedSeekLeavesTheJobWhereItWas(t *testing.T) {
	grows := &scene.Node{Meshes: []*scene.Mesh{textured(testmesh.Square(0, 1, .1), 256, checker)}}
	track := scene.Track{Node: grows, Property: scene.Scale, Times: []float32{0, 1}, Values: []float32{4, 4, 4, 32, 32, 32}}
	sc := &scene.Scene{Nodes: []*scene.Node{grows}, Animations: []*scene.Animation{{Tracks: []scene.Track{track}}}}
	o := Options{VoxelSize: 1, Bounds: cubeBounds(0, 32), Animation: sc.Animations[0], Channels: channels(volume.Albedo)}
	want := voxelize(t, sc, o)
	for stage := 0; ; stage++ {
		job, err := NewJob(t.Context(), sc, o)
		must(t, err)
		err = job.Seek(&countdown{Context: t.Context(), left: stage}, 1)
		if err == nil && stage > 0 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("stage %d: got %v", stage, err)
		}
		must(t, shared.Stream(t.Context(), job, func(part *volume.Volume) error {
			wantSame(t, fmt.Sprint("stage ", stage), part, want)
			return nil
		}))
	}
}

func TestNewVerticesMustNotNeedAMissingJoint(t *testing.T) {
	mesh := testmesh.Soup([3]float32{0, 0, 0}, [3]float32{4, 0, 0}, [3]float32{0, 4, 0}, [3]float32{}, [3]float32{}, [3]float32{})
	for vertex := range uint32(6) {
		mesh.Influences = append(mesh.Influences, scene.Influence{Joint: vertex / 3, Weight: 1})
	}
	w := newWorld(t, nil, Options{VoxelSize: 1, Bounds: cubeBounds(0, 8)})
	_, err := w.Add(scene.Instance{Mesh: mesh, Joints: []geom.Mat4{geom.Identity()}})
	must(t, err)
	opened := append(mesh.Positions[:3:3], [3]float32{0, 0, 2}, [3]float32{4, 0, 2}, [3]float32{0, 4, 2})
	if w.SetVertices(mesh, opened, nil) == nil {
		t.Error("a triangle whose joint is missing is taken")
	}
}
