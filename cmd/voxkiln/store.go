package main

import (
	"path/filepath"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// mostHeld is the size of the largest result that is kept in memory as it is. Joining
// its parts takes several times as much.
const mostHeld = 32 << 20

// store collects the parts of one result.
type store struct {
	grid    volume.Grid
	layout  volume.Layout
	discard bool
	folder  string // for the spool's file, or "" for a result that is small

	parts []*volume.Volume
	spool *format.Spool
}

func (t *task) newStore() *store {
	s := &store{grid: t.job.Grid(), layout: t.job.Layout(), discard: len(t.outputs) == 0}
	_, bytes := t.job.Estimate()
	for i, path := range t.pathsOf(t.frame) {
		if bytes > mostHeld || t.isSequence(t.outputs[i]) && bytes*int64(t.job.Frames()) > mostHeld {
			s.folder = filepath.Dir(path) // a temporary folder may be in memory
		}
	}
	return s
}

func (s *store) add(part *volume.Volume) (err error) {
	switch {
	case s.discard:
		return nil
	case s.folder == "":
		s.parts = append(s.parts, part)
		return nil
	case s.spool == nil:
		if s.spool, err = format.NewSpool(s.grid, s.layout, s.folder); err != nil {
			return err
		}
	}
	return s.spool.Add(part)
}

// source returns all that was added.
func (s *store) source() (volume.Source, error) {
	parts := s.parts
	if s.parts = nil; s.spool != nil {
		return s.spool, nil
	}
	if len(parts) == 1 {
		return parts[0], nil
	}
	b := volume.Builder{Layout: s.layout}
	for _, part := range parts {
		b.AddVolume(part)
	}
	return b.Volume(s.grid)
}

func (s *store) close() {
	if s.spool != nil {
		_ = s.spool.Close() // nothing that it holds is needed any more
		s.spool = nil
	}
}
