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
	if _, err := os.Lstat(path); err == nil || len(path) <= len(folder) || len(path) > longestPath || filepath.Dir(path) == path {
		return path
	}
	parent, name := matchCase(folder, filepath.Dir(path)), filepath.Base(path)
	if _, err := os.Lstat(filepath.Join(parent, name)); err != nil {
		entries, _ := os.ReadDir(parent) // if that fails, so will the caller
		for _, entry := range entries {
			if strings.EqualFold(norm.NFC.String(entry.Name()), norm.NFC.String(name)) {
				return filepath.Join(parent, entry.Name())
			}
		}
	}
	return filepath.Join(parent, name)
}
