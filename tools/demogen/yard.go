package main

import (
	"math"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
)

// The animation is a loop that lasts loopSeconds, and its keys divide it into loopSteps steps.
const (
	loopSeconds = 4
	loopSteps   = 48
)

// thing is a node of the scene. The ground is at a height of 0, and the front is +z.
type thing struct {
	name   string
	place  vec
	shapes []shape
	shines bool

	// motion, unless nil, gives its pose at a phase of the loop, from 0 to 1.
	motion func(phase float64) pose
}

// pose is relative to a thing's place.
type pose struct {
	offset vec
	turn   geom.Quat
	scale  vec
}

const (
	timber  rgb = 0x6b4328
	plank   rgb = 0xb07c48
	iron    rgb = 0x33343c
	plaster rgb = 0xf1e3c6
	water   rgb = 0x3b9fd6
)

var (
	stones = []rgb{0x9c9a96, 0xb3aea4, 0x86868a, 0xc4bcad}
	glazes = []rgb{0x2470c2, 0xf2b632, 0x1fa79b, 0xe9e4d8, 0xd9452f, 0xd98048}
)

func yard() []thing {
	return slices.Concat(
		[]thing{ground(), pond(), path(), meadow(), fence()},
		kiln(vec{-1.05, 0, -0.35}),
		workshop(vec{2.15, 0, -1.55}),
		[]thing{
			pine(vec{-3.15, 0, -2.2}, 1.15), pine(vec{0.45, 0, -2.45}, 1.0), maple(vec{-3.1, 0, 0.55}),
			woodpile(vec{-2.55, 0, 2.05}), stall(vec{0.75, 0, 1.75}), pottersWheel(vec{0.62, 0, 0.3}),
		},
	)
}

func ground() thing {
	return thing{name: "ground", shapes: []shape{
		slab(7.7, 0.22, 6.1, 0.6).at(0, -0.7, 0).in(0x54382a),
		slab(7.8, 0.2, 6.2, 0.65).at(0, -0.5, 0).in(0x7a4e30),
		slab(7.86, 0.2, 6.26, 0.68).at(0, -0.32, 0).in(0x9a6538),
		slab(8, 0.14, 6.4, 0.75).at(0, -0.14, 0).of(turf, 0.25, 0.25),
	}}
}

func pond() thing {
	t := thing{name: "pond", place: vec{2.72, 0, 0.95}}
	t.add(slab(1.8, 0.1, 3.0, 0.8).at(0, -0.05, 0).in(water), slab(1.1, 0.1, 2.2, 0.5).at(0, -0.035, 0).in(0x2d86c8))
	const count = 30
	for i := range count {
		sine, cosine := math.Sincos(2 * math.Pi * float64(i) / count)
		squared := 1 / math.Cbrt(math.Abs(sine*sine*sine)+math.Abs(cosine*cosine*cosine))
		stone := ball(8, 0.13+0.07*noise(i, 1)).scaled(1, 0.75, 1.15).in(pick(stones, i))
		t.add(stone.at(0.93*sine*squared, 0.03, 1.53*cosine*squared))
	}
	for _, at := range []flat{{-0.35, 0.85}, {0.3, 0.55}, {0.12, 1.08}} {
		t.add(cylinder(10, 0.15, 0.05).at(at[0], 0.05, at[1]).in(0x4db35a))
	}
	t.add(ball(6, 0.07).at(0.3, 0.14, 0.55).in(0xffa6c9))
	return t
}

func path() thing {
	t := thing{name: "path"}
	const sand rgb = 0xc7a573
	t.add(
		cylinder(28, 1.72, 0.08).at(-1.05, -0.05, -0.3).in(sand),
		slab(1.5, 0.08, 1.3, 0.5).at(-0.9, -0.05, 1.55).in(sand),
	)
	for i, at := range []flat{{-0.95, 2.42}, {-0.7, 2.85}, {1.05, -0.32}, {1.3, 0.2}, {1.25, 0.78}, {-0.2, 2.5}} {
		t.add(cylinder(7, 0.2+0.04*noise(i), 0.11).turned(yAxis, 50*float64(i)).at(at[0], -0.05, at[1]).in(pick(stones, i, 2)))
	}
	return t
}

