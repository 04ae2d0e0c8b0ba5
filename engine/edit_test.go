package engine

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// town is a world of props on a ground that is wider than the grid, and its instances.
type town struct {
	*testing.T
	world     *World
	options   Options
	instances map[ID]scene.Instance
	props     []ID
}

// newTown is fillTown, and builds the first frame.
func newTown(t *testing.T, side int, options Options) *town {
	w := fillTown(t, side, options)
	must(t, w.world.Wait(t.Context()))
	return w
}

// fillTown has a grid of side by 32 by side voxels, and props up to 128 voxels beyond it.
func fillTown(t *testing.T, side int, options Options) *town {
	const apart, beyond = 32, 128
	options.Grid = volume.Grid{VoxelSize: 1, Dims: [3]int{side, 32, side}}
	w := &town{T: t, world: newWorld(t, nil, options), options: options, instances: map[ID]scene.Instance{}}
	far := float64(side + beyond)
	w.add(scene.Instance{Mesh: testmesh.Painted(testmesh.Box(geom.Vec3{-beyond - .3, .5, -beyond - .3}, geom.Vec3{far + .3, 2.5, far + .3}), 0, 1, 0)})
	open := testmesh.Painted(testmesh.Cube(0, 9), 0, 0, 1)
	open.Triangles = open.Triangles[2:]
	meshes := []*scene.Mesh{testmesh.Painted(testmesh.Sphere(geom.Vec3{5, 5, 5}, 6, 4), 1, 0, 0), open}
	for x := -beyond; x < side+beyond; x += apart {
		for z := -beyond; z < side+beyond; z += apart {
			at := geom.Translate(geom.Vec3{float64(x) + 7.3, 3.2, float64(z) + 9.6})
			w.props = append(w.props, w.add(scene.Instance{Mesh: meshes[(x+z)/apart&1], Transform: at}))
		}
	}
	return w
}

func (w *town) add(in scene.Instance) ID {
	id, err := w.world.Add(in)
	must(w, err)
	w.instances[id] = in
	return id
}

func (w *town) move(id ID, by geom.Vec3) {
	in := w.instances[id]
	in.Transform = geom.Translate(by).Mul(in.Transform)
	w.instances[id] = in
	must(w, w.world.Move(id, in.Transform))
}

func (w *town) scrollTo(x, z int) {
	w.options.Grid.Origin = geom.Vec3{float64(x * ScrollStep), 0, float64(z * ScrollStep)}
	must(w, w.world.SetGrid(w.options.Grid))
}

// wantStep steps, and wants the voxels of a fresh build from changing at most a share of the grid.
func (w *town) wantStep(what string, share float64) {
	w.Helper()
	wantSame(w, what, stepped(w.T, w.world), voxelize(w.T, sceneOf(w.instances), w.options))
	changed := 0
	for _, box := range w.world.Changed() {
		changed += (box.Max[0] - box.Min[0]) * (box.Max[1] - box.Min[1]) * (box.Max[2] - box.Min[2])
	}
	dims := w.options.Grid.Dims
	if got := float64(changed) / float64(dims[0]*dims[1]*dims[2]); got > share || (got == 0) != (share == 0) {
		w.Errorf("%s has changed %.3f of the grid: %v", what, got, w.world.Changed())
	}
}

func TestAStepChangesOnlyWhatIsNearAChange(t *testing.T) {
	for name, options := range map[string]Options{
		"plain":  {},
		"octree": {Branching: 2, Surface: Thin},
		"robust": {Fill: Robust},
		"parity": {Fill: Parity, Surface: NoSurface},
		"lit":    {Channels: channels(volume.Albedo, volume.Light), Lights: []scene.Light{{Intensity: 3, Color: [3]float32{1, 1, 1}, Direction: geom.Vec3{1, -1, 1}}}, Levels: true},
	} {
		t.Run(name, func(t *testing.T) {
			w := newTown(t, 320, options)
			middle := len(w.props)/2 + 9
			w.wantStep("nothing", 0)
			w.move(w.props[middle], geom.Vec3{2.5, 0, 1})
			w.wantStep("a move", .03)
			must(t, w.world.Remove(w.props[middle+1]))
			delete(w.instances, w.props[middle+1])
			w.wantStep("a removal", .03)
			w.move(w.props[0], geom.Vec3{1, 0, 0})
			w.wantStep("a move outside the grid", 0)
			w.scrollTo(1, 0)
			w.wantStep("a scroll", .4)
			w.scrollTo(0, 1)
			w.wantStep("a slanted scroll", .6)
			w.world.Rebuild()
			w.wantStep("a rebuild", 1)
		})
	}
}

