package engine

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/internal/voxelshader"
)

// VoxelShader is a short GLSL body that colours each pixel from the bits of its slices.
// docs/slicing.md has the language. Give it to [RenderOptions.Shader], on any engine.
type VoxelShader struct {
	program  *voxelshader.Program
	compiled spirv.VoxelShader
}

// CompileVoxelShader compiles source with glslc or glslangValidator from the PATH. name is
// for messages: each line of an error in source starts with name and the line at fault.
func CompileVoxelShader(ctx context.Context, name, source string) (*VoxelShader, error) {
	program, err := voxelshader.Expand(name, source)
	if err != nil {
		return nil, err
	}
	code, err := program.Compile(ctx, spirv.VoxelPrelude)
	if err != nil {
		return nil, err
	}
	compiled := spirv.VoxelShader{Source: source, Code: spirv.Shader(code)}
	return &VoxelShader{program: program, compiled: compiled}, nil
}

func (o RenderOptions) validateShader() error {
	switch {
	case o.Shader == nil:
		return nil
	case o.Shader.program == nil:
		return invalid("the voxel shader was not compiled: use CompileVoxelShader")
	case o.View != "" || o.Show != 0:
		return invalid("a voxel shader draws the whole picture: give no view or parts with it")
	}
	return nil
}
