package compilers

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// What one stage can bind on a Mac when MoltenVK does not use argument buffers.
const (
	metalBuffers  = 31
	metalTextures = 128 // a texel buffer is a texture

	// MoltenVK's own buffers, such as the sizes that .length() reads, have fixed slots among
	// the last 8. A shader's buffers must stay below those that it turns out to need.
	moltenVKBuffers = 8
)

// metalCapabilities are the SPIR-V capabilities that MoltenVK is known to have on every Mac
// without a feature being enabled. spirv-cross also translates some that Metal lacks, such as Float64.
var metalCapabilities = []string{"Shader", "SampledBuffer"}

// metalShader is a shader in the Metal Shading Language.
type metalShader struct {
	source       string
	capabilities []string // of its SPIR-V
}

// translate runs spirv-cross with MoltenVK's options. Version 2.3 of the language is that of
// macOS 11.
func translate(shader spirv.Shader, moreOptions ...string) (string, error) {
	options := []string{
		"-", "--msl", "--msl-version", "20300", "--msl-texture-buffer-native", "--msl-pad-fragment-output", "--flip-vert-y",
	}
	return runTool(shader, "spirv-cross", append(options, moreOptions...)...)
}

func newMetalShader(shader spirv.Shader) (metalShader, error) {
	// MoltenVK uses argument buffers where it can. Their limits are wider, so that form need only translate.
	if _, err := translate(shader, "--msl-argument-buffers"); err != nil {
		return metalShader{}, err
	}
	source, err := translate(shader)
	if err != nil {
		return metalShader{}, err
	}
	m, err := disassemble(shader)
	if err != nil {
		return metalShader{}, err
	}
	return metalShader{source: source, capabilities: m.capabilities()}, nil
}

var (
	// ownBuffer matches a parameter for a storage buffer. Push constants and MoltenVK's buffers
	// are in the constant address space.
	ownBuffer   = regexp.MustCompile(`\bdevice \w+& \w+ \[\[buffer\(\d+\)\]\]`)
	texture     = regexp.MustCompile(`\[\[texture\(\d+\)\]\]`)
	specialTest = regexp.MustCompile(`\bis(nan|inf)\(`)

	// writableBuffer matches a parameter for a storage buffer that is not const.
	writableBuffer = regexp.MustCompile(`[(,] ?(volatile )?device \w+& \w+ \[\[buffer`)
	vertexFunction = regexp.MustCompile(`(?m)^vertex `)

	// varying has a type and a location.
	varying = regexp.MustCompile(`(\w+) \w+ \[\[user\(locn(\w+)\)`)
)

// buffers counts the slots of s, without MoltenVK's own. Push constants take one in every
// stage, whether or not it reads them.
func (s metalShader) buffers() int { return len(ownBuffer.FindAllString(s.source, -1)) + 1 }

func (s metalShader) textures() int { return len(texture.FindAllString(s.source, -1)) }

// check returns all that would keep s from working on a Mac.
func (s metalShader) check() error {
	var errs []error
	for _, capability := range s.capabilities {
		if !slices.Contains(metalCapabilities, capability) {
			errs = append(errs, fmt.Errorf("it needs the capability %s, which is not in metalCapabilities", capability))
		}
	}
	if s.buffers()+moltenVKBuffers > metalBuffers {
		errs = append(errs, fmt.Errorf("it takes %d buffer slots, MoltenVK takes up to %d, and Metal has %d",
			s.buffers(), moltenVKBuffers, metalBuffers))
	}
	if s.textures() > metalTextures {
		errs = append(errs, fmt.Errorf("it takes %d texture slots, and Metal has %d", s.textures(), metalTextures))
	}
	if specialTest.MatchString(s.source) {
		errs = append(errs, errors.New("it calls isnan or isinf, which Metal's fast math may take to be false: test the bits"))
	}
	if vertexFunction.MatchString(s.source) && writableBuffer.MatchString(s.source) {
		errs = append(errs, errors.New("it is a vertex shader that writes to a buffer, so its triangles may not be drawn"))
	}
	return errors.Join(errs...)
}

// varyings returns the types of the varyings in the struct called name, by location.
func (s metalShader) varyings(name string) map[string]string {
	_, rest, _ := strings.Cut(s.source, "struct "+name+"\n")
	members, _, _ := strings.Cut(rest, "};")
	types := map[string]string{}
	for _, match := range varying.FindAllStringSubmatch(members, -1) {
		types[match[2]] = match[1]
	}
	return types
}

// checkVaryings wants an output of vertex for each input of fragment. Metal needs the very same
// type, where Vulkan can allow a longer vector.
func checkVaryings(vertex, fragment metalShader) error {
	outputs := vertex.varyings("main0_out")
	inputs := fragment.varyings("main0_in")
	var errs []error
	for _, location := range slices.Sorted(maps.Keys(inputs)) {
		if outputs[location] != inputs[location] {
			errs = append(errs, fmt.Errorf("location %s is written as %q and read as %q",
				location, outputs[location], inputs[location]))
		}
	}
	return errors.Join(errs...)
}

// A variant needs no translation of its own: specialization constants become Metal's function constants.
func TestShadersSuitMetal(t *testing.T) {
	skipUnlessPlatform(t, "metal")
	t.Run("faults are found", testMetalFaultsAreFound)

	translated := map[spirv.Shader]metalShader{}
	var mostBuffers, mostTextures int
	for _, named := range spirv.All {
		if strings.HasSuffix(named.Name, ".geom") { // Metal has no such stage, and MoltenVK says so
			continue
		}
		s, err := newMetalShader(named.Shader)
		if err != nil {
			t.Errorf("%s: %v", named.Name, err)
			continue
		}
		if err := s.check(); err != nil {
			t.Errorf("%s: %v", named.Name, err)
		}
		translated[named.Shader] = s
		mostBuffers = max(mostBuffers, s.buffers())
		mostTextures = max(mostTextures, s.textures())
	}
	for _, p := range graphicsPipelines {
		if p.geometry != "" {
			continue
		}
		if err := checkVaryings(translated[p.vertex], translated[p.fragment]); err != nil {
			t.Errorf("%s: %v", p.name(), err)
		}
	}
	t.Logf("%d shaders take at most %d of %d buffer slots and %d of %d texture slots",
		len(translated), mostBuffers, metalBuffers-moltenVKBuffers, mostTextures, metalTextures)
}
