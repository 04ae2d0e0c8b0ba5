package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"image/color"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

const rerunLine = "batch in -r 8 --format vxk -o out"

var longAgo = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

// writeSquares gives each case a folder with a textured square as model, and a
// square.bin that the glTF uses. All files are from long ago.
func (d desk) writeSquares(cases []sideCase) {
	dataURI := regexp.MustCompile(`data:[^"]*`)
	floats := []float32{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1}
	for _, c := range cases {
		in := d.within(c)
		in.writeSquare(color.Black, color.Black)
		in.write("square.gltf", dataURI.ReplaceAllString(in.read("square.gltf"), "square.bin"))
		in.write("square.bin", string(vk.Bytes(floats)))
		for _, name := range []string{"square.gltf", "square.obj"} {
			if !hasType(name, c.extension) {
				in.move(name, name+".unused")
			}
		}
		if c.before != nil {
			c.before(in)
		}
		entries, err := os.ReadDir(in.folder)
		d.check(err)
		for _, entry := range entries {
			in.setTime(entry.Name(), longAgo)
		}
	}
}

func (d desk) within(c sideCase) desk { return desk{d.T, d.path("in/" + c.name)} }

func (d desk) move(from, to string) { d.check(os.Rename(d.path(from), d.path(to))) }

func (d desk) setTime(name string, at time.Time) { d.check(os.Chtimes(d.path(name), at, at)) }

// sideCase is a model, and what happens to its folder before and after a first batch.
type sideCase struct {
	name, extension string
	before, after   func(desk)
	isRedone        bool
}

func edit(name string) func(desk) { return func(d desk) { d.write(name, d.read(name)) } }

func move(from, to string) func(desk) { return func(d desk) { d.move(from, to) } }

func useLatin1(d desk) {
	d.write("square.mtl", strings.ReplaceAll(d.read("square.mtl"), "flag.png", "fl\xe4g 100%.png"))
	d.move("flag.png", "fl\xe4g 100%.png")
}

var sideCases = []sideCase{
	{"bin", ".gltf", nil, edit("square.bin"), true},
	{"came", ".gltf", move("flag.png", "away"), move("away", "flag.png"), true},
	{"came-mtl", ".obj", move("square.mtl", "away"), move("away", "square.mtl"), true},
	{"case", ".obj", move("flag.png", "FLAG.png"), edit("FLAG.png"), true},
	{"gone", ".gltf", nil, move("flag.png", "away"), true},
	{"gone-mtl", ".obj", nil, move("square.mtl", "away"), true},
	{"latin1", ".obj", useLatin1, edit("fl\xe4g 100%.png"), true},
	{"latin1-same", ".obj", useLatin1, edit("square.bin"), false},
	{"missing", ".gltf", move("flag.png", "away"), edit("away"), false},
	{"mtl", ".obj", nil, edit("square.mtl"), true},
	{"same", ".gltf", nil, edit("square.mtl"), false},
	{"texture", ".obj", nil, func(d desk) { d.writeTexture(color.White) }, true},
}

func (d desk) writeTexture(c color.Color) {
	other := newDesk(d.T)
	other.writeSquare(c, c)
	d.write("flag.png", other.read("flag.png"))
}

// checkRerun changes the cases, whose outputs are there, and runs the batch twice.
func (d desk) checkRerun() {
	for _, c := range sideCases {
		c.after(d.within(c))
		d.write("out/"+c.name+"/square.vxk", "stale")
	}
	answer[batchResult](d, rerunLine)
	for _, c := range sideCases {
		isRedone := d.read("out/"+c.name+"/square.vxk") != "stale"
		if isRedone != c.isRedone {
			d.Errorf("%s: done again: %t", c.name, isRedone)
		}
	}
	v, err := format.LoadVolume(d.path("out/texture/square.vxk"))
	if err != nil || !slices.Equal(v.Row(3, 3, 0), []byte{255, 255, 255, 255}) {
		d.Errorf("the output lacks the new texture: %v", err)
	}

	// A batch that parsed these models would find them broken.
	for _, c := range sideCases {
		in, name := d.within(c), "square"+c.extension
		in.write(name, strings.Repeat("f", len(in.read(name))))
		in.setTime(name, longAgo)
	}
	r := answer[batchResult](d, rerunLine)
	if r.Skipped != len(sideCases) {
		d.Errorf("with nothing changed: %+v", r)
	}
}

func TestABatchRedoesModelsWhoseSideFilesChanged(t *testing.T) {
	d := newDesk(t)
	d.writeSquares(sideCases)
	answer[batchResult](d, rerunLine)
	d.checkRerun()
}

func TestAnOutputThatWasReplacedWithoutItsLineIsRedone(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("in/a.obj", testmesh.Cube(0, 1))
	answer[batchResult](d, rerunLine)
	first := d.read("out/a.vxk")

	// A run at another resolution ends between its output and its line.
	eng, err := engine.New(engine.Config{})
	d.check(err)
	defer eng.Close()
	b := batch{folder: d.path("out")}
	b.flags.Options.Resolution = 16
	b.report, err = openBatchReport(b.folder, 0, 1)
	d.check(err)
	d.check(b.report.file.Close())
	c := newBatch()
	c.SetContext(t.Context())
	err = b.voxelizeAll(c, eng, []reportLine{{Model: d.path("in/a.obj"), Output: "a.vxk"}})
	if !errors.Is(err, os.ErrClosed) || d.read("out/a.vxk") == first {
		t.Fatalf("the run did not end after it replaced the output: %v", err)
	}

	r := answer[batchResult](d, rerunLine)
	if r.Done != 1 || d.read("out/a.vxk") != first {
		t.Errorf("the output of the other flags was kept: %+v", r)
	}
	r = answer[batchResult](d, rerunLine)
	if r.Skipped != 1 {
		t.Errorf("with nothing changed: %+v", r)
	}
}

// firstWarnings are those that the first release gave for the cases.
var firstWarnings = map[string]string{
	"came":     `texture flag.png is left out, and its material's factor is used: "flag.png": file does not exist: put it beside the model`,
	"missing":  `texture flag.png is left out, and its material's factor is used: "flag.png": file does not exist: put it beside the model`,
	"came-mtl": `square.obj: ignored a material library, so its materials are white: "square.mtl": file does not exist: put it beside the model`,
}

func TestAReportOfTheFirstReleaseIsHonoured(t *testing.T) {
	const line = `{"model":"in/%[1]s/square%[2]s","output":"%[1]s/square.vxk","status":"done","triangles":2,"voxels":64,%[3]s` +
		`"seconds":0.25,"stamp":"%[4]x","finished_unix_ms":%[5]d}` + "\n"
	d := newDesk(t)
	d.writeSquares(sideCases)
	var report string
	for _, c := range sideCases {
		size := len(d.within(c).read("square" + c.extension))
		stamp := sha256.Sum256(fmt.Appendf(nil, "format .vxk\nresolution 8\n%d %d\n", size, longAgo.UnixNano()))
		var warnings string
		if firstWarnings[c.name] != "" {
			warnings = fmt.Sprintf(`"warnings":[%q],`, firstWarnings[c.name])
		}
		report += fmt.Sprintf(line, c.name, c.extension, warnings, stamp[:8], longAgo.Add(time.Hour).UnixMilli())
	}
	d.write("out/report.jsonl", report)
	d.checkRerun()
}
