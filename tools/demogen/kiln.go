package main

import "math"

// kiln is a hollow bottle oven with its ware inside, its fire and its smoke.
func kiln(place vec) []thing {
	wall := []flat{{1.05, 0}, {1.25, 0}, {1.33, 0.5}, {1.32, 0.95}, {1.2, 1.4}, {0.95, 1.85}, {0.66, 2.25}, {0.47, 2.65}, {0.39, 3.1}, {0.38, 3.4},
		{0.24, 3.4}, {0.3, 2.6}, {0.78, 1.78}, {1.1, 1.0}, {1.05, 0}}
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
	return append(append(fire(place), oven), smoke(place.Add(vec{0, 3.35, 0}))...)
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
			shapes = append(shapes, pot(i+shelf, 0.42).at(radius-0.22, height+0.05, 0).turned(yAxis, 60*float64(i)).of(ember, 0, 0).in(0x804020))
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
	mouth := []flat{{-inner, 0}, {inner, 0}}
	for i := range blocks {
		mouth = append(mouth, around(inner, i))
		top := outer + 0.07*float64(1-min((i-blocks/2)*(i-blocks/2), 1)) // the keystone stands out
		shapes = append(shapes, prism(0.62, around(inner, i), around(top, i), around(top, i+1), around(inner, i+1)).at(0, 0, back).in([]rgb{0xcfc6b4, 0xa9a49c}[i%2]))
	}
	for _, side := range []float64{-1, 1} {
		x := side * (inner + outer) / 2
		shapes = append(shapes, box(0.22, 0.26, 0.64).at(x, -0.02, back+0.32).in(0xcfc6b4), box(0.2, 0.24, 0.62).at(x, 0.24, back+0.31).in(0xa9a49c))
		shapes = append(shapes, cylinder(8, 0.06, 0.55).turned(xAxis, 90).turned(yAxis, -22*side).at(0.24*side, 0.13, 1.35).in(soot))
	}
	return append(shapes, prism(0.3, append(mouth, around(inner, blocks))...).at(0, 0, 1.1).of(ember, 0, 0).in(soot), box(1.3, 0.12, 0.85).at(0, -0.04, 1.55).in(0x77726f))
}

func fire(place vec) (things []thing) {
	inPorch := func(p vec) vec { return shape{points: []vec{p}}.turned(yAxis, porchAngle).points[0].Add(place) }
	for i, at := range []vec{{-0.2, 0.4, 1.52}, {0, 0.6, 1.54}, {0.2, 0.45, 1.52}} {
		tongue := lathe(8, flat{0, 0}, flat{0.1, 0.04}, flat{0.125, 0.25 * at[1]}, flat{0.06, 0.65 * at[1]}, flat{0, at[1]})
		things = append(things, thing{name: "flame", place: inPorch(vec{at[0], 0.1, at[2]}), shapes: []shape{tongue.of(flame, 0, 0).in(soot)}, motion: func(phase float64) pose {
			flicker := 0.16*wave(float64(5+i)*phase+0.3*float64(i)) + 0.08*wave(11*phase)
			return pose{turn: rotation(zAxis, 7*wave(float64(3+i)*phase)), scale: vec{1 - flicker/2, 1 + flicker, 1 - flicker/2}}
		}})
	}
	return append(things, thing{name: "firelight", place: inPorch(vec{0, 0.55, 1.95}), shines: true, motion: func(phase float64) pose {
		return pose{offset: vec{0.04 * wave(3*phase), 0.05 * wave(5*phase), 0}, scale: vec{1, 1, 1}}
	}})
}

func smoke(chimney vec) (things []thing) {
	const puffs = 4
	for i := range puffs {
		puff := thing{name: "smoke", place: chimney, motion: func(phase float64) pose {
			age := float64((int(math.Round(phase*loopSteps))+i*loopSteps/puffs+5)%loopSteps) / (loopSteps - 1)
			size := 0.02 + math.Sin(math.Pi*age)*(1.05-0.15*age)
			return pose{offset: vec{1.5 * age * age, 1.5*age - 0.45*age*age, -0.3 * age * age}, turn: rotation(yAxis, 90*(age+float64(i))), scale: vec{size, size, size}}
		}}
		puff.add(ball(12, 0.25).in(0xf3f0ec), ball(10, 0.18).at(0.2, -0.06, 0.05).in(0xe4e2e2), ball(10, 0.16).at(-0.17, -0.05, -0.1).in(0xdad9dc))
		things = append(things, puff)
	}
	return things
}
