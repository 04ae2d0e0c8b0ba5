package testmain

import (
	"os"
	"path/filepath"
	"testing"
)

// Corpus joins names to a path in the folder of third-party models, which are not in the
// repository. It skips the test unless VOXKILN_CORPUS names that folder.
func Corpus(t *testing.T, names ...string) string {
	t.Helper()
	folder := os.Getenv("VOXKILN_CORPUS")
	if folder == "" {
		t.Skip("VOXKILN_CORPUS is not set")
	}
	return filepath.Join(folder, filepath.Join(names...))
}
