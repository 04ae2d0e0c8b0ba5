package engine

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
	"github.com/voxkiln/voxkiln/vk"
)

// worldModel is a world, and beside it what a fresh build needs to give the same voxels.
type worldModel struct {
	*testing.T
	dice
	world   *World
	options Options // with the grid and the lights of the moment
	side    float64
	host    *vk.Commands // that steps are recorded into, or nil

	meshes    []*scene.Mesh
	reshaped  map[*scene.Mesh]*scene.Mesh // by SetVertices
	ids       []ID
	instances []scene.Instance

	checked *volume.Volume // by the last check
	changed []geom.Box     // in the world: all that the steps since then say that they have changed
}

func (m *worldModel) addAny() { m.add(m.instanceOf(pick(m.dice, m.meshes...))) }

func (m *worldModel) instanceOf(mesh *scene.Mesh) scene.Instance {
	in := m.instance(mesh, m.side)
	in.Transform = m.somewhere()
	return in
}

// somewhere returns a place in or beside the grid. It is often at a plane where the grid has a face
// before or after a scroll, or one unit of the lattice from that.
func (m *worldModel) somewhere() geom.Mat4 {
	grid := m.options.Grid
	transform := m.transform(m.side)
	for axis, voxels := range grid.Dims {
		at := transform[12+axis] + float64(m.IntN(max(voxels-int(m.side), 0)+1))
		if voxels > ScrollStep && m.oneIn(3) {
			at = float64(pick(m.dice, 0, voxels)+ScrollStep*(m.IntN(3)-1)) + pick(m.dice, 0.0, 0, -1, 1)/256
		}
		transform[12+axis] = grid.Origin[axis] + at*grid.VoxelSize
	}
	return transform
}

// scroll moves the grid by whole steps, mostly along an axis on which something is then kept.
func (m *worldModel) scroll() {
	grid := &m.options.Grid
	for axis, voxels := range grid.Dims {
		if (voxels > ScrollStep && !m.oneIn(3)) || m.oneIn(30) {
			grid.Origin[axis] += float64(pick(m.dice, -1, 1, -1, 1, -1, 1, -2, 2)*ScrollStep) * grid.VoxelSize
		}
	}
	must(m, m.world.SetGrid(*grid))
}

func (m *worldModel) add(in scene.Instance) {
	id, err := m.world.Add(in)
	must(m, err)
	m.ids = append(m.ids, id)
	m.instances = append(m.instances, in)
}

func (m *worldModel) remove(i int) {
	mesh := m.instances[i].Mesh
	must(m, m.world.Remove(m.ids[i]))
	m.ids = slices.Delete(m.ids, i, i+1)
	m.instances = slices.Delete(m.instances, i, i+1)
	if !slices.ContainsFunc(m.instances, func(in scene.Instance) bool { return in.Mesh == mesh }) {
		delete(m.reshaped, mesh) // the world has forgotten it
	}
}

func (m *worldModel) reshape(mesh *scene.Mesh) {
	changed := *mesh
	changed.Positions = nil
	changed.Normals = nil
	stretch := geom.Scale(m.point(.5, 1.3))
	for _, p := range mesh.Positions {
		changed.Positions = append(changed.Positions, stretch.Point(geom.Widen(p)).Narrow())
	}
	must(m, m.world.SetVertices(mesh, changed.Positions, nil))
	m.reshaped[mesh] = &changed
}

// change mostly goes to the newest instances, so that the others stay in the base.
func (m *worldModel) change() {
	i := len(m.ids) - 1 - m.IntN(min(len(m.ids), pick(m.dice, 1, 1, 2, 9)))
	action := pick(m.dice, "add", "add", "move", "move", "move", "move", "update", "remove", "remove", "reshape", "lights", "grid", "scroll", "scroll", "scroll", "scroll", "scroll", "nothing")
	if i == 0 && !m.oneIn(4) {
		action = "add"
	}
	m.Log(action, " ", i)
	switch action {
	case "add":
		m.addAny()
	case "move":
		for range pick(m.dice, 0, 0, 2) { // enough to take it into the overlay
			must(m, m.world.Move(m.ids[i], m.somewhere()))
			m.step()
		}
		m.instances[i].Transform = m.somewhere()
		must(m, m.world.Move(m.ids[i], m.instances[i].Transform))
	case "update":
		m.instances[i] = m.instanceOf(m.instances[i].Mesh)
		must(m, m.world.Update(m.ids[i], m.instances[i]))
	case "remove":
		if len(m.ids) > 1 {
			m.remove(i)
		}
	case "reshape":
		m.reshape(m.instances[i].Mesh)
	case "lights":
		m.options.Lights = m.lights(m.side)
		for i := range m.options.Lights {
			m.options.Lights[i].Position = m.somewhere().Column(3)
		}
		must(m, m.world.SetLights(m.options.Lights))
	case "grid":
		m.options.Grid.Origin = m.options.Grid.Origin.Add(m.point(-5, 5))
		m.options.Grid.VoxelSize = pick(m.dice, 1, 1, .9, 2.5)
		must(m, m.world.SetGrid(m.options.Grid))
	case "scroll":
		m.scroll()
	}
}