func TestALightThatChangesVoxelizesNothing(t *testing.T) {
	w := newTown(t, 128, Options{Channels: channels(volume.Light), Lights: sunlight, Fill: Flood})
	w.options.Lights = []scene.Light{{Kind: scene.Point, Intensity: 900, Color: [3]float32{1, 1, 0}, Position: geom.Vec3{40, 20, 50}}}
	must(t, w.world.SetLights(w.options.Lights))
	if lists := namesOfLists(func() { must(t, w.world.Step(t.Context())) }); slices.Contains(lists, "fragments") {
		t.Errorf("the step has the lists %q", lists)
	}
	wantSame(t, "the new light", stepped(t, w.world), voxelize(t, sceneOf(w.instances), w.options))
}

// The shaders treat triangles at the grid's faces specially, which a scroll must undo.
func TestAScrollRedoesTheTrianglesAtItsFaces(t *testing.T) {
	const unit = 1.0 / 256
	random := rand.New(rand.NewPCG(5, 6))
	anywhere := func(x float32) [3]float32 { return [3]float32{x, 2 + 28*random.Float32(), 2 + 28*random.Float32()} }
	for name, corners := range map[string]func() [][3]float32{
		"pulled in at the near face": func() [][3]float32 { return [][3]float32{anywhere(64 - unit), anywhere(150), anywhere(170)} },
		"pulled in at the far face":  func() [][3]float32 { return [][3]float32{anywhere(192 + unit), anywhere(70), anywhere(90)} },
		"in the far face":            func() [][3]float32 { return [][3]float32{anywhere(192), anywhere(192), anywhere(192)} },
	} {
		var points [][3]float32
		for range 12 {
			points = append(points, corners()...)
		}
		sc := scene.New(testmesh.Soup(points...))
		grid := volume.Grid{VoxelSize: 1, Dims: [3]int{192, 32, 32}}
		w := newWorld(t, sc, Options{Grid: grid})
		stepped(t, w)
		for _, x := range []float64{ScrollStep, 0, ScrollStep} {
			grid.Origin[0] = x
			must(t, w.SetGrid(grid))
			if rebuildsBase(t, w) {
				t.Errorf("%s: a scroll has rebuilt the tree", name)
			}
			wantSame(t, name, stepped(t, w), voxelize(t, sc, Options{Grid: grid}))
		}
	}
}

func TestAScrollKeepsItsVoxelsAtAnyOriginAndVoxelSize(t *testing.T) {
	for _, origin := range []geom.Vec3{{.123, -7.7, 3}, {4.5e5 + .31, 17, 5.4e6}} {
		const size = .07
		ball := testmesh.Sphere(geom.Vec3{9, 2, 2}, 6, 60)
		sc := testmesh.Placed(geom.Translate(origin), ball)
		options := Options{Grid: volume.Grid{Origin: origin, VoxelSize: size, Dims: [3]int{256, 48, 48}}, Channels: channels(volume.Normal)}
		w := newWorld(t, sc, options)
		stepped(t, w)
		for range 3 {
			options.Grid.Origin[0] += ScrollStep * size // the error adds up, as it would in a host
			must(t, w.SetGrid(options.Grid))
			if rebuildsBase(t, w) {
				t.Errorf("a scroll to %v has rebuilt the tree", options.Grid.Origin)
			}
			wantSame(t, fmt.Sprint(options.Grid.Origin), stepped(t, w), voxelize(t, sc, options))
		}
	}
}

func TestOpenInstancesThatShareCapsFollowEachOther(t *testing.T) {
	cube := testmesh.Cube(0, 20)
	halves := []*scene.Mesh{{Positions: cube.Positions, Triangles: cube.Triangles[:6]}, {Positions: cube.Positions, Triangles: cube.Triangles[6:]}}
	options := Options{VoxelSize: 1, Bounds: cubeBounds(0, 128), Fill: Robust, Surface: NoSurface}
	w := &town{T: t, world: newWorld(t, nil, options), instances: map[ID]scene.Instance{}}
	w.options = options.onGrid(w.world.Grid())
	at := geom.Translate(geom.Vec3{10, 10, 10})
	w.add(scene.Instance{Mesh: halves[0], Transform: at})
	stepped(t, w.world)
	other := w.add(scene.Instance{Mesh: halves[1], Transform: at})
	w.wantStep("the second half", .05)
	wantCount(t, "the cube", stepped(t, w.world), 8000)
	w.move(other, geom.Vec3{0, .4, 0})
	w.wantStep("a crack", .05)
	w.move(other, geom.Vec3{70, 70, 70})
	w.wantStep("two halves apart", .1)
}

