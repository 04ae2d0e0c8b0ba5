package voxelshader

import (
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

// Compile returns the SPIR-V of [Program.GLSL] with prelude. Each line of its error starts
// with the program's name and the line at fault.
func (p *Program) Compile(ctx context.Context, prelude string) ([]byte, error) {
	for _, compiler := range compilers {
		path, err := exec.LookPath(compiler[0])
		if err != nil {
			continue
		}
		return p.compileWith(ctx, path, compiler[1:], prelude)
	}
	return nil, fmt.Errorf("%s: a voxel shader needs glslc or glslangValidator, and neither is on PATH: "+
		"install the Vulkan SDK, or the package glslc or glslang-tools", p.Name)
}

func (p *Program) compileWith(ctx context.Context, compiler string, flags []string, prelude string) ([]byte, error) {
	folder, err := os.MkdirTemp("", "voxkiln")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	source := filepath.Join(folder, "shader.comp")
	output := filepath.Join(folder, "shader.spv")
	if err := os.WriteFile(source, []byte(p.GLSL(prelude)), 0o600); err != nil {
		return nil, err
	}
	arguments := slices.Concat(flags, []string{source, "-o", output})
	messages, err := exec.CommandContext(ctx, compiler, arguments...).CombinedOutput()
	if err != nil {
		return nil, p.compileError(ctx, compiler, string(messages), err)
	}
	return os.ReadFile(output)
}

// compileError returns the most useful account of why a compiler failed with runErr.
func (p *Program) compileError(ctx context.Context, compiler, messages string, runErr error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := p.explain(messages); err != nil {
		return err
	}
	return fmt.Errorf("%s: %s failed: %w: %s", p.Name, compiler, runErr, strings.TrimSpace(messages))
}

var (
	// compilerError matches an error in the user's lines. The line is its first group for
	// glslangValidator and its second for glslc, and the message is its third.
	compilerError = regexp.MustCompile(`(?m)^(?:ERROR: ` + bodyName + `:(\d+):|` + bodyName + `:(\d+): error:) +(.*\S)`)

	// undeclaredLoopVariable matches the use, outside FOR_SLICES, of what that loop declares.
	undeclaredLoopVariable = regexp.MustCompile(`'vx(Bits\w+|Slice)' : undeclared`)
)

// explain returns a compiler's first error about each line, in the user's terms, or nil if
// there is none. The other errors about a line mostly follow from the first.
func (p *Program) explain(messages string) error {
	var errs []error
	reported := map[int]bool{}
	for _, match := range compilerError.FindAllStringSubmatch(messages, -1) {
		line, _ := strconv.Atoi(match[1] + match[2]) // one is digits, and the other empty
		line = min(line, p.lines)                    // the generator's closing brace comes after the last
		message := inUsersTerms(match[3])
		if reported[line] || message == "compilation terminated" {
			continue
		}
		reported[line] = true
		errs = append(errs, fmt.Errorf("%s:%d: %s", p.Name, line, message))
	}
	return errors.Join(errs...)
}

// inUsersTerms rewrites a message about the generated GLSL as one about the source.
func inUsersTerms(message string) string {
	message = strings.TrimPrefix(message, "'' :")
	message = strings.Join(strings.Fields(message), " ")
	if undeclaredLoopVariable.MatchString(message) {
		return "outside FOR_SLICES, a bit needs its slice, as in FRONT(model, 7)"
	}
	for word, glsl := range aliases {
		message = strings.ReplaceAll(message, "'"+glsl+"'", "'"+word+"'")
	}
	return message
}
