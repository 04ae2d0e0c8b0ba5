// Package spirv holds the compiled shaders, and the constants and structs that
// they share with the host. Each is explained in its layout.glsl under shaders/.
package spirv

//go:generate go run ../../../tools/shadergen ../../../shaders .

// Shader is the SPIR-V of one stage.
type Shader string

// Named is a shader and its name: the path of its source under shaders/, such as
// "render/lit.comp".
type Named struct {
	Name   string
	Shader Shader
}

// VoxelShader is a compiled voxel shader, and the source that declares its volumes.
type VoxelShader struct {
	Source string
	Code   Shader
}

// Name returns the name that s has in [All]. Any other shader is one that a user has written.
func (s Shader) Name() string {
	for _, named := range All {
		if named.Shader == s {
			return named.Name
		}
	}
	return "voxel shader"
}
