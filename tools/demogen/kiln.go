package main

import (
	"math"
	"slices"
)

// kiln is a hollow bottle oven with its ware inside, its fire and its smoke.
func kiln(place vec) []thing {
	wall := []flat{
		{1.05, 0}, {1.25, 0}, {1.33, 0.5}, {1.32, 0.95}, {1.2, 1.4}, // up the belly
		{0.95, 1.85}, {0.66, 2.25}, {0.47, 2.65}, {0.39, 3.1}, {0.38, 3.4}, // up the neck
		{0.24, 3.4}, {0.3, 2.6}, {0.78, 1.78}, {1.1, 1.0}, {1.05, 0}, // down the inside
	}
	oven := thing{name: "kiln", place: place}
	oven.add(
		lathe(40, wall...).of(brick, 5, 0.75),
		ring(40, 1.1, 1.38, 0.24).at(0, -0.04, 0).in(0x8e8b88),
		ring(40, 1.2, 1.33, 0.08).at(0, 1.2, 0).in(iron),
		ring(32, 0.7, 0.86, 0.08).at(0, 2.02, 0).in(iron),
		ring(24, 0.25, 0.46, 0.12).at(0, 3.2, 0).in(0xd9c3a3),
		ring(24, 0.25, 0.5, 0.14).at(0, 3.36, 0).in(0x4a4040),
		ring(16, 0.17, 0.27, 0.1).at(0, 3.32, 0).of(ember, 0, 0).in(soot),
		cylinder(20, 0.95, 0.16).of(ember, 0, 0).in(soot),
	)
	oven.add(ware()...)
	for _, s := range porch() {
		oven.add(s.turned(yAxis, porchAngle))
	}
	chimney := place.Add(vec{0, 3.35, 0})
	return slices.Concat(fire(place), []thing{oven}, smoke(chimney))
}

const soot rgb = 0x2b1a14

// porchAngle turns the firebox towards the default camera, in degrees.
const porchAngle = 14

// ware is the shelves of pots that a cutting plane lays bare.
func ware() []shape {
	shapes := []shape{cylinder(8, 0.09, 1.5).in(0xd9c3a3)}
	for shelf, radius := range []float64{0.85, 0.62} {
		height := 0.45 + 0.62*float64(shelf)
		shapes = append(shapes, cylinder(20, radius, 0.06).at(0, height, 0).in(0xd9c3a3))
		for i := range 6 {
			glowing := pot(i+shelf, 0.42).of(ember, 0, 0).in(0x804020)
			shapes = append(shapes, glowing.at(radius-0.22, height+0.05, 0).turned(yAxis, 60*float64(i)))
		}
	}
	return shapes
}

// porch is the arch of the firebox, facing +z.
func porch() (shapes []shape) {
	const inner, outer, spring, back, blocks = 0.4, 0.6, 0.48, 1.05, 7
	around := func(radius float64, block int) flat {
		sine, cosine := math.Sincos(math.Pi * float64(block) / blocks)
		return flat{radius * cosine, spring + radius*sine}
	}
	const lightStone, darkStone rgb = 0xcfc6b4, 0xa9a49c
	mouth := []flat{{-inner, 0}, {inner, 0}}
	for i := range blocks {
		mouth = append(mouth, around(inner, i))
		top := outer
		if i == blocks/2 { // the keystone stands out
			top += 0.07
		}
		block := prism(0.62, around(inner, i), around(top, i), around(top, i+1), around(inner, i+1))
		shapes = append(shapes, block.at(0, 0, back).in([]rgb{lightStone, darkStone}[i%2]))
	}
	mouth = append(mouth, around(inner, blocks))
	for _, side := range []float64{-1, 1} {
		x := side * (inner + outer) / 2
		log := cylinder(8, 0.06, 0.55).turned(xAxis, 90).turned(yAxis, -22*side)
		shapes = append(shapes,
			box(0.22, 0.26, 0.64).at(x, -0.02, back+0.32).in(lightStone),
			box(0.2, 0.24, 0.62).at(x, 0.24, back+0.31).in(darkStone),
			log.at(0.24*side, 0.13, 1.35).in(soot),
		)
	}
	glow := prism(0.3, mouth...).at(0, 0, 1.1).of(ember, 0, 0).in(soot)
	hearth := box(1.3, 0.12, 0.85).at(0, -0.04, 1.55).in(0x77726f)
	return append(shapes, glow, hearth)
}

// fire is the flames in the porch of a kiln at place, and their light.
func fire(place vec) (things []thing) {
	inPorch := func(p vec) vec { return shape{points: []vec{p}}.turned(yAxis, porchAngle).points[0].Add(place) }
	flames := []struct{ x, height, z float64 }{{-0.2, 0.4, 1.52}, {0, 0.6, 1.54}, {0.2, 0.45, 1.52}}
	for i, f := range flames {
		profile := []flat{{0, 0}, {0.1, 0.04}, {0.125, 0.25 * f.height}, {0.06, 0.65 * f.height}, {0, f.height}}
		things = append(things, thing{
			name:   "flame",
			place:  inPorch(vec{f.x, 0.1, f.z}),
			shapes: []shape{lathe(8, profile...).of(flame, 0, 0).in(soot)},
			motion: flickering(i),
		})
	}
	return append(things, thing{
		name:   "firelight",
		place:  inPorch(vec{0, 0.55, 1.95}),
		shines: true,
		motion: func(phase float64) pose {
			return pose{offset: vec{0.04 * wave(3*phase), 0.05 * wave(5*phase), 0}, scale: vec{1, 1, 1}}
		},
	})
}

// flickering is the motion of flame i, each at a rate of its own.
func flickering(i int) func(float64) pose {
	return func(phase float64) pose {
		stretch := 0.16*wave(float64(5+i)*phase+0.3*float64(i)) + 0.08*wave(11*phase)
		return pose{
			turn:  rotation(zAxis, 7*wave(float64(3+i)*phase)),
			scale: vec{1 - stretch/2, 1 + stretch, 1 - stretch/2},
		}
	}
}

const puffs = 4

func smoke(chimney vec) (things []thing) {
	for i := range puffs {
		puff := thing{name: "smoke", place: chimney, motion: rising(i)}
		puff.add(
			ball(12, 0.25).in(0xf3f0ec),
			ball(10, 0.18).at(0.2, -0.06, 0.05).in(0xe4e2e2),
			ball(10, 0.16).at(-0.17, -0.05, -0.1).in(0xdad9dc),
		)
		things = append(things, puff)
	}
	return things
}

// rising is the motion of puff i, which swells, drifts off and shrinks once in a loop.
func rising(i int) func(float64) pose {
	return func(phase float64) pose {
		step := int(math.Round(phase*loopSteps)) + i*loopSteps/puffs + 5
		age := float64(step%loopSteps) / (loopSteps - 1)
		size := 0.02 + math.Sin(math.Pi*age)*(1.05-0.15*age)
		return pose{
			offset: vec{1.5 * age * age, 1.5*age - 0.45*age*age, -0.3 * age * age},
			turn:   rotation(yAxis, 90*(age+float64(i))),
			scale:  vec{size, size, size},
		}
	}
}
