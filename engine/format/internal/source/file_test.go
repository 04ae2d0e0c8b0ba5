package source

import (
	"io/fs"
	"testing"
)

func TestAFileInACloudFolderIsNoDevice(t *testing.T) {
	for mode, want := range map[fs.FileMode]bool{
		0o666:                             false,
		0o666 | fs.ModeIrregular:          false,
		fs.ModeNamedPipe:                  true,
		fs.ModeSocket:                     true,
		fs.ModeDevice:                     true,
		fs.ModeDevice | fs.ModeCharDevice: true,
	} {
		if got := IsSpecial(mode); got != want {
			t.Errorf("%v: got %t", mode, got)
		}
	}
}
