package format_test

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/format/internal/vxk"
)

const smallDiskVariable = "VOXKILN_TEST_SMALL_DISK"

// smallDisk returns a folder with room for two pages. A private mount needs a
// process of its own, so the first call runs the test again and returns "".
func smallDisk(t *testing.T) string {
	if folder := os.Getenv(smallDiskVariable); folder != "" {
		if err := syscall.Mount("tmpfs", folder, "tmpfs", 0, "nr_blocks=2"); err != nil {
			t.Skip("cannot mount a small disk:", err)
		}
		return folder
	}
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), smallDiskVariable+"="+t.TempDir())
	child.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	switch output, err := child.CombinedOutput(); {
	case child.ProcessState == nil || bytes.Contains(output, []byte("--- SKIP")):
		t.Skipf("this system allows no private mounts: %v\n%s", err, output)
	case err != nil:
		t.Fatalf("%v\n%s", err, output)
	}
	return ""
}

func TestAFullDiskKeepsTheOldFile(t *testing.T) {
	folder := smallDisk(t)
	if folder == "" {
		return
	}
	v := volumetest.Lopsided(t, volumetest.Channels)
	for _, name := range outputs {
		path := write(t, filepath.Join(folder, name), "old")
		err := format.SaveVolume(path, v)
		if wantError(t, err, path, "make room"); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("%s: %v is not ENOSPC", name, err)
		}
		wantOldFile(t, path)
		os.Remove(path)
	}

	write(t, filepath.Join(folder, "filler"), "old")
	spool, err := vxk.NewSpool(v.Grid(), v.Layout(), folder, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer spool.Close()
	if err := spool.Add(v); !errors.Is(err, syscall.ENOSPC) || spool.Count() != 0 {
		t.Errorf("a spool gave %v, and has %d voxels", err, spool.Count())
	}
}
