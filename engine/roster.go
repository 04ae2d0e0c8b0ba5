package engine

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/channel"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/tile"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// ID names an instance in a world. It is never 0, and never used again.
type ID uint64

// restSteps is how many refreshes an instance must sit out before it may go back
// into the base.
const restSteps = 64

// roster is a world's instances on the host, split into those at rest and those that
// move (Gaitatzes, Mavridis and Papaioannou, section 6).
type roster struct {
	grid    volume.Grid
	meshes  meshes
	users   map[*scene.Mesh]int
	members map[ID]*member
	movers  []*member
	posed   []ID // by SetPose
	lastID  ID

	sceneLights, lights []scene.Light
	openness            []string // warnings

	started  bool    // the first refresh has been planned
	changed  bool    // something that moves, or a light
	unsettle bool    // the set of what rests has changed
	rebuild  bool    // voxelize what rests, even if it has not
	waste    float64 // the work spent on movers that stood still
}

type member struct {
	id     ID
	source *scene.Mesh
	pose.Instance
	moves bool
	still int // refreshes since it last changed
}

func newRoster(job *Job) roster {
	return roster{grid: job.Grid(), meshes: job.meshes, users: map[*scene.Mesh]int{}, members: map[ID]*member{}, lights: job.options.Lights, unsettle: true}
}

// Add adds an instance. The world prepares its own copy of the mesh when it first
// sees it, and does not look at it again while any instance has it.
func (w *World) Add(in scene.Instance) (ID, error) {
	if err := w.checkUsable(); err != nil {
		return 0, err
	}
	m := &member{id: w.lastID + 1}
	if err := w.assign(m, in); err != nil {
		return 0, err
	}
	if w.lastID, w.members[m.id] = m.id, m; w.started {
		m.moves, w.movers, w.changed = true, append(w.movers, m), true
	}
	return m.id, nil
}

func (w *World) assign(m *member, in scene.Instance) (err error) {
	prepared := w.meshes[in.Mesh]
	if in.Mesh == nil {
		return in.Validate()
	} else if prepared == nil {
		if prepared, err = pose.Prepare(in.Mesh); err != nil {
			return err
		}
	}
	instance, err := pose.NewInstance(in, prepared)
	if err != nil {
		return err
	}
	w.meshes[in.Mesh] = prepared
	w.users[in.Mesh]++
	w.letGo(m)
	m.source, m.Instance = in.Mesh, instance
	w.frame.library.NumberMaterial(in.Mesh)
	return nil
}

func (c *roster) letGo(m *member) {
	if c.users[m.source]--; c.users[m.source] <= 0 {
		delete(c.users, m.source)
		delete(c.meshes, m.source)
	}
}

// find returns an instance that is about to change.
func (w *World) find(id ID) (*member, error) {
	if err := w.checkUsable(); err != nil {
		return nil, err
	}
	if m := w.members[id]; m != nil {
		return m, nil
	}
	return nil, fmt.Errorf("%w: %d", ErrNoInstance, id)
}

func (c *roster) touch(m *member) {
	if m.still, c.changed = 0, true; !m.moves {
		m.moves, c.movers, c.unsettle = true, append(c.movers, m), true
	}
}

// Update replaces an instance. If it is the same as before, that costs nothing.
func (w *World) Update(id ID, in scene.Instance) error {
	m, err := w.find(id)
	if err != nil {
		return err
	}
	before := m.Instance
	if err := w.assign(m, in); err != nil {
		return err
	}
	if !before.Equal(&m.Instance) {
		w.touch(m)
	}
	return nil
}

// Move replaces an instance's transform.
func (w *World) Move(id ID, transform geom.Mat4) error {
	m, err := w.find(id)
	if err != nil {
		return err
	}
	in := m.Instance.Instance
	in.Mesh, in.Transform = m.source, transform
	return w.Update(id, in)
}

// Remove removes an instance.
func (w *World) Remove(id ID) error {
	m, err := w.find(id)
	if err != nil {
		return err
	}
	w.touch(m)
	w.letGo(m)
	w.movers = slices.DeleteFunc(w.movers, func(other *member) bool { return other == m })
	delete(w.members, id)
	return nil
}

// SetVertices gives a mesh new positions, and normals or none, in every instance
// that has it. The mesh itself is not changed.
func (w *World) SetVertices(mesh *scene.Mesh, positions, normals [][3]float32) error {
	if err := w.checkUsable(); err != nil {
		return err
	}
	if w.users[mesh] == 0 {
		return fmt.Errorf("%w: none has the mesh", ErrNoInstance)
	}
	if len(positions) != len(mesh.Positions) {
		return fmt.Errorf("there are %d positions for the %d vertices of mesh %q", len(positions), len(mesh.Positions), mesh.Name)
	}
	changed := *mesh
	changed.Positions, changed.Normals = positions, normals
	prepared, err := pose.Prepare(&changed)
	if err != nil {
		return err
	}
	users := slices.DeleteFunc(w.sorted(), func(m *member) bool { return m.source != mesh })
	// A triangle that had no area may have got one, and need a joint that an instance lacks.
	for _, m := range users {
		if _, err := pose.NewInstance(m.With(prepared).Instance, prepared); err != nil {
			return err
		}
	}
	w.meshes[mesh] = prepared
	for _, m := range users {
		m.Instance = m.With(prepared)
		w.touch(m)
	}
	return nil
}

