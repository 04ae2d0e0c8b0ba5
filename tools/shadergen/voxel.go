package main

import (
	"os"
	"path/filepath"
	"regexp"

	"github.com/voxkiln/voxkiln/internal/voxelshader"
)

var include = regexp.MustCompile(`(?m)^#include "(.+)"$`)

// flatten returns a file with what it includes, since users have none of these files.
func flatten(shaders, path string) (string, error) {
	source, err := os.ReadFile(path)
	flat := include.ReplaceAllStringFunc(string(source), func(line string) string {
		name := include.FindStringSubmatch(line)[1]
		included := filepath.Join(filepath.Dir(path), name)
		if _, missing := os.Stat(included); missing != nil {
			included = filepath.Join(shaders, name)
		}
		text, failure := flatten(shaders, included)
		if failure != nil {
			err = failure
		}
		return text
	})
	return flat, err
}

// compileVoxelShader returns the source, from which the engine learns the shader's volumes.
func compileVoxelShader(prelude, path, output string) (source string, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	program, err := voxelshader.Expand(path, string(text))
	if err != nil {
		return "", err
	}
	expanded := output + ".comp"
	if err := os.WriteFile(expanded, []byte(program.GLSL(prelude)), 0o644); err != nil {
		return "", err
	}
	defer os.Remove(expanded)
	return string(text), compile(filepath.Dir(path), expanded, output)
}
