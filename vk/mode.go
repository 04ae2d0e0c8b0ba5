package vk

import (
	"fmt"
	"os"
	"strings"
)

// modeVariable holds words that make a device act like one that is not at hand.
// docs/contributing.md explains them.
const modeVariable = "VOXKILN_VK_MODE"

type mode struct {
	minimal  bool // separate, non-coherent memory, and the least limits
	bare     bool // no optional feature
	assisted bool // validation also checks the accesses of shaders
}

func readMode() (m mode, err error) {
	words := map[string]*bool{"minimal": &m.minimal, "bare": &m.bare, "assisted": &m.assisted}
	for word := range strings.FieldsFuncSeq(os.Getenv(modeVariable), func(r rune) bool { return r == ',' }) {
		if words[word] == nil {
			return m, fmt.Errorf("%s holds %q: use minimal, bare or assisted, with commas between them", modeVariable, word)
		}
		*words[word] = true
	}
	return m, nil
}

func (m mode) restrict(p *physical) {
	if m.bare {
		p.Features = Features{}
	}
	if !m.minimal {
		return
	}
	p.Kind = Discrete
	p.Limits = Limits{StorageBytes: 1 << 27, StorageBuffers: neededStorageBuffers, Texels: 1 << 16, CanvasSize: 4096, CanvasLayers: 256, Workgroups: 1<<16 - 1}
	p.properties.Limits.NonCoherentAtomSize = 256
	for i := range p.memory.MemoryTypes {
		p.memory.MemoryTypes[i].PropertyFlags &^= hostCoherent
	}
}
