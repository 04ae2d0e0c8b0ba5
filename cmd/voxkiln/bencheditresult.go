package main

import (
	"fmt"
	"slices"
)

// editLabels name the kinds of frame in the table, and in errors.
var editLabels = map[editKind]string{
	scrollFrame:  "the grid scrolls",
	moveFrame:    "a resting prop moves",
	removeFrame:  "a resting prop is removed",
	moversFrame:  "the same props move",
	rebuildFrame: "a full rebuild",
}

// editResult is one kind of frame in a run of --edit. One that is left out has no times.
type editResult struct {
	Kind     editKind           `json:"kind"`
	LeftOut  string             `json:"left_out,omitempty"`
	Props    int                `json:"props,omitempty"`
	FrameMS  spread             `json:"frame_ms,omitzero"`
	Share    float64            `json:"share_of_rebuild,omitempty"` // of their medians
	PassesMS map[string]float64 `json:"passes_ms,omitempty"`
}

func newEditResult(series *editSeries, rebuildMS spread) editResult {
	result := editResult{Kind: series.kind, LeftOut: series.leftOut}
	if series.leftOut != "" {
		return result
	}
	result.Props = series.props
	result.FrameMS = wallSpreadOf(series.frames)
	result.Share = result.FrameMS.Median / max(rebuildMS.Median, 1e-6) // a coarse clock may give 0
	_, result.PassesMS = medianPassTimes(series.frames)
	return result
}

func (e editResult) cell() string {
	return dashUnless(e.LeftOut == "", fmt.Sprintf("%.2f ms, %.1f%%", e.FrameMS.Median, 100*e.Share))
}

// note says how e differs from the usual frame of its kind, or is "".
func (e editResult) note() string {
	switch {
	case e.LeftOut != "":
		return fmt.Sprintf("%q is left out: %s", editLabels[e.Kind], e.LeftOut)
	case e.Kind == moversFrame && e.Props < moverCount:
		const text = "%q has only %d of its %d props: the scene has no more instances of middling size"
		return fmt.Sprintf(text, editLabels[e.Kind], e.Props, moverCount)
	}
	return ""
}

// editNotes returns the notes of all runs, each once.
func (b benchResult) editNotes() []string {
	var notes []string
	for _, run := range b.Runs {
		for _, edit := range run.Edits {
			note := edit.note()
			if note != "" && !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}
