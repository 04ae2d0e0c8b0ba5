// Peerbench times Voxkiln beside other voxelizers, in turns, and prints the medians
// and their ratios.
//
//	peerbench [-rounds N] [-chart FILE.svg] [-peer 'NAME=COMMAND']... MODEL:RESOLUTION...
//
// In a command, {mesh} stands for the model's triangles as a binary STL, and
// {resolution} for the voxels on its longest side. If it prints a JSON object with
// median_ms, that is its time; otherwise its wall time is. Without -peer, the peer is
// OpenVDB, as `make peers` builds it.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("peerbench: ")
	var peers []program
	flag.Func("peer", "`NAME=COMMAND` of a peer; may be repeated", func(text string) error {
		name, command, _ := strings.Cut(text, "=")
		words := strings.Fields(command)
		if len(words) == 0 {
			return errors.New("give a name, = and a command")
		}
		peers = append(peers, program{name: name, command: words})
		return nil
	})
	voxkiln := flag.String("voxkiln", "bin/voxkiln", "the `PROGRAM` to time")
	rounds := flag.Int("rounds", 5, "turns that each program gets on each scene")
	chart := flag.String("chart", "", "SVG `FILE` to draw the times in")
	flag.Parse()
	if flag.NArg() == 0 || *rounds < 1 {
		log.Fatal("name a scene, as in bunny.ply:512, and at least one round")
	}
	if len(peers) == 0 {
		peers = []program{{name: "OpenVDB", command: []string{"bin/openvdb-peer", "{mesh}", "{resolution}"}}}
	}
	ours := program{name: "Voxkiln", command: []string{*voxkiln, "bench", "{model}", "-r", "{resolution}", "--json"}}
	programs := append([]program{ours}, peers...)
	if err := run(programs, flag.Args(), *rounds, *chart); err != nil {
		log.Fatal(err)
	}
}

// run prints the table and, unless chartPath is empty, writes the chart.
func run(programs []program, scenes []string, rounds int, chartPath string) error {
	r, err := compare(programs, scenes, rounds)
	if err != nil {
		return err
	}
	if err := r.print(os.Stdout); err != nil {
		return err
	}
	if chartPath == "" {
		return nil
	}
	return os.WriteFile(chartPath, []byte(r.chart()), 0o666)
}

func compare(programs []program, scenes []string, rounds int) (results, error) {
	folder, err := os.MkdirTemp("", "peerbench")
	if err != nil {
		return results{}, err
	}
	defer os.RemoveAll(folder)
	mesh := filepath.Join(folder, "mesh.stl")

	r := results{programs: programs}
	for _, scene := range scenes {
		colon := strings.LastIndex(scene, ":")
		if colon < 0 {
			return results{}, fmt.Errorf("%s has no resolution: write %[1]s:512", scene)
		}
		model := scene[:colon]
		resolution := scene[colon+1:]
		if err := writeTriangles(model, mesh); err != nil {
			return results{}, err
		}
		placeholders := strings.NewReplacer("{model}", model, "{mesh}", mesh, "{resolution}", resolution)
		times, err := timeInTurns(programs, placeholders, rounds)
		if err != nil {
			return results{}, err
		}
		name := strings.TrimSuffix(filepath.Base(model), filepath.Ext(model))
		r.add(name+" "+resolution, times)
	}
	return r, nil
}

// timeInTurns returns milliseconds by program and round. The programs take turns, so that
// a change in the machine's load falls on them all.
func timeInTurns(programs []program, placeholders *strings.Replacer, rounds int) ([][]float64, error) {
	times := make([][]float64, len(programs))
	for range rounds {
		for i, p := range programs {
			ms, err := p.time(placeholders)
			if err != nil {
				return nil, err
			}
			times[i] = append(times[i], ms)
		}
	}
	return times, nil
}
