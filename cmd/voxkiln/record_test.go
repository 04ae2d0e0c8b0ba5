package main

import (
	"reflect"
	"testing"

	"github.com/voxkiln/voxkiln/internal/record"
)

func TestTheFlagsAreAsRecorded(t *testing.T) {
	record.Check(t, "../../api/voxkiln.txt", record.Flags(newRoot()))
}

func TestTheJSONKeysAreAsRecorded(t *testing.T) {
	var lines []string
	for command, result := range map[string]reflect.Type{
		"voxelize": reflect.TypeFor[summary](), "render": reflect.TypeFor[renderResult](), "bench": reflect.TypeFor[benchResult](),
		"batch": reflect.TypeFor[batchResult](), "batch's report": reflect.TypeFor[reportLine](), "devices": reflect.TypeFor[deviceList](),
		"info on a model": reflect.TypeFor[sceneInfo](), "info on a volume, convert, merge": reflect.TypeFor[volumeInfo](),
		"selftest": reflect.TypeFor[selftestResult](),
	} {
		lines = append(lines, record.Keys(command+": ", result)...)
	}
	record.Check(t, "../../api/json.txt", lines)
}
