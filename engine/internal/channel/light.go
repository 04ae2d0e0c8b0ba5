package channel

import (
	"fmt"
	"math"

	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/pose"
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
	places  *vk.Buffer // of each row's voxel, after a build
	relit   pass.List  // the voxels that an edit lights again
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
		Direction:  l.Direction.Normalize().Narrow(),
		Range:      float32(l.Range / grid.VoxelSize),
		Power:      geom.Widen(l.Color).Mul(intensity).Narrow(),
		ConeOffset: 1, // without a cone, every direction gets all of the light
	}
	const farthest = 1 << 30 // voxels, so that their differences fit an int32
	for axis, x := range pose.OnLattice(l.Position, grid).Mul(1.0 / spirv.Lattice) {
		whole := min(max(math.Floor(x), -farthest), farthest)
		described.Voxel[axis] = int32(whole)
		described.Position[axis] = float32(x - whole)
	}
	if l.Kind == scene.Spot {
		scale := 1 / max(math.Cos(l.InnerCone)-math.Cos(l.OuterCone), narrowestPenumbra)
		described.ConeScale = float32(scale)
		described.ConeOffset = float32(-math.Cos(l.OuterCone) * scale)
	}
	return described
}

// Light computes the lit channels of all rows of a build, from lights, which must have passed
// [CheckLights]. The shadows are cast by occluder, a tree on grid that is not solid.
func (p *Pass) Light(r *pass.Recorder, lib *Library, occluder *tree.Pass, lights []scene.Light, grid volume.Grid) {
	r.Label("light")
	push := p.pushFor(lib, buildSection)
	rows := int(push.Rows)
	args := p.lightArgs(r, occluder, lights, grid, rows, &push)
	args.Buffers["Relit"] = p.state // it is not read, so any buffer will do
	forEachRow := func(shader spirv.Shader, weight int) {
		r.InChunks(rows, pass.CostOf(shader, weight*rows), func(first, count int) {
			push.Skipped = uint32(first) // args.Push points at push
			push.Summed = uint32(count)
			r.DispatchUncosted(shader, pass.Variant{}, args, count)
		})
	}
	shine(r, &push, grid, forEachRow)
}

// Relight is [Pass.Light] after an edit of t, for the voxels of bricks alone. They hold about so many.
func (p *Pass) Relight(
	r *pass.Recorder, lib *Library, t *tree.Pass, bricks *pass.List, voxels int, lights []scene.Light, grid volume.Grid,
) {
	const unevenLanes = 1 << 16 // one workgroup may add 4,096 voxels to its lane

	// A shadow may fall on any number of voxels, so the list has room for all.
	r.Label("light")
	p.relit.Reset(r, "voxels to light", pass.Guess(float64(p.space.Live()))+unevenLanes)
	p.relit.SetExpected(min(voxels, p.space.Held()))
	buffers := pass.Buffers{"Blocks": bricks.Buffer, "Pool": t.Pool, "Links": p.Links, "Relit": p.relit.Buffer}
	bricks.DispatchEach(r, spirv.ChannelRelit, pass.Variant{}, vk.Args{Buffers: buffers})

	push := lib.push
	args := p.lightArgs(r, t, lights, grid, p.relit.Slots(), &push)
	args.Buffers["Relit"] = p.relit.Buffer
	shine(r, &push, grid, func(shader spirv.Shader, weight int) {
		p.relit.DispatchWeighted(r, weight, shader, pass.Variant{Mode: spirv.FromList}, args)
	})
}

// lightArgs uploads lights, and makes room for the shadows of so many voxels. The arguments that it
// returns point at push.
func (p *Pass) lightArgs(
	r *pass.Recorder, occluder *tree.Pass, lights []scene.Light, grid volume.Grid, voxels int, push *spirv.ChannelArgs,
) vk.Args {
	described := make([]spirv.Light, len(lights))
	for i, l := range lights {
		described[i] = describeLight(l, grid)
	}
	r.Upload(&p.lights, "lights", vk.Bytes(described))
	r.Reserve(&p.shadows, "shadows", wordBytes*pass.CeilDiv(len(lights), shadowsPerWord)*voxels)
	push.Lights = uint32(len(lights))
	return vk.Args{Push: vk.BytesOf(push), Buffers: pass.Buffers{
		"Pool":    occluder.Pool,
		"Values":  p.Values,
		"State":   p.state,
		"Places":  p.places,
		"Lights":  p.lights,
		"Shadows": p.shadows,
	}}
}

// shine casts a shadow ray from each voxel to each light, and then adds up the lights that arrive.
// forEachVoxel runs a shader with push, whose threads cost weight times as much as usual.
func shine(r *pass.Recorder, push *spirv.ChannelArgs, grid volume.Grid, forEachVoxel func(shader spirv.Shader, weight int)) {
	for light := range push.Lights {
		push.ThisLight = light
		forEachVoxel(spirv.ChannelShadow, pass.RayWeight(grid.Dims))
	}
	forEachVoxel(spirv.ChannelLight, 1+int(push.Lights))
	r.Mark("light")
}
