package format_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
	"github.com/voxkiln/voxkiln/internal/testmain"
)

func TestCorpusModelsHaveTheirTexturesAndClips(t *testing.T) {
	folder := testmain.Corpus(t)
	for name, want := range map[string]struct {
		clips      int
		imageError string
	}{
		"gltf/Fox/glTF-Binary/Fox.glb":                    {clips: 3},
		"gltf/Fox/glTF-WebP-derived/Fox.gltf":             {clips: 3},
		"gltf/CesiumMan/glTF-Binary/CesiumMan.glb":        {clips: 1},
		"gltf/Box With Spaces/glTF/Box With Spaces.gltf":  {},
		"gltf/BoxTextured/glTF-Embedded/BoxTextured.gltf": {},
		"mesh/fuze.obj": {},

		"gltf/AnisotropyBarnLamp/glTF-KTX2-Basisu/AnisotropyBarnLamp.gltf": {imageError: "KTX2"},
	} {
		t.Run(name, func(t *testing.T) {
			sc, err := format.LoadScene(filepath.Join(folder, name))
			if err != nil {
				t.Fatal(err)
			}
			if meshtest.CheckScene(t, sc); len(sc.Animations) != want.clips || len(sc.Warnings) > 0 {
				t.Errorf("got %d clips and the warnings %q", len(sc.Animations), sc.Warnings)
			}
			posed, _ := sc.Pose(nil, 0)
			_, err = posed.Instances[0].Mesh.Material.BaseColorTexture.Image.Load()
			if (err == nil) != (want.imageError == "") || err != nil && !strings.Contains(err.Error(), want.imageError) {
				t.Errorf("got the error %v for its image", err)
			}
		})
	}
}
