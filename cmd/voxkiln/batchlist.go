package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine/format"
)

// listModels returns the models of a folder and those below it, or of a list.
func listModels(input, outputFolder string) (models []string, err error) {
	info, err := os.Stat(input)
	switch {
	case err != nil:
	case info.IsDir() && sameFile(input, outputFolder):
		err = cli.Usage(fmt.Errorf("%s is both the input and the output: write to another folder", input))
	case info.IsDir():
		models, err = findModels(input, outputFolder)
	case format.IsScene(input):
		err = cli.Usage(fmt.Errorf("%s is a model: name a folder or a list of models, or use 'voxkiln voxelize'", input))
	default:
		models, err = readList(input)
	}
	if err == nil && len(models) == 0 {
		err = fmt.Errorf("%s has no .gltf, .glb, .obj, .stl or .ply model", input)
	}
	return models, err
}

func findModels(folder, except string) (models []string, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		switch path := filepath.Join(folder, name); {
		case err != nil:
			return fmt.Errorf("%s: %w", folder, err)
		case entry.IsDir() && sameFile(path, except):
			return fs.SkipDir
		case !entry.IsDir() && format.IsScene(path):
			models = append(models, path)
		}
		return nil
	})
	return models, err
}

// readList skips blank lines, comments and repeats. A relative path starts at the
// list's folder if there is a file there, and else at the working one.
func readList(list string) (models []string, err error) {
	data, err := os.ReadFile(list)
	if err != nil {
		return nil, err
	}
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
		return nil, fmt.Errorf("%s: %w", list, err)
	}
	seen := map[string]bool{}
	for line := range strings.FieldsFuncSeq(string(data), func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		path := filepath.Join(filepath.Dir(list), line)
		if _, err := os.Stat(path); err != nil || filepath.IsAbs(line) {
			path = filepath.Clean(line)
		}
		if !seen[path] {
			seen[path], models = true, append(models, path)
		}
	}
	return models, nil
}

// outputNames returns each model's path from the folder that holds them all. It
// drops the extension, unless that makes two alike.
func outputNames(models []string) []string {
	const separator = string(filepath.Separator)
	names := make([]string, len(models))
	var common string
	for i, model := range models {
		if names[i], _ = filepath.Abs(model); i == 0 {
			common = names[0][:strings.LastIndex(names[0], separator)+1]
		}
		for !strings.HasPrefix(names[i], common) {
			common = common[:strings.LastIndex(common[:len(common)-1], separator)+1]
		}
	}
	stem := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
	users := map[string]int{}
	for i := range names {
		names[i] = names[i][len(common):]
		users[strings.ToLower(stem(names[i]))]++
		users[strings.ToLower(names[i])]++
	}
	for i, name := range names {
		if users[strings.ToLower(stem(name))] == 1 {
			names[i] = stem(name)
		}
	}
	return names
}
