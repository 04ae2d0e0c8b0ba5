package viewer

import (
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/engine"
)

func TestSavedShaderIsShownUnlessItFails(t *testing.T) {
	b := newBench(t)
	b.Picture.ShaderFile = filepath.Join(b.Folder, "live.voxel")
	go b.watchShader(t.Context(), b.Picture.ShaderFile, nil)
	for _, save := range []struct {
		colour, message string
		want            color.RGBA
	}{
		{"vec3(0, 1, 0)", "Reloaded", color.RGBA{0, 255, 0, 255}},
		{"typo", "live.voxel:2: 'typo'", color.RGBA{0, 255, 0, 255}},
		{"vec3(0, 0, 1)", "Reloaded", color.RGBA{0, 0, 255, 255}},
	} {
		b.clearMessage()
		b.check(os.WriteFile(b.Picture.ShaderFile, []byte("VOLUME model;\nFOR_SLICES(i) if (FRONT(model) == 1) COLOR = "+save.colour+";\n"), 0o666))
		for deadline := time.Now().Add(time.Minute); b.overlay.message.text == "" && time.Now().Before(deadline); time.Sleep(watchInterval / 5) {
			b.settle()
		}
		if got := b.pixelsOf(b.layers[0]).RGBAAt(80, 60); got != save.want || !strings.Contains(b.overlay.message.text, save.message) {
			t.Errorf("%s shows %v and says %q", save.colour, got, b.overlay.message.text)
		}
	}
}

func TestKeysChangeTheSlicemap(t *testing.T) {
	b := newBench(t)
	seen := map[color.RGBA]string{}
	for _, keys := range [][]string{{"N", "N", "N", "N", "N", "N"}, {"G"}, {"i"}} {
		b.keys(keys...)
		middle := b.pixelsOf(b.layers[0]).RGBAAt(80, 60)
		if before, repeats := seen[middle]; repeats || b.view() != "slicemap" {
			t.Errorf("after %s the view is %s, and shows %v; the same as after %q", keys[0], b.view(), middle, before)
		}
		seen[middle] = keys[0]
	}
	if o := b.renderOptions.Slicemap; o.Slices != 8 || o.Spacing != engine.Refined || !o.Solid {
		t.Errorf("the slicemap has %+v", o)
	}
}
