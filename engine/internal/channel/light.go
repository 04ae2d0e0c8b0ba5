package channel

import (
	"fmt"
	"math"
	"time"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

const (
	mostLights     = 1024
	shadowsPerWord = 32 // a row has a bit for each light

	// narrowestPenumbra keeps a spot whose two cones are equal from dividing by zero. It is a
	// difference of cosines, as in KHR_lights_punctual.
	narrowestPenumbra = 0.001
)

// lighting is the buffers that only the lit channels need.
type lighting struct {
	places  *vk.Buffer // of each row's voxel
	lights  *vk.Buffer
	shadows *vk.Buffer
}

// CheckLights returns an error if lights has too many, or one that cannot be used.
func CheckLights(lights []scene.Light) error {
	if len(lights) > mostLights {
		return fmt.Errorf("there are %d lights, and the limit is %d", len(lights), mostLights)
	}
	for i, l := range lights {
		if l.Kind < scene.Directional || l.Kind > scene.Spot {
			return fmt.Errorf("light %d is of the unknown kind %d", i, l.Kind)
		}
		// A sum is only finite if its terms are.
		sums := geom.Vec3{l.Intensity, l.Range, l.InnerCone + l.OuterCone}.Add(geom.Widen(l.Color))
		if !sums.IsFinite() || !l.Position.IsFinite() || !l.Direction.IsFinite() {
			return fmt.Errorf("light %d has a number that is not finite", i)
		}
	}
	return nil
}

// describeLight returns l for the shaders, with its lengths in the voxels of grid.
func describeLight(l scene.Light, grid volume.Grid) spirv.Light {
	intensity := l.Intensity
	if l.Kind != scene.Directional {
		intensity /= grid.VoxelSize * grid.VoxelSize
	}
	described := spirv.Light{
		Kind:       uint32(l.Kind),
		Position:   grid.Local(l.Position).Narrow(),
		Direction:  l.Direction.Normalize().Narrow(),
		Range:      float32(l.Range / grid.VoxelSize),
		Power:      geom.Widen(l.Color).Mul(intensity).Narrow(),
		ConeOffset: [4]float32{1}, // without a cone, every direction gets all of the light
	}
	if l.Kind == scene.Spot {
		scale := 1 / max(math.Cos(l.InnerCone)-math.Cos(l.OuterCone), narrowestPenumbra)
		described.ConeScale = float32(scale)
		described.ConeOffset[0] = float32(-math.Cos(l.OuterCone) * scale)
	}
	return described
}

// Light computes the lit channels from lights, which must have passed [CheckLights]. It does so
// for every row of the base, and of the overlay if overlaid, since a shadow can fall anywhere.
// The shadows are cast by occluder, a tree on grid that is not solid.
func (p *Pass) Light(
	r *pass.Recorder, lib *Library, overlaid bool, occluder *tree.Pass, lights []scene.Light, grid volume.Grid,
) {
	r.Label("light")
	described := make([]spirv.Light, len(lights))
	for i, l := range lights {
		described[i] = describeLight(l, grid)
	}
	r.Upload(&p.lights, "lights", vk.Bytes(described))
	rows := p.rows[baseSection].Size + p.rows[overlaySection].Size
	r.Reserve(&p.shadows, "shadows", wordBytes*pass.CeilDiv(len(lights), shadowsPerWord)*rows)

	p.lightSection(r, lib, baseSection, occluder, len(lights))
	if overlaid {
		p.lightSection(r, lib, overlaySection, occluder, len(lights))
	}
	r.Mark("light")
}

// lightSection casts a shadow ray from each row's voxel to each light, and then adds up the
// lights that arrive.
func (p *Pass) lightSection(r *pass.Recorder, lib *Library, s section, occluder *tree.Pass, lights int) {
	push := p.pushFor(lib, s)
	push.Lights = uint32(lights)
	args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
		"Pool":    occluder.Pool,
		"Values":  p.Values,
		"State":   p.state,
		"Places":  p.places,
		"Lights":  p.lights,
		"Shadows": p.shadows,
	}}
	rows := int(push.Rows)
	forEachRow := func(shader spirv.Shader, cost time.Duration) {
		r.InChunks(rows, cost, func(first, count int) {
			push.Skipped = uint32(first) // args.Push points at push
			push.Summed = uint32(count)
			r.DispatchUncosted(shader, pass.Variant{}, args, count)
		})
	}
	for light := range push.Lights {
		push.ThisLight = light
		forEachRow(spirv.ChannelShadow, pass.RayCost(pass.CostOf(spirv.ChannelShadow, rows), occluder.Dims))
	}
	forEachRow(spirv.ChannelLight, pass.CostOf(spirv.ChannelLight, rows*(1+lights)))
}
