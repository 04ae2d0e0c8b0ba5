package vk

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// The parts of SPIR-V that say which buffers a shader uses.
const (
	spirvMagic       = 0x07230203
	spirvHeaderWords = 5

	opName                = 5
	opTypePointer         = 32
	opVariable            = 59
	opLoad                = 61
	opAccessChain         = 65
	opInBoundsAccessChain = 66
	opArrayLength         = 68
	opDecorate            = 71
	opMemberDecorate      = 72

	decorationNonWritable = 24
	decorationBinding     = 33
	decorationSet         = 34

	storageUniformConstant = 0 // the storage class of texel buffers, images and samplers
)

// binding is a buffer as a pipeline's shaders declare it.
type binding struct {
	slot       uint32
	name       string
	stages     raw.ShaderStageFlags
	writes     bool
	texelWords int // 0 for a storage buffer
}

func (b binding) isStorageBuffer() bool { return b.texelWords == 0 }

func (b binding) descriptorType() raw.DescriptorType {
	if b.isStorageBuffer() {
		return raw.DescriptorTypeStorageBuffer
	}
	return raw.DescriptorTypeUniformTexelBuffer
}

// spirvID is what a module says about one of its ids.
type spirvID struct {
	name     string
	target   uint32 // a variable's pointer type, or what a pointer type points to
	set      uint32
	slot     uint32
	hasSlot  bool
	used     bool // an instruction accesses it
	readOnly bool
	isOpaque bool // a uniform that is no block, such as a texel buffer
}

// spirvIDs holds the ids of a module, by their numbers.
type spirvIDs map[uint32]*spirvID

// at returns the id with the given number, which it adds if it is new.
func (ids spirvIDs) at(number uint32) *spirvID {
	if ids[number] == nil {
		ids[number] = &spirvID{}
	}
	return ids[number]
}

// texelName matches a texel buffer's name: its buffer's name, and the words in a texel.
var texelName = regexp.MustCompile(`^(.+)Texels([124])$`)

// spirvWords returns a copy of code, since the driver needs it aligned to words.
func spirvWords(code []byte) ([]uint32, error) {
	hasHeader := len(code) >= wordBytes*spirvHeaderWords && binary.LittleEndian.Uint32(code) == spirvMagic
	if !hasHeader || len(code)%wordBytes != 0 {
		return nil, errors.New("the shader is not SPIR-V")
	}
	words := make([]uint32, len(code)/wordBytes)
	copy(Bytes(words), code)
	return words, nil
}

// reflectBindings returns the buffers that a shader uses, in no particular order.
func reflectBindings(words []uint32, stage raw.ShaderStageFlags) ([]binding, error) {
	ids, err := readIDs(words)
	if err != nil {
		return nil, err
	}
	var bindings []binding
	for _, variable := range ids {
		if !variable.hasSlot || !variable.used {
			continue
		}
		b, err := ids.bindingOf(variable, stage)
		if err != nil {
			return nil, err
		}
		bindings = append(bindings, b)
	}
	return bindings, nil
}

func (ids spirvIDs) bindingOf(variable *spirvID, stage raw.ShaderStageFlags) (binding, error) {
	b := binding{slot: variable.slot, stages: stage}
	if variable.isOpaque {
		match := texelName.FindStringSubmatch(variable.name)
		if match == nil {
			return binding{}, fmt.Errorf(
				"the shader's uniform %q is neither a storage buffer nor a texel buffer named like NameTexels4", variable.name)
		}
		b.name = match[1]
		b.texelWords = int(match[2][0] - '0')
	} else {
		pointerType := ids.at(variable.target)
		blockType := ids.at(pointerType.target)
		b.name = blockType.name
		b.writes = !blockType.readOnly && !variable.readOnly
	}
	if b.name == "" || variable.set != 0 {
		return binding{}, fmt.Errorf(
			"the shader's binding %d must be in set 0 and keep its name: compile it without stripping", b.slot)
	}
	return b, nil
}

func readIDs(words []uint32) (spirvIDs, error) {
	ids := spirvIDs{}
	rest := words[spirvHeaderWords:]
	for len(rest) > 0 {
		opcode := rest[0] & 0xffff
		wordCount := int(rest[0] >> 16)
		if wordCount == 0 || wordCount > len(rest) {
			return nil, errors.New("the shader's SPIR-V is cut off")
		}
		ids.readInstruction(opcode, rest[1:wordCount])
		rest = rest[wordCount:]
	}
	return ids, nil
}

// readInstruction notes what one instruction says about buffers. The comment on each
// case lists the instruction's operands.
func (ids spirvIDs) readInstruction(opcode uint32, operands []uint32) {
	var first [3]uint32 // missing operands read as 0
	copy(first[:], operands)
	switch opcode {
	case opName: // target, name
		if len(operands) > 1 {
			name, _, _ := strings.Cut(string(Bytes(operands[1:])), "\x00")
			ids.at(first[0]).name = name
		}
	case opTypePointer: // result, storage class, type
		ids.at(first[0]).target = first[2]
	case opVariable: // pointer type, result, storage class
		variable := ids.at(first[1])
		variable.target = first[0]
		variable.isOpaque = first[2] == storageUniformConstant
	case opLoad, opAccessChain, opInBoundsAccessChain, opArrayLength: // type, result, pointer
		ids.at(first[2]).used = true
	case opDecorate: // target, decoration, value
		ids.at(first[0]).decorate(first[1], first[2])
	case opMemberDecorate: // struct type, member, decoration
		if first[2] == decorationNonWritable {
			ids.at(first[0]).readOnly = true
		}
	}
}

func (id *spirvID) decorate(decoration, value uint32) {
	switch decoration {
	case decorationBinding:
		id.slot = value
		id.hasSlot = true
	case decorationSet:
		id.set = value
	case decorationNonWritable:
		id.readOnly = true
	}
}
