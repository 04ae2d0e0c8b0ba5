package vk

import (
	"fmt"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	setsPerPool        = 32
	descriptorsPerPool = 16 * setsPerPool // of each type
)

// Args is what a dispatch or a draw gives to its shaders.
type Args struct {
	Buffers map[string]*Buffer // by name, see [Pipeline]; more than it uses do no harm
	Push    []byte             // push constants, at most 128 bytes
}

// descriptors lends out descriptor sets. They are kept from one recording to the
// next, so that repeating a recording allocates nothing.
type descriptors struct {
	pools          []raw.DescriptorPool
	setsLeft, left int // in the last pool
	sets           map[*Pipeline][]raw.DescriptorSet
	lent           map[*Pipeline]int
}

func (s *descriptors) next(p *Pipeline) (raw.DescriptorSet, error) {
	d := p.device
	if s.lent[p] == len(s.sets[p]) {
		if s.setsLeft == 0 || s.left < len(p.bindings) {
			if err := s.addPool(d); err != nil {
				return 0, err
			}
		}
		var set raw.DescriptorSet
		info := raw.DescriptorSetAllocateInfo{DescriptorPool: s.pools[len(s.pools)-1], DescriptorSetCount: 1, SetLayouts: &p.setLayout}
		if err := create(d, d.api.AllocateDescriptorSets, &info, &set); err != nil {
			return 0, err
		}
		d.memory.countPool()
		s.sets[p] = append(s.sets[p], set)
		s.setsLeft, s.left = s.setsLeft-1, s.left-len(p.bindings)
	}
	s.lent[p]++
	return s.sets[p][s.lent[p]-1], nil
}

func (s *descriptors) addPool(d *Device) error {
	sizes := []raw.DescriptorPoolSize{
		{Type: raw.DescriptorTypeStorageBuffer, DescriptorCount: descriptorsPerPool},
		{Type: raw.DescriptorTypeUniformTexelBuffer, DescriptorCount: descriptorsPerPool},
	}
	var pool raw.DescriptorPool
	info := raw.DescriptorPoolCreateInfo{MaxSets: setsPerPool, PoolSizeCount: uint32(len(sizes)), PoolSizes: &sizes[0]}
	if err := create(d, d.api.CreateDescriptorPool, &info, &pool); err != nil {
		return err
	}
	s.pools, s.setsLeft, s.left = append(s.pools, pool), setsPerPool, descriptorsPerPool
	return nil
}

// reset makes every set available again.
func (s *descriptors) reset(d *Device) {
	for p := range s.sets {
		if p.device == nil { // released: start afresh, so that its sets do not pile up
			s.release(d)
			break
		}
	}
	if s.sets == nil {
		s.sets, s.lent = map[*Pipeline][]raw.DescriptorSet{}, map[*Pipeline]int{}
	}
	clear(s.lent)
}

func (s *descriptors) release(d *Device) {
	for _, pool := range s.pools {
		d.api.DestroyDescriptorPool(d.handle, pool)
	}
	*s = descriptors{}
}

// describe points a set at the buffers that p uses.
func (p *Pipeline) describe(set raw.DescriptorSet, buffers map[string]*Buffer) error {
	writes := make([]raw.WriteDescriptorSet, len(p.bindings))
	for i, b := range p.bindings {
		buffer := buffers[b.name]
		if err := buffer.checkRange(0, 0); err != nil {
			return fmt.Errorf("binding %s: %w", b.name, err)
		}
		writes[i] = raw.WriteDescriptorSet{DstSet: set, DstBinding: b.slot, DescriptorCount: 1, DescriptorType: b.descriptorType()}
		if b.texelWords == 0 {
			writes[i].BufferInfo = &raw.DescriptorBufferInfo{Buffer: buffer.handle, Range: raw.WholeSize}
			continue
		}
		view, err := buffer.texelView(b.texelWords)
		if err != nil {
			return err
		}
		writes[i].TexelBufferView = &view
	}
	p.device.api.UpdateDescriptorSets(p.device.handle, uint32(len(writes)), &writes[0], 0, nil)
	return nil
}
