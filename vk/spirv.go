package vk

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"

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

	storageUniformConstant = 0
)

// binding is a buffer as a pipeline's shaders declare it.
type binding struct {
	slot       uint32
	name       string
	stages     raw.ShaderStageFlags
	writes     bool
	texelWords int // 0 for a storage buffer
}

func (b binding) descriptorType() raw.DescriptorType {
	if b.texelWords > 0 {
		return raw.DescriptorTypeUniformTexelBuffer
	}
	return raw.DescriptorTypeStorageBuffer
}

// spirvID is what a module says about one of its ids.
type spirvID struct {
	name               string
	target             uint32 // a variable's pointer type, or what a pointer type points to
	slot, set          uint32
	bound, used        bool
	readOnly, isOpaque bool
}

var texelName = regexp.MustCompile(`^(.+)Texels([124])$`)

func spirvWords(code []byte) ([]uint32, error) {
	if len(code) < 4*spirvHeaderWords || len(code)%4 != 0 || binary.LittleEndian.Uint32(code) != spirvMagic {
		return nil, errors.New("the shader is not SPIR-V")
	}
	words := make([]uint32, len(code)/4) // a copy, since the driver needs it aligned
	copy(Bytes(words), code)
	return words, nil
}

// reflectBindings returns the buffers that a shader uses.
func reflectBindings(words []uint32, stage raw.ShaderStageFlags) ([]binding, error) {
	ids, err := readIDs(words)
	if err != nil {
		return nil, err
	}
	var bindings []binding
	for _, variable := range ids {
		if !variable.bound || !variable.used {
			continue
		}
		block := ids[ids[variable.target].target]
		b := binding{slot: variable.slot, name: block.name, stages: stage, writes: !block.readOnly && !variable.readOnly}
		if variable.isOpaque {
			match := texelName.FindStringSubmatch(variable.name)
			if match == nil {
				return nil, fmt.Errorf("the shader's uniform %q is neither a storage buffer nor a texel buffer named like NameTexels4", variable.name)
			}
			b.name, b.texelWords, b.writes = match[1], int(match[2][0]-'0'), false
		}
		if b.name == "" || variable.set != 0 {
			return nil, fmt.Errorf("the shader's binding %d must be in set 0 and keep its name: compile it without stripping", b.slot)
		}
		bindings = append(bindings, b)
	}
	return bindings, nil
}

func readIDs(words []uint32) (map[uint32]spirvID, error) {
	ids := map[uint32]spirvID{}
	for words = words[spirvHeaderWords:]; len(words) > 0; {
		op, length := words[0]&0xffff, int(words[0]>>16)
		if length == 0 || length > len(words) {
			return nil, errors.New("the shader's SPIR-V is cut off")
		}
		var operands [3]uint32
		copy(operands[:], words[1:length])
		subject := operands[0]
		switch op {
		case opVariable:
			subject = operands[1]
		case opLoad, opAccessChain, opInBoundsAccessChain, opArrayLength:
			subject = operands[2]
		}
		id := ids[subject]
		switch {
		case op == opName && length > 2:
			id.name = raw.GoString(raw.CString(string(Bytes(words[2:length]))))
		case op == opTypePointer:
			id.target = operands[2]
		case op == opVariable:
			id.target, id.isOpaque = operands[0], operands[2] == storageUniformConstant
		case op == opLoad, op == opAccessChain, op == opInBoundsAccessChain, op == opArrayLength:
			id.used = true
		case op == opDecorate && operands[1] == decorationBinding:
			id.slot, id.bound = operands[2], true
		case op == opDecorate && operands[1] == decorationSet:
			id.set = operands[2]
		case op == opDecorate && operands[1] == decorationNonWritable, op == opMemberDecorate && operands[2] == decorationNonWritable:
			id.readOnly = true
		}
		if id != (spirvID{}) {
			ids[subject] = id
		}
		words = words[length:]
	}
	return ids, nil
}
