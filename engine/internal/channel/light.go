package channel

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/engine/internal/tree"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/vk"
)

const mostLights = 1024

type lighting struct{ places, lamps, shadows *vk.Buffer }

// CheckLights returns an error if the lights cannot be used.
func CheckLights(lights []scene.Light) error {
	if len(lights) > mostLights {
		return fmt.Errorf("there are %d lights, and the limit is %d", len(lights), mostLights)
	}
	for i, l := range lights {
		numbers := geom.Vec3{l.Intensity, l.Range, l.InnerCone + l.OuterCone}.Add(geom.Widen(l.Color))
		switch {
		case l.Kind < scene.Directional || l.Kind > scene.Spot:
			return fmt.Errorf("light %d is of the unknown kind %d", i, l.Kind)
		case !numbers.IsFinite() || !l.Position.IsFinite() || !l.Direction.IsFinite():
			return fmt.Errorf("light %d has a number that is not finite", i)
		}
	}
	return nil
}

func lampOf(l scene.Light, grid volume.Grid) spirv.Light {
	lamp := spirv.Light{
		Kind: uint32(l.Kind), Position: grid.Local(l.Position).Narrow(), Direction: l.Direction.Normalize().Narrow(),
		Range: float32(l.Range / grid.VoxelSize), ConeOffset: [4]float32{1},
	}
	intensity := l.Intensity
	if l.Kind != scene.Directional {
		intensity /= grid.VoxelSize * grid.VoxelSize
	}
	if l.Kind == scene.Spot {
		scale := 1 / max(math.Cos(l.InnerCone)-math.Cos(l.OuterCone), 0.001)
		lamp.ConeScale, lamp.ConeOffset[0] = float32(scale), float32(-math.Cos(l.OuterCone)*scale)
	}
	lamp.Power = geom.Widen(l.Color).Mul(intensity).Narrow()
	return lamp
}

// Light computes the lit channels of every row, since a shadow can fall anywhere.
// The shadows are those of the occluder, a tree that is not solid.
func (p *Pass) Light(r *pass.Recorder, lib *Library, overlaid bool, occluder *tree.Pass, lights []scene.Light, grid volume.Grid) {
	lamps := make([]spirv.Light, len(lights))
	for i, l := range lights {
		lamps[i] = lampOf(l, grid)
	}
	r.Upload(&p.lamps, "lights", vk.Bytes(lamps))
	r.Reserve(&p.shadows, "shadows", 4*pass.CeilDiv(len(lights), 32)*(p.rows[0].Size+p.rows[1].Size))
	for which := range 1 + int(pass.Bit(overlaid)) {
		push := p.args(lib, which)
		push.Lights = uint32(len(lights))
		args := vk.Args{Push: vk.BytesOf(&push), Buffers: pass.Buffers{
			"Pool": occluder.Pool, "Values": p.Values, "State": p.state, "Places": p.places, "Lights": p.lamps, "Shadows": p.shadows,
		}}
		for push.ThisLight = 0; push.ThisLight < push.Lights; push.ThisLight++ {
			r.DispatchThreads(spirv.ChannelShadow, pass.Variant{}, args, int(push.Rows))
		}
		r.DispatchThreads(spirv.ChannelLight, pass.Variant{}, args, int(push.Rows))
	}
	r.Mark("light")
}
