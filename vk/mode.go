package vk

import (
	"fmt"
	"os"
	"strings"
)

// modeVariable names the environment variable whose words make a device act like one
// that is not at hand. docs/contributing.md explains them.
const modeVariable = "VOXKILN_VK_MODE"

type mode struct {
	minimal  bool // separate, non-coherent memory, and the lowest limits that a device may have
	bare     bool // no optional feature
	assisted bool // validation also checks the accesses of shaders
}

// minimalLimits are the lowest limits of a usable device.
var minimalLimits = Limits{
	StorageBytes:   1 << 27,
	StorageBuffers: neededStorageBuffers,
	Texels:         1 << 16,
	CanvasSize:     4096,
	CanvasLayers:   256,
	Workgroups:     (1 << 16) - 1,
}

func readMode() (mode, error) {
	var m mode
	for word := range strings.SplitSeq(os.Getenv(modeVariable), ",") {
		switch word {
		case "": // the variable is unset, or has a spare comma
		case "minimal":
			m.minimal = true
		case "bare":
			m.bare = true
		case "assisted":
			m.assisted = true
		default:
			return m, fmt.Errorf("%s holds %q: use minimal, bare or assisted, with commas between them", modeVariable, word)
		}
	}
	return m, nil
}

// restrict makes p look like the lesser device that m asks for.
func (m mode) restrict(p *physicalDevice) {
	if m.bare {
		p.Features = Features{}
	}
	if !m.minimal {
		return
	}
	p.Kind = Discrete
	p.Limits = minimalLimits
	p.properties.Limits.NonCoherentAtomSize = largestAtomBytes
	for i := range p.memory.MemoryTypes {
		p.memory.MemoryTypes[i].PropertyFlags &^= hostCoherent
	}
}
