package main

import (
	"strings"
	"testing"
)

func TestMediansAndRatios(t *testing.T) {
	r := results{programs: []program{{name: "Voxkiln"}, {name: "Peer"}}}
	r.add("a", [][]float64{{9, 1, 2}, {8, 8, 100}})
	r.add("b", [][]float64{{3, 5}, {4, 4}})
	var table strings.Builder
	if err := r.print(&table); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"| a | 2.0 | 8.0 | 0.25 |", "| b | 4.0 | 4.0 | 1 |", "| Geometric mean | | | 0.5 |"} {
		if !strings.Contains(table.String(), want) {
			t.Errorf("%q is not in\n%s", want, &table)
		}
	}
}

func TestAPeerMayReportItsOwnTime(t *testing.T) {
	ms, err := program{command: []string{"echo", `{"median_ms": {resolution}}`}}.time(strings.NewReplacer("{resolution}", "512"))
	if ms != 512 || err != nil {
		t.Errorf("got %v, %v", ms, err)
	}
}
