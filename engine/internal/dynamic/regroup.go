package dynamic

import (
	"slices"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
	"github.com/voxkiln/voxkiln/engine/internal/prepare"
	"github.com/voxkiln/voxkiln/engine/internal/solid"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// regrouping is the bodies that some changed entries break up, and the members to make new ones of.
type regrouping struct {
	dropped   []*body
	isDropped map[*body]bool
	members   []member
}

// regroup returns the bodies that changed entries do away with, and those that take their place.
// The new ones are on anchor, and are not yet in the index. Nothing changes.
func (w *World) regroup(changed []*entry, anchor volume.Grid) (dropped, added []*body, err error) {
	g := regrouping{isDropped: map[*body]bool{}}
	for _, e := range changed {
		g.drop(e.body)
	}
	for _, e := range changed {
		if e.removed || !prepare.Counts(&e.Instance) {
			continue
		}
		m := member{entry: e}
		m.placed, err = pose.Place(e.Instance, anchor)
		if err != nil {
			return nil, nil, err
		}
		if w.scene.Fill != prepare.NoFill {
			m.rim = solid.RimOf(&m.placed)
		}
		g.members = append(g.members, m)
		w.dropNeighbours(&g, m.rim)
	}
	return g.dropped, g.bodies(), nil
}

// drop breaks up b, unless it is nil. Those of its members that have not changed stay as they are.
func (g *regrouping) drop(b *body) {
	if b == nil || g.isDropped[b] {
		return
	}
	g.isDropped[b] = true
	g.dropped = append(g.dropped, b)
	for _, m := range b.members {
		if !m.entry.changed {
			g.members = append(g.members, m)
		}
	}
}

// dropNeighbours breaks up the bodies that rim, which may be nil, has come near enough to join.
func (w *World) dropNeighbours(g *regrouping, rim *solid.Rim) {
	if rim == nil {
		return
	}
	joins := func(m member) bool { return rim.Joins(m.rim) }
	for b := range w.bodies.index.Meeting(rim.Reach()) {
		if !g.isDropped[b] && slices.ContainsFunc(b.members, joins) {
			g.drop(b)
		}
	}
}

// bodies sorts the members into bodies, as a job does.
func (g *regrouping) bodies() (all []*body) {
	order := make([]*member, len(g.members))
	for i := range order {
		order[i] = &g.members[i]
	}
	slices.SortFunc(order, func(a, b *member) int { return byID(a.entry, b.entry) })
	rims := make([]*solid.Rim, len(order))
	for i, m := range order {
		rims[i] = m.rim
	}
	for _, indices := range solid.Bodies(rims) {
		b := &body{reach: geom.EmptyBox()}
		for _, i := range indices {
			b.members = append(b.members, *order[i])
			b.reach = b.reach.Union(order[i].placed.Reach)
		}
		all = append(all, b)
	}
	return all
}
