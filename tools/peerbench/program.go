package main

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/voxkiln/voxkiln/engine/format"
)

type program struct {
	name    string
	command []string
}

// time runs the program once, and returns its milliseconds.
func (p program) time(words *strings.Replacer) (float64, error) {
	arguments := make([]string, len(p.command))
	for i, word := range p.command {
		arguments[i] = words.Replace(word)
	}
	command, start := exec.Command(arguments[0], arguments[1:]...), time.Now()
	command.Stderr = os.Stderr
	output, err := command.Output()
	wall := time.Since(start).Seconds() * 1000
	if err != nil {
		return 0, fmt.Errorf("%s: %w", p.name, err)
	}
	var own struct {
		Median float64                  `json:"median_ms"`
		Frame  struct{ Median float64 } `json:"frame_ms"`
	}
	_ = json.Unmarshal(output, &own) // it need not be JSON
	return cmp.Or(own.Median, own.Frame.Median, wall), nil
}

// writeTriangles saves a model at rest as a binary STL.
func writeTriangles(model, path string) error {
	sc, err := format.LoadScene(model)
	if err != nil {
		return err
	}
	pose, err := sc.Pose(nil, 0)
	if err != nil {
		return err
	}
	const header, record = 84, 50
	data := make([]byte, header)
	for _, in := range pose.Instances {
		for _, triangle := range in.Mesh.Triangles {
			var facet [record]byte
			for corner, index := range triangle {
				for axis, x := range in.Vertex(int(index)).Narrow() {
					binary.LittleEndian.PutUint32(facet[12+12*corner+4*axis:], math.Float32bits(x))
				}
			}
			data = append(data, facet[:]...)
		}
	}
	binary.LittleEndian.PutUint32(data[header-4:], uint32((len(data)-header)/record))
	return os.WriteFile(path, data, 0o666)
}
