package main

import (
	"fmt"
	"html"
	"slices"
	"strings"
)

// The layout of the chart, in pixels.
const (
	leftMargin  = 110 // holds the names of scenes
	rightMargin = 80  // holds the time of the longest bar
	topMargin   = 44  // holds the legend
	legendTop   = 14
	legendPitch = 120
	longestBar  = 480
	rowHeight   = 14
	barHeight   = rowHeight - 2
	sceneGap    = 14
)

var barColours = []string{"#d9622b", "#3b6ea5", "#9aa5b1", "#4c9a6a", "#8a63a8"}

// chart returns an SVG with a bar for each time, as a share of the slowest on its scene.
func (r results) chart() string {
	sceneHeight := rowHeight*len(r.programs) + sceneGap
	var out svg
	out.begin(leftMargin+longestBar+rightMargin, topMargin+sceneHeight*len(r.scenes))
	for p, program := range r.programs {
		x := leftMargin + legendPitch*p
		out.bar(x, legendTop, barHeight, p)
		out.text(float64(x+rowHeight+4), legendTop, program.name)
	}
	for s, medians := range r.medians {
		top := topMargin + s*sceneHeight
		out.text(10, top+rowHeight*(len(medians)-1)/2, r.scenes[s])
		for p, ms := range medians {
			y := top + p*rowHeight
			width := longestBar * ms / slices.Max(medians)
			out.bar(leftMargin, y, width, p)
			out.text(leftMargin+width+5, y, fmt.Sprintf("%.0f ms", ms))
		}
	}
	return out.String() + "</svg>\n"
}

type svg struct{ strings.Builder }

func (s *svg) begin(width, height int) {
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" `, width, height)
	s.WriteString(`font-family="sans-serif" font-size="12">` + "\n")
	s.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
}

// bar draws a rectangle in the colour of a program.
func (s *svg) bar(x, y int, width float64, program int) {
	colour := barColours[program%len(barColours)]
	fmt.Fprintf(s, `<rect x="%d" y="%d" width="%.1f" height="%d" fill="%s"/>`+"\n", x, y, width, barHeight, colour)
}

// text writes words in the row whose top is at y.
func (s *svg) text(x float64, y int, words string) {
	baseline := y + rowHeight - 4
	fmt.Fprintf(s, `<text x="%.1f" y="%d">%s</text>`+"\n", x, baseline, html.EscapeString(words))
}
