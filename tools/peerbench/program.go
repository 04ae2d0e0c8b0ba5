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
func (p program) time(placeholders *strings.Replacer) (float64, error) {
	arguments := make([]string, len(p.command))
	for i, word := range p.command {
		arguments[i] = placeholders.Replace(word)
	}
	command := exec.Command(arguments[0], arguments[1:]...)
	command.Stderr = os.Stderr
	start := time.Now()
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

// The layout of a binary STL: a header that ends with the number of facets, and then each
// facet's normal, three corners and two spare bytes.
const (
	stlCountOffset = 80
	stlHeaderBytes = 84
	stlVectorBytes = 12
	stlFacetBytes  = 50
)

// writeTriangles saves a model at rest as a binary STL, with normals of zero.
func writeTriangles(model, path string) error {
	sc, err := format.LoadScene(model)
	if err != nil {
		return err
	}
	pose, err := sc.Pose(nil, 0)
	if err != nil {
		return err
	}
	data := make([]byte, stlHeaderBytes)
	facets := 0
	for _, in := range pose.Instances {
		for _, triangle := range in.Mesh.Triangles {
			var facet [stlFacetBytes]byte
			for corner, index := range triangle {
				vector := facet[stlVectorBytes*(1+corner):]
				for axis, x := range in.Vertex(int(index)).Narrow() {
					binary.LittleEndian.PutUint32(vector[4*axis:], math.Float32bits(x))
				}
			}
			data = append(data, facet[:]...)
			facets++
		}
	}
	binary.LittleEndian.PutUint32(data[stlCountOffset:], uint32(facets))
	return os.WriteFile(path, data, 0o666)
}
