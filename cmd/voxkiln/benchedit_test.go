package main

import (
	"fmt"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// street returns a ground that is 128 long, and then a row of cubes on it that grow.
func street(cubes int) []*scene.Mesh {
	meshes := []*scene.Mesh{testmesh.Box(geom.Vec3{}, geom.Vec3{128, 1.5, 8})}
	for i := range cubes {
		corner := geom.Vec3{1.25 + 6*float64(i), 1.25, 1.25}
		meshes = append(meshes, testmesh.Box(corner, corner.Add(geom.Vec3{2, 2, 2}.Mul(1+float64(i)/20))))
	}
	return meshes
}

// writeStreet returns the names of its files, each of which is one instance.
func (d desk) writeStreet(cubes int) string {
	var names []string
	for i, mesh := range street(cubes) {
		names = append(names, fmt.Sprintf("%d.obj", i))
		d.writeOBJ(names[i], mesh)
	}
	return strings.Join(names, " ")
}

func TestBenchEditTimesEveryKindOfFrame(t *testing.T) {
	d := newDesk(t)
	line := "bench " + d.writeStreet(20) + " --frames 2 --verify --validate "
	for _, flags := range []string{"-r 96,128", "-r 128 --fill robust", "-r 128 --channels albedo,light --light sun:1,-2,1"} {
		plain := answer[benchResult](d, line+flags)
		for i, run := range answer[benchResult](d, line+flags+" --edit").Runs {
			if want := plain.Runs[i]; run.Voxels != want.Voxels || run.Grid != want.Grid || !run.Verified || run.Frames != 2 || want.Edits != nil {
				t.Errorf("%s: got %+v, and without --edit %+v", flags, run, want)
			}
			var kinds []string
			for _, edit := range run.Edits {
				kinds = append(kinds, fmt.Sprint(edit.Kind, " ", edit.Props))
				if edit.LeftOut != "" || len(edit.PassesMS) == 0 || edit.Share != edit.FrameMS.Median/run.FrameMS.Median {
					t.Errorf("%s: got %+v", flags, edit)
				}
			}
			if want := []string{"scroll 0", "move_resting 1", "remove_resting 1", "move_same 8", "rebuild 0"}; !slices.Equal(kinds, want) {
				t.Errorf("%s: the kinds and their props are %q", flags, kinds)
			}
		}
	}
}

func TestBenchEditSaysWhatItLeavesOut(t *testing.T) {
	d := newDesk(t)
	two := d.writeStreet(1)
	for line, notes := range map[string][]string{
		"0.obj -r 64":  {`"the grid scrolls" is left out: a step of 64`, `"a resting prop moves" is left out`, `"a resting prop is removed" is left out`, `"the same props move" is left out`},
		two + " -r 65": {`"the same props move" has only 1 of its 8 props`},
	} {
		stdout, stderr, status := d.run("bench --edit --frames 1 " + line)
		if status != 0 || strings.Count(stdout, "\n\"") != len(notes) || !strings.Contains(stdout, "100.0%") {
			t.Errorf("%s: status %d\n%s%s", line, status, stdout, stderr)
		}
		for _, note := range notes {
			if !strings.Contains(stdout, note) {
				t.Errorf("%s does not say %s", line, note)
			}
		}
	}
	d.writeSquare(color.Black, color.Black)
	d.refuses("bench square.gltf --edit --animate", 2, "cannot play an animation")
	d.refuses("bench square.gltf --edit --fps 10", 2, "cannot play an animation")
	if origin := answer[benchResult](d, "bench square.gltf --edit -r 8 --frames 1 --time 0.25").Grid.Origin; origin[0] != .25 {
		t.Errorf("at 0.25 s the grid starts at %v", origin)
	}
}

func TestPropsAreOfMiddlingSizeAndInTheGrid(t *testing.T) {
	for _, c := range []struct {
		cubes, length int
		want          []int
	}{{0, 128, nil}, {1, 128, []int{1}}, {7, 128, []int{3, 4, 5, 6}}, {7, 18, []int{2, 3}}} {
		posed, err := scene.New(street(c.cubes)...).Pose(nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		got := typicalInstances(posed.Instances, volume.Grid{VoxelSize: 1, Dims: [3]int{c.length, 8, 8}})
		if slices.Sort(got); !slices.Equal(got, c.want) {
			t.Errorf("of %d cubes in a grid of %d the props are %v, want %v", c.cubes, c.length, got, c.want)
		}
	}
}

func TestAPropRestsBeforeItsNextTurn(t *testing.T) {
	d := newDesk(t)
	eng, err := engine.New(engine.Config{})
	d.check(err)
	defer eng.Close()
	sc := scene.New(street(2)...)
	world, err := eng.NewWorld(t.Context(), sc, engine.Options{Resolution: 32})
	d.check(err)
	posed, err := sc.Pose(nil, 0)
	d.check(err)
	props, err := addProps(world, posed)
	d.check(err)

	e := newEditor(world, props)
	_, err = e.moveSame(t.Context())
	d.check(err)
	movedAt := e.steps
	first, err := e.nextResting(t.Context())
	d.check(err)
	second, err := e.nextResting(t.Context())
	d.check(err)
	if waited := e.steps - movedAt; first == second || waited != restFrames {
		t.Errorf("the props %d and %d come after %d frames", first.id, second.id, waited)
	}
}
