package meshtest

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Corpus checks the number of triangles in each model with the given extension
// that is listed in MANIFEST.tsv, in the folder root.
func (read Reader) Corpus(t *testing.T, root, extension string) {
	manifest, err := os.ReadFile(filepath.Join(root, "MANIFEST.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	models := 0
	for line := range strings.Lines(string(manifest)) {
		columns := strings.Split(line, "\t") // path, bytes, triangles, ...
		if len(columns) < 3 || !strings.EqualFold(filepath.Ext(columns[0]), extension) {
			continue
		}
		models++
		t.Run(columns[0], func(t *testing.T) {
			data, err := os.ReadFile(filepath.Join(root, columns[0]))
			if err != nil {
				t.Fatal(err)
			}
			if columns[2] == "0" {
				read.Refuse(t, string(data), "point cloud")
				return
			}
			sc := read.Scene(t, string(data))
			if got := strconv.Itoa(len(Triangles(t, sc))); got != columns[2] || len(sc.Warnings) > 0 {
				t.Errorf("got %s triangles and the warnings %q, want %s and none", got, sc.Warnings, columns[2])
			}
		})
	}
	if models == 0 {
		t.Errorf("the manifest lists no %s file", extension)
	}
}
