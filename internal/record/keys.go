package record

import (
	"reflect"
	"strings"
)

// Keys returns a line for each value in the JSON of type t: its path, which starts with
// path, and its kind. Fields without a name in a json tag are left out.
func Keys(path string, t reflect.Type) []string {
	switch t.Kind() {
	case reflect.Pointer:
		return Keys(path, t.Elem())
	case reflect.Slice, reflect.Array:
		return Keys(path+"[]", t.Elem())
	case reflect.Map:
		return Keys(path+".*", t.Elem())
	case reflect.Struct:
		return fieldKeys(path, t)
	}
	return []string{path + " " + strings.TrimSuffix(t.Kind().String(), "64")}
}

func fieldKeys(path string, t reflect.Type) []string {
	var lines []string
	for field := range t.Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch {
		case field.Anonymous:
			lines = append(lines, Keys(path, field.Type)...)
		case key != "":
			lines = append(lines, Keys(path+"."+key, field.Type)...)
		}
	}
	return lines
}
