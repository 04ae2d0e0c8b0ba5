package compilers

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// platformVariable names the check that a script in build/platforms asks for.
const platformVariable = "VOXKILN_PLATFORM"

func TestMain(m *testing.M) {
	family := os.Getenv(childVariable)
	if family == "" {
		os.Exit(m.Run())
	}
	if err := compileAll(family); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func skipUnlessPlatform(t *testing.T, platform string) {
	t.Helper()
	if os.Getenv(platformVariable) != platform {
		t.Skipf("build/platforms/%s runs this", platform)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, subject string, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s: the error is %v, want one with %q", subject, err, want)
	}
}

// runTool gives shader to a program on its standard input, and returns what it prints.
func runTool(shader spirv.Shader, program string, arguments ...string) (string, error) {
	var messages bytes.Buffer
	command := exec.Command(program, arguments...)
	command.Stdin = strings.NewReader(string(shader))
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", program, err, &messages)
	}
	return string(output), nil
}

// compileGLSL returns the SPIR-V of a small shader. The stage is a file's extension, such as "comp".
func compileGLSL(t *testing.T, stage, source string) spirv.Shader {
	t.Helper()
	path := filepath.Join(t.TempDir(), "shader."+stage)
	must(t, os.WriteFile(path, []byte("#version 450\n"+source), 0o644))
	output, err := exec.Command("glslc", "--target-env=vulkan1.1", path, "-o", path+".spv").CombinedOutput()
	if err != nil {
		t.Fatalf("glslc: %v\n%s", err, output)
	}
	code, err := os.ReadFile(path + ".spv")
	must(t, err)
	return spirv.Shader(code)
}
