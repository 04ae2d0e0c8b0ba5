package main

import (
	"fmt"
	"html"
	"io"
	"math"
	"slices"
	"strings"
)

// results has Voxkiln as its first program.
type results struct {
	programs []program
	scenes   []string
	medians  [][]float64 // by scene and program
}

func (r *results) add(scene string, times [][]float64) {
	var medians []float64
	for _, ms := range times {
		slices.Sort(ms)
		medians = append(medians, (ms[(len(ms)-1)/2]+ms[len(ms)/2])/2)
	}
	r.scenes, r.medians = append(r.scenes, scene), append(r.medians, medians)
}

// print writes a Markdown table.
func (r results) print(w io.Writer) error {
	head, rule, means, rows := "| Scene | Voxkiln, ms |", "|---|--:|", "| Geometric mean | |", make([]string, len(r.scenes))
	for s, scene := range r.scenes {
		rows[s] = fmt.Sprintf("| %s | %.1f |", scene, r.medians[s][0])
	}
	for p := 1; p < len(r.programs); p++ {
		logs := 0.0
		for s, medians := range r.medians {
			rows[s] += fmt.Sprintf(" %.1f | %.3g |", medians[p], medians[0]/medians[p])
			logs += math.Log(medians[0] / medians[p])
		}
		head, rule = head+" "+r.programs[p].name+", ms | Ratio |", rule+"--:|--:|"
		means += fmt.Sprintf(" | %.3g |", math.Exp(logs/float64(len(r.scenes))))
	}
	_, err := fmt.Fprintln(w, strings.Join(slices.Concat([]string{head, rule}, rows, []string{means}), "\n"))
	return err
}

// chart draws a bar for each time, as a share of the slowest on its scene.
func (r results) chart() string {
	const left, longest, bar, gap, top = 110, 480, 14, 14, 44
	colours := []string{"#d9622b", "#3b6ea5", "#9aa5b1", "#4c9a6a", "#8a63a8"}
	group := bar*len(r.programs) + gap
	var svg strings.Builder
	rect := func(x, y int, width float64, program int) {
		fmt.Fprintf(&svg, `<rect x="%d" y="%d" width="%.1f" height="%d" fill="%s"/>`+"\n", x, y, width, bar-2, colours[program%len(colours)])
	}
	text := func(x float64, y int, words string) {
		fmt.Fprintf(&svg, `<text x="%.1f" y="%d">%s</text>`+"\n", x, y+bar-4, html.EscapeString(words))
	}
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`+"\n", left+longest+80, top+group*len(r.scenes))
	svg.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	for p, program := range r.programs {
		rect(left+120*p, 14, bar-2, p)
		text(float64(left+120*p+bar+4), 14, program.name)
	}
	for s, medians := range r.medians {
		text(10, top+s*group+bar*(len(medians)-1)/2, r.scenes[s])
		for p, ms := range medians {
			width := longest * ms / slices.Max(medians)
			rect(left, top+s*group+p*bar, width, p)
			text(left+width+5, top+s*group+p*bar, fmt.Sprintf("%.0f ms", ms))
		}
	}
	return svg.String() + "</svg>\n"
}
