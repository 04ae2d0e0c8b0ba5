package engine

import (
	"fmt"
	"image/color"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// forSeeds runs a property on the seeds below count, or with -short on the last three of
// them. VOXKILN_SEED names one seed instead, and VOXKILN_SOAK a duration for which to go
// on with the next ones.
func forSeeds(t *testing.T, count uint64, property func(*testing.T, dice)) {
	var first uint64
	if testing.Short() {
		first, count = count-3, 3
	}
	var soak time.Duration
	var err error
	if text := os.Getenv("VOXKILN_SEED"); text != "" {
		first, err = strconv.ParseUint(text, 10, 64)
		must(t, err)
		count = 1
	}
	if text := os.Getenv("VOXKILN_SOAK"); text != "" {
		soak, err = time.ParseDuration(text)
		must(t, err)
	}
	end := time.Now().Add(soak)
	for seed := first; seed < first+count || time.Now().Before(end); seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			// Two in three seeds run as if their scenes had many triangles.
			shared.pipelines.ForceAllShaders = seed%3 != 0
			defer func() { shared.pipelines.ForceAllShaders = false }()
			property(t, dice{rand.New(rand.NewPCG(seed, 1))})
		})
	}
}

// dice draws the scenes and the options of the property tests.
type dice struct{ *rand.Rand }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

func (d dice) point(low, high float64) geom.Vec3 {
	return geom.Vec3{d.between(low, high), d.between(low, high), d.between(low, high)}
}

// dust returns count³ tetrahedra of a side, so far apart. The engine guesses its sizes
// from areas, and so guesses far too little for dust.
func dust(count int, side, apart float64) *scene.Mesh {
	m := &scene.Mesh{}
	for i := range count * count * count {
		corner := geom.Vec3{float64(i % count), float64(i / count % count), float64(i / count / count)}
		corner = corner.Mul(apart).Add(geom.Vec3{.4, .4, .4})
		for _, offset := range []geom.Vec3{{}, {side, 0, 0}, {0, side, 0}, {0, 0, side}} {
			m.Positions = append(m.Positions, corner.Add(offset).Narrow())
		}
		v := uint32(4 * i)
		m.Triangles = append(m.Triangles, [][3]uint32{{v, v + 2, v + 1}, {v, v + 1, v + 3}, {v, v + 3, v + 2}, {v + 1, v + 2, v + 3}}...)
	}
	return m
}

// stack returns count squares of a side, so far apart along z.
func stack(count int, side, apart float32) *scene.Mesh {
	m := &scene.Mesh{}
	for i := range count {
		square := testmesh.Square(0, side, float32(i)*apart+.5)
		v := uint32(4 * i)
		m.Positions = append(m.Positions, square.Positions...)
		m.Triangles = append(m.Triangles, [3]uint32{v, v + 1, v + 2}, [3]uint32{v, v + 2, v + 3})
	}
	return m
}

// shape returns a mesh for a grid that is side voxels long.
func (d dice) shape(side float64) *scene.Mesh {
	size := d.between(.1, .5) * side
	switch d.IntN(9) {
	case 0:
		return testmesh.Sphere(geom.Vec3{}, size/2, 3+d.IntN(24))
	case 1:
		return testmesh.Ring(size/2, size/6, pick(d, .75, 1), 12)
	case 2:
		open := testmesh.Cube(0, size)
		open.Triangles = open.Triangles[1+d.IntN(2):]
		return open
	case 3, 4:
		return dust(min(int(side/4), 2+d.IntN(40)), .2, 4)
	case 5:
		return stack(2+d.IntN(10), float32(size), float32(d.between(1, 4)))
	case 6:
		return stack(200+d.IntN(1000), 2, 0) // more than a voxel's sums hold at full precision
	case 7:
		return testmesh.Square(0, float32(size), 0)
	}
	return testmesh.Cube(0, size)
}

// mesh returns a shape with a material, and perhaps with colours and values.
func (d dice) mesh(side float64) *scene.Mesh {
	m := d.shape(side)
	m.Material = &scene.Material{
		Name:        fmt.Sprint("material ", d.Uint64()),
		BaseColor:   [4]float32{d.Float32(), d.Float32(), d.Float32(), pick[float32](d, 1, 1, .7)},
		AlphaMode:   pick(d, scene.AlphaOpaque, scene.AlphaOpaque, scene.AlphaMask, scene.AlphaBlend),
		AlphaCutoff: .5,
	}
	if d.oneIn(3) {
		m.Material.Emissive = d.point(0, pick(d, 1.0, 300)).Narrow()
	}
	var uvs [][2]float32
	var colours [][4]float32
	var heat []float32
	var sheared [][3]float32
	for _, p := range m.Positions {
		uvs = append(uvs, [2]float32{(p[0] + p[2]/2) / 40, (p[1] - p[2]/3) / 40})
		colours = append(colours, [4]float32{d.Float32(), d.Float32(), d.Float32(), 1})
		sheared = append(sheared, [3]float32{p[1] / 3, 0, p[0] / 5})
		heat = append(heat, float32(d.between(-1, 1)))
	}
	m.UVs = [][][2]float32{uvs}
	if d.oneIn(2) {
		m.Material.BaseColorTexture = d.texture()
	}
	if d.oneIn(4) {
		m.Material.EmissiveTexture = d.texture()
	}
	if d.oneIn(3) {
		m.Colors = colours
	}
	if d.oneIn(3) {
		m.Values = map[string][]float32{"heat": heat}
	}
	m.Targets = []scene.MorphTarget{{Positions: sheared, Normals: sheared}}
	return m
}