func TestRandomChangesAndScrollsHoldBoundedMemory(t *testing.T) {
	frames := 1000
	if os.Getenv("VOXKILN_SOAK") != "" {
		frames = 5000
	}
	for _, options := range []Options{{}, {Channels: channels(volume.Albedo), Fill: Robust, Levels: true}} {
		before := shared.Device().MemoryStats().Bytes
		w := newTown(t, 256, options)
		fresh := shared.Device().MemoryStats().Bytes - before
		random := rand.New(rand.NewPCG(7, 8))
		rebuilds := 0
		run := func(frames int) {
			for frame := range frames {
				id := w.props[random.IntN(len(w.props))]
				w.move(id, geom.Vec3{random.Float64() - .5, 0, random.Float64() - .5})
				if frame%50 == 0 {
					w.scrollTo(frame/50%2, 0)
				}
				if rebuildsBase(t, w.world) {
					rebuilds++
				}
			}
			must(t, w.world.Wait(t.Context()))
		}
		run(frames)
		steady := shared.Device().MemoryStats()
		run(100)
		now := shared.Device().MemoryStats()
		t.Logf("%d bytes became %d, with %d rebuilds", fresh, now.Bytes-before, rebuilds)
		if now.Bytes-before > 2*fresh || rebuilds > 2 || now.Allocations != steady.Allocations {
			t.Errorf("%d bytes became %d, with %d rebuilds and %d late allocations", fresh, now.Bytes-before, rebuilds, now.Allocations-steady.Allocations)
		}
		wantSame(t, "the end", stepped(t, w.world), voxelize(t, sceneOf(w.instances), w.options))
		w.world.Close()
	}
}

func TestAWorldWithoutRoomForGarbageRebuilds(t *testing.T) {
	edits, rebuilds := 0, 0
	for memory := int64(32 << 20); ; memory = memory * 3 / 4 {
		w := fillTown(t, 192, Options{Channels: channels(volume.Normal), Memory: memory})
		if err := w.world.Wait(t.Context()); errors.Is(err, ErrTooLarge) {
			break
		}
		for step := range 6 {
			w.move(w.props[len(w.props)/2+7], geom.Vec3{.1, 0, .1})
			w.scrollTo(step/3, 0)
			if rebuildsBase(t, w.world) {
				rebuilds++
			} else {
				edits++
			}
		}
		w.options.Memory = 0
		wantSame(t, fmt.Sprint(memory, " bytes"), stepped(t, w.world), voxelize(t, sceneOf(w.instances), w.options))
		w.world.Close()
	}
	if edits == 0 || rebuilds == 0 {
		t.Errorf("there were %d edits and %d rebuilds", edits, rebuilds)
	}
}

func TestATileOfAnOpenRoomChangesOnlyWhatItMust(t *testing.T) {
	for _, fill := range []Fill{Robust, Parity} {
		options := Options{Grid: volume.Grid{VoxelSize: 1, Dims: [3]int{256, 128, 128}}, Fill: fill}
		w := &town{T: t, world: newWorld(t, nil, options), options: options, instances: map[ID]scene.Instance{}}
		const side, tiles = 14, 8
		square := testmesh.Square(0, side, 0)
		// The top of a box, and the five turns that make its other faces.
		centre := geom.Translate(geom.Vec3{130.3, 63.6, 64.2})
		x, y := geom.Vec3{1, 0, 0}, geom.Vec3{0, 1, 0}
		for _, turn := range []geom.Mat4{turned(x, 0), turned(x, 90), turned(x, 180), turned(x, 270), turned(y, 90), turned(y, 270)} {
			for i := range tiles * tiles {
				onTop := geom.Vec3{float64(i%tiles - tiles/2), float64(i/tiles - tiles/2), tiles / 2}.Mul(side)
				w.props = append(w.props, w.add(scene.Instance{Mesh: square, Transform: centre.Mul(turn).Mul(geom.Translate(onTop))}))
			}
		}
		stepped(t, w.world)
		random := rand.New(rand.NewPCG(9, 10))
		for step, i := range random.Perm(len(w.props))[:24] {
			id := w.props[i]
			share := .1
			switch step % 4 {
			case 0:
				w.move(id, geom.Vec3{.3, -.4, .2})
			case 1:
				w.move(id, geom.Vec3{-65, 0, 0})
				share = 1 // it may join the room's far side
			case 2:
				w.scrollTo(step/4%2, 0)
				share = 1
				fallthrough
			default:
				must(t, w.world.Remove(id))
				delete(w.instances, id)
			}
			w.wantStep(fmt.Sprint(fill, " step ", step), share)
		}
	}
}

