package main

import (
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// outputNames returns each model's path from the folder that holds them all, with
// forward slashes so that a report means the same on every system. It drops the
// extension, unless that makes two alike.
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
// Paths on several of Windows's drives or shares start with a folder named for each.
func relativeToCommonFolder(paths []string) []string {
	parts := make([][]string, len(paths))
	var common []string
	for i, path := range paths {
		parts[i] = splitPath(path)
		folders := parts[i][:len(parts[i])-1]
		if i == 0 {
			common = folders
		}
		common = commonStart(common, folders)
	}
	names := make([]string, len(paths))
	for i := range parts {
		names[i] = strings.Join(parts[i][len(common):], "/")
	}
	return names
}

// splitPath returns the names along the absolute form of path. Each is fit to name a
// folder, so C:\a gives C and a, and \\server\share\a gives server, share and a.
func splitPath(path string) []string {
	absolute, err := filepath.Abs(path)
	if err != nil {
		absolute = path // loading the model reports it
	}
	volume := filepath.VolumeName(absolute)
	isPunctuation := func(r rune) bool { return strings.ContainsRune(`\:?`, r) }
	names := strings.FieldsFunc(strings.TrimPrefix(volume, `\\.\`), isPunctuation)

	const separator = string(filepath.Separator)
	rest := strings.TrimPrefix(absolute[len(volume):], separator)
	return slices.Concat(names, strings.Split(rest, separator))
}

// commonStart returns the folders with which both a and b start.
func commonStart(a, b []string) []string {
	count := 0
	for count < min(len(a), len(b)) && isSameFolder(a[count], b[count]) {
		count++
	}
	return a[:count]
}

func isSameFolder(a, b string) bool {
	if runtime.GOOS == "windows" {
		return strings.EqualFold(a, b)
	}
	return a == b
}
