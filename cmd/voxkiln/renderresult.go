package main

import (
	"cmp"
	"fmt"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

// renderResult has the counts of the first frame, and the rays and the time of all.
type renderResult struct {
	Device        string       `json:"device"`
	Grid          gridJSON     `json:"grid"`
	Voxels        int64        `json:"voxels"`
	View          engine.View  `json:"view"`
	Size          [2]int       `json:"size"`
	Samples       int          `json:"samples"`
	Frames        int          `json:"frames"`
	Rays          int64        `json:"rays"`
	RenderMS      float64      `json:"render_ms"`
	RaysPerSecond float64      `json:"rays_per_second"`
	Casters       []casterJSON `json:"casters,omitempty"`
	Outputs       []string     `json:"outputs"`
	Warnings      []string     `json:"warnings"`
}

func (s *shoot) describe(eng *engine.Engine, stage *cli.Stage) renderResult {
	o := s.picture.Options
	r := renderResult{
		Device: eng.Info().Name, Grid: gridOf(stage.Grid()), View: cmp.Or(o.View, engine.View(s.picture.ShaderFile), engine.Views()[0]),
		Size: [2]int{o.Width, o.Height}, Warnings: append([]string{}, stage.Warnings...),
	}
	if stage.World == nil {
		r.Voxels = s.subject.Volume.Count()
		if o := s.options; o.Resolution != 0 || o.VoxelSize != 0 || o.Dims != [3]int{} || o.Fill != "" || o.Surface != "" || s.flags.ChoseChannels {
			r.Warnings = append(r.Warnings, "the file holds voxels already, so the flags that say how to voxelize have no effect")
		}
		return r
	}
	r.Voxels, r.Warnings = stage.Report.Voxels, append(r.Warnings, stage.Report.Warnings...)
	return r
}

func (r *renderResult) add(p *engine.Picture) {
	if r.Frames == 0 {
		r.Casters = castersOf(p)
	}
	r.Frames, r.Samples, r.Rays, r.RenderMS = r.Frames+1, p.Samples, r.Rays+p.Rays, r.RenderMS+1000*p.Duration.Seconds()
	r.RaysPerSecond = 1000 * float64(r.Rays) / max(r.RenderMS, 1e-6)
}

func (r renderResult) table() cli.Table {
	t := cli.Table{{"device", r.Device}, {"grid", r.Grid.String()}, {"voxels", cli.Count(r.Voxels)}}
	if t.Add("picture", fmt.Sprintf("%s, %dx%d, %d samples a pixel", r.View, r.Size[0], r.Size[1], r.Samples)); r.Frames > 1 {
		t.Add("frames", cli.Count(int64(r.Frames)))
	}
	t.Add("render", fmt.Sprintf("%.0f ms, %.2f million camera rays a second", r.RenderMS, r.RaysPerSecond/1e6))
	addCasters(&t, r.Casters)
	addOutputs(&t, r.Outputs)
	return t
}
