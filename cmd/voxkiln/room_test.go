package main

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/internal/machine"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// runHere runs a command in this process, where a test can replace the host.
func (d desk) runHere(line string) error {
	d.Chdir(d.folder)
	root := newRoot()
	root.SetArgs(strings.Fields(line))
	root.SetOut(io.Discard)
	root.SetErr(io.Discard)
	return root.ExecuteContext(d.Context())
}

func replace[T any](t *testing.T, variable *T, value T) {
	old := *variable
	*variable = value
	t.Cleanup(func() { *variable = old })
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want %q in it", err, part)
	}
}

func TestAFullDiskIsRefusedAtTheStart(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("a.obj", testmesh.Cube(0, 1))
	d.write("a.binvox", "#binvox 1\ndim 1 1 1\ndata\n\x01\x01")
	d.write("roomy/b.npz", "")
	d.check(os.Symlink("roomy/b.npz", d.path("link.npz")))
	replace(t, &machine.FreeDisk, func(folder string) (int64, bool) {
		if folder == "roomy" {
			return 1 << 20, true
		}
		return 0, true
	})
	for _, line := range []string{"voxelize a.obj -o b.vxk", "voxelize a.obj -o b.glb", "render a.obj -o b.png", "convert a.binvox -o b.npy"} {
		wantError(t, d.runHere(line), "its disk is full")
	}
	wantError(t, format.CheckSize("b.vox", 1000, format.SizeOptions{}), "its disk has room for 0 B")
	d.check(d.runHere("convert a.binvox -o link.npz"))
}

func TestADiskThatKeepsNoCountIsTried(t *testing.T) {
	d := newDesk(t)
	d.write("a.binvox", "#binvox 1\ndim 1 1 1\ndata\n\x01\x01")
	replace(t, &machine.FreeDisk, func(string) (int64, bool) { return 0, false })
	d.check(d.runHere("convert a.binvox -o b.vox"))
	wantError(t, format.CheckSize("b.vox", 1<<30, format.SizeOptions{}), "a .vox holds 2.0 GiB")
}

func TestAJobThatCannotFitItsDiskIsTooLarge(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("a.obj", testmesh.Cube(0, 1))
	replace(t, &machine.FreeDisk, func(string) (int64, bool) { return 100, true })
	err := d.runHere("voxelize a.obj -r 256 -o b.vxk")
	wantError(t, err, "b.vxk: the job is too large: ")
	wantError(t, err, "and its disk has room for 100 B; lower the resolution")
	if !errors.Is(err, engine.ErrTooLarge) {
		t.Errorf("%v is not engine.ErrTooLarge", err)
	}
}

func TestAMovieMustFitTheJobsMemory(t *testing.T) {
	d := newDesk(t)
	d.writeOBJ("a.obj", testmesh.Cube(0, 1))
	replace(t, &hostMemory, func() int64 { return 256 << 20 })
	err := d.runHere("render a.obj --size 1024x1024 --turntable 100 -o a.gif")
	wantError(t, err, "100 frames take 400.0 MiB, and there is memory for 256.0 MiB")
}
