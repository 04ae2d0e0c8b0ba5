//go:build cgo && linux

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/cmd/internal/viewer"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

const sidebar = 272 // pixels

// writeCube writes one whose +z face is red and whose +x face is green. The others are blue.
func (s *screen) writeCube() {
	var text strings.Builder
	cube := testmesh.Cube(0, 1)
	for i, triangle := range cube.Triangles {
		for _, corner := range triangle {
			p := cube.Positions[corner]
			fmt.Fprintln(&text, "v", p[0], p[1], p[2], []string{"0 0 1", "0 1 0", "0 0 1", "0 0 1", "0 0 1", "1 0 0"}[i/2])
		}
		fmt.Fprintln(&text, "f -3 -2 -1")
	}
	s.check(os.WriteFile(filepath.Join(s.folder, "cube.obj"), []byte(text.String()), 0o666))
}

func is(want color.RGBA) func(color.RGBA) bool { return func(c color.RGBA) bool { return c == want } }

var (
	isRed, isGreen = is(color.RGBA{255, 0, 0, 255}), is(color.RGBA{0, 255, 0, 255})
	isKeyText      = is(color.RGBA{255, 176, 84, 255})
)

func middle(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }

func near(a, b image.Point) bool { return b.In(image.Rectangle{a, a}.Inset(-3)) }

func (s *screen) drag(button int, by image.Point) {
	s.do("mousemove 450 200 mousedown %[1]d mousemove_relative -- %[2]d %[3]d mousemove_relative -- %[2]d %[3]d mouseup %[1]d", button, by.X/2, by.Y/2)
}

// sees waits for a patch of a colour that passes a test, and returns it once it is still.
func (s *screen) sees(what string, colour func(color.RGBA) bool, passes func(image.Rectangle) bool) image.Rectangle {
	s.Helper()
	s.until(what, func() bool { return passes(patch(s.shot(), colour)) })
	s.rest()
	found := patch(s.shot(), colour)
	if !passes(found) {
		s.Fatalf("%s, but only for a while: then the patch is %v", what, found)
	}
	return found
}

func (s *screen) wantCleanExit() (result viewer.Result) {
	s.Helper()
	s.do("key Escape")
	if status := s.status(); status != 0 || s.stderr.Len() > 0 {
		s.Fatalf("the viewer ends with status %d, and says %q", status, &s.stderr)
	}
	s.check(json.Unmarshal(s.stdout.Bytes(), &result))
	return result
}

func TestTheMouseTheKeysAndTheWindow(t *testing.T) {
	s := newScreen(t)
	s.writeCube()
	s.open("cube.obj -r 32 --view albedo --azimuth 0 --elevation 0 --size 672x400 --samples 1 --validate --json")
	centred := func(width, height int) func(image.Rectangle) bool {
		return func(r image.Rectangle) bool {
			return near(middle(r), image.Pt((sidebar+width)/2, height/2)) && r.Dy() > height*8/10 && r.Dy() < height
		}
	}
	s.sees("the front is framed", isRed, centred(672, 400))
	if text := patch(s.shot(), isKeyText); text.Dy() < 200 || text.Max.X > sidebar {
		t.Errorf("the keys are listed in %v", text)
	}

	s.drag(1, image.Pt(-180, 0)) // a quarter turn
	side := s.sees("a drag orbits", isGreen, centred(672, 400))
	s.do("click --repeat 4 --delay 10 5")
	small := s.sees("the wheel zooms out", isGreen, func(r image.Rectangle) bool { return r.Dy() > side.Dy()*45/100 && r.Dy() < side.Dy()*53/100 })
	s.drag(3, image.Pt(60, -40))
	s.sees("a right-drag pans", isGreen, func(r image.Rectangle) bool { return near(middle(r), middle(small).Add(image.Pt(67, -45))) }) // the face is nearer than the target

	s.do("key r windowsize %s 772 500", s.window)
	s.sees("the picture follows the window", isGreen, centred(772, 500))
	s.do("windowunmap --sync %s", s.window)
	s.sees("the window goes", isGreen, image.Rectangle.Empty)
	s.do("windowmap --sync %[1]s windowmove %[1]s 0 0 windowfocus %[1]s", s.window)
	s.sees("the window comes back", isGreen, centred(772, 500))

	isLine := func(c color.RGBA) bool { return c.G > 200 && c.B > 150 && c.R < 120 }
	s.do("key e e")
	s.sees("E outlines the bricks", isLine, func(r image.Rectangle) bool { return r.Dx() > 300 })
	s.do("key shift+e shift+e")
	s.sees("Shift+E takes the outlines away", isLine, image.Rectangle.Empty)
	s.do("key w")
	s.sees("W hides the voxels", isGreen, image.Rectangle.Empty)
	s.do("key q")
	s.sees("Q shows the triangles", func(c color.RGBA) bool { return c.G > 150 && c.R == 0 && c.B == 0 }, centred(772, 500))

	s.do("key q w Down p x")
	s.until("the volume is exported", func() bool { _, err := os.Stat(filepath.Join(s.folder, "cube-001.vxk")); return err == nil })
	s.rest()
	onScreen := s.shot()
	if result := s.wantCleanExit(); result.Dims != [3]int{16, 16, 16} || result.Voxels != 16*16*16-14*14*14 || len(result.Outputs) != 2 {
		t.Errorf("the result is %+v", result)
	}
	exported, err := format.LoadVolume(filepath.Join(s.folder, "cube-001.vxk"))
	if s.check(err); exported.Count() != 16*16*16-14*14*14 {
		t.Errorf("the export has %d voxels", exported.Count())
	}
	data, err := os.ReadFile(filepath.Join(s.folder, "cube-001.png"))
	s.check(err)
	saved, err := png.Decode(bytes.NewReader(data))
	if s.check(err); saved.Bounds().Size() != image.Pt(500, 500) {
		t.Fatalf("the screenshot is %v", saved.Bounds())
	}
	for i := range 500 * 450 { // down to the bar of the message
		if x, y := i%500, i/500; saved.At(x, y) != onScreen.At(sidebar+x, y) {
			t.Fatalf("at %d,%d the screenshot has %v, and the window %v", x, y, saved.At(x, y), onScreen.At(sidebar+x, y))
		}
	}
}

