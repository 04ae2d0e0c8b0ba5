package source

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// writeSideFile writes sub\in.bin in folder, and returns its path.
func writeSideFile(t *testing.T, folder string) string {
	path := filepath.Join(folder, "sub", "in.bin")
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte("inside"), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantInside(t *testing.T, model, name string) {
	t.Helper()
	got, err := Folder{Model: model}.Read(name)
	if err != nil || string(got) != "inside" {
		t.Errorf("%s of %s: got %q, %v", name, model, got, err)
	}
}

func TestEveryFormOfAWindowsPathFindsItsSideFiles(t *testing.T) {
	root := t.TempDir()
	folder := filepath.Join(root, "model")
	writeSideFile(t, folder)
	t.Chdir(root)
	drive := filepath.VolumeName(folder)
	for _, start := range []string{
		folder,
		strings.ToUpper(folder),
		filepath.ToSlash(folder),
		`\\?\` + folder,
		strings.TrimPrefix(folder, drive),
		drive + "model",
		`.\model`,
	} {
		wantInside(t, start+`\m.gltf`, "sub/in.bin")
	}
}

func TestASideFileMayBeNamedWithItsDrive(t *testing.T) {
	folder, err := filepath.EvalSymlinks(t.TempDir()) // its name may be a short one
	if err != nil {
		t.Fatal(err)
	}
	path := writeSideFile(t, folder)
	asInAURI := "/" + filepath.ToSlash(path)
	for _, name := range []string{path, strings.ToLower(path), asInAURI} {
		wantInside(t, folder+`\m.gltf`, name)
	}
}

// junction returns the path of a junction to a folder in which a test may write.
func junction(t *testing.T) string {
	// Wine 8 has none. A folder that it hides from listings stops filepath.EvalSymlinks too.
	if path := os.Getenv("VOXKILN_JUNCTION"); path != "" {
		return path
	}
	path := filepath.Join(t.TempDir(), "junction")
	said, err := exec.Command("cmd", "/c", "mklink", "/j", path, t.TempDir()).CombinedOutput()
	if err != nil {
		t.Fatalf("mklink: %v: %s", err, said)
	}
	return path
}

func TestSideFilesAreFoundThroughAJunction(t *testing.T) {
	top := junction(t)
	folder, err := os.MkdirTemp(top, "voxkiln")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(folder)
	path := writeSideFile(t, folder)
	if _, err := filepath.EvalSymlinks(path); err == nil {
		t.Fatalf("filepath.EvalSymlinks passes through %s, so this test shows nothing", top)
	}
	wantInside(t, folder+`\m.gltf`, "sub/in.bin")
	wantInside(t, top+`\m.gltf`, filepath.Base(folder)+"/sub/in.bin")
}
