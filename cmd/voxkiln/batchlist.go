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
		if !seen[path] {
			seen[path] = true
			models = append(models, path)
		}
	}
	return models, nil
}

// resolveListed returns the path that a line of list means. A relative path starts at the
// list's folder if there is a file there, and else at the working folder.
func resolveListed(list, line string) string {
	besideList := filepath.Join(filepath.Dir(list), line)
	_, err := os.Stat(besideList)
	if err != nil || filepath.IsAbs(line) {
		return filepath.Clean(line)
	}
	return besideList
}

// outputNames returns each model's path from the folder that holds them all. It
// drops the extension, unless that makes two alike.
func outputNames(models []string) []string {
	names := relativeToCommonFolder(models)
	stem := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
	uses := map[string]int{} // in lower case, since a file system may ignore the case
	for _, name := range names {
		uses[strings.ToLower(stem(name))]++
		uses[strings.ToLower(name)]++
	}
	for i, name := range names {
		if uses[strings.ToLower(stem(name))] == 1 {
			names[i] = stem(name)
		}
	}
	return names
}

// relativeToCommonFolder returns paths as seen from the deepest folder that holds them all.
func relativeToCommonFolder(paths []string) []string {
	// folderOf keeps the final separator, so that a prefix is always a whole folder.
	folderOf := func(path string) string { return path[:strings.LastIndexByte(path, filepath.Separator)+1] }
	names := make([]string, len(paths))
	var common string
	for i, path := range paths {
		names[i], _ = filepath.Abs(path)
		if i == 0 {
			common = folderOf(names[0])
		}
		for !strings.HasPrefix(names[i], common) {
			common = folderOf(common[:len(common)-1])
		}
	}
	for i := range names {
		names[i] = strings.TrimPrefix(names[i], common)
	}
	return names
}
