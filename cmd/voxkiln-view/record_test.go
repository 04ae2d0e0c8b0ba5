//go:build cgo

package main

import (
	"reflect"
	"testing"

	"github.com/voxkiln/voxkiln/cmd/internal/viewer"
	"github.com/voxkiln/voxkiln/internal/record"
)

func TestTheFlagsAndKeysAreAsRecorded(t *testing.T) {
	record.Check(t, "../../api/voxkiln-view.txt", append(record.Flags(newRoot()), record.Keys("json: ", reflect.TypeFor[viewer.Result]())...))
}
