package engine

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"weak"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func newWorld(t *testing.T, sc *scene.Scene, options Options) *World {
	t.Helper()
	w, err := shared.NewWorld(t.Context(), sc, options)
	must(t, err)
	t.Cleanup(w.Close)
	return w
}

func stepped(t *testing.T, w *World) *volume.Volume {
	t.Helper()
	must(t, w.Step(t.Context()))
	v, err := w.Volume(t.Context())
	must(t, err)
	return v
}

// rebuildsBase steps, and reports whether that has built the base again.
func rebuildsBase(t *testing.T, w *World) bool {
	t.Helper()
	lists := namesOfLists(func() { must(t, w.Step(t.Context())) })
	return slices.Contains(lists, "base's nodes")
}

func sceneOf(instances map[ID]scene.Instance) *scene.Scene {
	sc := &scene.Scene{}
	for _, id := range slices.Sorted(maps.Keys(instances)) {
		sc.Nodes = append(sc.Nodes, &scene.Node{Transform: instances[id].Transform, Meshes: []*scene.Mesh{instances[id].Mesh}})
	}
	return sc
}

func TestRandomChangesGiveWhatAFreshBuildDoes(t *testing.T) {
	meshes := []*scene.Mesh{
		testmesh.Painted(testmesh.Cube(-6, 6), 1, 0, 0), testmesh.Painted(testmesh.Sphere(geom.Vec3{}, 9, 12), 0, 1, .5), textured(testmesh.Square(-20, 20, 0), 8, checker),
	}
	for seed, o := range []Options{
		{}, {Branching: 2, Surface: Thin}, {Branching: 8, FramesInFlight: 1}, {Fill: Robust},
		{Channels: channels(volume.Albedo, volume.Normal, volume.Light, volume.Coverage), Lights: sunlight},
	} {
		if seed == 2 {
			overflowEverything(t)
		}
		o.VoxelSize, o.Bounds = 1, cubeBounds(0, 70)
		random, w, instances := rand.New(rand.NewPCG(uint64(seed), 4)), newWorld(t, nil, o), map[ID]scene.Instance{}
		somewhere := func() geom.Mat4 {
			at := geom.Vec3{random.Float64(), random.Float64(), random.Float64()}.Mul(90).Sub(geom.Vec3{10, 10, 10})
			return geom.Compose(at, geom.AxisAngle(at, random.Float64()), geom.Vec3{1, 1, 1})
		}
		add := func(in scene.Instance) {
			id, err := w.Add(in)
			must(t, err)
			instances[id] = in
		}
		add(scene.Instance{Mesh: testmesh.Painted(testmesh.Sphere(geom.Vec3{35, 35, 35}, 28, 10), .3, .3, 1)}) // others pass through it
		for step := range 14 {
			for range 1 + random.IntN(2) {
				ids := slices.Sorted(maps.Keys(instances))[1:]
				switch action := random.IntN(5); {
				case action < 2 || len(ids) == 0:
					add(scene.Instance{Mesh: meshes[random.IntN(3)], Transform: somewhere()})
				case action < 4:
					id := ids[random.IntN(len(ids))]
					instances[id] = scene.Instance{Mesh: instances[id].Mesh, Transform: somewhere()}
					must(t, w.Move(id, instances[id].Transform))
				default:
					id := ids[random.IntN(len(ids))]
					delete(instances, id)
					must(t, w.Remove(id))
				}
				must(t, w.Step(t.Context())) // so that frames are in flight
			}
			if step%10 == 9 {
				must(t, w.Compact(t.Context()))
			}
			wantSame(t, fmt.Sprint("seed ", seed, ", step ", step), stepped(t, w), voxelize(t, sceneOf(instances), o))
		}
	}
}

// walker returns a scene with a floor, and a skinned and morphed ball that moves in a loop of 1 s.
func walker() *scene.Scene {
	ball := testmesh.Sphere(geom.Vec3{}, 4, 6)
	stretch := scene.MorphTarget{}
	for _, p := range ball.Positions {
		share := (p[2] + 4) / 8
		for joint := range uint32(6) {
			ball.Influences = append(ball.Influences, scene.Influence{Joint: joint % 2, Weight: []float32{share, 1 - share}[joint%2] / 3})
		}
		stretch.Positions = append(stretch.Positions, [3]float32{p[0], 0, 0})
	}
	ball.Targets = []scene.MorphTarget{stretch}
	head, foot := &scene.Node{}, &scene.Node{}
	body := &scene.Node{Meshes: []*scene.Mesh{ball}, Skin: &scene.Skin{Joints: []*scene.Node{head, foot}}}
	times := []float32{0, .5, 1}
	return &scene.Scene{
		Nodes: []*scene.Node{{Meshes: []*scene.Mesh{testmesh.Square(-16, 16, 0)}}, body, head, foot},
		Animations: []*scene.Animation{{Tracks: []scene.Track{
			{Node: head, Property: scene.Translation, Times: times, Values: []float32{0, 0, 0, 9, 3, 9, 0, 0, 0}},
			{Node: body, Property: scene.Weights, Times: times, Values: []float32{0, 1, 0}},
		}}},
	}
}