// step is now and then interrupted first, at any of the points where it may be.
func (m *worldModel) step() {
	if m.oneIn(5) {
		interrupted := pick(m.dice, m.world.Step, m.world.Step, m.world.Wait, m.world.Compact)
		err := interrupted(&countdown{Context: m.Context(), left: m.IntN(6)})
		if !errors.Is(err, context.Canceled) {
			must(m, err)
		}
		m.noteChanged()
	}
	defer m.noteChanged()
	if m.host == nil {
		must(m, m.world.Step(m.Context()))
		return
	}
	must(m, m.host.Run(func() { must(m, m.world.Record(m.Context(), m.host.Handle())) }))
}

func (m *worldModel) noteChanged() {
	grid := m.world.world.Scene().Grid
	inWorld := func(c volume.Coord) geom.Vec3 {
		return grid.Origin.Add(geom.Vec3{float64(c[0]), float64(c[1]), float64(c[2])}.Mul(grid.VoxelSize))
	}
	for _, box := range m.world.Changed() {
		m.changed = append(m.changed, geom.Box{Min: inWorld(box.Min), Max: inWorld(box.Max)})
	}
}

// wantChangesNamed looks for a voxel of now that differs from the last check's, where no step has
// said that it changed any.
func (m *worldModel) wantChangesNamed(now *volume.Volume) {
	m.noteChanged()
	before := cmp.Or(m.checked, now)
	for _, pair := range [][2]*volume.Volume{{before, now}, {now, before}} {
		from, to := pair[0], pair[1]
		for c := range from.Voxels() {
			centre := from.Grid().Origin.Add(geom.Vec3{float64(c[0]) + .5, float64(c[1]) + .5, float64(c[2]) + .5}.Mul(from.Grid().VoxelSize))
			holds := func(box geom.Box) bool { return box.Extend(centre) == box }
			if !holds(now.Grid().Bounds()) {
				continue
			}
			there := to.Grid().Local(centre)
			x, y, z := int(math.Floor(there[0])), int(math.Floor(there[1])), int(math.Floor(there[2]))
			// The host paints the inside of a fill from the nearest surface, which may be far.
			isSame := to.At(x, y, z) && (m.options.Fill != NoFill || bytes.Equal(to.Row(x, y, z), from.Row(c[0], c[1], c[2])))
			if !isSame && !slices.ContainsFunc(m.changed, holds) {
				m.Fatalf("the voxel at %v has changed outside %v", centre, m.changed)
			}
		}
	}
	m.checked = now
	m.changed = nil
}

// wantSameAsAFreshWorld compares what only a world has: its counts, and its levels of detail.
func (m *worldModel) wantSameAsAFreshWorld() {
	fresh := newWorld(m.T, m.freshScene(), m.options)
	defer fresh.Close()
	got, err := m.world.Report(m.Context())
	must(m, err)
	want, err := fresh.Report(m.Context())
	must(m, err)
	// A solid tree has a few empty bricks more or less, by where the faces of its grid have been.
	sameBytes := got.TreeBytes == want.TreeBytes || m.options.Fill != NoFill
	if got.Voxels != want.Voxels || got.EnclosedVolume != want.EnclosedVolume || !sameBytes {
		m.Fatalf("the report is %+v, want %+v", got, want)
	}
	if !m.options.Levels || len(m.options.Channels) == 0 {
		return
	}
	for level := range m.world.world.Frame().SurfaceTree().Depth() {
		got, err := m.world.Level(m.Context(), level)
		must(m, err)
		want, err := fresh.Level(m.Context(), level)
		must(m, err)
		wantSame(m, fmt.Sprint("level ", level), got, want)
	}
}

func (m *worldModel) freshBuild() *volume.Volume { return voxelize(m.T, m.freshScene(), m.options) }

func (m *worldModel) freshScene() *scene.Scene {
	instances := slices.Clone(m.instances)
	for i, in := range instances {
		if changed := m.reshaped[in.Mesh]; changed != nil {
			instances[i].Mesh = changed
		}
	}
	return sceneOfInstances(instances)
}

