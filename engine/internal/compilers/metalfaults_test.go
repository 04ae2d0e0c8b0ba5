package compilers

import (
	"fmt"
	"strings"
	"testing"
)

// testMetalFaultsAreFound breaks each rule. The rules search the text of spirv-cross, and would
// pass everything if a new version worded it differently.
func testMetalFaultsAreFound(t *testing.T) {
	const result = "layout(binding = 0) buffer Result { float x; };\n"
	build := func(stage, source string) metalShader {
		s, err := newMetalShader(compileGLSL(t, stage, source))
		must(t, err)
		return s
	}
	// sumOf adds count terms to x. The formats take a term's number.
	sumOf := func(count int, declarationFormat, termFormat string) string {
		var declarations, terms strings.Builder
		for i := 1; i <= count; i++ {
			fmt.Fprintf(&declarations, declarationFormat, i)
			fmt.Fprintf(&terms, termFormat, i)
		}
		return result + declarations.String() + "void main() { x = x" + terms.String() + "; }"
	}
	withBuffers := func(count int) string {
		return sumOf(count-1, "layout(binding = %[1]d) readonly buffer B%[1]d { float b%[1]d[]; };\n", " + b%d.length()")
	}
	withTextures := func(count int) string {
		return sumOf(count, "layout(binding = %[1]d) uniform usamplerBuffer t%[1]d;\n", " + texelFetch(t%d, 0).x")
	}

	must(t, build("comp", withBuffers(22)).check())
	must(t, build("comp", withTextures(128)).check())
	for _, fault := range []struct{ stage, source, want string }{
		{"comp", withBuffers(23), "24 buffer slots"},
		{"comp", withTextures(129), "129 texture slots"},
		{"comp", result + "void main() { x = float(sqrt(double(x))); }", "Float64"},
		{"comp", result + "void main() { x = float(isnan(x)); }", "fast math"},
		{"comp", result + "void main() { x = float(isinf(x)); }", "fast math"},
		{"vert", result + "void main() { x = 1; gl_Position = vec4(1); }", "writes to a buffer"},
	} {
		wantError(t, "a faulty shader", build(fault.stage, fault.source).check(), fault.want)
	}

	vertex := build("vert", "layout(location = 1) out vec4 v; void main() { v = vec4(1); }")
	fragment := build("frag", result+"layout(location = 1) in vec2 v; void main() { x = v.y; }")
	wantError(t, "unlike varyings", checkVaryings(vertex, fragment), `written as "float4" and read as "float2"`)
}