func (d dice) texture() *scene.Texture {
	noise := func(x, y int) color.NRGBA {
		return color.NRGBA{uint8(d.Uint32()), uint8(3 * x), uint8(5 * y), uint8(255 * (x / 9 % 2))}
	}
	texture := textured(&scene.Mesh{}, pick(d, 8, 100, 256), noise).Material.BaseColorTexture
	texture.WrapU = pick(d, scene.Repeat, scene.Clamp, scene.Mirror)
	texture.WrapV = pick(d, scene.Repeat, scene.Clamp, scene.Mirror)
	texture.Nearest = d.oneIn(3)
	return texture
}

// transform returns a place in or beside a grid that is side voxels long.
func (d dice) transform(side float64) geom.Mat4 {
	if d.oneIn(3) { // faces and columns then meet the planes of the grid
		return geom.Translate(geom.Vec3{float64(d.IntN(int(side) / 2)), float64(d.IntN(int(side) / 2)), float64(d.IntN(int(side) / 2))})
	}
	rotation := geom.AxisAngle(d.point(-1, 1), d.between(0, 6))
	scale := pick(d, 1, 1, -1, d.between(.2, 1.5))
	return geom.Compose(d.point(-.1*side, .9*side), rotation, geom.Vec3{scale, scale, scale})
}

func (d dice) instance(m *scene.Mesh, side float64) scene.Instance {
	in := scene.Instance{Mesh: m, Transform: d.transform(side)}
	if d.oneIn(3) {
		in.Values = map[string][]float32{"heat": {float32(d.between(-1, 1) * pick(d, 1, 1e3, 1e12))}}
	}
	if d.oneIn(5) {
		in.Weights = []float64{d.between(-1, 1)}
	}
	return in
}

func (d dice) lights(side float64) (lights []scene.Light) {
	for range 1 + d.IntN(2) {
		lights = append(lights, scene.Light{
			Kind:      pick(d, scene.Directional, scene.Directional, scene.Point, scene.Spot),
			Color:     d.point(.2, 1).Narrow(),
			Intensity: d.between(1, 100),
			Position:  d.point(0, side),
			Direction: pick(d, d.point(-1, 1), geom.Vec3{-1, -1, -1}, geom.Vec3{0, -1, -2}),
			Range:     pick(d, 0, side),
			InnerCone: .4,
			OuterCone: .9,
		})
	}
	return lights
}

// layout returns one of few layouts, since each has pipelines of its own.
func (d dice) layout() volume.Layout {
	heat := volume.Channel{Name: "heat", Components: 1, Type: pick(d, volume.Float32, volume.Float16), Blend: pick(d, volume.Average, volume.Max, volume.Add)}
	return pick(d, nil, channels(volume.Albedo), append(slices.Clone(everyChannel), heat))
}

// options returns those that decide the result, and those that must not, on a cubic
// grid of voxels of size 1.
func (d dice) options(side float64, layout volume.Layout) Options {
	o := Options{
		VoxelSize: 1,
		Bounds:    cubeBounds(0, side),
		Surface:   pick(d, Conservative, Conservative, Thin),
		Fill:      pick(d, NoFill, NoFill, NoFill, Robust, Parity, Flood, Flood),
		Method:    pick(d, exactMethods()...),
		Alpha:     pick(d, AlphaKeep, AlphaKeep, AlphaCut),
		Cutoff:    pick(d, 0.0, 30),
		Branching: pick(d, 2, 4, 8),
		Channels:  layout,
		Lights:    d.lights(side),
	}
	if o.Fill != NoFill && d.oneIn(3) {
		o.Surface = NoSurface
	}
	if o.Fill == NoFill && len(layout) < 2 && shared.Info().Features.GeometryShaders && side < 100 && d.oneIn(5) {
		o.Method = pick(d, SliceGeometry, SliceClip)
		o.Surface = ""
	}
	return o
}

// namesOfLists runs work, and returns the names of the lists and pools that it uses.
func namesOfLists(work func()) (names []string) {
	shared.pipelines.ForceOverflow = func(name string, guess int) int {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		return guess
	}
	defer func() { shared.pipelines.ForceOverflow = nil }()
	work()
	return names
}

// overflow returns a ForceOverflow for one of some lists, or now and then for all. The
// share of the guess that is left varies, so that each stage of a pass gets to run out.
func (d dice) overflow(t *testing.T, names []string) func(string, int) int {
	if len(names) == 0 {
		return nil
	}
	chosen := pick(d, names...)
	all := d.oneIn(10)
	share := pick(d, 0, .003, .01, .03, .1, .3) * d.between(1, 3)
	t.Logf("the %s (all: %v) start with %.3f of their guess", chosen, all, share)
	return func(name string, guess int) int {
		if all || name == chosen {
			return int(share * float64(guess))
		}
		return guess
	}
}

// splitSubmissions now and then has every costly command cut into chunks, until the test ends.
func (d dice) splitSubmissions(t *testing.T) {
	if d.oneIn(3) {
		forceSplits(t, time.Duration(d.between(2, 20))*time.Millisecond)
	}
}

// sceneOfInstances gives each instance a node, and so the object id of its index.
func sceneOfInstances(instances []scene.Instance) *scene.Scene {
	sc := &scene.Scene{}
	for _, in := range instances {
		sc.Nodes = append(sc.Nodes, &scene.Node{Transform: in.Transform, Meshes: []*scene.Mesh{in.Mesh}, Values: in.Values, Weights: in.Weights})
	}
	return sc
}
