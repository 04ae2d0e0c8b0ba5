package record

import (
	"reflect"
	"strings"
)

// Keys returns a line for each value in the JSON of a type: its path, and its kind.
func Keys(path string, t reflect.Type) (lines []string) {
	switch t.Kind() {
	case reflect.Pointer:
		return Keys(path, t.Elem())
	case reflect.Slice, reflect.Array:
		return Keys(path+"[]", t.Elem())
	case reflect.Map:
		return Keys(path+".*", t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); field.Anonymous {
				lines = append(lines, Keys(path, field.Type)...)
			} else if key != "" {
				lines = append(lines, Keys(path+"."+key, field.Type)...)
			}
		}
		return lines
	}
	return []string{path + " " + strings.TrimSuffix(t.Kind().String(), "64")}
}
