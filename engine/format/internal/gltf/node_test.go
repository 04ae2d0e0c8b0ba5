package gltf

import (
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
)

func TestNodesPlaceTheirMeshes(t *testing.T) {
	nodes := func(json string) fixture { return triangle().with("nodes", json) }
	for name, test := range map[string]struct {
		file fixture
		want []geom.Vec3 // where each instance puts the corner (1, 2, 3)
	}{
		"scale, turn, then move": {nodes(`[{"mesh":0,"translation":[10,0,0],"rotation":[0,0,0.70710678,0.70710678],"scale":[2,3,4]}]`), []geom.Vec3{{4, 2, 12}}},
		"matrix":                 {nodes(`[{"mesh":0,"matrix":[0,1,0,0, -1,0,0,0, 0,0,1,0, 5,6,7,0.99999994]}]`), []geom.Vec3{{3, 7, 10}}},
		"mirrored":               {nodes(`[{"mesh":0,"scale":[-1,1,1]}]`), []geom.Vec3{{-1, 2, 3}}},
		"collapsed":              {nodes(`[{"mesh":0,"scale":[0,0,0]}]`), []geom.Vec3{{}}},
		"double precision":       {nodes(`[{"mesh":0,"translation":[6378137.001,0,0]}]`), []geom.Vec3{{6378138.001, 2, 3}}},
		"child in its parent":    {nodes(`[{"mesh":0,"scale":[2,2,2],"children":[1]},{"mesh":0,"translation":[1,0,0]}]`), []geom.Vec3{{2, 4, 6}, {4, 4, 6}}},
		"not in the scene":       {nodes(`[{},{"mesh":0}]`), nil},
		"instances":              {instanced(), []geom.Vec3{{11, 2, 103}, {16, 2, 106}}},
		"no scenes":              {nodes(`[{"mesh":0},{"scale":[2,2,2],"children":[0]}]`).with("scenes", "[]"), []geom.Vec3{{2, 4, 6}}},
		"no scenes or nodes":     {nodes(`[]`).with("scenes", "[]"), []geom.Vec3{{1, 2, 3}}},
	} {
		t.Run(name, func(t *testing.T) {
			_, instances := load(t, test.file.json())
			if len(instances) != len(test.want) {
				t.Fatalf("got %d instances, want %d", len(instances), len(test.want))
			}
			for i, instance := range instances {
				if got := instance.Transform.Point(geom.Widen(corners[0])); !(got.Sub(test.want[i]).Len() < 1e-8) {
					t.Errorf("instance %d puts the corner at %v, want %v", i, got, test.want[i])
				}
			}
		})
	}
}

func TestScenesAreChosenByNameIndexOrDefault(t *testing.T) {
	f := triangle().with("nodes", `[{"name":"a"},{"name":"b"},{"name":"c"}]`,
		"scenes", `[{"nodes":[0]},{"name":"night","nodes":[1]},{"name":"0","nodes":[2]}]`)
	for _, test := range []struct {
		file         fixture
		choice, want string
	}{{f, "", "a"}, {f.with("scene", "1"), "", "b"}, {f, "night", "b"}, {f.with("scene", "1"), "2", "c"}, {f, "0", "c"}} {
		sc, err := read(test.file.json(), test.choice)
		if err != nil {
			t.Fatal(err)
		}
		if got := sc.Nodes[0].Name; got != test.want {
			t.Errorf("%q: got the node %s, want %s", test.choice, got, test.want)
		}
	}
	for _, choice := range []string{"day", "3", "-1"} {
		if _, err := read(f.json(), choice); err == nil || !strings.Contains(err.Error(), `scene 1 ("night")`) {
			t.Errorf("%q: got %v, want a list of the scenes", choice, err)
		}
	}
}
