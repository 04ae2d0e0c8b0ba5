package viewer

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// road is 512 long, and has a block on it that the first grid does not reach.
func road() *scene.Scene {
	return scene.New(
		testmesh.Box(geom.Vec3{0, 0, 0}, geom.Vec3{512, 2.5, 16}),
		testmesh.Box(geom.Vec3{200.5, 1.5, 2.5}, geom.Vec3{210.5, 9.5, 12.5}),
	)
}

// newRoadBench shows the first 128 voxels of the road, looking along it.
func newRoadBench(t *testing.T) *bench {
	b := newBench(t)
	next := b.settings
	next.voxelOptions = engine.Options{VoxelSize: 1, Bounds: geom.Box{Max: geom.Vec3{128, 16, 16}}}
	b.check(b.rebuild(t.Context(), cli.Subject{Names: []string{"road"}, Scene: road()}, next, 0))
	b.camera = engine.Camera{Eye: geom.Vec3{64, 14, 8}, Target: geom.Vec3{74, 14, 8}}
	b.cameraMoved = true
	b.settle()
	return b
}

// holdKeys holds keys down for so many seconds, of a clock that runs ahead of the real one.
func (b *bench) holdKeys(seconds float64, keys ...string) {
	now := b.walk.movedUntil.Add(time.Hour)
	for _, key := range keys {
		b.hold(key, true, now)
	}
	for range int(seconds * 4) {
		now = now.Add(time.Second / 4)
		b.moveUntil(now)
	}
	for _, key := range keys {
		b.hold(key, false, now)
	}
	b.settle()
}

func (b *bench) wantEye(what string, want geom.Vec3) {
	b.t.Helper()
	if b.camera.Eye.Sub(want).Len() > 1e-6 {
		b.t.Errorf("%s: the eye is at %v, want %v", what, b.camera.Eye, want)
	}
}

func TestHeldKeysMoveTheCameraAndTheMouseTurnsIt(t *testing.T) {
	b := newRoadBench(t)
	b.keys("k")
	const speed = 12.8
	eye := b.camera.Eye
	for key, direction := range map[string]geom.Vec3{
		"w": {1, 0, 0}, "s": {-1, 0, 0}, "d": {0, 0, 1}, "a": {0, 0, -1}, "e": {0, 1, 0}, "q": {0, -1, 0},
	} {
		b.holdKeys(1, key)
		eye = eye.Add(direction.Mul(speed))
		b.wantEye(key, eye)
	}
	b.holdKeys(1, "w", "s")
	b.wantEye("opposite keys", eye)
	b.input.Zoom(1)
	b.settle()
	b.holdKeys(.5, "w", runKey)
	eye[0] += .5 * speed * speedPerNotch * runFactor
	b.wantEye("the wheel and Shift", eye)

	b.input.Look(90/degreesPerLook, 0)
	b.settle()
	b.wantEye("looking", eye)
	if _, _, forward := b.camera.Basis(); forward[2] < .999 {
		t.Errorf("after a quarter turn to the right the camera looks along %v", forward)
	}
}

func TestMovementKeysDoTheirOtherJobsWithCtrl(t *testing.T) {
	b := newBench(t)
	b.input.ControlKey("w", false)
	b.keys("o")
	orbit := b.camera
	b.keys("k", "o")
	b.input.Key("w", false)
	b.input.Release("w")
	b.settle()
	if !b.captured || !b.shows(engine.VoxelPart) || b.camera.Orthographic || b.isMoving() {
		t.Errorf("the pointer is captured: %v, the voxels are %s, and the camera is %+v", b.captured, b.voxelsState(), b.camera)
	}
	b.input.ControlKey("w", false)
	b.keys("escape")
	if b.captured || b.quit || b.shows(engine.VoxelPart) || b.camera.Eye.Sub(orbit.Eye).Len() > 1e-9 || !b.camera.Orthographic {
		t.Errorf("the pointer is captured: %v, the voxels are %s, and the camera is %+v", b.captured, b.voxelsState(), b.camera)
	}
}

func TestTheGridStaysWhereAWalkHasTakenIt(t *testing.T) {
	b := newRoadBench(t)
	b.keys("k")
	b.holdKeys(10, "w")
	there := geom.Vec3{128, 0, 0}
	want, err := shared.Voxelize(t.Context(), road(), engine.Options{Grid: b.renderable.Grid()})
	b.check(err)
	b.keys("x")
	exported, err := format.LoadVolume(b.result.Outputs[0])
	b.check(err)
	if exported.Grid().Origin != there || exported.Count() != want.Count() || b.report.Voxels != want.Count() || !exported.At(72, 8, 8) {
		t.Errorf("the export has %d voxels at %v, and the panel %d; want %d", exported.Count(), exported.Grid().Origin, b.report.Voxels, want.Count())
	}

	b.keys("f", "up")
	if grid := b.renderable.Grid(); grid.Origin != there || grid.Dims != [3]int{256, 32, 32} || !b.isWalking() {
		t.Errorf("after a fill and a finer resolution the grid is %v", grid)
	}
	b.holdKeys(2, "w") // by 51 of the new voxels
	b.keys("k", "F")
	if origin := b.renderable.Grid().Origin; origin != (geom.Vec3{160, 0, 0}) {
		t.Errorf("after the walk the grid is at %v", origin)
	}
	b.wantEye("back in orbit", geom.Vec3{64 + 160, 14, 8})
}

