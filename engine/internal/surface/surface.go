// Package surface turns posed triangles into a list of fragments: bricks of
// 4x4x4 voxels, in no order and with repeats.
package surface

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// maxCanvas is the size that every device can draw to. Beyond it, vertices would
// also lose the precision that dilation counts on.
const maxCanvas = 4096

// Input is the posed triangles.
type Input struct {
	Vertices, Triangles, Batches *vk.Buffer
	BatchCount                   int
	Longest                      float64 // no edge is longer, in voxels
}

// Settings say which voxels to find, and by which path.
type Settings struct {
	Dims        [3]int
	First, Last volume.Coord // the window, which starts at a brick
	Thin        bool

	// Cutoff is the projected area, in voxels, above which a triangle is
	// rasterized. If it is negative, all are.
	Cutoff float64
}

// Tallies are the counts of one recording.
type Tallies [listCount]pass.Tally

// The lists. Jobs and regions take turns as the input and output of splitting.
const (
	fragments = iota
	jobs
	regions
	patches
	large
	listCount
)

// Pass holds the lists.
type Pass struct {
	lists  [listCount]pass.List
	canvas *vk.Canvas
}

// Sizes are the numbers of items to expect.
type Sizes struct{ Fragments, Patches, Triangles int }

// Reserve makes room for a first try.
func (p *Pass) Reserve(k *pass.Kit, sizes Sizes, s Settings) (err error) {
	for i, list := range [listCount]struct {
		name  string
		items int
	}{
		fragments: {"fragments", sizes.Fragments},
		jobs:      {"deferred triangles", max(sizes.Triangles, sizes.Patches/4)},
		regions:   {"triangle regions", sizes.Patches / 4},
		patches:   {"triangle patches", sizes.Patches},
		large:     {"large triangles", sizes.Triangles},
	} {
		p.lists[i].Name = list.name
		err = cmp.Or(err, p.lists[i].Reserve(k, list.items))
	}
	size := min(s.tiles(), maxCanvas)
	if err == nil && !math.IsInf(s.Cutoff, 1) && p.canvas.Extent().Width != size {
		p.canvas.Release()
		p.canvas, err = k.Device.NewCanvas(vk.Extent{Width: size, Height: size, Layers: 1})
	}
	return err
}

// tiles returns the length of the window's longest side, in tiles.
func (s Settings) tiles() int {
	return max(s.Last[0]-s.First[0], s.Last[1]-s.First[1], s.Last[2]-s.First[2])/volume.BrickSize + 1
}

// Fragments returns the list that the pass fills. Its reader seals it.
func (p *Pass) Fragments() *pass.List { return &p.lists[fragments] }

// Record fills the fragment list.
func (p *Pass) Record(r pass.Recorder, in Input, s Settings) {
	for i := range p.lists {
		p.lists[i].Reset(r)
	}
	push := spirv.SurfaceArgs{
		Dims: pass.Ints(s.Dims), First: pass.Ints(s.First), Last: pass.Ints(s.Last),
		Batches: uint32(in.BatchCount), Cutoff: float32(min(s.Cutoff, 1e20)), CanvasSize: int32(p.canvas.Extent().Width),
		PatchUpTo: int32(min(math.Sqrt(2*max(s.Cutoff, 0)), spirv.PatchSize)),
	}
	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
		"Vertices": in.Vertices, "Triangles": in.Triangles, "TriangleBatches": in.Batches,
		"Fragments": p.lists[fragments].Buffer, "Jobs": p.lists[jobs].Buffer,
		"Patches": p.lists[patches].Buffer, "Large": p.lists[large].Buffer,
	}}
	variant, onlyRaster := pass.Variant{Thin: s.Thin}, s.Cutoff < 0

	r.Groups(r.Compute(spirv.SurfaceClassify, pass.Variant{Thin: s.Thin, Mode: int(pass.Bit(!onlyRaster))}), args, in.BatchCount)
	r.Mark("classify")

	rounds := splitRounds(min(s.tiles(), int(min(in.Longest, volume.MaxDim))/volume.BrickSize+2))
	if onlyRaster {
		rounds = 1
	}
	from, to := &p.lists[jobs], &p.lists[regions]
	for range rounds {
		args.Buffers["Jobs"], args.Buffers["Regions"] = from.Buffer, to.Buffer
		from.Seal(r, 1)
		to.Empty(r)
		from.Dispatch(r, r.Compute(spirv.SurfaceSplit, variant), args)
		from, to = to, from
	}
	r.Mark("split")

	if !onlyRaster {
		p.lists[patches].Seal(r, 1)
		p.lists[patches].Dispatch(r, r.Compute(spirv.SurfacePatches, variant), args)
		r.Mark("compute")
	}
	if in.Longest*in.Longest/2 > s.Cutoff {
		p.lists[large].SealTriangles(r)
		pipeline := r.Graphics(spirv.SurfaceRasterVert, spirv.SurfaceRasterFrag, variant, vk.Graphics{})
		for y := 0; y < s.tiles(); y += maxCanvas {
			for x := 0; x < s.tiles(); x += maxCanvas {
				push.CanvasAt = [2]int32{int32(x), int32(y)}
				p.lists[large].Draw(r, pipeline, args, p.canvas)
			}
		}
		r.Mark("raster")
	}
}

// splitRounds returns how often a triangle of so many tiles a side must be split
// into 4x4 to become patches.
func splitRounds(tiles int) int {
	lastPatch := (tiles - 1) * volume.BrickSize / spirv.PatchSize
	return max(bits.Len(uint(lastPatch))-1, 0)/2 + 1
}

// Read fills t when the recording is done.
func (p *Pass) Read(r pass.Recorder, t *Tallies) {
	for i := range p.lists {
		p.lists[i].Read(r, &t[i])
	}
}

// Fragments returns the length of the fragment list.
func (t *Tallies) Fragments() int { return int(t[fragments].Count) }

// Rasterized returns the number of triangles that went to the rasterizer.
func (t *Tallies) Rasterized() int { return int(t[large].Count) }

// Overflowed reports whether the fragments are incomplete.
func (t *Tallies) Overflowed() bool {
	for _, tally := range t {
		if tally.Overflowed() {
			return true
		}
	}
	return false
}

// Grow makes room in the lists that overflowed.
func (p *Pass) Grow(k *pass.Kit, t *Tallies) (err error) {
	for i := range p.lists {
		err = cmp.Or(err, p.lists[i].Grow(k, t[i]))
	}
	return err
}

// Release frees the lists.
func (p *Pass) Release() {
	for i := range p.lists {
		p.lists[i].Release()
	}
	p.canvas.Release()
	*p = Pass{}
}
