package vk

import (
	"fmt"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

const (
	setsPerPool        = 32
	descriptorsPerPool = 16 * setsPerPool // of each type
)

// descriptors hands out descriptor sets. They are kept from one recording to the
// next, so that repeating a recording allocates nothing.
type descriptors struct {
	pools           []raw.DescriptorPool
	setsLeft        int // in the last pool
	descriptorsLeft int // in the last pool, whatever their types

	sets  map[*Pipeline][]raw.DescriptorSet
	inUse map[*Pipeline]int // how many of a pipeline's sets this recording has taken
}

// take returns a set for p that this recording has not used yet.
func (s *descriptors) take(p *Pipeline) (raw.DescriptorSet, error) {
	next := s.inUse[p]
	if next == len(s.sets[p]) {
		if err := s.addSet(p); err != nil {
			return 0, err
		}
	}
	s.inUse[p]++
	return s.sets[p][next], nil
}

func (s *descriptors) addSet(p *Pipeline) error {
	d := p.device
	if s.setsLeft == 0 || s.descriptorsLeft < len(p.bindings) {
		if err := s.addPool(d); err != nil {
			return err
		}
	}
	info := raw.DescriptorSetAllocateInfo{
		DescriptorPool:     s.pools[len(s.pools)-1],
		DescriptorSetCount: 1,
		SetLayouts:         &p.setLayout,
	}
	var set raw.DescriptorSet
	if err := create(d, d.api.AllocateDescriptorSets, &info, &set); err != nil {
		return err
	}
	d.memory.countDriverObject()
	s.sets[p] = append(s.sets[p], set)
	s.setsLeft--
	s.descriptorsLeft -= len(p.bindings)
	return nil
}

func (s *descriptors) addPool(d *Device) error {
	sizes := []raw.DescriptorPoolSize{
		{Type: raw.DescriptorTypeStorageBuffer, DescriptorCount: descriptorsPerPool},
		{Type: raw.DescriptorTypeUniformTexelBuffer, DescriptorCount: descriptorsPerPool},
	}
	info := raw.DescriptorPoolCreateInfo{
		MaxSets:       setsPerPool,
		PoolSizeCount: uint32(len(sizes)),
		PoolSizes:     &sizes[0],
	}
	var pool raw.DescriptorPool
	if err := create(d, d.api.CreateDescriptorPool, &info, &pool); err != nil {
		return err
	}
	s.pools = append(s.pools, pool)
	s.setsLeft = setsPerPool
	s.descriptorsLeft = descriptorsPerPool
	return nil
}

// reset makes every set available again.
func (s *descriptors) reset(d *Device) {
	for p := range s.sets {
		if p.device == nil {
			// Start afresh, so that the sets of released pipelines do not pile up.
			s.release(d)
			break
		}
	}
	if s.sets == nil {
		s.sets = map[*Pipeline][]raw.DescriptorSet{}
		s.inUse = map[*Pipeline]int{}
	}
	clear(s.inUse)
}

func (s *descriptors) release(d *Device) {
	for _, pool := range s.pools {
		d.api.DestroyDescriptorPool(d.handle, pool)
	}
	*s = descriptors{}
}

// updateSet points set at the buffers that p uses.
func (p *Pipeline) updateSet(set raw.DescriptorSet, buffers map[string]*Buffer) error {
	writes := make([]raw.WriteDescriptorSet, len(p.bindings))
	for i, b := range p.bindings {
		buffer := buffers[b.name]
		if err := buffer.checkAlive(); err != nil {
			return fmt.Errorf("binding %s: %w", b.name, err)
		}
		writes[i] = raw.WriteDescriptorSet{
			DstSet:          set,
			DstBinding:      b.slot,
			DescriptorCount: 1,
			DescriptorType:  b.descriptorType(),
		}
		if b.isStorageBuffer() {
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
