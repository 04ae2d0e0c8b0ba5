package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"image/png"
	"math"
	"slices"
)

const (
	lightsExtension   = "KHR_lights_punctual"
	strengthExtension = "KHR_materials_emissive_strength"
)

var firelight = light{Type: "point", Color: [3]float64{1, 0.42, 0.1}, Intensity: 2.2, Range: 4}

// encode returns the things as a .glb.
func encode(things []thing) ([]byte, error) {
	d := &document{
		Asset: map[string]string{"version": "2.0", "generator": "Voxkiln demogen"}, ExtensionsUsed: []string{lightsExtension, strengthExtension},
		Extensions: map[string]lights{lightsExtension: {[]light{firelight}}}, Scenes: [1]map[string][]int{{}}, Animations: [1]animation{{Name: "Firing"}},
	}
	for _, m := range materials {
		if err := d.addMaterial(m); err != nil {
			return nil, err
		}
	}
	var times []float32
	for step := range loopSteps + 1 {
		times = append(times, float32(step*loopSeconds)/loopSteps)
	}
	clock := d.addFloats(times, 1, 0)
	for _, t := range things {
		d.addThing(t, clock)
	}
	d.Buffers[0] = map[string]int{"byteLength": len(d.binary)}
	text, err := json.Marshal(d)
	text = append(text, "   "[:-len(text)&3]...)
	words := func(values ...int) (data []byte) {
		for _, value := range values {
			data = binary.LittleEndian.AppendUint32(data, uint32(value))
		}
		return data
	}
	return slices.Concat([]byte("glTF"), words(2, 28+len(text)+len(d.binary), len(text)), []byte("JSON"), text, words(len(d.binary)), []byte("BIN\x00"), d.binary), err
}

// snapped rounds to a multiple of a power of 2. It does not round at a half, where the
// design's own numbers may lie and a fused multiply would tip them.
func snapped(steps float64, values ...float64) (rounded []float32) {
	for _, x := range values {
		rounded = append(rounded, float32(math.Floor(x*steps+0.4871)/steps))
	}
	return rounded
}

func (d *document) addMaterial(m look) error {
	out := materialJSON{Name: m.name, EmissiveFactor: m.emissive}
	if m.strength > 0 {
		out.Extensions = map[string]map[string]float64{strengthExtension: {"emissiveStrength": m.strength}}
	}
	if m.texture != nil {
		var file bytes.Buffer
		if err := png.Encode(&file, draw(m.texture)); err != nil {
			return err
		}
		out.PBR.BaseColorTexture = map[string]int{"index": len(d.Textures)}
		d.Textures, d.Images = append(d.Textures, map[string]int{"source": len(d.Images)}), append(d.Images, imageJSON{"image/png", d.addView(file.Bytes(), 0)})
	}
	d.Materials = append(d.Materials, out)
	return nil
}

func (d *document) addThing(t thing, clock int) {
	n := node{Name: t.name, Translation: snapped(1<<10, t.place[:]...)}
	if t.shines {
		n.Extensions = map[string]map[string]int{lightsExtension: {"light": 0}}
	}
	m := mesh{Name: t.name}
	for i := range materials {
		if shapes := slices.DeleteFunc(slices.Clone(t.shapes), func(s shape) bool { return s.material != material(i) }); len(shapes) > 0 {
			m.Primitives = append(m.Primitives, d.primitiveOf(shapes))
		}
	}
	if len(m.Primitives) > 0 {
		n.Mesh, d.Meshes = new(len(d.Meshes)), append(d.Meshes, m)
	}
	if t.motion != nil {
		d.addMotion(t, &n, clock)
	}
	d.Scenes[0]["nodes"], d.Nodes = append(d.Scenes[0]["nodes"], len(d.Nodes)), append(d.Nodes, n)
}

func (d *document) primitiveOf(shapes []shape) primitive {
	var points, uvs []float32
	var colours, indices []uint16
	for _, s := range shapes {
		for _, triangle := range s.triangles {
			for _, corner := range triangle {
				indices = append(indices, uint16(len(points)/3+corner))
			}
		}
		for i, p := range s.points {
			points, uvs = append(points, snapped(1<<10, p[:]...)...), append(uvs, snapped(1<<10, s.uvs[i][:]...)...)
			colours = append(colours, linear(s.colour>>16), linear(s.colour>>8), linear(s.colour), math.MaxUint16)
		}
	}
	p := primitive{Material: shapes[0].material, Attributes: map[string]int{"POSITION": d.addFloats(points, 3, forVertices)}}
	if materials[p.Material].texture != nil {
		p.Attributes["TEXCOORD_0"] = d.addFloats(uvs, 2, forVertices)
	} else {
		p.Attributes["COLOR_0"] = d.addShorts(colours, 4, forVertices)
	}
	p.Indices = d.addShorts(indices, 1, forIndices)
	return p
}

// linear decodes the lowest byte of a colour.
func linear(c rgb) uint16 {
	x := float64(uint8(c)) / 255
	if x <= 0.04045 {
		return uint16(snapped(1, math.MaxUint16*x/12.92)[0])
	}
	return uint16(snapped(1, math.MaxUint16*math.Pow((x+0.055)/1.055, 2.4))[0])
}

// addMotion also leaves the node at rest in its first pose.
func (d *document) addMotion(t thing, n *node, clock int) {
	var places, turns, scales []float32
	for step := range loopSteps + 1 {
		p := t.motion(float64(step) / loopSteps)
		place, turn := t.place.Add(p.offset), p.turn.Normalize()
		places, turns, scales = append(places, snapped(1<<10, place[:]...)...), append(turns, snapped(1<<20, turn[:]...)...), append(scales, snapped(1<<10, p.scale[:]...)...)
	}
	n.Translation, n.Rotation, n.Scale = places[:3], turns[:4], scales[:3]
	a := &d.Animations[0]
	for i, output := range []int{d.addFloats(places, 3, 0), d.addFloats(turns, 4, 0), d.addFloats(scales, 3, 0)} {
		a.Channels = append(a.Channels, channel{len(a.Samplers), target{len(d.Nodes), []string{"translation", "rotation", "scale"}[i]}})
		a.Samplers = append(a.Samplers, map[string]int{"input": clock, "output": output})
	}
}

var typeNames = []string{1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4"}

func (d *document) addFloats(values []float32, width, target int) int {
	least, most := slices.Clone(values[:width]), slices.Clone(values[:width])
	var data []byte
	for i, x := range values {
		least[i%width], most[i%width] = min(least[i%width], x), max(most[i%width], x)
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(x))
	}
	d.Accessors = append(d.Accessors, accessor{d.addView(data, target), float, false, len(values) / width, typeNames[width], least, most})
	return len(d.Accessors) - 1
}

func (d *document) addShorts(values []uint16, width, target int) int {
	var data []byte
	for _, x := range values {
		data = binary.LittleEndian.AppendUint16(data, x)
	}
	d.Accessors = append(d.Accessors, accessor{d.addView(data, target), unsignedShort, target == forVertices, len(values) / width, typeNames[width], nil, nil})
	return len(d.Accessors) - 1
}

func (d *document) addView(data []byte, target int) int {
	d.BufferViews = append(d.BufferViews, bufferView{ByteOffset: len(d.binary), ByteLength: len(data), Target: target})
	d.binary = append(append(d.binary, data...), make([]byte, -len(data)&3)...)
	return len(d.BufferViews) - 1
}
