package source

import (
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// longestPath bounds the search, and is more than systems allow.
const longestPath = 1 << 12

// matchCase corrects the letter case of the parts of a path, below folder, that do
// not exist as written. Models made on Windows and macOS often have it wrong,
// and macOS also takes an accent as a part of its letter or apart from it.
func matchCase(folder, path string) string {
	isTop := len(path) <= len(folder) || filepath.Dir(path) == path
	if isTop || len(path) > longestPath || exists(path) {
		return path
	}
	parent := matchCase(folder, filepath.Dir(path))
	name := filepath.Base(path)
	asWritten := filepath.Join(parent, name)
	if exists(asWritten) {
		return asWritten
	}
	entries, _ := os.ReadDir(parent) // if that fails, so will the caller
	for _, entry := range entries {
		if strings.EqualFold(norm.NFC.String(entry.Name()), norm.NFC.String(name)) {
			return filepath.Join(parent, entry.Name())
		}
	}
	return asWritten
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
