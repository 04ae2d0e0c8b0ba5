package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/voxkiln/voxkiln/internal/voxelshader"
)

var include = regexp.MustCompile(`(?m)^#include "(.+)"$`)

// flatten returns the file at path with its includes pasted in, since users have none of
// these files.
func flatten(shaders, path string) (string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	source := string(data)
	var flat strings.Builder
	done := 0
	for _, match := range include.FindAllStringSubmatchIndex(source, -1) {
		name := source[match[2]:match[3]]
		included, err := flatten(shaders, findInclude(shaders, path, name))
		if err != nil {
			return "", err
		}
		flat.WriteString(source[done:match[0]])
		flat.WriteString(included)
		done = match[1]
	}
	flat.WriteString(source[done:])
	return flat.String(), nil
}

// findInclude looks for name beside the file that includes it, and then under shaders.
func findInclude(shaders, includer, name string) string {
	beside := filepath.Join(filepath.Dir(includer), name)
	if _, err := os.Stat(beside); err != nil {
		return filepath.Join(shaders, name)
	}
	return beside
}

// compileVoxelShader compiles the file at path to output. It returns the source, from
// which the engine learns the shader's volumes.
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
