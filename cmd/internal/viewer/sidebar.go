package viewer

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

// statsInterval is how often the sidebar's figures change while something moves.
const statsInterval = 500 * time.Millisecond

// sidebarLine is either a heading, or a text with a key on its left and a value on its right.
type sidebarLine struct {
	heading string
	key     string
	text    string
	value   string
}

func (v *viewer) toggleSidebar() {
	v.overlay.hidden = !v.overlay.hidden
	v.resize(v.windowSize, v.contentScale) // the viewport has changed
}

// updateStats brings the sidebar's figures up to date. While something moves, it does so
// only once in statsInterval.
func (v *viewer) updateStats(ctx context.Context) {
	moving := v.playing || !v.settled()
	if moving && time.Since(v.lastStats) < statsInterval {
		return
	}
	if v.picture != nil {
		v.renderMS = 1000 * v.picture.Duration.Seconds()
	}
	err := v.updateReport(ctx)
	v.failUnlessCancelled(ctx, err)
	v.lastStats = time.Now()
}

func (v *viewer) updateReport(ctx context.Context) error {
	if v.renderable.World == nil {
		v.report = engine.Report{Voxels: v.subject.Volume.Count()}
		return nil
	}
	if !v.playing && !v.lastStats.IsZero() { // the voxels have not changed
		return nil
	}
	report, err := v.renderable.World.Report(ctx)
	if err != nil {
		return err
	}
	v.report = report
	return nil
}

// sidebarLines returns what the sidebar says. There must be a picture.
func (v *viewer) sidebarLines() []sidebarLine {
	return slices.Concat(v.modelLines(), v.keyLines(), v.passLines())
}

func (v *viewer) modelLines() []sidebarLine {
	lines := []sidebarLine{
		{heading: v.title()},
		{text: "grid", value: cli.Dims(v.renderable.Grid())},
		{text: "voxels", value: cli.Count(v.report.Voxels)},
	}
	if v.renderable.World == nil {
		return lines
	}
	return append(lines,
		sidebarLine{text: "triangles", value: cli.Count(v.report.Triangles)},
		sidebarLine{text: "tree memory", value: cli.Bytes(v.report.TreeBytes)},
		sidebarLine{text: "device memory", value: cli.Bytes(v.report.DeviceBytes)},
	)
}

func (v *viewer) keyLines() []sidebarLine {
	lines := []sidebarLine{{heading: "Keys (Shift goes back)"}}
	lines = append(lines, v.cameraLines()...)
	for _, b := range v.bindings() {
		line := sidebarLine{key: b.label, text: b.help}
		if v.takesForMovement(b.key) {
			line.key = "Ctrl+" + b.label
		}
		if b.state != nil {
			line.value = b.state()
		}
		lines = append(lines, line)
	}
	return lines
}

func (v *viewer) cameraLines() []sidebarLine {
	if !v.isWalking() {
		return []sidebarLine{
			{key: "Drag", text: "orbit; right-drag pans"},
			{key: "Wheel", text: "zoom"},
		}
	}
	return []sidebarLine{
		{key: "WASD", text: "move; Shift is faster"},
		{key: "Q E", text: "down, up; the mouse looks"},
		{key: "Wheel", text: "speed", value: v.speedState()},
	}
}

func (v *viewer) passLines() []sidebarLine {
	lines := []sidebarLine{
		{heading: "Passes"},
		{text: "render, " + v.quality(), value: milliseconds(v.renderMS)},
	}
	for _, pass := range sumNumbered(v.report.Passes) {
		lines = append(lines, sidebarLine{text: pass.Name, value: milliseconds(1000 * pass.Duration.Seconds())})
	}
	return lines
}

// quality says how far the picture is from being refined.
func (v *viewer) quality() string {
	full := v.fullSize()
	if v.pictureSize != full {
		percent := (100*v.pictureSize.X + full.X/2) / full.X // rounded to the nearest
		return fmt.Sprintf("%d%% scale", percent)
	}
	wanted := v.wantedSamples()
	return fmt.Sprintf("%d of %d samples", min(v.picture.Samples, wanted), wanted)
}

func milliseconds(ms float64) string {
	if ms >= 10 {
		return fmt.Sprintf("%.0f ms", ms)
	}
	return fmt.Sprintf("%.2f ms", ms)
}

// sumNumbered adds up the passes that differ only in a number: "tree level 1" and
// "tree level 2" become "tree levels".
func sumNumbered(passes []engine.PassTime) []engine.PassTime {
	var sums []engine.PassTime
	for _, pass := range passes {
		stem := strings.TrimRight(pass.Name, " 0123456789")
		if stem != pass.Name {
			pass.Name = stem + "s"
		}
		i := slices.IndexFunc(sums, func(sum engine.PassTime) bool { return sum.Name == pass.Name })
		if i >= 0 {
			sums[i].Duration += pass.Duration
		} else {
			sums = append(sums, pass)
		}
	}
	return sums
}