func setTime(t *testing.T, w *World, sc *scene.Scene, time float64) {
	t.Helper()
	pose, err := sc.Pose(sc.Animations[0], time)
	must(t, err)
	must(t, w.SetPose(pose))
}

func TestTheDeviceSkinsAndMorphs(t *testing.T) {
	sc := walker()
	w := newWorld(t, sc, Options{VoxelSize: 1, Animation: sc.Animations[0], FPS: 10, Verify: true})
	if top := w.Grid().Bounds().Max[2]; top != 13 {
		t.Errorf("the grid reaches z = %v, and the ball 13", top)
	}
	for _, time := range []float64{0, .2, .5} {
		setTime(t, w, sc, time)
		v := stepped(t, w)
		if tip := (geom.Vec3{9, 3, 12.9}); v.HasPoint(tip) != (time == .5) {
			t.Errorf("at %v s the tip is at the top: %v", time, time != .5)
		}
		wantSame(t, fmt.Sprint(time), v, voxelize(t, sc, Options{Grid: w.Grid(), Animation: sc.Animations[0], Time: time}))
	}
}

func TestALongRunHoldsNoMoreThanItsFirstLoop(t *testing.T) {
	const loop = 20
	sc := walker()
	w := newWorld(t, sc, Options{VoxelSize: 1, Animation: sc.Animations[0], FPS: loop})
	run := func(frames int) (uses [3]int64, allocations int64) {
		for frame := range frames {
			setTime(t, w, sc, float64(frame%loop)/loop)
			must(t, w.Step(t.Context()))
		}
		report, err := w.Report(t.Context())
		must(t, err)
		var heap runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&heap)
		stats := shared.Device().MemoryStats()
		return [3]int64{report.TreeBytes, stats.Bytes, int64(heap.HeapAlloc)}, stats.Allocations
	}
	first, _ := run(loop)
	_, steady := run(loop)
	last, allocations := run(2000)
	t.Log(first, last)
	for i, name := range []string{"nodes", "device memory", "heap"} {
		if last[i] > first[i]*11/10 {
			t.Errorf("%s grew from %d to %d bytes", name, first[i], last[i])
		}
	}
	if allocations != steady {
		t.Errorf("steady frames made %d allocations", allocations-steady)
	}
}

func TestOnlyWhatMovesIsVoxelizedAgain(t *testing.T) {
	w := newWorld(t, scene.New(testmesh.Cube(0, 100)), Options{VoxelSize: 1})
	before := stepped(t, w)
	report := func() Report {
		r, err := w.Report(t.Context())
		must(t, err)
		return r
	}
	alone := report().TreeBytes
	id, err := w.Add(scene.Instance{Mesh: testmesh.Cube(40.5, 49.5)})
	must(t, err)
	if rebuildsBase(t, w) {
		t.Error("adding an instance rebuilt the base")
	}
	if r := report(); r.Voxels != before.Count()+1000-512 || r.TreeBytes <= alone {
		t.Errorf("there are %d voxels in %d bytes", r.Voxels, r.TreeBytes)
	}
	must(t, w.Remove(id))
	if wantSame(t, "after the removal", stepped(t, w), before); report().TreeBytes != alone {
		t.Error("the nodes were not freed")
	}
	w.Rebuild()
	if !rebuildsBase(t, w) {
		t.Error("a rebuild left the base alone")
	}
	pool := w.Buffers().Tree.Size()
	must(t, w.Compact(t.Context()))
	if size := w.Buffers().Tree.Size(); size >= pool || int64(size) > alone+1024 {
		t.Errorf("compacting took the pool from %d to %d bytes, for %d", pool, size, alone)
	}
	wantSame(t, "after compacting", stepped(t, w), before)
	if err := w.Remove(id); !errors.Is(err, ErrNoInstance) {
		t.Errorf("a second removal gives %v", err)
	}
}

