package viewer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

// row is a line of the sidebar. One with only a heading starts a section.
type row struct{ heading, key, text, value string }

// sections returns what the sidebar says.
func (v *viewer) sections() []row {
	rows := []row{{heading: v.title()}, {text: "grid", value: cli.Dims(v.stage.Grid())}, {text: "voxels", value: cli.Count(v.report.Voxels)}}
	if v.stage.World != nil {
		rows = append(rows,
			row{text: "triangles", value: cli.Count(v.report.Triangles)},
			row{text: "tree memory", value: cli.Bytes(v.report.TreeBytes)},
			row{text: "device memory", value: cli.Bytes(v.report.DeviceBytes)})
	}
	rows = append(rows, row{heading: "Keys (Shift goes back)"}, row{key: "Drag", text: "orbit; right-drag pans"}, row{key: "Wheel", text: "zoom"})
	for _, b := range bindings() {
		line := row{key: b.label, text: b.does}
		if b.state != nil {
			line.value = b.state(v)
		}
		rows = append(rows, line)
	}
	quality := fmt.Sprintf("%d of %d samples", min(v.picture.Samples, v.wantedSamples()), v.wantedSamples())
	if full := v.fullSize(); v.pixels != full {
		quality = fmt.Sprintf("%d%% scale", (100*v.pixels.X+full.X/2)/full.X)
	}
	rows = append(rows, row{heading: "Passes"}, row{text: "render, " + quality, value: milliseconds(v.renderMS)})
	for _, p := range grouped(v.report.Passes) {
		rows = append(rows, row{text: p.Name, value: milliseconds(1000 * p.Duration.Seconds())})
	}
	return rows
}

func milliseconds(ms float64) string {
	if ms >= 10 {
		return fmt.Sprintf("%.0f ms", ms)
	}
	return fmt.Sprintf("%.2f ms", ms)
}

// grouped sums the passes that differ only in a number, such as the tree's levels.
func grouped(passes []engine.PassTime) (groups []engine.PassTime) {
	for _, p := range passes {
		if name := strings.TrimRight(p.Name, " 0123456789"); name != p.Name {
			p.Name = name + "s"
		}
		if i := slices.IndexFunc(groups, func(g engine.PassTime) bool { return g.Name == p.Name }); i >= 0 {
			groups[i].Duration += p.Duration
		} else {
			groups = append(groups, p)
		}
	}
	return groups
}
