package dynamic

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// ErrNoInstance means that a world does not hold what a call names.
var ErrNoInstance = errors.New("no such instance")

// ID names an instance. It is never 0, and never used again.
type ID uint64

// InstanceTable is what a world holds on the host, and what has changed since its last step.
// The methods of engine.World state the contracts of those with the same names.
type InstanceTable struct {
	scene *prepare.Scene // what the last step made of the table

	entries map[ID]*entry
	movers  []*entry
	posed   []ID // the instances of the last SetPose, in its order
	lastID  ID

	meshes    prepare.Meshes
	meshUsers map[*scene.Mesh]int

	grid                    volume.Grid
	poseLights, extraLights []scene.Light

	changes  changes
	started  bool    // the first refresh has been planned
	idleWork float64 // spent on movers that stood still, since some were last put to rest
}

// changes says what the next refresh has to do.
type changes struct {
	moving  bool // an instance that moves has changed, or a light
	resting bool // the set of instances at rest has changed, or the grid
	rebuild bool // the base is to be built again, even if nothing in it has changed
}

// entry is an instance in the table.
type entry struct {
	pose.Instance
	source *scene.Mesh // the caller's, of which Instance has a prepared copy
	moves  bool
	idle   int // the refreshes since it last changed
}

func newInstanceTable(empty *prepare.Scene, meshes prepare.Meshes) *InstanceTable {
	return &InstanceTable{
		scene:     empty,
		entries:   map[ID]*entry{},
		meshes:    meshes,
		meshUsers: map[*scene.Mesh]int{},
		grid:      empty.Grid,
		changes:   changes{resting: true},
	}
}

// Add adds in. Before the first step it rests, and afterwards it moves.
func (t *InstanceTable) Add(in scene.Instance) (ID, error) {
	e := &entry{}
	if err := t.assign(e, in); err != nil {
		return 0, err
	}
	t.lastID++
	t.entries[t.lastID] = e
	if t.started {
		e.moves = true
		t.movers = append(t.movers, e)
		t.changes.moving = true
	}
	return t.lastID, nil
}

// assign makes an entry hold in. If in is bad, nothing changes.
func (t *InstanceTable) assign(e *entry, in scene.Instance) error {
	if in.Mesh == nil {
		return in.Validate()
	}
	mesh, err := t.preparedMesh(in.Mesh)
	if err != nil {
		return err
	}
	instance, err := pose.NewInstance(in, mesh)
	if err != nil {
		return err
	}
	t.meshes[in.Mesh] = mesh
	t.meshUsers[in.Mesh]++
	t.releaseMesh(e.source) // after counting the new user, in case it is the same mesh
	e.source = in.Mesh
	e.Instance = instance
	t.scene.Library.NumberMaterial(in.Mesh)
	return nil
}

func (t *InstanceTable) preparedMesh(source *scene.Mesh) (*pose.Mesh, error) {
	if known := t.meshes[source]; known != nil {
		return known, nil
	}
	return pose.Prepare(source)
}

// releaseMesh forgets a mesh with its last user.
func (t *InstanceTable) releaseMesh(source *scene.Mesh) {
	t.meshUsers[source]--
	if t.meshUsers[source] <= 0 {
		delete(t.meshUsers, source)
		delete(t.meshes, source)
	}
}

func (t *InstanceTable) find(id ID) (*entry, error) {
	e := t.entries[id]
	if e == nil {
		return nil, fmt.Errorf("%w: %d", ErrNoInstance, id)
	}
	return e, nil
}

// markChanged makes an entry one of the movers.
func (t *InstanceTable) markChanged(e *entry) {
	e.idle = 0
	t.changes.moving = true
	if !e.moves {
		e.moves = true
		t.movers = append(t.movers, e)
		t.changes.resting = true
	}
}

// Update replaces the instance id by in.
func (t *InstanceTable) Update(id ID, in scene.Instance) error {
	e, err := t.find(id)
	if err != nil {
		return err
	}
	before := e.Instance
	if err := t.assign(e, in); err != nil {
		return err
	}
	if !before.Equal(&e.Instance) {
		t.markChanged(e)
	}
	return nil
}

