package engine

import (
	"errors"
	"testing"

	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmesh"
)

// shortage is a job, and what it gives when nothing is short.
type shortage struct {
	*testing.T
	scene   *scene.Scene
	options Options
	want    *volume.Volume
	report  Report
}

func drawShortage(t *testing.T, d dice) *shortage {
	layout := d.layout()
	side := d.between(20, 110)
	if len(layout) == 0 {
		side = d.between(130, 320)
	}
	// The cube gives every fill an inside.
	instances := []scene.Instance{{Mesh: testmesh.Cube(.6*side, .9*side)}}
	for range 1 + d.IntN(4) {
		instances = append(instances, d.instance(d.mesh(side), side))
	}
	if len(layout) == 0 && d.oneIn(2) {
		instances = append(instances, scene.Instance{Mesh: dust(28+d.IntN(6), .2, 4)})
	}
	return &shortage{T: t, scene: sceneOfInstances(instances), options: d.options(side, layout)}
}

// fits reports whether the job fits a memory limit. If so, its result must be right.
func (s *shortage) fits(memory float64) bool {
	var report Report
	o := s.options
	o.Memory = int64(memory)
	o.Report = &report
	got, err := shared.Voxelize(s.Context(), s.scene, o)
	s.Logf("in %d bytes: %d tiles, %v", o.Memory, report.Tiles, err)
	if o.Memory > 0 && errors.Is(err, ErrTooLarge) {
		return false
	}
	must(s, err)
	wantSame(s, "the result", got, s.want)
	if report.Voxels != s.report.Voxels || report.EnclosedVolume != s.report.EnclosedVolume {
		s.Fatalf("the report has %d voxels that enclose %v, want %d and %v", report.Voxels, report.EnclosedVolume, s.report.Voxels, s.report.EnclosedVolume)
	}
	if o.Memory > 0 && report.DeviceBytes > o.Memory {
		s.Fatalf("it took %d bytes", report.DeviceBytes)
	}
	return true
}

func TestAShortageChangesNoByte(t *testing.T) {
	forSeeds(t, 8, func(t *testing.T, d dice) {
		s := drawShortage(t, d)
		t.Logf("%+v", s.options)
		unlimited := s.options
		unlimited.Report = &s.report
		unlimited.Verify = d.oneIn(3)
		lists := namesOfLists(func() { s.want = voxelize(t, s.scene, unlimited) })

		defer func() { shared.pipelines.ForceOverflow = nil }()
		shared.pipelines.ForceOverflow = d.overflow(t, lists)
		s.fits(0)
		shared.pipelines.ForceOverflow = d.overflow(t, lists)
		s.fits(d.between(.1, 1.1) * float64(s.report.DeviceBytes))

		d.splitSubmissions(t)

		// Most goes wrong in the least memory that is not refused.
		shared.pipelines.ForceOverflow = d.overflow(t, lists)
		for memory := d.between(2, 2.6) * (1 << 20); !s.fits(memory); memory *= 1.3 {
			if memory > 1<<30 {
				t.Fatal("no memory is enough")
			}
		}
	})
}
