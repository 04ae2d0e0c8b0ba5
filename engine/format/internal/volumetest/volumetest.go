// Package volumetest makes and compares volumes for the tests of file formats.
package volumetest

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// T is what [testing.T], [testing.F] and [rapid.T] have in common.
type T = rapid.TB

// New returns a volume of the given voxels, on a grid whose numbers need every digit.
func New(t T, dims [3]int, voxels ...volume.Coord) *volume.Volume {
	t.Helper()
	var b volume.Builder
	for _, c := range voxels {
		b.Set(c[0], c[1], c[2])
	}
	return finish(t, &b, dims)
}

// Solid returns a full cube. Its side must be a power of 4.
func Solid(t T, side int) *volume.Volume {
	t.Helper()
	var b volume.Builder
	b.Add(Full(0, 0, 0, side))
	return finish(t, &b, [3]int{side, side, side})
}

// Draw returns a random volume: scattered voxels, and sometimes a full block.
func Draw(t *rapid.T) *volume.Volume {
	side := rapid.OneOf(rapid.IntRange(1, 600), rapid.IntRange(255, 258), rapid.IntRange(1, volume.MaxDim))
	dims := [3]int{side.Draw(t, "width"), side.Draw(t, "height"), side.Draw(t, "depth")}
	var b volume.Builder
	for range rapid.IntRange(0, 40).Draw(t, "voxels") {
		x := rapid.IntRange(0, dims[0]-1).Draw(t, "x")
		y := rapid.IntRange(0, dims[1]-1).Draw(t, "y")
		z := rapid.IntRange(0, dims[2]-1).Draw(t, "z")
		b.Set(x, y, z)
	}
	if slices.Min(dims[:]) >= 16 && rapid.Bool().Draw(t, "block") {
		b.Add(Full((dims[0]-16)&^15, 0, (dims[2]-16)&^15, 16))
	}
	return finish(t, &b, dims)
}

// Sphere returns a shell, as a voxelized surface is, in a cube of the given side.
func Sphere(t testing.TB, side int) *volume.Volume {
	t.Helper()
	var b volume.Builder
	radius := float64(side) / 2
	for u := range side {
		for v := range side {
			du, dv := float64(u)+.5-radius, float64(v)+.5-radius
			if squared := radius*radius - du*du - dv*dv; squared > 0 {
				for _, w := range []int{int(radius - math.Sqrt(squared)), side - 1 - int(radius-math.Sqrt(squared))} {
					b.Set(u, v, w)
					b.Set(v, w, u)
					b.Set(w, u, v)
				}
			}
		}
	}
	return finish(t, &b, [3]int{side, side, side})
}

func finish(t T, b *volume.Builder, dims [3]int) *volume.Volume {
	t.Helper()
	return Build(t, b, volume.Grid{Origin: geom.Vec3{-1.0 / 3, 6378137.1, 1e-9}, VoxelSize: 0.1 / 7, Dims: dims})
}

// Equal fails the test unless the volumes have the same grid and voxels.
func Equal(t T, got, want *volume.Volume) {
	t.Helper()
	if got.Grid() != want.Grid() {
		t.Fatalf("the grid is %+v, want %+v", got.Grid(), want.Grid())
	}
	if got.Count() != want.Count() {
		t.Fatalf("there are %d voxels, want %d", got.Count(), want.Count())
	}
	for c := range want.Voxels() {
		if !got.At(c[0], c[1], c[2]) {
			t.Fatalf("the voxel %v is missing", c)
		}
	}
}

// Open returns a source as the writers take it.
func Open(t T, source volume.Source) *parts.Reader {
	t.Helper()
	r, err := parts.Open(context.Background(), source)
	if err != nil {
		t.Fatal(err)
	}
	return r
}
