package reference

import (
	"context"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// Shading is what channels depend on, besides the triangles.
type Shading struct {
	// Scale returns a number that no value of a float channel exceeds.
	Scale func(channel string) float32

	Lights   []scene.Light
	Occluder *volume.Volume // casts their shadows
}

// CompareChannels describes how the channels of got differ from the surface's. It returns
// "" if they do not. Every voxel of got must be in s.Most. With a lit channel, got must
// also have the channels that it is made from.
func (s *Surface) CompareChannels(ctx context.Context, got *volume.Volume, shading Shading) (string, error) {
	var mu sync.Mutex
	var wrong int64
	var firstVoxel volume.Coord
	var firstFault string
	note := func(voxel volume.Coord, fault string) {
		mu.Lock()
		defer mu.Unlock()
		wrong++
		if wrong == 1 || voxel.Compare(firstVoxel) < 0 {
			firstVoxel, firstFault = voxel, fault
		}
	}

	const bricksPerWorker = 256
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for corners := range slices.Chunk(slices.Collect(maps.Keys(s.bricks)), bricksPerWorker) {
		workers.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			for _, corner := range corners {
				for voxel, pieces := range s.piecesIn(corner, got) {
					fault := s.faultOf(got, voxel, pieces, shading)
					if fault != "" {
						note(voxel, fault)
					}
				}
			}
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		return "", err
	}
	if wrong == 0 {
		return "", nil
	}
	return fmt.Sprintf("of %d voxels, %d have a wrong channel: at %v, %s",
		got.Count(), wrong, firstVoxel, firstFault), nil
}

// piecesIn returns the pieces of each voxel that got has in a brick.
func (s *Surface) piecesIn(corner volume.Coord, got *volume.Volume) map[volume.Coord][]piece {
	pieces := map[volume.Coord][]piece{}
	for _, fragment := range s.bricks[corner] {
		f := newFacet(fragment.instance, fragment.triangle)
		brick := volume.Block{Min: corner, Size: volume.BrickSize, Mask: fragment.possible}
		for voxel := range brick.Voxels() {
			if !got.At(voxel[0], voxel[1], voxel[2]) {
				continue
			}
			_, bit := brickOf(voxel)
			p := s.scene.pieceOf(f, voxel)
			p.certain = fragment.certain&bit != 0
			pieces[voxel] = append(pieces[voxel], p)
		}
	}
	return pieces
}

func (s *Surface) blenderOf(pieces []piece) blender {
	if s.scene.Sampling == PixelCentres {
		return byMaximum(pieces)
	}
	return byArea(pieces)
}

// albedosOf returns the albedos that a voxel may have. With crisp colours, any piece may have won.
func (s *Surface) albedosOf(voxel volume.Coord, pieces []piece) (allowed [][]interval) {
	if s.scene.Crisp {
		return withAnyAlpha(albedosAtFeet(pieces, voxel, crisp))
	}
	sole, mayBlend := s.waysOf(pieces)
	if mayBlend {
		allowed = append(allowed, s.blenderOf(pieces).channel(volume.Channel{Name: volume.Albedo}, 1))
	}
	return append(allowed, albedosAtFeet(sole, voxel, smooth)...)
}

// normalsOf returns the normals that a voxel may have.
func (s *Surface) normalsOf(voxel volume.Coord, pieces []piece) (allowed [][3]interval) {
	sole, mayBlend := s.waysOf(pieces)
	if mayBlend {
		allowed = s.blenderOf(pieces).normals()
	}
	return append(allowed, normalsAtFeet(sole, voxel)...)
}

// waysOf returns the pieces that a voxel may treat as its sole one, and whether it may blend them instead.
func (s *Surface) waysOf(pieces []piece) (sole []piece, mayBlend bool) {
	if s.scene.Sampling == PixelCentres {
		return nil, true
	}
	return solePieces(pieces), len(pieces) > 1
}

// faultOf describes the first wrong channel of a voxel, or returns "".
func (s *Surface) faultOf(got *volume.Volume, voxel volume.Coord, pieces []piece, shading Shading) string {
	lit := sync.OnceValue(func() map[string][]interval { return shading.litChannels(got, voxel) })
	for _, c := range got.Layout() {
		value := got.Value(c.Name, voxel[0], voxel[1], voxel[2])
		var allowed [][]interval
		switch c.Name {
		case volume.Albedo:
			allowed = s.albedosOf(voxel, pieces)
		case volume.Normal:
			for _, normal := range s.normalsOf(voxel, pieces) {
				allowed = append(allowed, normal[:])
			}
			length := geom.Vec3(value).Len()
			isUnit := math.Abs(length-1) < 0.01
			if length != 0 && !isUnit {
				return fmt.Sprintf("the normal %.5g is not of unit length", value)
			}
		case volume.Light, volume.SH, volume.SHRGB:
			allowed = append(allowed, lit()[c.Name])
		default:
			allowed = append(allowed, s.blenderOf(pieces).channel(c, float64(shading.Scale(c.Name))))
		}
		if !slices.ContainsFunc(allowed, func(want []interval) bool { return fits(c, value, want) }) {
			return fmt.Sprintf("%s is %.6g, and should be in %.6g", c.Name, value, allowed[0])
		}
	}
	return ""
}

// fits reports whether each component of a value is what its channel could hold of want.
func fits(c volume.Channel, value []float64, want []interval) bool {
	for component, x := range value {
		if !asStored(c, component, want[component]).holds(x) {
			return false
		}
	}
	return true
}

// asStored returns what an interval may become in a channel's type.
func asStored(c volume.Channel, component int, a interval) interval {
	const (
		largestHalf  = 65504
		smallestHalf = 1.0 / (1 << 14) // a device may take less for 0
		halfStep     = 1.0 / (1 << 10)
		smallest     = 1e-30
	)
	if c.Type == volume.Uint32 {
		return a
	}
	a = a.widened(100*rounding*a.magnitude().high + smallest)
	switch c.Type {
	case volume.Float16:
		return a.clamped(interval{-largestHalf, largestHalf}).widened(halfStep*a.magnitude().high + smallestHalf)
	case volume.SRGB8:
		var low, high [4]byte
		c.Encode(low[:], component, a.low)
		c.Encode(high[:], component, a.high)
		return interval{c.Decode(low[:], component), c.Decode(high[:], component)}
	}
	return a
}
