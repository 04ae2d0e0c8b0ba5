package render

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

var transmittanceView = View{
	Name:           "transmittance",
	NeedsTriangles: true,
	Prepare:        drawBlockers,
	Sample:         shadeTransmittance,
}

// drawBlockers makes the light's slicemap, with a few more pixels than the picture has.
func drawBlockers(f *Frame) {
	const oversampling, extraPixels = 1.2, 64 // along a side
	f.reserveSurfels()
	longestSide := f.Pipelines.Device.Info().Limits.CanvasSize
	side := int(oversampling*math.Sqrt(float64(f.Width*f.Height))) + extraPixels

	s := f.Subject.Scene
	lens := slicemap.LightOn(s.Grid, f.light()).Lens(s.Box(), s.Box(), min(side, longestSide))
	if lens.Kind == slicemap.Parallel {
		lens = State[reach](f).narrow(f, lens, longestSide)
	}
	f.drawSlicemap(slicemap.Plan{
		Lens:    lens,
		Slices:  f.Slices.Count,
		Spacing: f.Slices.Spacing,
		Volumes: []slicemap.Volume{slicemap.Surface()},
	})
}

// reach is where the device measures how far across the light the surfaces in the picture reach.
type reach struct{ buffer *vk.Buffer }

// narrow spends the pixels of a parallel lens on what the picture shows. It waits for the device.
func (r *reach) narrow(f *Frame, lens slicemap.Lens, longestSide int) slicemap.Lens {
	// How far the surfaces reach in each direction, in lattice units.
	const nothing = math.MinInt32
	found := struct{ right, up, left, down int32 }{nothing, nothing, nothing, nothing}

	var axes struct{ right, up [4]float32 }
	for c := range 3 {
		axes.right[c] = float32(lens.Right[c])
		axes.up[c] = float32(lens.Up[c])
	}
	f.Upload(&r.buffer, "picture's reach", vk.BytesOf(&found))
	f.drawMesh()
	args := vk.Args{Buffers: pass.Buffers{"Reach": r.buffer}, Push: vk.BytesOf(&axes)}
	f.Shade(spirv.SlicemapMeasure, spirv.ShowMesh, args)
	f.Read(r.buffer, 0, vk.BytesOf(&found))
	f.Flush()
	if found.right == nothing { // the picture shows no surface
		return lens
	}

	inVoxels := func(units int32) float64 { return float64(units) / spirv.Lattice }
	low := [2]float64{-inVoxels(found.left), -inVoxels(found.down)}
	high := [2]float64{inVoxels(found.right), inVoxels(found.up)}
	return lens.Narrowed(low, high, longestSide)
}

func shadeTransmittance(f *Frame) {
	const narrowestPenumbra = 1e-4 // a difference of cosines
	light := f.light()
	push := spirv.TransmittanceArgs{
		Colour:        light.Color,
		Transmittance: float32(f.Slices.Transmittance),
		SpotInner:     -1, // with these cosines, every direction is within the cone
		SpotOuter:     -2,
	}
	if light.Kind == scene.Spot {
		push.SpotAxis = light.Direction.Normalize().Narrow()
		push.SpotOuter = float32(math.Cos(light.OuterCone))
		push.SpotInner = max(float32(math.Cos(light.InnerCone)), push.SpotOuter+narrowestPenumbra)
	}
	f.drawMesh()
	args := vk.Args{Buffers: f.slicemap().Buffers(), Push: vk.BytesOf(&push)}
	f.Shade(spirv.SlicemapTransmittance, spirv.ShowMesh|int(f.Slices.Spacing), args)
}