func TestTheCuttingPlaneStaysInTheScene(t *testing.T) {
	b := newRoadBench(t)
	b.setCut(engine.Cut{Side: "-x", At: .75})
	b.keys("k")
	for _, step := range []struct{ key, want string }{{"w", "25%"}, {"w", "outside"}, {"s", "25%"}} {
		b.holdKeys(5, step.key)
		if warns := b.overlay.message.text == leftPlaneText; warns != (step.want == "outside") {
			t.Errorf("with the plane at %s the message is %q", step.want, b.overlay.message.text)
		}
		b.input.ControlKey("e", false) // tries the settings out
		b.settle()
		if b.cutState() != step.want || b.overlay.message.severity == failure {
			t.Errorf("at %v the plane is at %s, want %s: %+v", b.camera.Eye, b.cutState(), step.want, b.overlay.message)
		}
	}
}

func TestAWalkInTheSliceViewLeavesNoCut(t *testing.T) {
	b := newRoadBench(t)
	b.renderOptions.View = sliceView
	next := b.renderable.Grid()
	next.Origin[2] += engine.ScrollStep
	b.keepCutInPlace(next)
	if b.renderOptions.Cut != (engine.Cut{}) {
		t.Errorf("the cut is %+v", b.renderOptions.Cut)
	}
}

func TestAWalkTintsOnlyWhatComesIntoView(t *testing.T) {
	b := newRoadBench(t)
	b.keys("t", "k")
	b.holdKeys(5, "w")
	if len(b.changed) == 0 || slices.ContainsFunc(b.changed, func(box engine.VoxelBox) bool { return box.Min[0] < 48 }) {
		t.Errorf("at %v the tint is on %v", b.renderable.Grid().Origin, b.changed)
	}
}

func TestAWalkStartsWithoutMovingTheGrid(t *testing.T) {
	b := newRoadBench(t)
	grid := b.renderable.Grid()
	b.keys("r", "k")
	if b.renderable.Grid() != grid || !contains(grid.Bounds(), b.camera.Eye) || !strings.Contains(b.overlay.message.text, "follows you along x.") {
		t.Errorf("the grid is %v, the eye at %v, and the message %q", b.renderable.Grid(), b.camera.Eye, b.overlay.message.text)
	}
	if b.keys("down"); !strings.Contains(b.overlay.message.text, "needs 128 voxels") {
		t.Errorf("a grid of 64 gives the message %q", b.overlay.message.text)
	}
}

func TestACameraInsideAVoxelIsExplained(t *testing.T) {
	b := newRoadBench(t)
	b.shiftCamera(geom.Vec3{0, -8.3, 0})
	b.keys("k")
	b.holdKeys(.25, "q") // into the road's surface
	if !strings.Contains(b.overlay.message.text, "inside a voxel") {
		t.Errorf("at %v the message is %q", b.camera.Eye, b.overlay.message.text)
	}
	if b.holdKeys(.25, "e"); b.overlay.message.text != "" {
		t.Errorf("at %v the message is %q", b.camera.Eye, b.overlay.message.text)
	}
}

func TestAFileOfVoxelsCanBeWalkedButNotTinted(t *testing.T) {
	b := newRoadBench(t)
	b.keys("k", "x")
	b.input.Open([]string{filepath.Join(b.Folder, "road-001.vxk")})
	if b.keys("t"); b.isWalking() || b.captured || b.overlay.message.severity != failure {
		t.Errorf("after opening it the walk is %s, and T gives %+v", b.walkState(), b.overlay.message)
	}
	grid := b.renderable.Grid()
	b.keys("k")
	start := b.camera.Eye
	b.holdKeys(10, "d")
	if moved := b.camera.Eye.Sub(start).Len(); b.renderable.Grid() != grid || moved < 127 {
		t.Errorf("the camera has moved by %v, and the grid is %v", moved, b.renderable.Grid())
	}
}

func TestTheTintShowsTheLastStepThatChangedAnything(t *testing.T) {
	b := newBench(t)
	picture := func() []byte { return b.pixelsOf(b.layers[0]).Pix }
	plain := picture()
	b.keys("t")
	whole := picture()
	if bytes.Equal(whole, plain) || b.tintState() != "100%" || !strings.Contains(b.overlay.message.text, "whole grid") {
		t.Errorf("the first frame is %s tinted, with the message %q", b.tintState(), b.overlay.message.text)
	}

	b.noteChanged([]engine.VoxelBox{{Max: [3]int{16, 16, 4}}})
	b.noteChanged(nil)
	b.keys("t", "t")
	if part := picture(); bytes.Equal(part, plain) || bytes.Equal(part, whole) || b.tintState() != "25%" {
		t.Errorf("after an idle step %s is tinted", b.tintState())
	}
	if b.keys("n"); b.view() != slicemapView || b.tintState() != "not here" {
		t.Errorf("the view %s is tinted %s", b.view(), b.tintState())
	}
	if b.keys("t", "t"); b.tintsChanged || b.overlay.message.severity != failure {
		t.Errorf("T on a slicemap gives %+v", b.overlay.message)
	}
}
