package obj

import (
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
)

func TestOnlyBlendersColoursAreLinear(t *testing.T) {
	linear, encoded := [4]uint8{124, 188, 255, 255}, [4]uint8{51, 128, 255, 255}
	for banner, want := range map[string][4]uint8{
		"# Blender MTL File: 'None'\n# Material Count: 1": linear,
		"# Blender3D MTL File: cow.blend":                 linear,
		"# Blender 4.2.1 LTS MTL File: 'a.blend'":         linear,
		"# A licence\n\n#Blender v2.79 (sub 0)":           linear,
		"# Blender\u00a0MTL\u00a0File":                    linear,
		"# Exported from Blender":                         linear,
		"# 3ds Max Wavefront OBJ Exporter":                encoded,
		"# Blender with a glass jug":                      encoded,
		"# Created from blender.max":                      encoded,
		"newmtl Blender 2":                                encoded,
	} {
		for spelling, library := range meshtest.Respellings(banner + "\nnewmtl a\nKd 0.2 0.502 1\nKe 0.2 0.502 1\n") {
			if spelling == "upper case" { // which renames the material
				continue
			}
			m := beside(library).Mesh(t, mappedSquare).Material
			emissive := [4]float32{m.Emissive[0], m.Emissive[1], m.Emissive[2], 1}
			if meshtest.SRGB(m.BaseColor) != want || meshtest.SRGB(emissive) != want {
				t.Errorf("%q, %s: got %+v", banner, spelling, m)
			}
		}
	}
}

func TestBlendersMapsReplaceItsColours(t *testing.T) {
	const start = "# Blender MTL File: 'None'\nnewmtl a\nKd 0.64 0.5 0.25\nKe 4 2 0\n"
	m := beside(start+"map_Kd t.png\nmap_Ke t.png").Mesh(t, mappedSquare).Material
	if m.BaseColor != [4]float32{1, 1, 1, 1} || m.Emissive != [3]float32{4, 4, 4} {
		t.Errorf("got %+v", m)
	}
	m = beside(start+"map_Kd gone.png").Mesh(t, mappedSquare).Material
	if m.BaseColor != [4]float32{.64, .5, .25, 1} || m.Emissive != [3]float32{4, 2, 0} {
		t.Errorf("without the image: got %+v", m)
	}
}
