package stl

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/voxkiln/voxkiln/engine/format/internal/assemble"
	"github.com/voxkiln/voxkiln/engine/scene"
)

// The format leaves a facet's two attribute bytes undefined. Two conventions put three
// components of 5 bits there, and a flag:
//
//	                     bits 0-4   bits 10-14   the facet has its own colour if
//	VisCAM, SolidView    blue       red          the flag is set
//	Materialise Magics   red        blue         the flag is clear
//
// Magics marks its files with "COLOR=" and the part's colour in the title.
const colorFlag = 1 << 15

// meshLabTitle starts the files that MeshLab writes in Magics's order, but with VisCAM's flag.
const meshLabTitle = "COLOR=\x7f\x7f\x7f MATERIAL=\x7f\x7f\x7f \x7f\x7f\x7f \x7f\x7f\x7f"

// fillers are what writers leave in every facet when they mean nothing: zeros, spaces,
// ones, and the patterns of memory that Microsoft's debug builds have not initialised.
var fillers = []uint16{0, 0x2020, 0xffff, 0xcccc, 0xcdcd}

// maxStrays is how many different values without the flag, besides 0, a file of VisCAM's
// may have. More are a sign of counters or of uninitialised memory.
const maxStrays = 2

var white = [4]float32{1, 1, 1, 1}

// convention says how to turn a facet's attribute into a colour.
type convention struct {
	partColor [4]float32 // linear; for the facets without their own
	ownFlag   uint16     // the flag of the facets with their own: 0 or colorFlag
	redIsLow  bool
}

// colorFacets gives m, whose triangles are the facets in data, their colours if they have any.
func colorFacets(m *scene.Mesh, data []byte) (warnings []string) {
	title := data[:titleSize]
	attributes := distinctAttributes(data, len(m.Triangles))
	partColor, isMagics := partColorIn(title)
	if len(attributes) == 1 && slices.Contains(fillers, attributes[0]) {
		colorWhole(m, partColor)
		return nil
	}

	rule := convention{partColor: partColor, ownFlag: colorFlag, redIsLow: isMagics}
	switch {
	case isMagics && !isFromMeshLab(title, attributes):
		rule.ownFlag = 0
	case !slices.ContainsFunc(attributes, hasFlag):
		return nil
	case countStrays(attributes) > maxStrays:
		return []string{"ignored the facets' attribute bytes: they follow no convention for colours"}
	}
	if len(attributes) == 1 {
		colorWhole(m, rule.color(attributes[0]))
		return nil
	}
	colors := make(map[uint16][4]float32, len(attributes))
	for _, attribute := range attributes {
		colors[attribute] = rule.color(attribute)
	}
	colorEach(m, data, colors)
	return nil
}

func attributeOf(data []byte, facet int) uint16 {
	return binary.LittleEndian.Uint16(data[headerSize+facet*facetSize+4*vectorSize:])
}

// distinctAttributes returns each value that the first count facets have, once.
func distinctAttributes(data []byte, count int) []uint16 {
	var seen [1 << 16]bool
	var distinct []uint16
	for facet := range count {
		attribute := attributeOf(data, facet)
		if !seen[attribute] {
			seen[attribute] = true
			distinct = append(distinct, attribute)
		}
	}
	return distinct
}

func hasFlag(attribute uint16) bool { return attribute&colorFlag != 0 }

func countStrays(attributes []uint16) (count int) {
	for _, attribute := range attributes {
		if attribute != 0 && !hasFlag(attribute) {
			count++
		}
	}
	return count
}

// partColorIn returns the colour that Magics has put into title, or white. Its alpha is
// left out, since other writers put a space or a zero there.
func partColorIn(title []byte) (color [4]float32, found bool) {
	color = white
	_, rgb, _ := bytes.Cut(title, []byte("COLOR="))
	if len(rgb) < 3 {
		return color, false
	}
	for c := range 3 {
		color[c] = float32(assemble.Linear(float64(rgb[c]) / 255))
	}
	return color, true
}

// isFromMeshLab reports whether MeshLab has coloured the facets, which flags them all.
func isFromMeshLab(title []byte, attributes []uint16) bool {
	return bytes.HasPrefix(title, []byte(meshLabTitle)) &&
		hasFlag(slices.Min(attributes)) &&
		slices.Max(attributes) != colorFlag
}

// color returns the linear colour of a facet.
func (rule convention) color(attribute uint16) [4]float32 {
	if attribute&colorFlag != rule.ownFlag {
		return rule.partColor
	}
	component := func(shift int) float32 {
		const full = 1<<5 - 1
		return float32(assemble.Linear(float64((attribute>>shift)&full) / full))
	}
	if rule.redIsLow {
		return [4]float32{component(0), component(5), component(10), 1}
	}
	return [4]float32{component(10), component(5), component(0), 1}
}

func colorWhole(m *scene.Mesh, color [4]float32) {
	if color != white {
		m.Material = &scene.Material{BaseColor: color}
	}
}

// colorEach gives each triangle the colour of its attribute, and splits the vertices
// where colours meet.
func colorEach(m *scene.Mesh, data []byte, colors map[uint16][4]float32) {
	corners := assemble.Split(m.Triangles, func(facet int) (_, _ [3]uint32) {
		attribute := uint32(attributeOf(data, facet))
		return [3]uint32{attribute, attribute, attribute}, [3]uint32{}
	})
	const byVertex, byAttribute = 0, 1 // the indices in a corner
	m.Positions = assemble.Gather(m.Positions, corners, byVertex)
	m.Colors = make([][4]float32, len(corners))
	for i, corner := range corners {
		m.Colors[i] = colors[uint16(corner[byAttribute])]
	}
}
