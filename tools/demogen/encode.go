package main

import (
	"bytes"
	"image/png"
	"math"
	"slices"
)

const (
	lightsExtension   = "KHR_lights_punctual"
	strengthExtension = "KHR_materials_emissive_strength"
)

var firelight = light{Type: "point", Color: [3]float64{1, 0.42, 0.1}, Intensity: 2.2, Range: 4}

// The lattices that numbers are snapped to, in steps per unit.
const (
	lengthSteps   = 1 << 10 // also for scales and texture coordinates
	rotationSteps = 1 << 20
)

func newDocument() *document {
	return &document{
		Asset:  map[string]string{"version": "2.0", "generator": "Voxkiln demogen"},
		Scenes: [1]map[string][]int{{}},
	}
}

// encode returns the things as a .glb.
func encode(things []thing) ([]byte, error) {
	d := newDocument()
	d.ExtensionsUsed = []string{lightsExtension, strengthExtension}
	d.Extensions = map[string]lights{lightsExtension: {Lights: []light{firelight}}}
	d.Animations[0].Name = "Firing"
	for _, m := range materials {
		if err := d.addMaterial(m); err != nil {
			return nil, err
		}
	}
	var times []float32
	for step := range loopSteps + 1 {
		times = append(times, float32(step*loopSeconds)/loopSteps)
	}
	keyTimes := d.addFloats(times, 1, noTarget)
	for _, t := range things {
		d.addThing(t, keyTimes)
	}
	return d.glb()
}

// snapped rounds values to multiples of 1/steps, where steps is a power of 2. It does not
// round at a half, where the design's own numbers may lie and a fused multiply would tip them.
func snapped(steps float64, values ...float64) (rounded []float32) {
	const nearlyHalf = 0.4871
	for _, x := range values {
		rounded = append(rounded, float32(math.Floor(x*steps+nearlyHalf)/steps))
	}
	return rounded
}

func (d *document) addMaterial(m materialSpec) error {
	out := materialJSON{Name: m.name, EmissiveFactor: m.emissive}
	if m.strength > 0 {
		out.Extensions = map[string]map[string]float64{strengthExtension: {"emissiveStrength": m.strength}}
	}
	if m.texture != nil {
		var file bytes.Buffer
		if err := png.Encode(&file, draw(m.texture)); err != nil {
			return err
		}
		view := d.addView(file.Bytes(), noTarget)
		out.PBR.BaseColorTexture = map[string]int{"index": len(d.Textures)}
		d.Textures = append(d.Textures, map[string]int{"source": len(d.Images)})
		d.Images = append(d.Images, imageJSON{MimeType: "image/png", BufferView: view})
	}
	d.Materials = append(d.Materials, out)
	return nil
}

// addThing adds a root node for t. Its motion uses the accessor keyTimes.
func (d *document) addThing(t thing, keyTimes int) {
	n := node{Name: t.name, Translation: snapped(lengthSteps, t.place[:]...)}
	if t.shines {
		n.Extensions = map[string]map[string]int{lightsExtension: {"light": 0}}
	}
	if len(t.shapes) > 0 {
		n.Mesh = new(d.addMesh(t))
	}
	if t.motion != nil {
		d.addMotion(t, &n, keyTimes)
	}
	d.addRoot(n)
}

func (d *document) addRoot(n node) {
	d.Scenes[0]["nodes"] = append(d.Scenes[0]["nodes"], len(d.Nodes))
	d.Nodes = append(d.Nodes, n)
}

// addMesh adds the shapes of t as a mesh, and returns its index.
func (d *document) addMesh(t thing) int {
	m := mesh{Name: t.name}
	for i := range materials {
		shapes := slices.DeleteFunc(slices.Clone(t.shapes), func(s shape) bool { return s.material != material(i) })
		if len(shapes) > 0 {
			m.Primitives = append(m.Primitives, d.addPrimitive(shapes))
		}
	}
	d.Meshes = append(d.Meshes, m)
	return len(d.Meshes) - 1
}

// addPrimitive adds the vertices of shapes, which have one material, and returns their primitive.
func (d *document) addPrimitive(shapes []shape) primitive {
	var points, uvs []float32
	var colours, indices []uint16
	for _, s := range shapes {
		firstPoint := len(points) / 3
		for _, triangle := range s.triangles {
			for _, corner := range triangle {
				indices = append(indices, uint16(firstPoint+corner))
			}
		}
		for i, p := range s.points {
			points = append(points, snapped(lengthSteps, p[:]...)...)
			uvs = append(uvs, snapped(lengthSteps, s.uvs[i][:]...)...)
			colours = append(colours, linear(s.colour>>16), linear(s.colour>>8), linear(s.colour), math.MaxUint16)
		}
	}
	p := primitive{Material: shapes[0].material, Attributes: map[string]int{}}
	p.Attributes["POSITION"] = d.addFloats(points, 3, forVertices)
	if materials[p.Material].texture != nil {
		p.Attributes["TEXCOORD_0"] = d.addFloats(uvs, 2, forVertices)
	} else {
		p.Attributes["COLOR_0"] = d.addShorts(colours, 4, forVertices)
	}
	p.Indices = d.addShorts(indices, 1, forIndices)
	return p
}

// linear decodes the lowest byte of a colour from sRGB.
func linear(c rgb) uint16 {
	x := float64(uint8(c)) / 255
	if x <= 0.04045 {
		return uint16(snapped(1, math.MaxUint16*x/12.92)[0])
	}
	return uint16(snapped(1, math.MaxUint16*math.Pow((x+0.055)/1.055, 2.4))[0])
}

// addMotion animates n, the node that will be added next, and leaves it at rest in its first pose.
func (d *document) addMotion(t thing, n *node, keyTimes int) {
	var translations, rotations, scales []float32
	for step := range loopSteps + 1 {
		p := t.motion(float64(step) / loopSteps)
		place := t.place.Add(p.offset)
		turn := p.turn.Normalize()
		translations = append(translations, snapped(lengthSteps, place[:]...)...)
		rotations = append(rotations, snapped(rotationSteps, turn[:]...)...)
		scales = append(scales, snapped(lengthSteps, p.scale[:]...)...)
	}
	n.Translation = translations[:3]
	n.Rotation = rotations[:4]
	n.Scale = scales[:3]
	d.addTrack("translation", keyTimes, d.addFloats(translations, 3, noTarget))
	d.addTrack("rotation", keyTimes, d.addFloats(rotations, 4, noTarget))
	d.addTrack("scale", keyTimes, d.addFloats(scales, 3, noTarget))
}

// addTrack animates a property of the node that will be added next, from two accessors.
func (d *document) addTrack(property string, keyTimes, values int) {
	a := &d.Animations[0]
	a.Channels = append(a.Channels, channel{Sampler: len(a.Samplers), Target: target{Node: len(d.Nodes), Path: property}})
	a.Samplers = append(a.Samplers, map[string]int{"input": keyTimes, "output": values})
}
