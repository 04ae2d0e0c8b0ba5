package project

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
)

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(root, path))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func write(t *testing.T, folder, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// blocks returns the README's code in one language.
func blocks(t *testing.T, language string) (code string) {
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(read(t, "README.md"), -1) {
		code += match[1]
	}
	if code == "" {
		t.Fatalf("the README has no %s", language)
	}
	return code
}

func shell(t *testing.T, folder, line string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "sh", "-ec", line)
	command.Dir = folder
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", line, err, output)
	}
}

func wantVoxels(t *testing.T, path string) {
	t.Helper()
	if v, err := format.LoadVolume(path); err != nil || v.Count() < 10_000 {
		t.Errorf("%s has few voxels, or none: %v", path, err)
	}
}

func TestTheReadmesCommands(t *testing.T) {
	checkout, _ := filepath.Abs(root)
	for _, name := range []string{"demo.vox", "demo.png"} {
		_ = os.Remove(filepath.Join(checkout, "out", name)) // if it is there
	}
	for line := range strings.Lines(blocks(t, "sh")) {
		// The first is running this, and the second waits for a person.
		if !strings.HasPrefix(line, "make test") && !strings.HasPrefix(line, "make view") {
			shell(t, checkout, line)
		}
	}
	wantVoxels(t, filepath.Join(checkout, "out", "demo.vox"))
	if !strings.HasPrefix(read(t, "out/demo.png"), "\x89PNG") {
		t.Error("make demo wrote no picture")
	}
}

func TestTheReadmesProgramRunsInAnotherModuleWithoutCgo(t *testing.T) {
	checkout, _ := filepath.Abs(root)
	folder, ours := t.TempDir(), strings.TrimSuffix(module, "/")
	write(t, folder, "main.go", blocks(t, "go"))
	write(t, folder, "go.sum", read(t, "go.sum"))
	write(t, folder, "go.mod", strings.Replace(read(t, "go.mod"), ours, "example.com/host", 1)+"\nrequire "+ours+" v0.0.0\nreplace "+ours+` => "`+checkout+"\"\n")
	write(t, folder, "model.glb", read(t, "assets/demo.glb"))
	shell(t, folder, "CGO_ENABLED=0 go run .")
	wantVoxels(t, filepath.Join(folder, "model.vox"))
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob(root + "/docs/*.md")
	for _, page := range append(pages, root+"/README.md") {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[#)]`).FindAllStringSubmatch(read(t, strings.TrimPrefix(page, root)), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
