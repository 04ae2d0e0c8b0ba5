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

// listModels returns the models that input names. input is a list, or a folder, which is
// searched with all below it except outputFolder.
func listModels(input, outputFolder string) ([]string, error) {
	info, err := os.Stat(input)
	if err != nil {
		return nil, err
	}
	var models []string
	switch {
	case info.IsDir() && sameFile(input, outputFolder):
		return nil, cli.Usage(fmt.Errorf("%s is both the input and the output: write to another folder", input))
	case info.IsDir():
		models, err = findModels(input, outputFolder)
	case format.IsScene(input):
		const message = "%s is a model: name a folder or a list of models, or use 'voxkiln voxelize'"
		return nil, cli.Usage(fmt.Errorf(message, input))
	default:
		models, err = readList(input)
	}
	if err != nil {
		return nil, err
	}
	if len(models) == 0 {
		return nil, fmt.Errorf("%s has no .gltf, .glb, .obj, .stl or .ply model", input)
	}
	return models, nil
}

func findModels(folder, except string) (models []string, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("%s: %w", folder, err)
		}
		path := filepath.Join(folder, name)
		if entry.IsDir() && sameFile(path, except) {
			return fs.SkipDir
		}
		if !entry.IsDir() && format.IsScene(path) {
			models = append(models, path)
		}
		return nil
	})
	return models, err
}

// readList returns the paths in the file list. It skips blank lines, comments and repeats.
func readList(list string) ([]string, error) {
	data, err := os.ReadFile(list)
	if err != nil {
		return nil, err
	}
	// Windows tools may write UTF-16, with a byte order mark.
	data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", list, err)
	}
	var models []string
	seen := map[string]bool{}
	isLineEnd := func(r rune) bool { return r == '\n' || r == '\r' }
	for line := range strings.FieldsFuncSeq(string(data), isLineEnd) {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		path := resolveListed(list, line)
		if _, err := os.Stat(path); err != nil { // outside Windows, quotes may be part of a name
			path = resolveListed(list, unquote(line))
		}
		if !seen[path] {
			seen[path] = true
			models = append(models, path)
		}
	}
	return models, nil
}

// unquote strips the quotes that Windows's "Copy as path" puts around a path.
func unquote(line string) string {
	isQuoted := len(line) > 2 && line[0] == '"' && line[len(line)-1] == '"'
	if isQuoted {
		return line[1 : len(line)-1]
	}
	return line
}

// resolveListed returns the path that a line of list means. A relative path starts at the
// list's folder if there is a file there, and else at the working folder.
func resolveListed(list, line string) string {
	besideList := filepath.Join(filepath.Dir(list), line)
	_, err := os.Stat(besideList)
	startsAtRoot := os.IsPathSeparator(line[0]) // which on Windows is not yet absolute
	if err != nil || startsAtRoot || filepath.IsAbs(line) {
		return filepath.Clean(line)
	}
	return besideList
}
