package gltf

import (
	"bytes"
	"encoding/json"
	"reflect"
)

// numbers is a list that refuses null, which JavaScript writes for a NaN or an
// infinity, and which encoding/json would take for 0.
type numbers[F float32 | float64] []F

func (n *numbers[F]) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, (*[]F)(n)); err != nil {
		return err
	}
	if len(*n) > 0 && bytes.Contains(data, []byte("null")) {
		return &json.UnmarshalTypeError{Value: "a list with null in it", Type: reflect.TypeFor[F]()}
	}
	return nil
}
