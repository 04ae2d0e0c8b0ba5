package format_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/internal/testmain"
)

func TestCorpusModelsHaveTheirTriangles(t *testing.T) {
	folder := testmain.Corpus(t)
	manifest, err := os.ReadFile(filepath.Join(folder, "MANIFEST.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(manifest)) {
		fields := strings.Split(line, "\t")
		if !format.IsScene(fields[0]) {
			continue
		}
		name, want := fields[0], fields[2]
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(folder, name)
			sc, err := format.LoadScene(path)
			if want == "0" {
				wantError(t, err, path, "point cloud")
			} else if got := triangles(t, sc, err); strconv.Itoa(got) != want {
				t.Errorf("got %d triangles, want %s", got, want)
			}
		})
	}
}

func TestCorpusVoxSceneHasItsVoxels(t *testing.T) {
	v, err := format.LoadVolume(filepath.Join(testmain.Corpus(t), "vox", "test_multiple_model_scene.vox"))
	if err != nil {
		t.Fatal(err)
	}
	// A separate walk of the file's graph, in numpy, gives these figures.
	if dims := v.Grid().Dims; v.Count() != 12926 || dims != [3]int{106, 16, 106} {
		t.Errorf("got %d voxels in %v, want 12926 in [106 16 106]", v.Count(), dims)
	}
}
