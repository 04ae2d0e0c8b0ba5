//go:build cgo && linux && platforms

package main

import (
	"image"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
)

// setting returns a variable that build/platforms/windows-viewer sets.
func setting(t *testing.T, name string) string {
	value := os.Getenv(name)
	if value == "" {
		t.Fatalf("%s is not set: run build/test-platforms windows-viewer", name)
	}
	return value
}

// saveShot writes the screen to path, for a person to look at.
func (s *screen) saveShot(path string) {
	file, err := os.Create(path)
	s.check(err)
	defer file.Close()
	s.check(png.Encode(file, s.shot()))
}

// isCubeFace reports whether r is a square that nearly fills the height of a view of 400 pixels.
func isCubeFace(r image.Rectangle) bool {
	isSquare := near(r.Size(), image.Pt(r.Dy(), r.Dy()))
	return isSquare && r.Dy() > 320 && r.Dy() < 400
}

func TestTheViewerShowsTurnsAndExportsOnWindows(t *testing.T) {
	s := newScreen(t)
	s.program = []string{setting(t, "VOXKILN_WINE"), setting(t, "VOXKILN_WINDOWS_VIEWER")}
	s.writeCube()
	s.open("cube.obj -r 32 --view albedo --azimuth 0 --elevation 0 --size 672x400 --samples 1 --json")

	s.sees("the red front is framed", isRed, isCubeFace)
	s.saveShot(setting(t, "VOXKILN_SCREENSHOT"))
	if text := patch(s.shot(), isKeyText); text.Dy() < 200 || text.Dx() > sidebar {
		t.Errorf("the keys are listed in %v", text)
	}

	s.drag(1, image.Pt(-180, 0)) // a quarter turn
	s.sees("a drag shows the green side", isGreen, isCubeFace)

	export := filepath.Join(s.folder, "cube-001.vxk")
	s.do("key x")
	s.until("the volume is exported", func() bool {
		_, err := os.Stat(export)
		return err == nil
	})
	s.wantCleanExit()
	exported, err := format.LoadVolume(export)
	s.check(err)
	if exported.Count() != 32*32*32-30*30*30 {
		t.Errorf("the export has %d voxels", exported.Count())
	}
}
