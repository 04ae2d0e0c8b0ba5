package voxelshader

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// compilers are tried in this order. Each takes the source and -o after its arguments.
var compilers = [][]string{
	{"glslc", "--target-env=vulkan1.1"},
	{"glslangValidator", "-V", "--target-env", "vulkan1.1"},
}

// Compile returns the program's SPIR-V. Each line of its error starts with the program's
// name and the line at fault.
func (p *Program) Compile(ctx context.Context, prelude string) ([]byte, error) {
	for _, compiler := range compilers {
		if path, err := exec.LookPath(compiler[0]); err == nil {
			return p.compileWith(ctx, path, compiler[1:], prelude)
		}
	}
	return nil, fmt.Errorf("%s: a voxel shader needs glslc or glslangValidator, and neither is on PATH: install the Vulkan SDK, or the package glslc or glslang-tools", p.Name)
}

func (p *Program) compileWith(ctx context.Context, compiler string, arguments []string, prelude string) ([]byte, error) {
	folder, err := os.MkdirTemp("", "voxkiln")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	source, output := filepath.Join(folder, "shader.comp"), filepath.Join(folder, "shader.spv")
	if err := os.WriteFile(source, []byte(p.GLSL(prelude)), 0o600); err != nil {
		return nil, err
	}
	messages, err := exec.CommandContext(ctx, compiler, slices.Concat(arguments, []string{source, "-o", output})...).CombinedOutput()
	if err != nil {
		return nil, cmp.Or(ctx.Err(), p.explain(string(messages)), fmt.Errorf("%s: %s failed: %w: %s", p.Name, compiler, err, strings.TrimSpace(string(messages))))
	}
	return os.ReadFile(output)
}

var (
	complaint = regexp.MustCompile(`(?m)^(?:ERROR: ` + bodyName + `:(\d+):|` + bodyName + `:(\d+): error:) +(.*\S)`)
	loopLocal = regexp.MustCompile(`'vx(Bits\w+|Slice)' : undeclared`)
)

// explain returns a compiler's first complaint about each line, in the user's terms, or
// nil if there is none. The others mostly follow from it.
func (p *Program) explain(messages string) error {
	var errs []error
	seen := map[int]bool{}
	for _, match := range complaint.FindAllStringSubmatch(messages, -1) {
		line, _ := strconv.Atoi(match[1] + match[2]) // they are digits
		message := strings.Join(strings.Fields(strings.TrimPrefix(match[3], "'' :")), " ")
		if loopLocal.MatchString(message) {
			message = "outside FOR_SLICES, a bit needs its slice, as in FRONT(model, 7)"
		}
		for word, name := range plain {
			message = strings.ReplaceAll(message, "'"+name+"'", "'"+word+"'")
		}
		if line = min(line, p.lines); !seen[line] && message != "compilation terminated" {
			seen[line], errs = true, append(errs, fmt.Errorf("%s:%d: %s", p.Name, line, message))
		}
	}
	return errors.Join(errs...)
}
