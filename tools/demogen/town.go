package main

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// The town's measures, for a voxel size of 1. Each prop stands on a square plot, so 1,600
// props fill a grid of 1024x64x1024.
const (
	plotSide      = 1024.0 / 40
	townHeight    = 64
	groundHeight  = 3.5 // inside a layer of voxels, so that the ground's top sets only that one
	narrowestProp = 10
	widestProp    = 24

	mostProps = 1_000_000
)

// propKind is a mesh that props share.
type propKind struct {
	thing
	slenderness float64 // a prop's height over its width
}

func propKinds() []propKind {
	return []propKind{
		{tower(), 2.4},
		{hut(), 1},
		{pine(vec{}, 1), 2},
		{thing{name: "jar", shapes: []shape{pot(0, 1).in(glazes[0]), ball(12, 0.2).at(0, 1, 0).in(glazes[1])}}, 1.2},
	}
}

func tower() thing {
	t := thing{name: "tower"}
	t.add(
		lathe(16, flat{0, 0}, flat{1, 0}, flat{0.8, 0.6}, flat{0.7, 3}, flat{0.9, 3.2}, flat{0.9, 3.5}, flat{0, 3.5}).in(stones[1]),
		cone(16, 1, 1.2).at(0, 3.4, 0).in(glazes[4]),
	)
	return t
}

func hut() thing {
	t := thing{name: "hut"}
	t.add(
		cylinder(24, 0.85, 1).in(plaster),
		lathe(24, flat{0, 0.9}, flat{1, 0.9}, flat{0.5, 1.5}, flat{0, 1.8}).in(plank),
		box(0.4, 0.7, 0.2).at(0, 0, 0.8).in(timber),
	)
	return t
}

// unitSized returns t scaled to be 1 wide and 1 high, and standing on the origin.
func unitSized(t thing) thing {
	bounds := geom.EmptyBox()
	radius := 0.0
	for _, s := range t.shapes {
		for _, p := range s.points {
			bounds = bounds.Extend(p)
			radius = max(radius, math.Hypot(p[0], p[2]))
		}
	}
	unit := thing{name: t.name}
	for _, s := range t.shapes {
		unit.add(s.at(0, -bounds.Min[1], 0).scaled(0.5/radius, 1/bounds.Size()[1], 0.5/radius))
	}
	return unit
}

// encodeTown returns a .glb of a square slab of ground, with so many props on it.
func encodeTown(props int) ([]byte, error) {
	if props < 1 || props > mostProps {
		return nil, fmt.Errorf("a town has 1 to %d props, not %d", mostProps, props)
	}
	d := newDocument()
	if err := d.addMaterial(materials[paint]); err != nil {
		return nil, err
	}
	kinds := propKinds()
	for _, kind := range kinds {
		d.addMesh(unitSized(kind.thing))
	}

	plotsAcross := int(math.Ceil(math.Sqrt(float64(props))))
	side := math.Ceil(plotSide * float64(plotsAcross))
	const grass rgb = 0x63aa40
	ground := thing{name: "ground", shapes: []shape{box(side, groundHeight, side).in(grass)}}
	d.addRoot(node{Name: ground.name, Mesh: new(d.addMesh(ground)), Translation: snapped(lengthSteps, side/2, 0, side/2)})
	for i := range props {
		d.addRoot(propNode(kinds, i, plotsAcross))
	}
	return d.glb()
}

// propNode returns the prop on the plot at index. The meshes of kinds are the document's first.
func propNode(kinds []propKind, index, plotsAcross int) node {
	kind := int(noise(index, 0) * float64(len(kinds)))
	width := narrowestProp + (widestProp-narrowestProp)*noise(index, 1)
	height := width * kinds[kind].slenderness
	if index == 0 { // a tower that gives every town the same height
		kind = 0
		height = townHeight - groundHeight
	}
	leeway := plotSide - width
	x := plotSide*float64(index%plotsAcross) + width/2 + leeway*noise(index, 2)
	z := plotSide*float64(index/plotsAcross) + width/2 + leeway*noise(index, 3)
	turn := rotation(yAxis, 360*noise(index, 4))
	return node{
		Name:        fmt.Sprint(kinds[kind].name, " ", index),
		Mesh:        &kind,
		Translation: snapped(lengthSteps, x, groundHeight, z),
		Rotation:    snapped(rotationSteps, turn[:]...),
		Scale:       snapped(lengthSteps, width, height, width),
	}
}
