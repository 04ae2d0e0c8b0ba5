package main

import (
	"image"
	"image/color"
)

// material is an index into materials.
type material int

const (
	paint material = iota
	brick
	turf
	ember
	flame
	lamplight
)

// materialSpec is what a material is made of. Without a texture, it takes its shapes' colours.
type materialSpec struct {
	name     string
	texture  func(x, y int) rgb
	emissive [3]float64
	strength float64
}

var materials = []materialSpec{
	paint:     {name: "paint"},
	brick:     {name: "brick", texture: brickAt},
	turf:      {name: "turf", texture: turfAt},
	ember:     {name: "ember", emissive: [3]float64{1, 0.1, 0.012}, strength: 0.9},
	flame:     {name: "flame", emissive: [3]float64{1, 0.36, 0.04}, strength: 1.9},
	lamplight: {name: "lamplight", emissive: [3]float64{1, 0.62, 0.18}, strength: 1.1},
}

const textureSide = 128

// brickAt has 4 bricks in each of 8 courses.
func brickAt(x, y int) rgb {
	const length, height, joint = 32, 16, 3 // in pixels
	const mortar rgb = 0xd2b596
	course := y / height
	x = (x + (course%2)*(length/2)) % textureSide // every other course is half a brick along
	if y%height < joint || x%length < joint {
		return mortar
	}
	return pick([]rgb{0xb5482c, 0xc25a35, 0xa33f2a, 0xcb6a3e, 0xb95030, 0x943a2a}, x/length, course)
}

func turfAt(x, y int) rgb {
	shades := []rgb{0x4f9338, 0x58a03c, 0x63aa40, 0x6fb446, 0x7dbd4d}
	// Three scales of noise. The coarsest has ragged edges, and wraps with the texture.
	coarse := noise((x+y%16/4)/16%8, (y+x%16/4)/16%8)
	patch := coarse + noise(x/8, y/8, 1) + noise(x/2, y/2, 2)
	return shades[int(patch*float64(len(shades))/3)]
}

func draw(texture func(x, y int) rgb) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, textureSide, textureSide))
	for y := range textureSide {
		for x := range textureSide {
			c := texture(x, y)
			picture.SetRGBA(x, y, color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255})
		}
	}
	return picture
}