func TestVerticesAndTheGridCanChange(t *testing.T) {
	mesh := testmesh.Cube(0, 8)
	w := newWorld(t, scene.New(mesh), Options{VoxelSize: 1, Bounds: cubeBounds(0, 20)})
	stepped(t, w)
	larger := testmesh.Cube(1.5, 15.5)
	must(t, w.SetVertices(mesh, larger.Positions, nil))
	wantSame(t, "new vertices", stepped(t, w), voxelize(t, scene.New(larger), Options{Grid: w.Grid()}))
	must(t, w.SetGrid(volume.Grid{Origin: geom.Vec3{-3, 2, 1}, VoxelSize: .1, Dims: [3]int{300, 70, 20}}))
	wantSame(t, "a new grid", stepped(t, w), voxelize(t, scene.New(larger), Options{Grid: w.Grid()}))
	if w.SetVertices(mesh, nil, nil) == nil || w.SetGrid(volume.Grid{}) == nil {
		t.Error("nonsense is taken")
	}
}

func TestAnInterleavedRefreshTakesItsSteps(t *testing.T) {
	w := newWorld(t, nil, Options{VoxelSize: 1, Bounds: cubeBounds(0, 64), Interleave: 3})
	wantCount(t, "an empty world", stepped(t, w), 0)
	ball := testmesh.Sphere(geom.Vec3{30, 30, 30}, 20, 30)
	id, err := w.Add(scene.Instance{Mesh: ball})
	must(t, err)
	var last int64
	for _, shift := range []geom.Mat4{geom.Identity(), geom.Translate(geom.Vec3{20, 0, 0})} {
		must(t, w.Move(id, shift))
		if last == 0 { // the first refresh may have to be redone at once, for room
			stepped(t, w)
			stepped(t, w)
		} else if a, b := stepped(t, w).Count(), stepped(t, w).Count(); a != last || b != last {
			t.Errorf("the tree changed early, from %d to %d and %d voxels", last, a, b)
		}
		v := stepped(t, w)
		wantSame(t, "the third step", v, voxelize(t, testmesh.Placed(shift, ball), Options{Grid: w.Grid()}))
		last = v.Count()
	}
}

func TestAWorldThatIsTooLargeGetsACoarserGrid(t *testing.T) {
	sc := scene.New(testmesh.Sphere(geom.Vec3{}, 1, 10))
	for memory, coarser := range map[int64]bool{0: false, 3 << 20: true} {
		var report Report
		w, asked, err := shared.FitWorld(t.Context(), sc, Options{Resolution: 512, Memory: memory, Report: &report})
		must(t, err)
		defer w.Close()
		if asked.Dims[0] != 512 || (w.Grid() != asked) != coarser || report.Grid != w.Grid() {
			t.Errorf("in %d bytes, %v became %v", memory, asked, w.Grid())
		}
		wantCount(t, "the world", stepped(t, w), voxelize(t, sc, Options{Grid: w.Grid()}).Count())
	}
	if _, _, err := shared.FitWorld(t.Context(), sc, Options{Memory: 1000}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("in 1000 bytes: %v", err)
	}
}

func TestAWorldRefusesALightThatIsNotFinite(t *testing.T) {
	o := Options{Channels: everyChannel, Lights: []scene.Light{{Intensity: math.NaN()}}}
	if _, err := shared.NewWorld(t.Context(), colourful(), o); err == nil {
		t.Error("it is taken")
	}
}

func TestAWorldLetsGoOfAMeshThatIsRemoved(t *testing.T) {
	mesh := testmesh.Cube(0, 1)
	held := weak.Make(mesh)
	w := newWorld(t, scene.New(mesh), Options{Resolution: 4})
	must(t, w.SetPose(scene.Pose{}))
	runtime.GC()
	if held.Value() != nil {
		t.Error("the mesh is still held")
	}
}

func TestLevelsAreFiltered(t *testing.T) {
	w := newWorld(t, colourful(), Options{Resolution: 64, Channels: channels(volume.Albedo, volume.Normal, volume.Light, volume.Coverage), Lights: sunlight, Levels: true})
	fine := stepped(t, w)
	for level, factor := range []int{4, 16} {
		got, err := w.Level(t.Context(), level)
		must(t, err)
		want, err := fine.Coarsen(factor)
		must(t, err)
		wantCount(t, "the level", got, want.Count())
		for c := range want.Voxels() {
			for _, name := range []string{volume.Albedo, volume.Light, volume.Coverage} {
				wantNear(t, fmt.Sprint(name, c), got.Value(name, c[0], c[1], c[2]), .015, want.Value(name, c[0], c[1], c[2])...)
			}
			wantNear(t, "the normal's length", []float64{geom.Vec3(got.Value(volume.Normal, c[0], c[1], c[2])).Len()}, 1e-3, 1)
		}
	}
	if _, err := w.Level(t.Context(), math.MaxInt); !errors.Is(err, ErrOptions) {
		t.Errorf("a level that is not there gives %v", err)
	}
}
