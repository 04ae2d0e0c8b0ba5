package format_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// textured returns a shell of 3.6 million voxels, with a noisy albedo like a photograph's.
func textured(b *testing.B) *volume.Volume {
	shell, random := volumetest.Sphere(b, 1170), rand.New(rand.NewPCG(1, 2))
	builder := volume.Builder{Layout: volumetest.Channels[1:2]}
	for c := range shell.Voxels() {
		shade := func(a int) byte { return byte(120 + 110*math.Sin(float64(c[a])/90) + 8*random.Float64()) }
		builder.Set(c[0], c[1], c[2], shade(0), shade(1), shade(2), 255)
	}
	return volumetest.Build(b, &builder, volume.Grid{VoxelSize: 0.001, Dims: shell.Grid().Dims})
}

func BenchmarkSave(b *testing.B) {
	v := textured(b)
	for _, name := range outputs {
		b.Run(name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), name)
			for b.Loop() {
				if err := format.SaveVolume(path, v); err != nil {
					b.Fatal(err)
				}
			}
			if info, err := os.Stat(path); err == nil {
				b.ReportMetric(float64(info.Size())/1e6, "MB")
			}
			b.ReportMetric(float64(v.Count()), "voxels")
		})
	}
}

func BenchmarkLoad(b *testing.B) {
	v := textured(b)
	for _, name := range []string{"a.vxk", "a.vox", "a.binvox", "a.npz"} {
		b.Run(name, func(b *testing.B) {
			path := save(b, name, v)
			for b.Loop() {
				if _, err := format.LoadVolume(path); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
