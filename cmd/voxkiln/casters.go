package main

import (
	"fmt"
	"strings"

	"github.com/voxkiln/voxkiln/cmd/internal/cli"
	"github.com/voxkiln/voxkiln/engine"
)

// casterJSON is the verdict of the view shadow-volumes on one object.
type casterJSON struct {
	Object    uint32         `json:"object"`
	Verdict   engine.Verdict `json:"verdict"`
	Intervals [][2]float64   `json:"intervals"`
}

func castersOf(p *engine.Picture) (casters []casterJSON) {
	for _, c := range p.Casters {
		casters = append(casters, casterJSON{
			Object:    c.Object,
			Verdict:   c.Verdict,
			Intervals: append([][2]float64{}, c.Intervals...), // a list in JSON, even if empty
		})
	}
	return casters
}

// addCasters adds a line for each verdict, with its first objects.
func addCasters(t *cli.Table, casters []casterJSON) {
	const mostListed = 16
	for _, verdict := range []engine.Verdict{engine.Keep, engine.InShadow, engine.ShadesNothing} {
		var objects []string
		for _, c := range casters {
			if c.Verdict == verdict {
				objects = append(objects, fmt.Sprint(c.Object))
			}
		}
		if len(objects) > mostListed {
			objects = append(objects[:mostListed], fmt.Sprintf("and %d more", len(objects)-mostListed))
		}
		if len(objects) > 0 {
			t.Add(string(verdict), strings.Join(objects, ", "))
		}
	}
}
