package compilers

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/internal/pass"
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// variants returns one pass.Variant for each program that the shaders of p can be specialized
// to. They are read from the SPIR-V, so a new bit or number is covered at once.
//
// Combinations that the host never asks for are among them. They cost only seconds, and a list
// of exceptions could go stale unnoticed.
func (p pipeline) variants() ([]pass.Variant, error) {
	var sampling, mode usage
	for _, shader := range p.stages() {
		if err := readUsage(shader, &sampling, &mode); err != nil {
			return nil, err
		}
	}
	samplings, err := sampling.values()
	if err != nil {
		return nil, err
	}
	modes, err := mode.values()
	if err != nil {
		return nil, err
	}
	var variants []pass.Variant
	for _, s := range samplings {
		for _, m := range modes {
			variants = append(variants, pass.Variant{Sampling: s, Mode: m})
		}
	}
	return variants, nil
}

// readUsage adds to sampling and mode what shader does with those two fields of its variant.
func readUsage(shader spirv.Shader, sampling, mode *usage) error {
	m, err := disassemble(shader)
	if err != nil {
		return err
	}
	constants, err := m.specConstants()
	if err != nil {
		return err
	}
	for constantID, id := range constants {
		switch constantID {
		case spirv.IdGroupSize, spirv.IdFetchTexels, spirv.IdItemsPerThread: // the same on every GPU
		case spirv.IdSampling:
			err = sampling.add(m, id)
		case spirv.IdVariant:
			err = mode.add(m, id)
		default:
			err = errors.New("readUsage does not know which values it takes")
		}
		if err != nil {
			return fmt.Errorf("specialization constant %d: %w", constantID, err)
		}
	}
	return nil
}

// usage is what shaders can tell about a specialization constant, which holds flags in its low
// bits and a number above them. Either part may be missing.
type usage struct {
	flags   int   // the bits that are tested
	unit    int   // the number is the constant divided by this; 0 without a number
	numbers []int // those that the number is compared with
}

// add notes every use that m makes of the constant id. A use of an unknown kind is an error,
// because it might tell more values apart.
func (u *usage) add(m module, id string) error {
	for _, use := range m.usesOf(id) {
		operand, isConstant := m.constantOperand(use)
		var err error
		switch {
		case use.opcode == "OpBitwiseAnd" && isConstant:
			u.flags |= operand
		case use.opcode == "OpUDiv" && isConstant && use.operands[1] == id:
			err = u.addComparisons(m, operand, m.usesOf(use.result)...)
		default:
			err = u.addComparisons(m, 1, use)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addComparisons notes the uses of a number: the specialization constant divided by unit.
func (u *usage) addComparisons(m module, unit int, uses ...instruction) error {
	for _, use := range uses {
		number, isConstant := m.constantOperand(use)
		isComparison := use.opcode == "OpIEqual" || use.opcode == "OpINotEqual"
		if !isComparison || !isConstant {
			return fmt.Errorf("its values cannot be listed, as %s uses it: test it with HAS or ==", use.opcode)
		}
		if u.unit != 0 && u.unit != unit {
			return fmt.Errorf("it holds numbers in units of both %d and %d", u.unit, unit)
		}
		u.unit = unit
		u.numbers = append(u.numbers, number)
	}
	return nil
}

// values returns every set of the flags, with every number that is compared and with the least
// one that is not. Any other value gives the same program as one of these.
func (u *usage) values() ([]int, error) {
	isPowerOfTwo := (u.unit & (u.unit - 1)) == 0
	if u.unit != 0 && u.flags != 0 && (u.flags >= u.unit || !isPowerOfTwo) {
		return nil, fmt.Errorf("the flags %#x overlap a number in units of %d", u.flags, u.unit)
	}
	other := 0
	for slices.Contains(u.numbers, other) {
		other++
	}
	values := []int{other * u.unit}
	for _, number := range u.numbers {
		values = append(values, number*u.unit)
	}
	for bit := 1; bit <= u.flags; bit <<= 1 {
		if (u.flags & bit) == 0 {
			continue
		}
		for _, without := range slices.Clone(values) {
			values = append(values, without|bit)
		}
	}
	slices.Sort(values)
	return slices.Compact(values), nil
}

func TestTheVariantsOfEveryPipelineCanBeListed(t *testing.T) {
	for _, p := range allPipelines() {
		if _, err := p.variants(); err != nil {
			t.Errorf("%s: %v", p.name(), err)
		}
	}
}

// shaderThatStores returns a shader that stores a GLSL expression of V, its variant, and of
// S, its sampling.
func shaderThatStores(t *testing.T, stage, expression string) spirv.Shader {
	t.Helper()
	return compileGLSL(t, stage, fmt.Sprintf(`
		layout(constant_id = %d) const uint V = 0u;
		layout(constant_id = %d) const int S = 0;
		layout(binding = 0) buffer Result { uint result; };
		void main() { result = uint(%s); }`, spirv.IdVariant, spirv.IdSampling, expression))
}

func TestVariantsAreThoseThatAShaderTellsApart(t *testing.T) {
	for expression, want := range map[string][]pass.Variant{
		"7":                             {{}},
		"(V & 2u) + (V & 8u)":           {{}, {Mode: 2}, {Mode: 8}, {Mode: 10}},
		"V & 5u":                        {{}, {Mode: 1}, {Mode: 4}, {Mode: 5}},
		"V != 3u":                       {{}, {Mode: 3}},
		"(V & 1u) + uint(V / 8u == 0u)": {{}, {Mode: 1}, {Mode: 8}, {Mode: 9}},
		"(V & 1u) + uint(S == 2)":       {{}, {Mode: 1}, {Sampling: 2}, {Sampling: 2, Mode: 1}},
	} {
		got, err := pipeline{compute: shaderThatStores(t, "comp", expression)}.variants()
		must(t, err)
		if !slices.Equal(got, want) {
			t.Errorf("%s has the variants %v, want %v", expression, got, want)
		}
	}
}

func TestTheStagesOfAPipelineShareTheirVariant(t *testing.T) {
	p := pipeline{vertex: shaderThatStores(t, "vert", "V & 1u"), fragment: shaderThatStores(t, "frag", "V & 4u")}
	got, err := p.variants()
	must(t, err)
	want := []pass.Variant{{}, {Mode: 1}, {Mode: 4}, {Mode: 5}}
	if !slices.Equal(got, want) {
		t.Errorf("the variants are %v, want %v", got, want)
	}
}

func TestVariantsThatCannotBeListedAreAnError(t *testing.T) {
	for expression, want := range map[string]string{
		"V":                             "OpStore uses it",
		"V & result":                    "OpBitwiseAnd uses it",
		"V / 8u > 2u":                   "OpUGreaterThan uses it",
		"8u / V == 2u":                  "OpUDiv uses it",
		"S < 2":                         "OpSLessThan uses it",
		"V / 8u == 1u || V / 4u == 1u":  "units of both",
		"(V & 8u) + uint(V / 8u == 1u)": "overlap",
	} {
		_, err := pipeline{compute: shaderThatStores(t, "comp", expression)}.variants()
		wantError(t, expression, err, want)
	}

	unknown := compileGLSL(t, "comp", "layout(local_size_x_id = 99) in; void main() {}")
	_, err := pipeline{compute: unknown}.variants()
	wantError(t, "a new constant", err, "constant 99")
}
