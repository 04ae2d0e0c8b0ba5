package engine

import (
	"image/color"
	"testing"

	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

func TestFingerprintsTellJobsApart(t *testing.T) {
	type change func(*scene.Scene, *scene.Mesh, *Options)
	fingerprint := func(change change) string {
		m := textured(testmesh.Square(0, 8, 1), 64, checker)
		m.Values = map[string][]float32{"heat": {1, 2, 3, 4}}
		m.Targets = []scene.MorphTarget{{Positions: make([][3]float32, 4), Normals: make([][3]float32, 4)}}
		m.Material.Emissive = [3]float32{1, 1, 1}
		m.Material.EmissiveTexture = textured(&scene.Mesh{}, 4, checker).Material.BaseColorTexture
		sc := scene.New(m)
		sc.Nodes[0].Weights = []float64{1}
		o := Options{VoxelSize: 1, Bounds: cubeBounds(0, 8), Alpha: AlphaCut, Channels: channels(volume.Albedo, volume.Emissive, volume.Object, "heat")}
		change(sc, m, &o)
		job, err := NewJob(t.Context(), sc, o)
		must(t, err)
		return job.Fingerprint()
	}
	usual := fingerprint(func(*scene.Scene, *scene.Mesh, *Options) {})
	shard := fingerprint(func(_ *scene.Scene, _ *scene.Mesh, o *Options) {
		o.Shard, o.Shards, o.Memory, o.Method, o.Branching = 1, 4, 1<<30, Compute, 2
	})
	if shard != usual {
		t.Error("a shard is of another job")
	}

	onePixelOff := func(x, y int) color.NRGBA {
		c := checker(x, y)
		if x == 3 && y == 3 {
			c.R++
		}
		return c
	}
	method := func(method Method) change {
		return func(_ *scene.Scene, _ *scene.Mesh, o *Options) { o.Method, o.Channels = method, nil }
	}
	ofMesh := func(change func(*scene.Mesh)) change {
		return func(_ *scene.Scene, m *scene.Mesh, _ *Options) { change(m) }
	}
	seen := map[string]string{usual: "nothing"}
	for name, change := range map[string]change{
		"thin":           func(_ *scene.Scene, _ *scene.Mesh, o *Options) { o.Surface = Thin },
		"fill":           func(_ *scene.Scene, _ *scene.Mesh, o *Options) { o.Fill = Robust },
		"crisp":          func(_ *scene.Scene, _ *scene.Mesh, o *Options) { o.Colors = CrispColors },
		"hybrid":         method(Hybrid),
		"slice-geometry": method(SliceGeometry),
		"slice-clip":     method(SliceClip),
		"position":       ofMesh(func(m *scene.Mesh) { m.Positions[2][0] += .01 }),
		"vertex value":   ofMesh(func(m *scene.Mesh) { m.Values["heat"][1] = 7 }),
		"morph position": ofMesh(func(m *scene.Mesh) { m.Targets[0].Positions[1][2] = 3 }),
		"morph normal":   ofMesh(func(m *scene.Mesh) { m.Targets[0].Normals[1][2] = 1 }),
		"uv":             ofMesh(func(m *scene.Mesh) { m.UVs[0][1][0] = .9 }),
		"pixel": ofMesh(func(m *scene.Mesh) {
			m.Material.BaseColorTexture = textured(&scene.Mesh{}, 64, onePixelOff).Material.BaseColorTexture
		}),
		"emissive pixel": ofMesh(func(m *scene.Mesh) {
			m.Material.EmissiveTexture = textured(&scene.Mesh{}, 4, onePixelOff).Material.BaseColorTexture
		}),
		"wrap":         ofMesh(func(m *scene.Mesh) { m.Material.BaseColorTexture.WrapV = scene.Clamp }),
		"filter":       ofMesh(func(m *scene.Mesh) { m.Material.BaseColorTexture.Nearest = true }),
		"uv transform": ofMesh(func(m *scene.Mesh) { m.Material.BaseColorTexture.Transform = [6]float32{1, 0, 0, 1, .5, 0} }),
		"alpha mode":   ofMesh(func(m *scene.Mesh) { m.Material.AlphaMode = scene.AlphaMask }),
		"alpha cutoff": ofMesh(func(m *scene.Mesh) { m.Material.AlphaCutoff = .3 }),
		"ids": func(sc *scene.Scene, _ *scene.Mesh, _ *Options) {
			outside := &scene.Node{Meshes: []*scene.Mesh{testmesh.Cube(100, 101)}}
			sc.Nodes = append([]*scene.Node{outside}, sc.Nodes...)
		},
	} {
		changed := fingerprint(change)
		if other, found := seen[changed]; found {
			t.Errorf("a change of %s has the fingerprint of a change of %s", name, other)
		}
		seen[changed] = name
	}
}
