package main

import (
	"reflect"
	"strings"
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
		"batch": reflect.TypeFor[batchResult](), "batch's report": reflect.TypeFor[outcome](), "devices": reflect.TypeFor[deviceList](),
		"info on a model": reflect.TypeFor[sceneInfo](), "info on a volume, convert, merge": reflect.TypeFor[volumeInfo](),
	} {
		lines = append(lines, keysOf(command+": ", result)...)
	}
	record.Check(t, "../../api/json.txt", lines)
}

func keysOf(path string, t reflect.Type) (lines []string) {
	switch t.Kind() {
	case reflect.Pointer:
		return keysOf(path, t.Elem())
	case reflect.Slice, reflect.Array:
		return keysOf(path+"[]", t.Elem())
	case reflect.Map:
		return keysOf(path+".*", t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); field.Anonymous {
				lines = append(lines, keysOf(path, field.Type)...)
			} else if key != "" {
				lines = append(lines, keysOf(path+"."+key, field.Type)...)
			}
		}
		return lines
	}
	return []string{path + " " + strings.TrimSuffix(t.Kind().String(), "64")}
}
