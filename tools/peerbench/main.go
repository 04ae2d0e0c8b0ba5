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
		if peers = append(peers, program{name, strings.Fields(command)}); strings.TrimSpace(command) == "" {
			return errors.New("give a name, = and a command")
		}
		return nil
	})
	voxkiln := flag.String("voxkiln", "bin/voxkiln", "the `PROGRAM` to time")
	rounds := flag.Int("rounds", 5, "turns that each program gets on each scene")
	chart := flag.String("chart", "", "SVG `FILE` to draw the times in")
	if flag.Parse(); flag.NArg() == 0 || *rounds < 1 {
		log.Fatal("name a scene, as in bunny.ply:512, and at least one round")
	}
	if len(peers) == 0 {
		peers = []program{{"OpenVDB", []string{"bin/openvdb-peer", "{mesh}", "{resolution}"}}}
	}
	ours := program{"Voxkiln", []string{*voxkiln, "bench", "{model}", "-r", "{resolution}", "--json"}}
	results, err := compare(append([]program{ours}, peers...), flag.Args(), *rounds)
	if err == nil {
		err = results.print(os.Stdout)
	}
	if err == nil && *chart != "" {
		err = os.WriteFile(*chart, []byte(results.chart()), 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func compare(programs []program, scenes []string, rounds int) (results, error) {
	r := results{programs: programs}
	folder, err := os.MkdirTemp("", "peerbench")
	if err != nil {
		return r, err
	}
	defer os.RemoveAll(folder)
	for _, scene := range scenes {
		colon := strings.LastIndex(scene, ":")
		if colon < 0 {
			return r, fmt.Errorf("%s has no resolution: write %[1]s:512", scene)
		}
		model, resolution, mesh := scene[:colon], scene[colon+1:], filepath.Join(folder, "mesh.stl")
		if err := writeTriangles(model, mesh); err != nil {
			return r, err
		}
		words := strings.NewReplacer("{model}", model, "{mesh}", mesh, "{resolution}", resolution)
		times := make([][]float64, len(programs))
		for turn := range rounds * len(programs) {
			i := turn % len(programs)
			ms, err := programs[i].time(words)
			if err != nil {
				return r, err
			}
			times[i] = append(times[i], ms)
		}
		r.add(strings.TrimSuffix(filepath.Base(model), filepath.Ext(model))+" "+resolution, times)
	}
	return r, nil
}
