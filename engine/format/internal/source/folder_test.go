package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// tree makes a model's folder and a file outside it, and returns their parent.
func tree(t *testing.T) string {
	root := t.TempDir()
	if err := errors.Join(
		os.MkdirAll(root+"/model/sub", 0o777),
		os.WriteFile(root+"/model/sub/in.bin", []byte("inside"), 0o666),
		os.WriteFile(root+"/model/lfs.bin", []byte("version https://git-lfs.github.com/spec/v1\n"), 0o666),
		os.WriteFile(root+"/model-out.bin", []byte("outside"), 0o666),
	); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(
		os.Symlink(root+"/model/sub/in.bin", root+"/model/inward"),
		os.Symlink("../model-out.bin", root+"/model/outward"),
		os.Symlink("..", root+"/model/up"),
		os.Symlink("model/sub", root+"/shortcut"),
	); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	return root
}

func TestFilesInTheFolderAreRead(t *testing.T) {
	root := tree(t)
	t.Chdir(root + "/shortcut")
	for _, model := range []string{root + "/model/m.gltf", "../m.gltf", root + "/shortcut/../m.gltf"} {
		for _, name := range []string{"sub/in.bin", `.\sub\in.bin`, `SUB\In.BIN`, "../model/sub/in.bin", "inward"} {
			if got, err := (Folder{Model: model}).Read(name); err != nil || string(got) != "inside" {
				t.Errorf("%s of %s: got %q, %v", name, model, got, err)
			}
		}
	}
}

func TestAnAccentMayBeApartFromItsLetter(t *testing.T) {
	root := t.TempDir()
	if err := os.WriteFile(root+"/cafe\u0301.png", []byte("found"), 0o666); err != nil {
		t.Fatal(err)
	}
	if got, err := (Folder{Model: root + "/m.obj"}).Read("Caf\u00e9.png"); string(got) != "found" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFilesOutsideNeedPermission(t *testing.T) {
	root := tree(t)
	model := filepath.Join(root, "model", "m.gltf")
	for _, name := range []string{"../model-out.bin", `..\model-out.bin`, root + "/model-out.bin", "outward", "OutWard", "../Model-Out.bin", "up/model-out.bin"} {
		if got, err := (Folder{Model: model}).Read(name); got != nil || err == nil || !strings.Contains(err.Error(), "set LoadOptions.AllowOutside") {
			t.Errorf("%s: got %q, %v, want a refusal", name, got, err)
		}
		if got, err := (Folder{Model: model, AllowOutside: true}).Read(name); err != nil || string(got) != "outside" {
			t.Errorf("%s, allowed: got %q, %v", name, got, err)
		}
	}
}

func TestAPinnedFolderOutlastsAChangeOfDirectory(t *testing.T) {
	t.Chdir(tree(t))
	folder := Folder{Model: "model/m.gltf"}.Pinned()
	t.Chdir(t.TempDir())
	if got, err := folder.Read("sub/in.bin"); err != nil || string(got) != "inside" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestNetworkSharesAreNeverResolved(t *testing.T) {
	if _, err := (Folder{AllowOutside: true}).resolve("//host.invalid/share/a.bin"); err != errNetwork {
		t.Errorf("got %v", err)
	}
}

func TestUnusableFilesAreNamed(t *testing.T) {
	folder := Folder{Model: tree(t) + "/model/m.gltf"}
	for name, want := range map[string]string{"sub": `"sub": it is a folder`, "lfs.bin": "Git LFS pointer", "a\nb": `"a\nb": file does not exist`} {
		if _, err := folder.Read(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q in it", err, want)
		}
	}
	if _, err := folder.Read("gone.bin"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v for a missing file", err)
	}
}

func TestReadStartStopsAtItsLimit(t *testing.T) {
	root := t.TempDir()
	if err := os.WriteFile(filepath.Join(root, "t.png"), []byte("abcdef"), 0o600); err != nil {
		t.Fatal(err)
	}
	folder := Folder{Model: filepath.Join(root, "m.obj")}
	for limit, want := range map[int64]string{4: "abcd", 9: "abcdef"} {
		got, err := folder.ReadStart("t.png", limit)
		if string(got) != want || err != nil {
			t.Errorf("got %q and the error %v, want %q", got, err, want)
		}
	}
}