func TestAChangeToOneWallMovesTheLidOverTheOthers(t *testing.T) {
	options := Options{Grid: volume.Grid{VoxelSize: 1, Dims: [3]int{256, 128, 128}}, Fill: Robust}
	w := &town{T: t, world: newWorld(t, nil, options), options: options, instances: map[ID]scene.Instance{}}
	cube := testmesh.Cube(10.3, 80.3)
	var walls []ID
	for face := range 5 {
		walls = append(walls, w.add(scene.Instance{Mesh: &scene.Mesh{Positions: cube.Positions, Triangles: cube.Triangles[2*face:][:2]}}))
	}
	stepped(t, w.world)
	for _, wall := range walls[:4] {
		must(t, w.world.Remove(wall))
		delete(w.instances, wall)
		w.wantStep("a wall less", .5)
	}
}

func TestWhatScrollsOutTakesItsShadowAlong(t *testing.T) {
	lowSun := []scene.Light{{Intensity: 3, Color: [3]float32{1, 1, 1}, Direction: geom.Vec3{1, -.5, 0}}}
	w := newTown(t, 256, Options{Channels: channels(volume.Light), Lights: lowSun})
	w.add(scene.Instance{Mesh: testmesh.Box(geom.Vec3{54, 2, 40}, geom.Vec3{58, 30, 90})})
	stepped(t, w.world)
	w.scrollTo(1, 0)
	w.wantStep("a scroll", .7)
}

func turned(axis geom.Vec3, degrees float64) geom.Mat4 {
	return geom.Rotate(geom.AxisAngle(axis, degrees*math.Pi/180))
}

// twoBalls returns a world with two large balls, and the ID of one.
func twoBalls(t *testing.T, options Options) (*World, ID) {
	options.Grid = volume.Grid{VoxelSize: 1, Dims: [3]int{256, 96, 96}}
	w := newWorld(t, nil, options)
	ball := testmesh.Painted(testmesh.Sphere(geom.Vec3{48, 48, 48}, 34, 12), 1, 0, 0)
	id, err := w.Add(scene.Instance{Mesh: ball})
	must(t, err)
	_, err = w.Add(scene.Instance{Mesh: ball, Transform: geom.Translate(geom.Vec3{150, 0, 0})})
	must(t, err)
	return w, id
}

func TestLargeEditsInFlightHoldBoundedMemory(t *testing.T) {
	for _, inFlight := range []int{2, 3} {
		before := shared.Device().MemoryStats().Bytes
		w, id := twoBalls(t, Options{Channels: channels(volume.Albedo), FramesInFlight: inFlight})
		must(t, w.Wait(t.Context()))
		fresh := shared.Device().MemoryStats().Bytes - before
		for frame := range 40 {
			must(t, w.Move(id, geom.Translate(geom.Vec3{float64(frame%5) * .3, 0, 0})))
			must(t, w.Step(t.Context()))
		}
		if now := shared.Device().MemoryStats().Bytes - before; now > 2*fresh {
			t.Errorf("with %d frames in flight, %d bytes became %d", inFlight, fresh, now)
		}
		w.Close()
	}
}

// The validation layer reports a buffer that is freed while a frame uses it.
func TestAWorldClosesAfterAStepHasFailedBehindAnother(t *testing.T) {
	lateFailures := 0
	for memory := int64(3_000_000); memory > 1_200_000; memory -= 200_000 {
		w, _ := twoBalls(t, Options{Memory: memory})
		id, err := w.Add(scene.Instance{Mesh: testmesh.Cube(0, 9)})
		must(t, err)
		err = w.Wait(t.Context())
		for frame := 0; frame < 4 && err == nil; frame++ {
			must(t, w.Move(id, geom.Translate(geom.Vec3{float64(frame) * 7, 10, 10})))
			err = w.Step(t.Context())
			if err != nil {
				lateFailures++
			}
		}
		if !errors.Is(err, ErrTooLarge) {
			must(t, err)
		}
		w.Close()
	}
	if lateFailures == 0 {
		t.Error("no step has failed")
	}
}

func TestAReportCountsTheFragmentsOfTheLastFrame(t *testing.T) {
	w := newWorld(t, nil, Options{Grid: volume.Grid{VoxelSize: 1, Dims: [3]int{128, 64, 64}}})
	must(t, w.Wait(t.Context()))
	_, err := w.Add(scene.Instance{Mesh: testmesh.Cube(3, 9)})
	must(t, err)
	must(t, w.Step(t.Context()))
	report, err := w.Report(t.Context())
	must(t, err)
	if report.Fragments == 0 {
		t.Error("an edit of an empty world has no fragments")
	}
}
