// Package voxelshader expands voxel shaders into GLSL, and compiles them: the code
// generator of Fischer, Whittaker, Lefohn and Gooch, "Semiautomatic Shader Code
// Generation for Rendering Voxelized Polygonal Models". docs/slicing.md has the language.
package voxelshader

// MostVolumes is how many volumes a shader may declare.
const MostVolumes = 8

// Plane is one of a volume's sets of bits.
type Plane int

// The planes, in the order of a slicemap's table.
const (
	Front Plane = iota
	Back
	Solid
	Silhouette
	Planes // the number of planes
)

// Volume is what a shader needs of a bit volume that it declares.
type Volume struct {
	Name    string       // as the shader calls it
	Objects []uint32     // the numbers of the objects in it; empty for all
	Closed  bool         // it was declared CLOSED, or is read by SOLID or ENTERED
	Reads   [Planes]bool // the planes that the shader reads
}

// Program is an expanded voxel shader.
type Program struct {
	Name    string   // what errors call the source
	Volumes []Volume // in the order of their declarations; at least one

	body  string // the GLSL, each line of which comes from the same line of the source
	lines int    // the number of the source's last line that is not blank
}

// bodyName is what compilers call the user's lines.
const bodyName = "voxel-shader"

// GLSL returns the whole compute shader. The prelude is GLSL that comes first, and
// declares the names that the expanded keywords use.
func (p *Program) GLSL(prelude string) string {
	return "#version 450\n#extension GL_GOOGLE_cpp_style_line_directive : require\n" + prelude + `
void vxShade();

// Tests the bits, because fast math, as on Metal, may take isnan to be false.
bvec3 vxIsNaN(vec3 values) {
    const uint withoutSign = 0x7fffffffu;
    const uint infinity = 0x7f800000u;
    return greaterThan(floatBitsToUint(values) & withoutSign, uvec3(infinity));
}

void main() {
    if (!inPicture()) return;
    vxOpen();
    vxShade();
    addSample(mix(clamp(vxColor, 0.0, 1.0), vec3(0), vxIsNaN(vxColor)), NEVER);
}

void vxShade() {
#line 1 "` + bodyName + "\"\n" + p.body + "\n}\n"
}
