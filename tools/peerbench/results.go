package main

import (
	"fmt"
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

// add takes a scene's milliseconds by program and round.
func (r *results) add(scene string, times [][]float64) {
	var medians []float64
	for _, ms := range times {
		medians = append(medians, median(ms))
	}
	r.scenes = append(r.scenes, scene)
	r.medians = append(r.medians, medians)
}

// median sorts values in place.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// print writes a Markdown table, with two columns for each peer: its time, and the ratio
// of Voxkiln's time to it.
func (r results) print(w io.Writer) error {
	head := "| Scene | Voxkiln, ms |"
	rule := "|---|--:|"
	means := "| Geometric mean | |"
	rows := make([]string, len(r.scenes))
	for s, scene := range r.scenes {
		rows[s] = fmt.Sprintf("| %s | %.1f |", scene, r.medians[s][0])
	}
	for peer := 1; peer < len(r.programs); peer++ {
		sumOfLogs := 0.0
		for s, medians := range r.medians {
			ratio := medians[0] / medians[peer]
			rows[s] += fmt.Sprintf(" %.1f | %.3g |", medians[peer], ratio)
			sumOfLogs += math.Log(ratio)
		}
		head += " " + r.programs[peer].name + ", ms | Ratio |"
		rule += "--:|--:|"
		means += fmt.Sprintf(" | %.3g |", math.Exp(sumOfLogs/float64(len(r.scenes))))
	}
	lines := slices.Concat([]string{head, rule}, rows, []string{means})
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}
