package engine_test

import (
	"context"
	"fmt"
	"os/exec"
	"strings"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/scene"
	"github.com/voxkiln/voxkiln/shaders"
	"github.com/voxkiln/voxkiln/vk"
)

// heightShader drops a ray onto each of eight columns.
var heightShader = `#version 450
layout(local_size_x = 8) in;
layout(binding = 0) readonly buffer Tree { uvec2 cells[]; };
layout(binding = 1) writeonly buffer Heights { int heights[]; };
uvec2 voxkilnCell(uint pool, uint address) { return cells[address]; }
` + shaders.Include + `
void main() {
    uint x = gl_GlobalInvocationID.x;
    VoxkilnHit hit = voxkilnCast(voxkilnOpen(0u), vec3(x + 0.5, 100.0, 0.5), vec3(0, -1, 0), 0.0, 1e30, -1, 1000);
    heights[x] = hit.found ? hit.voxel.y : -1;
}`

// The host's own compute shader reads the tree, in the host's own command buffer.
// Package vk plays the host here; any Vulkan binding can.
func ExampleWorld_Record() {
	ctx := context.Background()
	host, err := vk.Open(vk.Config{Validate: true})
	check(err)
	defer func() { check(host.Close()) }()
	compiler := exec.Command("glslc", "-fshader-stage=compute", "-o", "-", "-")
	compiler.Stdin = strings.NewReader(heightShader)
	code, err := compiler.Output()
	check(err)
	pipeline, err := host.NewCompute(code)
	check(err)
	defer pipeline.Release()
	results, err := host.NewBuffer("heights", 8*4)
	check(err)
	defer results.Release()
	commands, err := host.NewCommands()
	check(err)
	defer commands.Release()

	device, err := vk.Adopt(host.Host())
	check(err)
	defer device.Close()
	eng := engine.NewOn(device)
	defer eng.Close()
	world, err := eng.NewWorld(ctx, nil, engine.Options{VoxelSize: 1, Bounds: geom.Box{Max: geom.Vec3{8, 8, 8}}})
	check(err)
	step, err := world.Add(scene.Instance{Mesh: tile()})
	check(err)

	for frame := range 3 {
		check(world.Move(step, geom.Translate(geom.Vec3{2.5 * float64(frame), float64(frame), 0})))
		var heights [8]int32
		check(commands.Run(func() {
			check(world.Record(ctx, commands.Handle()))
			buffers := map[string]*vk.Buffer{"Tree": world.Buffers().Tree, "Heights": results}
			commands.Dispatch(pipeline, vk.Args{Buffers: buffers}, 1, 1)
			commands.Read(results, 0, vk.BytesOf(&heights))
		}))
		fmt.Println(heights)
	}
	// Output:
	// [0 0 0 0 0 -1 -1 -1]
	// [-1 -1 1 1 1 1 1 -1]
	// [-1 -1 -1 -1 -1 2 2 2]
}
