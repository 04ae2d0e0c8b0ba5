package render

import (
	"math"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/slicemap"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/vk"
)

var transmittanceView = View{Name: "transmittance", NeedsTriangles: true, Prepare: drawBlockers, Sample: shadeTransmittance}

// drawBlockers makes the light's slicemap, with about as many pixels as the picture.
func drawBlockers(f *Frame) {
	f.reserveSurfels()
	s, size := f.Subject.Scene, int(1.2*math.Sqrt(float64(f.Width*f.Height)))+64
	longest := f.Pipelines.Device.Info().Limits.CanvasSize
	lens := slicemap.LightOn(s.Grid, f.light()).Lens(s.Box(), s.Box(), min(size, longest))
	if lens.Kind == slicemap.Parallel {
		lens = State[reach](f).narrow(f, lens, longest)
	}
	plan := slicemap.Plan{Lens: lens, Slices: f.Slices.Count, Spacing: f.Slices.Spacing, Volumes: []slicemap.Volume{slicemap.Surface()}}.Shrunk()
	f.slicemap().Begin(f.Recorder, s, plan)
	f.slicemap().Record(f.Recorder, s, plan)
}

// reach is how far across the light the surfaces in the picture reach.
type reach struct{ buffer *vk.Buffer }

// narrow spends a lens's pixels on what the picture shows. It waits for the device.
func (r *reach) narrow(f *Frame, lens slicemap.Lens, longest int) slicemap.Lens {
	const nothing = math.MinInt32
	found := [4]int32{nothing, nothing, nothing, nothing}
	var axes [2][4]float32
	for a := range 3 {
		axes[0][a], axes[1][a] = float32(lens.Right[a]), float32(lens.Up[a])
	}
	f.Upload(&r.buffer, "picture's reach", vk.Bytes(found[:]))
	f.drawMesh()
	f.Shade(spirv.SlicemapMeasure, spirv.ShowMesh, vk.Args{Buffers: pass.Buffers{"Reach": r.buffer}, Push: vk.BytesOf(&axes)})
	f.Read(r.buffer, 0, vk.Bytes(found[:]))
	if f.Flush(); found[0] == nothing {
		return lens
	}
	voxels := func(i int) float64 { return float64(found[i]) / spirv.Lattice }
	return lens.Narrowed([2]float64{-voxels(2), -voxels(3)}, [2]float64{voxels(0), voxels(1)}, longest)
}

func shadeTransmittance(f *Frame) {
	light := f.light()
	push := spirv.TransmittanceArgs{Colour: light.Color, SpotInner: -1, SpotOuter: -2, Transmittance: float32(f.Slices.Transmittance)}
	if light.Kind == scene.Spot {
		push.SpotAxis, push.SpotOuter = light.Direction.Normalize().Narrow(), float32(math.Cos(light.OuterCone))
		push.SpotInner = max(float32(math.Cos(light.InnerCone)), push.SpotOuter+1e-4)
	}
	f.drawMesh()
	f.Shade(spirv.SlicemapTransmittance, spirv.ShowMesh|int(f.Slices.Spacing), vk.Args{Buffers: f.slicemap().Buffers(), Push: vk.BytesOf(&push)})
}
