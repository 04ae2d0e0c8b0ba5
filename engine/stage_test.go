package engine

import (
	"errors"
	"image"
	"math"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func countDifferentPixels(a, b *image.RGBA) (count int) {
	for y := range a.Rect.Dy() {
		for x := range a.Rect.Dx() {
			if difference(a.RGBAAt(x, y), b.RGBAAt(x, y)) > 3 {
				count++
			}
		}
	}
	return count
}

func TestAStageKeepsTheFloorWhileTheGridScrolls(t *testing.T) {
	grid := volume.Grid{VoxelSize: 1, Dims: [3]int{128, 128, 128}}
	w := newWorld(t, scene.New(testmesh.Box(geom.Vec3{10.5, .5, 10.5}, geom.Vec3{40.5, 40.5, 40.5})), Options{Grid: grid})
	o := RenderOptions{Camera: Camera{Eye: geom.Vec3{25, 120, 200}, Target: geom.Vec3{25, 0, 25}}, Width: 96, Height: 96, Samples: 1}
	before := pictureOf(t, w, o)

	grid.Origin = geom.Vec3{-ScrollStep, -ScrollStep, 0}
	must(t, w.SetGrid(grid))
	must(t, w.Step(t.Context()))
	withoutStage := countDifferentPixels(before, pictureOf(t, w, o))
	o.Stage = &Stage{}
	withStage := countDifferentPixels(before, pictureOf(t, w, o))
	if withStage > 5 || withoutStage < 200 {
		t.Errorf("%d pixels change with a stage, and %d without", withStage, withoutStage)
	}
}

func TestAStageKeepsTheSunWhileTheCameraTurns(t *testing.T) {
	w := newWorld(t, scene.New(testmesh.Cube(0, 1)), Options{Resolution: 4})
	onFront := geom.Vec3{.4, .4, 1}
	frontFrom := func(azimuth float64, stage *Stage) uint8 {
		camera := Camera{Eye: onFront.Add(geom.Vec3{0, 0, 3}), Target: onFront, FieldOfView: 1}.Orbit(azimuth, 0)
		return pictureOf(t, w, RenderOptions{Camera: camera, Stage: stage, Width: 9, Height: 9, Samples: 1}).RGBAAt(4, 4).R
	}
	stage := &Stage{Azimuth: 50}
	sunlit := frontFrom(50, nil)
	if shaded := frontFrom(-50, nil); shaded > sunlit-20 {
		t.Fatalf("without a stage the front is %d and %d: the sun does not turn", sunlit, shaded)
	}
	if got := frontFrom(-50, stage); max(got, sunlit)-min(got, sunlit) > 1 {
		t.Errorf("with a stage the front is %d, want %d", got, sunlit)
	}
	if err := (RenderOptions{Stage: &Stage{Azimuth: math.NaN()}}).Validate(); !errors.Is(err, ErrOptions) {
		t.Errorf("an azimuth of NaN gives %v", err)
	}
}