func TestTheDemoPlaysAndPauses(t *testing.T) {
	s := newScreen(t)
	s.open("-r 48 --size 320x240 --samples 1 --validate --json") // too narrow for the sidebar
	isGrass := func(c color.RGBA) bool { return c.G > 120 && c.G > c.R+30 && c.G > c.B+50 }
	s.until("the demo shows", func() bool { return patch(s.shot(), isGrass).Dx() > 200 })
	for range 3 {
		before := s.shot()
		s.until("the demo moves", func() bool { return !bytes.Equal(s.shot().Pix, before.Pix) })
	}
	s.do("key space")
	s.rest()
	if result := s.wantCleanExit(); result.Model != "demo" || result.Frames < 4 {
		t.Errorf("the result is %+v", result)
	}
}

func TestWithoutADisplayItPointsToRender(t *testing.T) {
	s := &screen{T: t, folder: t.TempDir()}
	s.start("")
	if status, said := s.status(), s.stderr.String(); status != 1 || strings.Count(said, "\n") != 1 || !strings.Contains(said, "no display") || !strings.Contains(said, "voxkiln render") {
		t.Errorf("the viewer ends with status %d, and says %q", status, said)
	}
}

func TestTheFirstPersonCameraWalksAndLooks(t *testing.T) {
	s := newScreen(t)
	s.writeCube()
	s.open("cube.obj -r 16 --view albedo --eye 0.5,0.5,4 --target 0.5,0.5,0 --size 672x400 --samples 1 --validate --json")
	orbiting := s.sees("the front shows", isRed, func(r image.Rectangle) bool { return r.Dy() > 100 })
	s.do("mousemove 450 200 key k")
	start := s.sees("K comes nearer", isRed, func(r image.Rectangle) bool { return r.Dx() > orbiting.Dx()+20 })

	s.do("keydown s")
	s.until("S walks back", func() bool { return patch(s.shot(), isRed).Dx() < start.Dx()*2/3 })
	s.do("keyup s")
	back := s.sees("the camera stops", isRed, func(r image.Rectangle) bool { return near(middle(r), middle(orbiting)) })

	s.do("mousemove_relative -- 60 0")
	s.sees("the mouse looks to the right", isRed, func(r image.Rectangle) bool {
		return middle(r).X < middle(back).X-40 && middle(r).X > middle(back).X-70
	})
	s.do("key ctrl+w")
	s.sees("Ctrl+W hides the voxels", isRed, image.Rectangle.Empty)
	s.do("key Escape w")
	s.sees("Esc goes back to the orbit", isRed, orbiting.Eq)
	s.wantCleanExit()
}
