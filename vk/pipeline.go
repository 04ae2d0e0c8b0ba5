package vk

import (
	"cmp"
	"fmt"
	"slices"
	"unsafe"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// maxPushBytes is the room for push constants that every device has.
const maxPushBytes = 128

// Pipeline is compiled shaders. Any number of [Commands] may use one at once.
//
// Its buffers are read from the SPIR-V, and given by name in [Args]. They must
// be in set 0. A storage buffer goes by the name of its block, and counts as
// written unless it is readonly. A usamplerBuffer called NameTexels1,
// NameTexels2 or NameTexels4 fetches that many words at a time from the buffer
// called Name.
type Pipeline struct {
	device    *Device
	handle    raw.Pipeline
	layout    raw.PipelineLayout
	setLayout raw.DescriptorSetLayout
	bindPoint raw.PipelineBindPoint
	stages    raw.ShaderStageFlags
	bindings  []binding
}

// stage is the code of one shader, or nil if the pipeline has none there.
type stage struct {
	kind raw.ShaderStageFlags
	code []byte
}

// NewCompute compiles a compute shader. The constants are the values of its
// specialization constants, by their ids.
func (d *Device) NewCompute(code []byte, constants ...uint32) (*Pipeline, error) {
	stages := []stage{{raw.ShaderStageComputeBit, code}}
	return d.newPipeline(raw.PipelineBindPointCompute, stages, constants, func(p *Pipeline, infos []raw.PipelineShaderStageCreateInfo) error {
		info := raw.ComputePipelineCreateInfo{Stage: infos[0], Layout: p.layout}
		return d.api.CreateComputePipelines(d.handle, d.cache.handle, 1, &info, &p.handle)
	})
}

func (d *Device) newPipeline(bindPoint raw.PipelineBindPoint, stages []stage, constants []uint32, link func(*Pipeline, []raw.PipelineShaderStageCreateInfo) error) (*Pipeline, error) {
	p := &Pipeline{device: d, bindPoint: bindPoint}
	infos := make([]raw.PipelineShaderStageCreateInfo, len(stages))
	var err error
	for i := 0; i < len(stages) && err == nil; i++ {
		infos[i] = raw.PipelineShaderStageCreateInfo{Stage: stages[i].kind, Name: raw.CString("main"), SpecializationInfo: specialize(constants)}
		err = p.addStage(stages[i], &infos[i].Module)
		defer d.api.DestroyShaderModule(d.handle, infos[i].Module)
	}
	if err == nil {
		err = p.createLayout()
	}
	if err == nil {
		err = link(p, infos)
	}
	if err != nil {
		p.Release()
		return nil, fmt.Errorf("creating a pipeline: %w", err)
	}
	return p, nil
}

func specialize(constants []uint32) *raw.SpecializationInfo {
	if len(constants) == 0 {
		return nil
	}
	entries := make([]raw.SpecializationMapEntry, len(constants))
	for i := range entries {
		entries[i] = raw.SpecializationMapEntry{ConstantID: uint32(i), Offset: uint32(4 * i), Size: 4}
	}
	return &raw.SpecializationInfo{MapEntryCount: uint32(len(entries)), MapEntries: &entries[0], DataSize: uintptr(4 * len(constants)), Data: pointerTo(Bytes(constants))}
}

func (p *Pipeline) addStage(s stage, module *raw.ShaderModule) error {
	words, err := spirvWords(s.code)
	if err != nil {
		return err
	}
	bindings, err := reflectBindings(words, s.kind)
	if err != nil {
		return err
	}
	d, storageBuffers := p.device, 0
	for _, b := range bindings {
		if b.texelWords == 0 {
			storageBuffers++
		}
		i := slices.IndexFunc(p.bindings, func(other binding) bool { return other.slot == b.slot })
		switch {
		case i < 0:
			p.bindings = append(p.bindings, b)
		case p.bindings[i].name != b.name:
			return fmt.Errorf("%s and %s share binding %d", p.bindings[i].name, b.name, b.slot)
		default:
			p.bindings[i].stages |= b.stages
			p.bindings[i].writes = p.bindings[i].writes || b.writes
		}
	}
	if limit := d.physical.Limits.StorageBuffers; storageBuffers > limit {
		return fmt.Errorf("a shader uses %d storage buffers, and this device allows %d", storageBuffers, limit)
	}
	slices.SortFunc(p.bindings, func(a, b binding) int { return cmp.Compare(a.slot, b.slot) })
	p.stages |= s.kind
	return create(d, d.api.CreateShaderModule, &raw.ShaderModuleCreateInfo{CodeSize: uintptr(len(s.code)), Code: &words[0]}, module)
}

func (p *Pipeline) createLayout() error {
	d := p.device
	slots := make([]raw.DescriptorSetLayoutBinding, len(p.bindings))
	for i, b := range p.bindings {
		slots[i] = raw.DescriptorSetLayoutBinding{Binding: b.slot, DescriptorType: b.descriptorType(), DescriptorCount: 1, StageFlags: b.stages}
	}
	set := raw.DescriptorSetLayoutCreateInfo{BindingCount: uint32(len(slots)), Bindings: unsafe.SliceData(slots)}
	if err := create(d, d.api.CreateDescriptorSetLayout, &set, &p.setLayout); err != nil {
		return err
	}
	layout := raw.PipelineLayoutCreateInfo{
		SetLayoutCount:         1,
		SetLayouts:             &p.setLayout,
		PushConstantRangeCount: 1,
		PushConstantRanges:     &raw.PushConstantRange{StageFlags: p.stages, Size: maxPushBytes},
	}
	return create(d, d.api.CreatePipelineLayout, &layout, &p.layout)
}

// Release frees the pipeline.
func (p *Pipeline) Release() {
	if p == nil || p.device == nil {
		return
	}
	d := p.device
	d.api.DestroyPipeline(d.handle, p.handle)
	d.api.DestroyPipelineLayout(d.handle, p.layout)
	d.api.DestroyDescriptorSetLayout(d.handle, p.setLayout)
	*p = Pipeline{}
}
