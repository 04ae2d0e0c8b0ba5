package compilers

import (
	"slices"
	"strconv"
	"strings"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
)

// instruction is one line of spirv-dis. Ids start with %, which tells them from literals.
type instruction struct {
	result   string // empty if it has none
	opcode   string
	operands []string
}

// module is a disassembled shader.
type module []instruction

func disassemble(shader spirv.Shader) (module, error) {
	text, err := runTool(shader, "spirv-dis", "--raw-id", "--no-header", "--no-color", "-")
	if err != nil {
		return nil, err
	}
	var m module
	for line := range strings.Lines(text) {
		m = append(m, parseInstruction(strings.Fields(line)))
	}
	return m, nil
}

// parseInstruction gives an operation on specialization constants the form that it has on
// other values: "OpSpecConstantOp %1 UDiv %2 %3" becomes "OpUDiv %1 %2 %3".
func parseInstruction(words []string) instruction {
	var in instruction
	if len(words) > 2 && words[1] == "=" {
		in.result = words[0]
		words = words[2:]
	}
	in.opcode = words[0]
	in.operands = words[1:]
	if in.opcode == "OpSpecConstantOp" {
		in.opcode = "Op" + in.operands[1]
		in.operands = slices.Delete(in.operands, 1, 2)
	}
	return in
}

func (m module) capabilities() []string {
	var names []string
	for _, in := range m {
		if in.opcode == "OpCapability" {
			names = append(names, in.operands[0])
		}
	}
	return names
}

// specConstants returns the ids of the module's specialization constants, by their constant_id.
func (m module) specConstants() (map[int]string, error) {
	ids := map[int]string{}
	for _, in := range m {
		if in.opcode != "OpDecorate" || in.operands[1] != "SpecId" {
			continue
		}
		constantID, err := strconv.Atoi(in.operands[2])
		if err != nil {
			return nil, err
		}
		ids[constantID] = in.operands[0]
	}
	return ids, nil
}

// usesOf returns the instructions that compute with id.
func (m module) usesOf(id string) []instruction {
	var uses []instruction
	for _, in := range m {
		isAnnotation := in.opcode == "OpName" || in.opcode == "OpDecorate"
		if !isAnnotation && slices.Contains(in.operands, id) {
			uses = append(uses, in)
		}
	}
	return uses
}

// constantOperand returns the value of the first operand of use that is a constant, if that
// is a whole number and not negative.
func (m module) constantOperand(use instruction) (value int, found bool) {
	for _, in := range m {
		if in.opcode == "OpConstant" && slices.Contains(use.operands, in.result) {
			value, err := strconv.Atoi(in.operands[1])
			return value, err == nil && value >= 0
		}
	}
	return 0, false
}
