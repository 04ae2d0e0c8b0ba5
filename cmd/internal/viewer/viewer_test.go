package viewer

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmain"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

// shared is the engine of all tests, because pipelines are slow to compile.
var shared *engine.Engine

func TestMain(m *testing.M) {
	var err error
	shared, err = engine.New(engine.Config{Validate: true})
	testmain.Run(m, shared, err)
}

// bench is a viewer that a test drives step by step, and its display.
type bench struct {
	*viewer
	t        *testing.T
	log      bytes.Buffer
	caption  string
	layers   []vk.Layer
	refuses  bool
	captured bool
}

func (b *bench) CapturePointer(captured bool) { b.captured = captured }

func (b *bench) SetTitle(title string) { b.caption = title }

func (b *bench) Present(_, _ int, layers ...vk.Layer) (bool, error) {
	b.layers = layers
	return !b.refuses, nil
}

func (b *bench) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// newBench shows the albedo of a red cube of 16 voxels a side.
func newBench(t *testing.T) *bench {
	b := &bench{t: t}
	config := Config{Folder: t.TempDir(), Export: ".vxk", Log: &b.log, Picture: cli.DefaultPictureFlags()}
	config.Job.Options.Resolution, config.Picture.Options.View, config.Picture.Options.Samples = 16, volume.Albedo, 2
	b.viewer = newViewer(shared, b, NewInput(), config)
	t.Cleanup(b.release)
	b.check(b.start(t.Context(), cli.Subject{Names: []string{"cube"}, Scene: scene.New(testmesh.Painted(testmesh.Cube(0, 1), 1, 0, 0))}))
	b.input.Resize(image.Pt(sidebarWidth+160, 120), 1)
	b.settle()
	return b
}

// settle runs the viewer until it would idle.
func (b *bench) settle() {
	b.t.Helper()
	for more := true; more; more = b.visible() && !b.presentRefused && (b.needsRender || b.needsPresent || !b.refined()) {
		b.lastChange = time.Time{}
		b.step(b.t.Context())
		b.check(b.err)
	}
}

func (b *bench) keys(names ...string) {
	b.t.Helper()
	for _, name := range names {
		b.input.Key(strings.ToLower(name), name != strings.ToLower(name))
	}
	b.settle()
}

func (b *bench) pixelsOf(layer vk.Layer) *image.RGBA {
	picture := newImage(image.Pt(layer.Width, layer.Height))
	b.check(layer.Pixels.Read(0, picture.Pix))
	return picture
}

func TestADroppedFileReplacesTheSceneUnlessItFails(t *testing.T) {
	b := newBench(t)
	before := b.pixelsOf(b.layers[0])
	for name, text := range map[string]string{"broken.glb": "glTF and no more", "points.obj": "v 0 0 0\n", "notes.txt": "", "cut.vxk": "VXK"} {
		path := filepath.Join(b.Folder, name)
		b.check(os.WriteFile(path, []byte(text), 0o666))
		b.input.Open([]string{path})
		b.settle()
		if m := b.overlay.message; m.severity != failure || !strings.Contains(m.text, name) || !strings.Contains(b.log.String(), name) || len(b.layers) != 3 {
			t.Errorf("%s gives the message %+v, in %d layers", name, m, len(b.layers))
		}
		if b.caption != "cube" || !bytes.Equal(b.pixelsOf(b.layers[0]).Pix, before.Pix) {
			t.Errorf("%s has changed the scene", name)
		}
	}

	ball, err := shared.Voxelize(t.Context(), scene.New(testmesh.Sphere(geom.Vec3{100, 0, 0}, 5, 8)), engine.Options{Resolution: 20})
	b.check(err)
	path := filepath.Join(b.Folder, "ball.vxk")
	b.check(format.SaveVolume(path, ball))
	b.input.Open([]string{path})
	b.settle()
	if middle := b.pixelsOf(b.layers[0]).RGBAAt(80, 60); b.caption != "ball.vxk" || b.report.Voxels != ball.Count() || len(b.layers) != 2 || middle.G < 110 || middle.R < middle.B {
		t.Errorf("the window has the title %q, %d voxels and %d layers, and shows %v", b.caption, b.report.Voxels, len(b.layers), middle)
	}
	for _, key := range []string{"q", "f"} {
		if b.keys(key); b.overlay.message.severity != failure {
			t.Errorf("%s on a volume gives %+v", key, b.overlay.message)
		}
	}
	if b.keys("v", "v"); b.view() != "tree" {
		t.Errorf("the third view of a volume is %s", b.view())
	}
}

