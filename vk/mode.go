package vk

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// modeVariable names the environment variable whose words make a device act like one
// that is not at hand. docs/contributing.md explains them.
const modeVariable = "VOXKILN_VK_MODE"

type mode struct {
	profile  *profile // nil unless another device's memory is emulated
	bare     bool     // no optional feature
	assisted bool     // validation also checks the accesses of shaders
}

// profile is the kind and the memory of a device to act like.
type profile struct {
	kind   Kind
	heaps  []heap
	types  []memoryType
	limits Limits // zero keeps those of the real device
}

const (
	mebibyte = 1 << 20
	gibibyte = 1 << 30
)

var profiles = map[string]*profile{
	// The least that a usable device may be. None of its memory is coherent.
	"minimal": {
		kind:  Discrete,
		heaps: []heap{{size: 2 * gibibyte, isLocal: true}, {size: 2 * gibibyte}},
		types: []memoryType{
			{heap: 0, properties: deviceLocal},
			{heap: 1, properties: hostVisible | hostCached},
		},
		limits: Limits{
			StorageBytes:   1 << 27,
			StorageBuffers: neededStorageBuffers,
			Texels:         1 << 16,
			CanvasSize:     4096,
			CanvasLayers:   256,
			Workgroups:     (1 << 16) - 1,
		},
	},

	// A graphics card without a resizable BAR: the CPU reaches only a window of its memory.
	"discrete": {
		kind:  Discrete,
		heaps: []heap{{size: 4 * gibibyte, isLocal: true}, {size: 8 * gibibyte}, {size: 256 * mebibyte, isLocal: true}},
		types: []memoryType{
			{heap: 1},
			{heap: 0, properties: deviceLocal},
			{heap: 1, properties: hostVisible | hostCoherent},
			{heap: 1, properties: hostVisible | hostCoherent | hostCached},
			{heap: 2, properties: deviceLocal | hostVisible | hostCoherent},
		},
	},

	// AMD's integrated GPUs on Windows: two small local heaps, beside the host's large one.
	"amd-integrated": {
		kind:  Integrated,
		heaps: []heap{{size: 256 * mebibyte, isLocal: true}, {size: 8 * gibibyte}, {size: 256 * mebibyte, isLocal: true}},
		types: []memoryType{
			{heap: 0, properties: deviceLocal},
			{heap: 1, properties: hostVisible | hostCoherent},
			{heap: 2, properties: deviceLocal | hostVisible | hostCoherent},
			{heap: 1, properties: hostVisible | hostCoherent | hostCached},
		},
	},

	// Intel's Meteor Lake: one heap, whose cached memory is not coherent.
	"intel-integrated": {
		kind:  Integrated,
		heaps: []heap{{size: 8 * gibibyte, isLocal: true}},
		types: []memoryType{
			{heap: 0, properties: deviceLocal},
			{heap: 0, properties: deviceLocal | hostVisible | hostCoherent},
			{heap: 0, properties: deviceLocal | hostVisible | hostCached},
		},
	},
}

func readMode() (mode, error) {
	var m mode
	for word := range strings.SplitSeq(os.Getenv(modeVariable), ",") {
		switch {
		case word == "": // the variable is unset, or has a spare comma
		case word == "bare":
			m.bare = true
		case word == "assisted":
			m.assisted = true
		case profiles[word] != nil && m.profile == nil:
			m.profile = profiles[word]
		default:
			return m, fmt.Errorf("%s holds %q: use bare, assisted, and one of minimal, discrete, amd-integrated "+
				"and intel-integrated, with commas between them", modeVariable, word)
		}
	}
	return m, nil
}

// restrict makes p look like the device that m asks for.
func (m mode) restrict(p *physicalDevice) {
	if m.bare {
		p.Features = Features{}
	}
	if m.profile == nil {
		return
	}
	p.Driver += fmt.Sprintf(", with %s=%s", modeVariable, os.Getenv(modeVariable))
	p.Kind = m.profile.kind
	if m.profile.limits != (Limits{}) {
		p.Limits = m.profile.limits
	}
	p.properties.Limits.NonCoherentAtomSize = largestAtomBytes
	p.memory = m.profile.emulateOn(p.memory)
	p.MemoryBytes = p.memory.workingBytes(p.Kind)
}

// emulateOn returns the profile's memory, with each type backed by one of real.
func (f *profile) emulateOn(real memoryLayout) memoryLayout {
	emulated := memoryLayout{heaps: f.heaps, emulated: true}
	for _, t := range f.types {
		backing := deviceLocal
		if t.has(hostVisible) {
			backing = hostVisible | hostCoherent
		}
		// Vulkan promises a type of each of the two sorts.
		i := slices.IndexFunc(real.types, func(r memoryType) bool { return r.has(backing) })
		if i >= 0 {
			t.driverIndex = real.types[i].driverIndex
			emulated.types = append(emulated.types, t)
		}
	}
	return emulated
}
