package main

import (
	"image/color"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestEveryFlagThatChangesAnOutputChangesTheStamp(t *testing.T) {
	lines := []string{
		"", "--format npz", "--format vxk", "-r 8", "-r 9", "-r 8 -r 9", "-r 9 -r 8", "--method slice-clip", "--voxel-size 1", "--dims 1,2,3",
		"--bounds 0,0,0,1,1,1", "--surface thin", "--fill robust", "--fill flood", "--alpha cut", "--time 0", "--time 1", "--fps 2",
		"--channels none", "--channels albedo", "--channels normal", "--channels albedo --channels normal", "--channels normal --channels albedo",
		"--light sun:0,1,0", "--light sun:1,0,0", "--light sun:0,1,0 --light sun:1,0,0", "--light sun:0,0,1 --light sun:1,0,0",
		"--animation 0", "--animation 1", "--scene 0", "--scene 1", "--allow-outside", "--colors crisp",
	}
	lineOf := map[string]string{}
	tried := slices.Clone(harmlessFlags)
	for _, line := range lines {
		c := newBatch()
		err := c.ParseFlags(strings.Fields(line))
		if err != nil {
			t.Fatal(err)
		}
		stamp := stampOf("a.obj", settingsOf(c))
		other, isTaken := lineOf[stamp]
		if isTaken {
			t.Errorf("%q and %q have one stamp", line, other)
		}
		lineOf[stamp] = line
		c.Flags().Visit(func(flag *pflag.Flag) { tried = append(tried, flag.Name) })
	}
	newBatch().Flags().VisitAll(func(flag *pflag.Flag) {
		if !slices.Contains(tried, flag.Name) {
			t.Errorf("--%s is not tried", flag.Name)
		}
	})
}

func TestMemoryChangesTheStampOfAPictureAlone(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("in/a.obj", testmesh.Cube(0, 1))
	for extension, want := range map[string]int{"png": 1, "npz": 0} {
		line := "batch in -r 8 -o out --format " + extension
		answer[batchResult](d, line+" --memory 64MiB")
		r := answer[batchResult](d, line)
		if r.Done != want {
			t.Errorf("%s: %+v, want %d done", extension, r, want)
		}
	}
}

func TestAFileEditedWhileItsModelIsUnderWayCountsAsChanged(t *testing.T) {
	eng, err := engine.New(engine.Config{})
	if err != nil {
		t.Fatal(err)
	}
	defer eng.Close()
	for _, edited := range []string{"square.bin", "square.obj", "square.mtl", "flag.png"} {
		d := newDesk(t)
		c := sideCase{name: "a", extension: ".obj"}
		d.writeSquares([]sideCase{c})
		in := d.within(c)
		b := batch{folder: d.path("out"), extension: ".vxk"}
		b.flags.Options.Resolution = 8
		o := reportLine{Model: in.path("square.obj"), Output: "a.vxk", Status: statusDone}

		model := b.load(t.Context(), o)
		d.check(model.err)
		d.check(model.run(t.Context(), eng))
		edit(edited)(in)
		o.Stamp = model.stamp
		o.SideFiles = model.sideFiles.files()

		b.report = &batchReport{folder: b.folder, last: map[string]reportLine{o.Output: o}}
		done, err := b.isDone(o)
		if err != nil || done != (edited == "square.bin") { // which an OBJ does not read
			t.Errorf("after an edit of %s, done is %t: %v", edited, done, err)
		}
	}
}

func TestATextureThatWasNotReadIsNotCompared(t *testing.T) {
	d := newDesk(t)
	d.writeSquare(color.Black, color.Black)
	d.write("list.txt", "square.obj")
	const line = "batch list.txt -r 8 --format npz -o out"
	answer[batchResult](d, line)
	d.check(os.Remove(d.path("flag.png")))
	r := answer[batchResult](d, line)
	if r.Skipped != 1 {
		t.Errorf("got %+v", r)
	}
}
