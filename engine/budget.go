package engine

import (
	"fmt"

	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
)

// mostWork is what one submission may do, in about the time of one fragment each.
const mostWork = 4e6

// smallestTileBytes is about the least memory in which a tile is worth a submission.
const smallestTileBytes = 2 << 20

// bytes returns about how much device memory a cube takes.
func (t *tiler) bytes(c cube) float64 {
	own, all, library := c.own.Own.Plus(c.caps.Own), c.own.Column.Plus(c.caps.Column), t.job.library
	bytes := 1<<20 + 28*float64(all.Vertices) + 12*float64(all.Triangles) + 20*(own.Cubes(4)+own.Cubes(16)) + 20*own.Bricks()
	if library.ReadsMaterials() {
		bytes += float64(library.TextureBytes()) + 28*float64(all.Vertices) + 25*own.Cubes(4) + 1.2*own.Voxels()*float64(library.BytesAVoxel())
		bytes += min(float64(t.options.Memory)/channel.SumsShare, 40*own.Voxels())
	}
	if size := c.window.Size(); t.options.Fill != NoFill {
		bytes += 4*float64(size[0])*float64(size[1]) + 7*all.Area + 20*all.Cubes(16) + 40*own.Bricks()
	}
	if t.options.Fill == Flood && c.isWholeJob {
		bytes += floodBytesABrick * own.Bricks()
	}
	if t.options.Method.slices() && library.ReadsMaterials() {
		bytes += 40 * own.Voxels() // a fragment for each
	}
	return bytes + t.occluderBytes(c) + float64(t.job.targetBytes())
}

// fits reports whether a cube is likely to fit the memory, and short enough for a
// driver's watchdog and for a cancellation to be felt soon.
func (t *tiler) fits(c cube) bool {
	if c.isUniform() {
		return true
	}
	if t.options.Method.slices() && c.window.Side() > slicedTileSide {
		return false
	}
	own, library := c.own.Own.Plus(c.caps.Own), t.job.library
	work := own.Cubes(4)
	if len(library.Layout) > 0 {
		work += own.Voxels()
	}
	if library.Lit() {
		work += own.Voxels() * float64(len(t.job.lights))
	}
	if size := c.window.Size(); t.options.Fill != NoFill {
		work += c.own.Column.Plus(c.caps.Column).Area/4 + float64(size[0])*float64(size[1])/2
	}
	if !t.kit.OnCPU() {
		work /= 4
	}
	return t.bytes(c) <= float64(t.options.Memory) && (work <= mostWork || c.side <= 16)
}

// checkRoom refuses a job that no tiles can make fit.
func (t *tiler) checkRoom(root cube) error {
	need, what := float64(smallestTileBytes+t.job.library.TextureBytes()), "the textures and the smallest tile take"
	limit := float64(t.options.Memory)
	if targets := t.job.targetBytes(); targets > 0 {
		need, what = need+float64(targets), "the slicing methods' layers, "+what
	}
	if whole := t.prepassBytes(root); whole > 0 && (t.shardSide > 0 || !t.fits(root)) {
		need, what = need+whole, "a flood fill or lighting needs the whole scene's tree at once, which takes"
		limit = min(limit, 3*float64(t.kit.Device.Info().Limits.StorageBytes))
	}
	if need > limit {
		return fmt.Errorf("%w: %s about %.0f MiB, and the limit is %.0f MiB; allow more memory, lower the resolution, or do without them", ErrTooLarge, what, need/(1<<20), limit/(1<<20))
	}
	return nil
}

// checkRoomBeside refuses an occluder that leaves the tiles no room. It may be far
// larger than checkRoom has estimated.
func (t *tiler) checkRoomBeside(occluder *tree.Host) error {
	need := int64(occluder.Cells()*tree.CellBytes + smallestTileBytes + t.job.library.TextureBytes())
	if need > t.options.Memory {
		return fmt.Errorf("%w: with the smallest tile it takes %d bytes, and %d are allowed", pass.ErrOverLimit, need, t.options.Memory)
	}
	return nil
}
