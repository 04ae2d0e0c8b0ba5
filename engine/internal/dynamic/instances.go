package dynamic

import (
	"cmp"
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
	posed   []ID // the instances of the last SetPose, in its order
	lastID  ID

	meshes    prepare.Meshes
	meshUsers map[*scene.Mesh]map[*entry]bool

	grid                    volume.Grid
	poseLights, extraLights []scene.Light

	changes changes
}

// changes says what the next refresh has to follow, beside a new grid.
type changes struct {
	entries []*entry // that were added, changed or removed; each once
	lights  bool
	rebuild bool // the base is to be built again, even if nothing in it has changed
}

// entry is an instance in the table.
type entry struct {
	pose.Instance
	id      ID
	source  *scene.Mesh // the caller's, of which Instance has a prepared copy
	changed bool        // it is among the table's changes
	removed bool

	// As of the last refresh.
	body      *body // nil if it has none yet, or can set no voxel
	changedAt int   // the last refresh that followed a change to it, or 0 for one that has always rested
	streak    int   // of changes up to then: see [entry.streakAt]
}

func newInstanceTable(empty *prepare.Scene, meshes prepare.Meshes) *InstanceTable {
	return &InstanceTable{
		scene:     empty,
		entries:   map[ID]*entry{},
		meshes:    meshes,
		meshUsers: map[*scene.Mesh]map[*entry]bool{},
		grid:      empty.Grid,
	}
}

// Add adds in.
func (t *InstanceTable) Add(in scene.Instance) (ID, error) {
	e := &entry{id: t.lastID + 1}
	if err := t.assign(e, in); err != nil {
		return 0, err
	}
	t.lastID = e.id
	t.entries[e.id] = e
	t.markChanged(e)
	return e.id, nil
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
	if e.source != in.Mesh {
		t.releaseMesh(e)
		t.useMesh(e, in.Mesh, mesh)
	}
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

func (t *InstanceTable) useMesh(e *entry, source *scene.Mesh, prepared *pose.Mesh) {
	if t.meshUsers[source] == nil {
		t.meshUsers[source] = map[*entry]bool{}
	}
	t.meshUsers[source][e] = true
	t.meshes[source] = prepared
	e.source = source
}

// releaseMesh takes an entry from the users of its mesh, and forgets a mesh with its last user.
func (t *InstanceTable) releaseMesh(e *entry) {
	delete(t.meshUsers[e.source], e)
	if len(t.meshUsers[e.source]) == 0 {
		delete(t.meshUsers, e.source)
		delete(t.meshes, e.source)
	}
	e.source = nil
}

func (t *InstanceTable) find(id ID) (*entry, error) {
	e := t.entries[id]
	if e == nil {
		return nil, fmt.Errorf("%w: %d", ErrNoInstance, id)
	}
	return e, nil
}

func (t *InstanceTable) markChanged(e *entry) {
	if !e.changed {
		e.changed = true
		t.changes.entries = append(t.changes.entries, e)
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
	t.releaseMesh(e)
	e.removed = true
	delete(t.entries, id)
	return nil
}

// SetVertices gives mesh other positions and normals in every instance that has it.
func (t *InstanceTable) SetVertices(mesh *scene.Mesh, positions, normals [][3]float32) error {
	if len(t.meshUsers[mesh]) == 0 {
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

	users := slices.SortedFunc(maps.Keys(t.meshUsers[mesh]), byID)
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
		t.changes.lights = true
	}
	*list = slices.Clone(lights)
	return nil
}

// SetGrid takes a valid grid for the next step.
func (t *InstanceTable) SetGrid(grid volume.Grid) { t.grid = grid }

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

// byID orders entries as they were added. Caps and the ids of materials depend on that order.
func byID(a, b *entry) int { return cmp.Compare(a.id, b.id) }
