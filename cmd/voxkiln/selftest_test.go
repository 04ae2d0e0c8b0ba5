package main

import (
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// skipUnlessAsked leaves a whole self-test, which takes half a minute, to build/platforms/modes.
func skipUnlessAsked(t *testing.T) {
	if os.Getenv("VOXKILN_PLATFORM") != "modes" {
		t.Skip("make test-platforms runs it")
	}
}

func TestSelftestPasses(t *testing.T) {
	skipUnlessAsked(t)
	t.Setenv("VOXKILN_VK_MODE", "amd-integrated")
	stdout, stderr, status := newDesk(t).run("selftest")
	for _, part := range []string{"integrated", "Vulkan 1.", "fill flood", "ms a frame", " 0 failed and 0 skipped"} {
		if status != 0 || !strings.Contains(stdout, part) {
			t.Fatalf("status %d, or no %q:\n%s%s", status, part, stdout, stderr)
		}
	}
}

// buildWithBrokenShader returns a command in which right is replaced by wrong in one shader.
func buildWithBrokenShader(d desk, shader, right, wrong string) (program string) {
	root, err := filepath.Abs("../..")
	d.check(err)
	original := filepath.Join(root, "shaders", shader)
	source, err := os.ReadFile(original)
	d.check(err)
	if !strings.Contains(string(source), right) {
		d.Fatalf("%s no longer has %q", shader, right)
	}
	broken := filepath.Base(shader)
	d.write(broken, strings.Replace(string(source), right, wrong, 1))

	embedded := filepath.Join(root, "engine/internal/spirv", strings.NewReplacer("/", "_", ".", "_").Replace(shader)+".spv")
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {embedded: d.path("broken.spv")}})
	d.check(err)
	d.write("overlay.json", string(overlay))
	for _, words := range [][]string{
		{"glslc", "--target-env=vulkan1.1", "-I", filepath.Join(root, "shaders"), "-I", filepath.Dir(original), "-o", d.path("broken.spv"), d.path(broken)},
		{"go", "build", "-overlay", d.path("overlay.json"), "-o", d.path("broken"), "."},
	} {
		if output, err := exec.Command(words[0], words[1:]...).CombinedOutput(); err != nil {
			d.Fatalf("%s: %v\n%s", words[0], err, output)
		}
	}
	return d.path("broken")
}

func TestSelftestFindsABrokenShader(t *testing.T) {
	skipUnlessAsked(t)
	t.Setenv("VOXKILN_VK_MODE", "bare")
	program := buildWithBrokenShader(newDesk(t), "solid/join.comp", "face < 6", "face < 0")
	run := exec.CommandContext(t.Context(), program, "selftest", "--json")
	stdout, _ := run.Output() // the status tells
	var result selftestResult
	if err := json.Unmarshal(stdout, &result); err != nil || run.ProcessState.ExitCode() != 1 {
		t.Fatalf("status %d, %v:\n%s", run.ProcessState.ExitCode(), err, stdout)
	}
	want := map[string]string{
		"fill flood":    checkFailed,
		"method raster": checkSkipped, "method slice-geometry": checkSkipped, "method slice-clip": checkSkipped,
		"slicemap": checkSkipped,
	}
	for _, check := range result.Checks {
		if check.Result != cmp.Or(want[check.Name], checkPassed) {
			t.Errorf("%+v", check)
		}
	}
	if result.Failed != 1 || result.Skipped != 4 {
		t.Errorf("%d checks failed, and %d were skipped", result.Failed, result.Skipped)
	}
}