// Move replaces the transform of the instance id.
func (t *InstanceTable) Move(id ID, transform geom.Mat4) error {
	e, err := t.find(id)
	if err != nil {
		return err
	}
	in := e.Instance.Instance
	in.Mesh = e.source
	in.Transform = transform
	return t.Update(id, in)
}

// Remove removes the instance id.
func (t *InstanceTable) Remove(id ID) error {
	e, err := t.find(id)
	if err != nil {
		return err
	}
	t.markChanged(e)
	t.releaseMesh(e.source)
	t.movers = slices.DeleteFunc(t.movers, func(mover *entry) bool { return mover == e })
	delete(t.entries, id)
	return nil
}

// SetVertices gives mesh other positions and normals in every instance that has it.
func (t *InstanceTable) SetVertices(mesh *scene.Mesh, positions, normals [][3]float32) error {
	if t.meshUsers[mesh] == 0 {
		return fmt.Errorf("%w: none has the mesh", ErrNoInstance)
	}
	if len(positions) != len(mesh.Positions) {
		return fmt.Errorf("there are %d positions for the %d vertices of mesh %q",
			len(positions), len(mesh.Positions), mesh.Name)
	}
	changed := *mesh
	changed.Positions = positions
	changed.Normals = normals
	prepared, err := pose.Prepare(&changed)
	if err != nil {
		return err
	}

	users := slices.DeleteFunc(t.sortedEntries(), func(e *entry) bool { return e.source != mesh })
	// A triangle that had no area may have got one, and need a joint that an instance lacks.
	for _, e := range users {
		if _, err := pose.NewInstance(e.With(prepared).Instance, prepared); err != nil {
			return err
		}
	}
	t.meshes[mesh] = prepared
	for _, e := range users {
		e.Instance = e.With(prepared)
		t.markChanged(e)
	}
	return nil
}

// SetPose replaces the instances and the lights of the last pose by those of posed, in order.
func (t *InstanceTable) SetPose(posed scene.Pose) error {
	for i, in := range posed.Instances {
		if err := t.setPosedInstance(i, in); err != nil {
			return err
		}
	}
	for _, id := range t.posed[len(posed.Instances):] {
		_ = t.Remove(id) // the caller may have removed it already
	}
	t.posed = t.posed[:len(posed.Instances)]
	return t.replaceLights(&t.poseLights, posed.Lights)
}

func (t *InstanceTable) setPosedInstance(index int, in scene.Instance) error {
	if index == len(t.posed) {
		t.posed = append(t.posed, 0)
	}
	if t.entries[t.posed[index]] != nil {
		return t.Update(t.posed[index], in)
	}
	id, err := t.Add(in)
	if err != nil {
		return err
	}
	t.posed[index] = id
	return nil
}

// SetLights replaces the lights that shine beside those of the pose.
func (t *InstanceTable) SetLights(lights []scene.Light) error {
	return t.replaceLights(&t.extraLights, lights)
}

func (t *InstanceTable) replaceLights(list *[]scene.Light, lights []scene.Light) error {
	if err := t.scene.CheckLights(lights); err != nil {
		return err
	}
	if t.scene.Library.Lit() && !slices.Equal(*list, lights) {
		t.changes.moving = true
	}
	*list = slices.Clone(lights)
	return nil
}

// SetGrid takes a valid grid for the next step.
func (t *InstanceTable) SetGrid(grid volume.Grid) {
	if grid != t.grid {
		t.changes.resting = true
	}
	t.grid = grid
}

// Grid returns the grid that the next step will use.
func (t *InstanceTable) Grid() volume.Grid { return t.grid }

// Rebuild has the next step voxelize every instance again.
func (t *InstanceTable) Rebuild() { t.changes.rebuild = true }

// SceneStats counts the triangles of all instances.
func (t *InstanceTable) SceneStats() prepare.Stats {
	var stats prepare.Stats
	for _, e := range t.entries {
		stats.Add(&e.Instance)
	}
	return stats
}

// sortedEntries returns all entries in the order in which they were added. Caps depend on it.
func (t *InstanceTable) sortedEntries() []*entry {
	entries := make([]*entry, 0, len(t.entries))
	for _, id := range slices.Sorted(maps.Keys(t.entries)) {
		entries = append(entries, t.entries[id])
	}
	return entries
}
