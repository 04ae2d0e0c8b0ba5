package gltf

import (
	"encoding/json"
	"fmt"
)

// lenient is an object that the triangles can do without. If its JSON does not
// fit, the error waits for whoever uses it, and does not refuse the whole file.
type lenient[T any] struct {
	value T
	err   error
}

func (l *lenient[T]) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, &l.value); err != nil {
		l.err = explainJSON(data, err)
	}
	return nil
}

// intact is like [at], and also fails if the item's JSON did not fit.
func intact[T any](items []lenient[T], index natural, kind string) (*T, error) {
	item, err := at(items, index, kind)
	if err != nil {
		return nil, err
	}
	if item.err != nil {
		return nil, fmt.Errorf("%s %d: %w", kind, index, item.err)
	}
	return &item.value, nil
}

// fill copies the property given over its default in dst, unless it is absent. Such
// properties are slices, because encoding/json silently pads or cuts an array.
func fill[F float32 | float64](dst, given []F, name string) error {
	if len(given) != 0 && len(given) != len(dst) {
		return fmt.Errorf("its %s has %d numbers, not %d: %s", name, len(given), len(dst), exportAgain)
	}
	copy(dst, given)
	return nil
}

// orDefault returns the value of a property that may be absent.
func orDefault[T natural | float32 | float64](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}
