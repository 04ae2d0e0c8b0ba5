package stl

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/meshtest"
)

// coloredFile has a facet for each of attributes. All share their vertices.
func coloredFile(title string, attributes ...uint16) string {
	data := []byte(binaryFile(title, len(attributes), slices.Repeat(square[:1], len(attributes))))
	for i, attribute := range attributes {
		binary.LittleEndian.PutUint16(data[84+50*i+48:], attribute)
	}
	return string(data)
}

func TestFacetsHaveTheColoursOfTheirConvention(t *testing.T) {
	type colors = [][4]uint8
	red, blue, black := [4]uint8{255, 0, 0, 255}, [4]uint8{0, 0, 255, 255}, [4]uint8{0, 0, 0, 255}
	none, part, gray := [4]uint8{255, 255, 255, 255}, [4]uint8{230, 140, 40, 255}, [4]uint8{127, 127, 127, 255}
	const magics = "STLB COLOR=\xe6\x8c\x28\x00"
	for name, test := range map[string]struct {
		title      string
		attributes []uint16
		want       colors
	}{
		"VisCAM":            {"", []uint16{0xfc00, 0x801f, 0x8200, 0}, colors{red, blue, {0, 132, 0, 255}, none}},
		"VisCAM, all alike": {"", []uint16{0xfc00, 0xfc00}, colors{red, red}},
		"VisCAM, not valid": {"", []uint16{0xfc00, 0x001f}, colors{red, none}},
		"Magics":            {magics, []uint16{0x001f, 0x7c00, 0x801f, 0}, colors{red, blue, part, black}},
		"Magics, the part":  {magics, []uint16{0x8000, 0x8000}, colors{part, part}},
		"Magics, zeros":     {magics, []uint16{0, 0}, colors{part, part}},
		"Magics, spaces":    {magics, []uint16{0x2020}, colors{part}},
		"MeshLab":           {meshLabTitle, []uint16{0x801f, 0xfc00}, colors{red, blue}},
		"MeshLab, zeros":    {meshLabTitle, []uint16{0}, colors{gray}},
		"zeros":             {"", []uint16{0, 0}, colors{none, none}},
		"spaces":            {"", []uint16{0x2020}, colors{none}},
		"debug memory":      {"", []uint16{0xcccc}, colors{none}},
		"labels":            {"", []uint16{1, 2, 3, 4}, colors{none, none, none, none}},
	} {
		file := coloredFile(test.title, test.attributes...)
		read.Expect(t, file, slices.Repeat(square[:1], len(test.attributes)))
		m := read.Mesh(t, file)
		for i, triangle := range m.Triangles {
			for _, vertex := range triangle {
				got := none
				if m.Colors != nil {
					got = meshtest.SRGB(m.Colors[vertex])
				} else if m.Material != nil {
					got = meshtest.SRGB(m.Material.BaseColor)
				}
				if got != test.want[i] {
					t.Errorf("%s: facet %d is %v, want %v", name, i, got, test.want[i])
				}
			}
		}
	}
}

func TestJunkInTheAttributesGivesNoColours(t *testing.T) {
	file := coloredFile("", 0x9e37, 0x79b9, 0x7f4a, 0xfc15, 0x1234)
	read.Expect(t, file, slices.Repeat(square[:1], 5), "follow no convention")
	if m := read.Mesh(t, file); m.Colors != nil || m.Material != nil {
		t.Errorf("got %+v", m)
	}
}