func meadow() thing {
	t := thing{name: "meadow"}
	for bed, at := range []flat{{-3.4, 1.55}, {-1.65, 2.75}, {0.6, 2.8}, {1.65, 2.75}, {-3.5, -0.8}, {3.55, 2.7}} {
		for i := range 5 {
			x := at[0] + 0.6*(noise(bed, i, 1)-0.5)
			z := at[1] + 0.4*(noise(bed, i, 2)-0.5)
			height := 0.1 + 0.12*noise(bed, i, 3)
			colour := pick([]rgb{0xffffff, 0xffd93b, 0xf2578b, 0xa878f0}, bed, i)
			stem := box(0.025, height+0.02, 0.025).at(x, -0.02, z).in(0x3c8433)
			flower := box(0.07, 0.05, 0.07).at(x, height, z).in(colour)
			t.add(stem, flower)
		}
	}
	for i, at := range []vec{{3.6, 0.3, -2.7}, {-2.0, 0.36, -2.6}, {-3.5, 0.26, -1.2}, {3.6, 0.26, -1.0}} {
		t.add(ball(10, at[1]).at(at[0], 0.6*at[1], at[2]).in(pick([]rgb{0x3f8f3d, 0x34803a}, i)))
	}
	return t
}

func fence() thing {
	t := thing{name: "fence", place: vec{-3.3, 0, 2.85}}
	for i := range 4 {
		t.add(box(0.09, 0.55, 0.09).at(0.42*float64(i), -0.05, 0).in(plaster))
	}
	t.add(box(1.45, 0.06, 0.04).at(0.63, 0.16, 0).in(plaster), box(1.45, 0.06, 0.04).at(0.63, 0.34, 0).in(plaster))
	return t
}

func pine(place vec, size float64) thing {
	t := thing{name: "pine", place: place}
	t.add(cylinder(8, 0.12*size, 0.7).at(0, -0.05, 0).in(timber))
	for tier, colour := range []rgb{0x1f6344, 0x27754b, 0x2f8752, 0x3c9859} {
		up := float64(tier)
		t.add(cone(14, (0.68-0.13*up)*size, (1.05-0.08*up)*size).at(0, (0.5+0.53*up)*size, 0).in(colour))
	}
	return t
}

func maple(place vec) thing {
	t := thing{name: "maple", place: place}
	t.add(lathe(8, flat{0, -0.05}, flat{0.2, -0.05}, flat{0.11, 0.25}, flat{0.08, 1.5}, flat{0, 1.5}).in(timber))
	t.add(cylinder(6, 0.05, 0.65).turned(zAxis, -38).at(0, 0.7, 0.03).in(timber))
	for i := range 9 {
		sine, cosine := math.Sincos(2.4 * float64(i))
		out := 0.45 - 0.04*float64(i)
		leaves := ball(10, 0.34+0.07*noise(i)).in([]rgb{0xf29b28, 0xf6bb35, 0xe97726}[i%3])
		t.add(leaves.at(out*sine, 1.35+0.085*float64(i), out*cosine))
	}
	return t
}

func woodpile(place vec) thing {
	t := thing{name: "woodpile", place: place}
	for row := range 3 {
		for i := range 4 - row {
			x := 0.22 * (float64(i) + float64(row)/2)
			y := 0.1 + 0.19*float64(row)
			z := -0.4 + 0.1*noise(row, i)
			t.add(cylinder(10, 0.11, 0.7).turned(xAxis, 90).at(x, y, z).in(pick([]rgb{timber, 0x7d5030}, row, i)))
			t.add(cylinder(10, 0.075, 0.78).turned(xAxis, 90).at(x, y, z-0.04).in(0xe5be82))
		}
	}
	return t
}

func (t *thing) add(shapes ...shape) { t.shapes = append(t.shapes, shapes...) }

// spinning is a motion of whole turns in a loop.
func spinning(axis vec, turns float64) func(float64) pose {
	return func(phase float64) pose { return pose{turn: rotation(axis, 360*turns*phase), scale: vec{1, 1, 1}} }
}

func wave(phase float64) float64 { return math.Sin(2 * math.Pi * phase) }
