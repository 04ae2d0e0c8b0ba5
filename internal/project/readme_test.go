package project

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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

// blocks returns all of a page's code in one language.
func blocks(t *testing.T, page, language string) string {
	t.Helper()
	fenced := regexp.MustCompile("(?s)```" + language + "\n(.*?)```")
	var code string
	for _, match := range fenced.FindAllStringSubmatch(read(t, page), -1) {
		code += match[1]
	}
	if code == "" {
		t.Fatalf("%s has no %s", page, language)
	}
	return code
}

// shell runs a script in a folder, and returns what it prints.
func shell(t *testing.T, folder, script string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "sh", "-ec", script)
	command.Dir = folder
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, output)
	}
	return string(output)
}

// newHostModule returns the folder of a user's module that depends on this checkout.
// It holds program as main.go, and the demo scene as model.glb.
func newHostModule(t *testing.T, program string) string {
	t.Helper()
	checkout, _ := filepath.Abs(root)
	ours := strings.TrimSuffix(module, "/")
	goMod := strings.Replace(read(t, "go.mod"), ours, "example.com/host", 1)
	goMod += fmt.Sprintf("\nrequire %s v0.0.0\nreplace %s => %q\n", ours, ours, checkout)

	folder := t.TempDir()
	write(t, folder, "main.go", program)
	write(t, folder, "go.mod", goMod)
	write(t, folder, "go.sum", read(t, "go.sum"))
	write(t, folder, "model.glb", read(t, "assets/demo.glb"))
	return folder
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
	for line := range strings.Lines(blocks(t, "README.md", "sh")) {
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
	folder := newHostModule(t, blocks(t, "README.md", "go"))
	shell(t, folder, "CGO_ENABLED=0 go run .")
	wantVoxels(t, filepath.Join(folder, "model.vox"))
}

const recipes = "docs/recipes.md"

func TestTheRecipesCommands(t *testing.T) {
	// A folder like the checkout after make demo, so that no old output can pass for a new one.
	folder := t.TempDir()
	shell(t, root, "CGO_ENABLED=0 go build -o '"+folder+"/bin/' ./cmd/voxkiln")
	shell(t, root, fmt.Sprintf("cp -r assets '%[1]s'; mkdir '%[1]s/out'", folder))

	shell(t, folder, blocks(t, recipes, "sh"))
	wantVoxels(t, filepath.Join(folder, "out", "art.vox"))
	wantVoxels(t, filepath.Join(folder, "out", "solid.npy"))

	sample, err := format.LoadVolume(filepath.Join(folder, "out", "set", "demo.npz"))
	if err != nil {
		t.Fatal(err)
	}
	write(t, folder, "read.py", blocks(t, recipes, "python"))
	got := shell(t, folder, pythonWithNumPy()+" read.py")
	want := fmt.Sprintf("(1, 32, 32, 32, 4) %d voxels\n", sample.Count())
	if got != want {
		t.Errorf("the NumPy recipe prints %q, want %q", got, want)
	}
}

// pythonWithNumPy prefers the python3 on PATH, which may not see Debian's modules.
func pythonWithNumPy() string {
	if exec.Command("python3", "-c", "import numpy").Run() == nil {
		return "python3"
	}
	return "/usr/bin/python3"
}

func TestTheRecipesGameLoopFollowsTheSmoke(t *testing.T) {
	// As the recipe says, its lines take the place of what the README's program does with its engine.
	program := blocks(t, "README.md", "go")
	start, _, _ := strings.Cut(program, "\tvol, err :=")
	_, end, _ := strings.Cut(program, "\n}\n")
	imports := fmt.Sprintf("import (\n%q\n%q\n%q", "fmt", module+"engine/geom", module+"engine/volume")
	program = strings.Replace(start, "import (", imports, 1) + blocks(t, recipes, "go") + "}\n" + end

	output := shell(t, newHostModule(t, program), "CGO_ENABLED=0 go run .")
	distances := regexp.MustCompile(`hits after [0-9.]+`).FindAllString(output, -1)
	if len(distances) != 16 || slices.Contains(distances, "hits after 0.00") || len(slices.Compact(distances)) < 4 {
		t.Errorf("want 16 hits, at a distance that keeps changing:\n%s", output)
	}
}

// anchorsOf returns the anchors that GitHub gives the headings of a page.
func anchorsOf(text string) []string {
	heading := regexp.MustCompile(`(?m)^#+ (.+)$`)
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	var anchors []string
	for _, match := range heading.FindAllStringSubmatch(text, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

func TestLinksAndPicturesInTheManualLeadSomewhere(t *testing.T) {
	pages, err := fs.Glob(os.DirFS(root), "docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("the manual has no pages: %v", err)
	}
	localLink := regexp.MustCompile(`\]\(([^):]+)\)`)
	for _, page := range append(pages, "README.md", "CHANGELOG.md") {
		for _, link := range localLink.FindAllStringSubmatch(read(t, page), -1) {
			file, anchor, _ := strings.Cut(link[1], "#")
			target := page
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
			}
			_, err := os.Stat(filepath.Join(root, target))
			if err != nil {
				t.Errorf("%s: %v", page, err)
				continue
			}
			if anchor != "" && !slices.Contains(anchorsOf(read(t, target)), anchor) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
}