// peek returns the tree as a host's shader would find it, which waits for no redo.
func peek(t *testing.T, w *World) (pool [][2]uint32, header spirv.TreeHeader) {
	t.Helper()
	commands, err := shared.Device().NewCommands()
	must(t, err)
	defer commands.Release()
	buffer := w.Buffers().Tree
	pool = make([][2]uint32, buffer.Size()/tree.CellBytes)
	must(t, commands.Run(func() { commands.Read(buffer, 0, vk.Bytes(pool)) }))
	copy(vk.BytesOf(&header), vk.Bytes(pool[spirv.HeaderCell:]))
	return pool, header
}

func saysComplete(t *testing.T, w *World) bool {
	t.Helper()
	_, header := peek(t, w)
	return header.Incomplete == 0
}

// countVoxels goes by the layout in voxkiln.glsl, for a tree that is not solid.
func countVoxels(pool [][2]uint32, nodeCells, address, level uint32) (count int64) {
	if level == 0 {
		return int64(bits.OnesCount32(pool[address][0]) + bits.OnesCount32(pool[address][1]))
	}
	childCells := nodeCells
	if level == 1 {
		childCells = 1
	}
	for _, cell := range pool[address:][:nodeCells] {
		for child := range uint32(bits.OnesCount32(cell[0])) {
			count += countVoxels(pool, nodeCells, cell[1]+child*childCells, level-1)
		}
	}
	return count
}

func (m *worldModel) check() {
	// One refresh may be under way, and the changes wait for the next.
	for range 2 * (m.options.Interleave - 1) {
		m.step()
	}
	hook := shared.pipelines.ForceOverflow
	shared.pipelines.ForceOverflow = nil
	want := m.freshBuild()
	shared.pipelines.ForceOverflow = hook

	pool, header := peek(m.T, m.world)
	if header.Incomplete == 0 && header.Solid == 0 {
		nodeCells := (uint32(1)<<(3*header.BranchBits) + 31) / 32
		if count := countVoxels(pool, nodeCells, header.Root, header.Depth); count != want.Count() {
			m.Fatalf("a tree that says that it is complete has %d voxels, want %d", count, want.Count())
		}
	}
	got, err := m.world.Volume(m.Context())
	must(m, err)
	wantSame(m, "the world", got, want)
	if !saysComplete(m.T, m.world) {
		m.Fatal("the finished tree says that it lacks voxels")
	}
	m.wantChangesNamed(got)
	if m.oneIn(3) {
		m.wantSameAsAFreshWorld()
	}
}

func TestAWorldEqualsAFreshBuild(t *testing.T) {
	forSeeds(t, 10, func(t *testing.T, d dice) {
		m := &worldModel{T: t, dice: d, side: d.between(24, 70), reshaped: map[*scene.Mesh]*scene.Mesh{}}
		// Ids depend on the order in which a world has met its instances.
		layout := slices.DeleteFunc(d.layout(), func(c volume.Channel) bool { return c.Name == volume.Material || c.Name == volume.Object })
		o := d.options(m.side, layout)
		if o.Fill == Flood && !d.oneIn(4) { // a flood always rebuilds
			o.Fill = Robust
		}
		if !d.oneIn(4) {
			// Long enough to scroll, and now and then to a whole number of steps.
			o.Bounds.Max[0] = pick(d, 192, 320, float64(65+d.IntN(250)))
			o.Bounds.Max[pick(d, 1, 2)] = pick(d, m.side, 128, float64(65+d.IntN(100)))
		}
		o.Verify = d.oneIn(6)
		o.FramesInFlight = 1 + d.IntN(3)
		o.Interleave = pick(d, 1, 1, 2, 3)
		o.Levels = d.oneIn(2)
		t.Logf("%+v", o)
		for range 4 {
			m.meshes = append(m.meshes, d.mesh(m.side))
		}
		if d.oneIn(4) {
			var err error
			m.host, err = shared.Device().NewCommands()
			must(t, err)
			defer m.host.Release()
		}
		m.world = newWorld(t, nil, o)
		m.options = o.onGrid(m.world.Grid())
		// Whatever moves shares its nodes with these floors.
		floors := stack(int(m.side/8), float32(m.side), 8)
		m.add(scene.Instance{Mesh: testmesh.Painted(floors, d.Float32(), d.Float32(), d.Float32())})
		for range d.IntN(12) {
			m.addAny()
		}

		lists := namesOfLists(func() { m.freshBuild() })
		if d.oneIn(2) {
			lists = []string{"overlay's nodes", "edit's nodes", "edit's nodes", "edit's rows", "voxels to light", "list of nodes"}
		}
		shared.pipelines.ForceOverflow = d.overflow(t, lists)
		defer func() { shared.pipelines.ForceOverflow = nil }()
		d.splitSubmissions(t)
		m.step()
		for range 10 {
			// Without a check between them, several steps are in flight.
			for range pick(d, 1, 1, 2, 4) {
				m.change()
				m.step()
			}
			m.check()
		}
	})
}
