package engine

import (
	"cmp"
	"context"
	"errors"
	"math/bits"
	"sync"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
	"github.com/voxkiln/voxkiln/engine/internal/verify"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

// tiler runs a job in cubes of the grid. It halves a cube for as long as it is too
// much for the memory or for one submission.
type tiler struct {
	kit     *pass.Pipelines
	job     *Job
	options Options // with the memory
	cutoff  float64
	tuned   bool
	emit    func(*volume.Volume) error
	painter solid.Painter

	shardSide        int              // of the cubes that shards share out, or 0
	prepass          *prepass         // nil until a tile needs it
	surfaces, solids []*volume.Volume // of the part that is under way

	assembly *verify.Assembly // nil unless the job is verified
	report   Report
	outside  int64
	done     float64
}

// cube is a part of the work.
type cube struct {
	corner     volume.Coord
	side       int
	window     pass.Window
	own, caps  tile.Set
	share      float64 // of all the work
	isWholeJob bool
}

func runTiles(ctx context.Context, kit *pass.Pipelines, job *Job, emit func(*volume.Volume) error) (err error) {
	if job.isPlainWhite() {
		job, emit = job.withoutChannels(), whitened(job.options.Channels, emit)
	}
	t := &tiler{kit: kit, job: job, options: job.options, emit: emit, prepass: job.prepass}
	t.options.Memory, t.options.Levels = cmp.Or(t.options.Memory, defaultMemory(kit.Device.Info(), hostMemory())), false
	t.painter.Coarse = sync.OnceValues(func() (*volume.Volume, error) { return coarseSurface(ctx, kit, job) })
	if t.cutoff, err = t.options.cutoff(kit.Device.Info()); err != nil {
		return err
	}
	window := pass.Whole(job.Grid().Dims)
	root := cube{
		side: max(1<<bits.Len(uint(window.Side()-1)), volume.PartSize), window: window, share: 1, isWholeJob: job.prepass == nil,
		own: tile.Of(job.placed, window, t.options.Fill != NoFill), caps: tile.Loose(job.caps.Points, job.caps.Triangles, window),
	}
	regionSide := max(root.side/8, volume.PartSize)
	if t.options.Shards > 1 {
		t.shardSide = regionSide
	}
	if t.options.Verify {
		t.assembly = verify.NewAssembly(job.Grid(), regionSide)
	}
	if err := t.checkRoom(root); err != nil {
		return err
	}
	if err := t.run(ctx, root); err != nil {
		return err
	}
	if t.options.Verify && t.prepass != nil { // there were tiles
		if err := t.verifyAssembly(ctx); err != nil {
			return err
		}
	}
	if t.options.Report != nil {
		t.report.describe(job.options, job.library, job.census, len(job.lights), t.outside, job.source.Warnings, job.warnings)
		*t.options.Report = t.report
	}
	return nil
}

// ownsShard deals out cubes evenly, by their places alone, so that all machines agree.
func (t *tiler) ownsShard(c cube) bool {
	x, y, z := c.corner[0]/c.side, c.corner[1]/c.side, c.corner[2]/c.side
	return (x+9*y+73*z+y/2+z/4)%t.options.Shards == t.options.Shard
}

func (t *tiler) run(ctx context.Context, c cube) error {
	if c.side == t.shardSide && !t.ownsShard(c) {
		t.advance(c.share)
		return nil
	}
	done, err := t.tryAtOnce(ctx, c)
	if err != nil {
		return err
	}
	if done {
		t.advance(c.share)
	} else if err := t.split(ctx, c); err != nil {
		return err
	}
	if c.side == volume.PartSize || done && c.side > volume.PartSize {
		return t.flush(c)
	}
	return nil
}

// tryAtOnce voxelizes a cube in one frame, unless it is too large for that. A cube that
// is not done has left nothing behind.
func (t *tiler) tryAtOnce(ctx context.Context, c cube) (done bool, err error) {
	if t.shardSide > 0 && c.side > t.shardSide {
		return false, nil
	}
	if !c.isWholeJob {
		if err := t.ensurePrepass(ctx); err != nil {
			return false, err
		}
	}
	if c.side > volume.BrickSize && !t.fits(c) {
		return false, nil
	}
	err = t.voxelize(ctx, c)
	if t.wasTooLarge(c, err) {
		return false, nil
	}
	return err == nil, err
}

// wasTooLarge tells a tile that was too large from a device that has failed.
func (t *tiler) wasTooLarge(c cube, err error) bool {
	const surelyAvailable = 16 << 20 // a driver that cannot find so many bytes has failed
	if c.side == volume.BrickSize {
		return false
	}
	return errors.Is(err, pass.ErrOverLimit) || errors.Is(err, vk.ErrOutOfMemory) && t.bytes(c) > surelyAvailable
}

func (t *tiler) advance(share float64) {
	if t.done += share; t.options.Progress != nil {
		t.options.Progress(min(t.done, 1))
	}
}

func (t *tiler) split(ctx context.Context, c cube) error {
	var children []cube
	work := func(c cube) float64 { return c.own.Own.Cubes(4) + c.own.Column.Cubes(16) + 1 }
	total := 0.0
	for octant := range 8 {
		child := cube{corner: pass.ChildCorner(c.corner, octant, 1, c.side/2), side: c.side / 2}
		window, inGrid := c.window.Intersect(child.corner, child.side)
		if !inGrid {
			continue
		}
		if child.window, child.own, child.caps = window, c.own, c.caps; window != c.window {
			child.own, child.caps = c.own.Within(window), c.caps.Within(window)
		}
		child.isWholeJob = c.isWholeJob && window == c.window
		if children, total = append(children, child), total+work(child); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	for i, child := range children {
		child.share, children[i] = c.share*work(child)/total, cube{}
		if err := t.run(ctx, child); err != nil {
			return err
		}
	}
	return nil
}

// isUniform reports whether no surface passes through the cube.
func (c cube) isUniform() bool { return c.own.Own.Triangles+c.caps.Own.Triangles == 0 }

func (t *tiler) voxelize(ctx context.Context, c cube) error {
	window := c.window
	if c.isUniform() {
		if c.own.Column.Triangles+c.caps.Column.Triangles == 0 || t.options.Fill == Flood {
			return nil
		}
		window, _ = window.Intersect(c.corner, volume.BrickSize) // one voxel speaks for all
		c.own, c.caps = c.own.Within(window), c.caps.Within(window)
	}
	f := newFrame(t.options, t.job.library, t.cutoff)
	defer f.arena.Release()
	f.setGrid(t.job.Grid(), window)
	f.lights = t.job.lights
	if !c.isWholeJob {
		f.prepass = t.prepass
	}
	f.resting.set(content{placed: c.own.Instances(), load: c.own.Own, column: c.own.Column})
	if loose := c.caps.Triangles(); len(loose) > 0 {
		f.caps.set(content{placed: t.job.caps.Rims, loose: loose, load: c.caps.Own, column: c.caps.Column})
	}
	found, err := t.build(ctx, f)
	if err == nil && window != c.window && found.solid.Count() > 0 {
		found.solid, err = filled(f.grid, c)
	}
	if found.surface != nil {
		t.surfaces = append(t.surfaces, found.surface)
	}
	if found.solid != nil {
		t.solids = append(t.solids, found.solid)
	}
	return err
}

func (t *tiler) build(ctx context.Context, f *frame) (found voxels, err error) {
	r, err := t.kit.NewRecorder(&f.arena)
	defer r.Release()
	run := func() error { return r.RunUntilComplete(ctx, func() { f.record(r, work{base: true}) }) }
	if err == nil {
		err = run()
	}
	if err == nil && f.wantsTuning() && !t.tuned {
		t.tuned = true // a search that runs out of memory is not worth another
		err = f.tuneCutoff(run)
		t.cutoff = f.settings.Cutoff
	}
	if err == nil {
		found, err = f.read()
	}
	var skipped string
	if err == nil && t.options.Verify {
		skipped, err = f.verify(ctx, found)
	}
	if err != nil {
		return voxels{}, err
	}
	t.report.add(f, r.Timings(), skipped)
	t.outside += f.fill.Outside()
	return found, nil
}

// quarters calls visit for the cubes with a side of a power of 4 that make up c.
func (c cube) quarters(visit func(volume.Cube) error) error {
	side := c.side >> (bits.TrailingZeros(uint(c.side)) & 1)
	for octant := range c.side / side * c.side / side * c.side / side {
		if err := visit(volume.Cube{Min: pass.ChildCorner(c.corner, octant, 1, side), Size: side}); err != nil {
			return err
		}
	}
	return nil
}

func filled(grid volume.Grid, c cube) (*volume.Volume, error) {
	var b volume.Builder
	_ = c.quarters(func(q volume.Cube) error { // nothing here fails
		c.window.Fill(&b, q.Min, q.Size)
		return nil
	})
	return b.Volume(grid)
}

// flush emits what has been found in a cube of one part or more.
func (t *tiler) flush(c cube) (err error) {
	if t.prepass != nil && t.prepass.enclosed != nil {
		err = c.quarters(func(q volume.Cube) error {
			part, err := t.prepass.enclosed.Part(q)
			t.solids = append(t.solids, part)
			return err
		})
	}
	var found voxels
	grid, layout := t.job.Grid(), t.options.Channels
	if err == nil && t.options.Fill != NoFill {
		found.solid, err = join(t.solids, grid, nil)
	}
	if err == nil && (t.options.Fill == NoFill || len(layout) > 0) {
		found.surface, err = join(t.surfaces, grid, layout)
	}
	var part *volume.Volume
	if t.surfaces, t.solids = nil, nil; err == nil {
		part, err = found.merged(t.painter)
	}
	if err != nil || part.Count() == 0 {
		return err
	}
	t.report.Voxels += part.Count()
	if t.assembly != nil {
		t.assembly.Add(part)
	}
	return t.emit(part)
}
