package format_test

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/volume"
)

func TestOutputsThatAreLookedAtGetTheAlbedo(t *testing.T) {
	for _, paths := range []string{"a.vox", "a.glb", "a.ply", "a.vxk", "a.PNG", "a.gif", "a.npz a.vox"} {
		got := format.DefaultChannels(strings.Fields(paths)...)
		if !slices.Equal(got, volume.Layout{{Name: volume.Albedo}}) {
			t.Errorf("%s gets %v", paths, got)
		}
	}
	for _, paths := range []string{"", "a.npz a.npy a.vdb a.binvox a.obj a.stl", "a.txt"} {
		if got := format.DefaultChannels(strings.Fields(paths)...); got != nil {
			t.Errorf("%q gets %v", paths, got)
		}
	}
}

func TestOmittingChannelsGivesTheFileOfAVolumeWithout(t *testing.T) {
	colored := volumetest.Lopsided(t, volumetest.Channels)
	sources := []volume.Source{colored, spooled(t, colored, smallParts(t, colored)), openVolume(t, save(t, "in.vxk", colored))}
	options := format.SaveOptions{OmitChannels: true}
	for _, name := range outputs {
		want := contentOf(t, save(t, name, volumetest.Lopsided(t, nil)))
		path := filepath.Join(t.TempDir(), name)
		for _, source := range sources {
			if err := options.SaveVolume(t.Context(), path, source); err != nil {
				t.Fatal(err)
			}
			if !bytes.Equal(contentOf(t, path), want) {
				t.Errorf("%s from a %T differs", name, source)
			}
		}
		wantError(t, options.SaveVolume(t.Context(), path, nil), path, "there is no volume")
	}
}