// SetPose makes the instances and the lights that came from the last pose those of
// this one, in order. What [World.Add] and [World.SetLights] gave stays.
func (w *World) SetPose(p scene.Pose) (err error) {
	if err := w.checkUsable(); err != nil {
		return err
	}
	for i := 0; i < len(p.Instances) && err == nil; i++ {
		if i == len(w.posed) {
			w.posed = append(w.posed, 0)
		}
		if w.members[w.posed[i]] != nil {
			err = w.Update(w.posed[i], p.Instances[i])
		} else {
			w.posed[i], err = w.Add(p.Instances[i])
		}
	}
	if err != nil {
		return err
	}
	for _, id := range w.posed[len(p.Instances):] {
		_ = w.Remove(id) // it may be gone already
	}
	w.posed = w.posed[:len(p.Instances)]
	return w.setLights(&w.sceneLights, p.Lights)
}

// SetLights replaces those of [Options.Lights].
func (w *World) SetLights(lights []scene.Light) error { return w.setLights(&w.lights, lights) }

func (w *World) setLights(own *[]scene.Light, lights []scene.Light) error {
	if err := w.checkUsable(); err != nil {
		return err
	}
	if err := checkLights(w.frame.library, lights); err != nil {
		return err
	}
	w.changed = w.changed || w.frame.library.Lit() && !slices.Equal(*own, lights)
	*own = slices.Clone(lights)
	return nil
}

// SetGrid moves or resizes the grid. The next step voxelizes everything again.
func (w *World) SetGrid(grid volume.Grid) error {
	if err := w.checkUsable(); err != nil {
		return err
	}
	if err := grid.Validate(); err != nil {
		return invalid("%v", err)
	}
	w.grid, w.unsettle = grid, w.unsettle || grid != w.grid
	return nil
}

// Grid returns the grid that the next step will use.
func (w *World) Grid() volume.Grid { return w.grid }

// Layout returns the channels, with all that the options left to defaults.
func (w *World) Layout() volume.Layout { return slices.Clone(w.frame.library.Layout) }

func (c *roster) sorted() []*member {
	members := make([]*member, 0, len(c.members))
	for _, id := range slices.Sorted(maps.Keys(c.members)) {
		members = append(members, c.members[id])
	}
	return members
}

func (c *roster) settleAll(library *channel.Library) {
	for _, m := range c.sorted() {
		m.moves = false
		library.NumberMaterial(m.Mesh)
	}
	c.movers, c.unsettle = nil, true
}

// update hands what has changed to the frame, and returns the work that this makes.
func (c *roster) update(ctx context.Context, f *frame) (todo work, err error) {
	if !c.changed && !c.unsettle && !c.rebuild {
		return work{}, nil
	}
	if f.fills() && c.changed { // what is inside depends on everything
		c.settleAll(f.library)
	}
	c.settleIdlers(f)
	resting, moving := f.resting.content, f.moving.content
	if c.unsettle {
		resting, err = c.contentOf(slices.DeleteFunc(c.sorted(), func(m *member) bool { return m.moves }), f)
		if err != nil {
			return work{}, err
		}
	}
	if c.unsettle || c.changed {
		moving, err = c.contentOf(c.movers, f)
		if err != nil {
			return work{}, err
		}
	}
	baseIsStale, err := f.library.Update(ctx, resting.needs, moving.needs)
	if err != nil {
		return work{}, err
	}
	if baseIsStale {
		f.resting.uploaded = false
	}
	f.options.Grid, f.lights = c.grid, slices.Concat(c.sceneLights, c.lights)
	f.setGrid(c.grid, pass.Whole(c.grid.Dims))
	if f.moving.set(moving); c.unsettle {
		f.resting.set(resting)
		caps, warnings := closeUp(resting.placed, f.options.Fill)
		loose := tile.Loose(caps.Points, caps.Triangles, f.settings.Window)
		f.caps.set(content{placed: caps.Rims, loose: loose.Triangles(), load: loose.Own, column: loose.Column})
		c.openness = warnings
	}
	todo = work{base: c.unsettle || c.rebuild || baseIsStale, shares: 1}
	if !todo.base && len(moving.placed) > 0 {
		todo.shares = max(f.options.Interleave, 1)
	}
	c.started, c.changed, c.unsettle, c.rebuild = true, false, false, false
	return todo, nil
}

func (c *roster) contentOf(members []*member, f *frame) (all content, err error) {
	for _, m := range members {
		if all.placed, err = place(all.placed, m.Instance, c.grid, f.options.Fill); err != nil {
			return all, err
		}
	}
	all.load = pose.WorkloadOf(all.placed, pass.Whole(c.grid.Dims).Side())
	all.column = all.load
	all.needs, err = f.library.NeedsOf(all.placed)
	return all, err
}

// settleIdlers puts the movers that stand still back into the base, once they have
// cost as much as the rebuild that this takes.
func (c *roster) settleIdlers(f *frame) {
	isIdle := func(m *member) bool { return m.still > restSteps }
	idle, all := 0, 0
	for _, m := range c.movers {
		if m.still, all = m.still+1, all+len(m.Mesh.Triangles); isIdle(m) {
			idle += len(m.Mesh.Triangles)
		}
	}
	c.waste += f.moving.load.Cubes(4) * float64(idle) / float64(max(all, 1))
	if idle == 0 || !c.unsettle && c.waste < f.resting.load.Plus(f.moving.load).Cubes(4) {
		return
	}
	for _, m := range c.movers {
		m.moves = !isIdle(m)
	}
	c.movers, c.waste, c.unsettle = slices.DeleteFunc(c.movers, isIdle), 0, true
}