func TestKeysVoxelizeAgain(t *testing.T) {
	b := newBench(t)
	for _, step := range []struct {
		key    string
		voxels int64
	}{{"up", 32*32*32 - 30*30*30}, {"down", 16*16*16 - 14*14*14}, {"f", 16 * 16 * 16}, {"s", 16 * 16 * 16}, {"F", 16*16*16 - 14*14*14}, {"m", 16*16*16 - 14*14*14}} {
		if b.keys(step.key); b.report.Voxels != step.voxels {
			t.Errorf("after %s there are %d voxels, want %d", step.key, b.report.Voxels, step.voxels)
		}
	}
	if b.voxelOptions.Surface != engine.Thin || b.voxelOptions.Method == "" {
		t.Errorf("the surface is %q and the method %q", b.voxelOptions.Surface, b.voxelOptions.Method)
	}
	b.keys("v")
	if top := b.pixelsOf(b.layers[0]).RGBAAt(80, 18); b.view() != volume.Normal || top.G != 255 {
		t.Errorf("the view after the albedo is %s, and shows the top as %v", b.view(), top)
	}
	whole := b.pixelsOf(b.layers[0])
	if b.keys("c", "left"); b.renderOptions.Cut != (engine.Cut{Side: "z", At: 15.0 / 32}) || bytes.Equal(b.pixelsOf(b.layers[0]).Pix, whole.Pix) {
		t.Errorf("the cut is %v, or changes nothing", b.renderOptions.Cut)
	}
	if b.keys("x", "x"); len(b.result.Outputs) != 2 || filepath.Base(b.result.Outputs[1]) != "cube-002.vxk" {
		t.Errorf("two exports make %v", b.result.Outputs)
	}
}

func TestADenseScreenGetsEveryPixel(t *testing.T) {
	b := newBench(t)
	textWidth := func() (width int) {
		sidebar := b.pixelsOf(b.layers[1])
		for i := range sidebar.Rect.Dx() * (sidebar.Rect.Dy() / 5) { // the title
			if x := i % sidebar.Rect.Dx(); sidebar.RGBAAt(x, i/sidebar.Rect.Dx()) != panelColour {
				width = max(width, x)
			}
		}
		return width
	}
	usual := textWidth()
	b.input.Resize(b.windowSize.Mul(2), 2)
	b.settle()
	for _, l := range b.layers {
		if l.Width != l.Into[2]-l.Into[0] || l.Height != 240 {
			t.Errorf("%dx%d pixels are stretched over %v", l.Width, l.Height, l.Into)
		}
	}
	if dense := textWidth(); usual < 30 || dense < 2*usual-3 || dense > 2*usual+3 {
		t.Errorf("the title is %d pixels wide, and %d at twice the density", usual, dense)
	}
}

func TestASlowDeviceMovesAtALowerScale(t *testing.T) {
	b := newBench(t)
	b.pacer.secondsPerRay = 4 * b.pacer.draftBudget.Seconds() / (160 * 120)
	b.input.Orbit(5, 0)
	if b.step(t.Context()); b.layers[0].Width > 80 || b.layers[0].Into != [4]int{sidebarWidth, 0, sidebarWidth + 160, 120} {
		t.Errorf("while it moves, %d pixels are stretched over %v", b.layers[0].Width, b.layers[0].Into)
	}
	if b.settle(); b.layers[0].Width != 160 || b.picture.Samples != 2 {
		t.Errorf("at rest there are %d pixels of %d samples", b.layers[0].Width, b.picture.Samples)
	}
}

func TestAHiddenWindowIsNotDrawn(t *testing.T) {
	b := newBench(t)
	size, frames := b.windowSize, b.result.Frames
	b.input.Resize(image.Point{}, 1)
	b.keys("o")
	b.input.Resize(size, 1)
	b.refuses = true
	if b.settle(); b.result.Frames != frames || !b.needsPresent {
		t.Errorf("%d frames count as shown", b.result.Frames-frames)
	}
	b.refuses = false
	if b.settle(); b.result.Frames == frames || b.needsPresent {
		t.Error("the window that has come back shows nothing")
	}
}

func TestErrorsAndWarningsAreShownAsPlainText(t *testing.T) {
	const escape = "\x1b"
	for _, c := range []struct {
		name, text string
		want       severity
	}{
		{"broken" + escape + ".glb", "glTF and no more", failure},
		{"unlinked" + escape + ".obj", "mtllib lost" + escape + ".mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n", warning},
	} {
		b := newBench(t)
		path := filepath.Join(b.Folder, c.name)
		b.check(os.WriteFile(path, []byte(c.text), 0o666))
		b.input.Open([]string{path})
		b.settle()
		if b.overlay.message.severity != c.want {
			t.Errorf("%q gives %+v", c.name, b.overlay.message)
		}
		for _, shown := range []string{b.overlay.message.text, b.log.String()} {
			if strings.Contains(shown, escape) || !strings.Contains(shown, `\x1b`) {
				t.Errorf("%q shows %q", c.name, shown)
			}
		}
	}
}

func TestAFailedSubdivisionKeepsItsError(t *testing.T) {
	b := newBench(t)
	b.keys("e")
	if b.treeDepth() != 1 {
		t.Fatalf("the tree is shown to depth %d, want 1", b.treeDepth())
	}
	b.renderOptions.Cut.Side = "sideways" // makes the next render fail
	b.press(t.Context(), "e", false)
	if m := b.overlay.message; m.severity != failure || !strings.Contains(m.text, "sideways") {
		t.Errorf("the message is %+v, want the render's error", m)
	}
}

func TestAnotherModelKeepsCrispColours(t *testing.T) {
	b := newBench(t)
	b.voxelOptions.Colors = engine.CrispColors
	if got := b.settingsFor(b.subject).voxelOptions.Colors; got != engine.CrispColors {
		t.Errorf("the colours are %q", got)
	}
}
