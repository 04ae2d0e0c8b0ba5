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
// The buffers that it uses are read from the SPIR-V, and given by name in [Args].
// They must be in set 0. A storage buffer goes by the name of its block, and counts
// as written unless it is readonly. A usamplerBuffer called NameTexels1, NameTexels2
// or NameTexels4 fetches 1, 2 or 4 words at a time from the buffer called Name.
type Pipeline struct {
	device    *Device // nil once the pipeline is released
	handle    raw.Pipeline
	layout    raw.PipelineLayout
	setLayout raw.DescriptorSetLayout
	bindPoint raw.PipelineBindPoint
	stages    raw.ShaderStageFlags
	bindings  []binding // of all stages, sorted by slot
}

// shader is the SPIR-V for one stage of a pipeline.
type shader struct {
	stage raw.ShaderStageFlags
	code  []byte
}

// linker creates p.handle from the stages, once p has its layout.
type linker func(p *Pipeline, stages []raw.PipelineShaderStageCreateInfo) error

// NewCompute compiles a compute shader. The code is SPIR-V that has kept its names,
// with an entry point called main. The constants are its specialization constants,
// indexed by their ids. The caller must release the pipeline.
func (d *Device) NewCompute(code []byte, constants ...uint32) (*Pipeline, error) {
	shaders := []shader{{stage: raw.ShaderStageComputeBit, code: code}}
	return d.newPipeline(raw.PipelineBindPointCompute, shaders, constants, linkCompute)
}

func linkCompute(p *Pipeline, stages []raw.PipelineShaderStageCreateInfo) error {
	d := p.device
	info := raw.ComputePipelineCreateInfo{Stage: stages[0], Layout: p.layout}
	return d.api.CreateComputePipelines(d.handle, d.cache.handle, 1, &info, &p.handle)
}

func (d *Device) newPipeline(
	bindPoint raw.PipelineBindPoint, shaders []shader, constants []uint32, link linker,
) (*Pipeline, error) {
	p := &Pipeline{device: d, bindPoint: bindPoint}
	if err := p.create(shaders, constants, link); err != nil {
		p.Release()
		return nil, fmt.Errorf("creating a pipeline: %w", err)
	}
	return p, nil
}

func (p *Pipeline) create(shaders []shader, constants []uint32, link linker) error {
	d := p.device
	stages := make([]raw.PipelineShaderStageCreateInfo, len(shaders))
	for i, s := range shaders {
		module, err := p.addShader(s)
		if err != nil {
			return err
		}
		defer d.api.DestroyShaderModule(d.handle, module) // it is needed only for linking
		stages[i] = raw.PipelineShaderStageCreateInfo{
			Stage:              s.stage,
			Module:             module,
			Name:               raw.CString("main"),
			SpecializationInfo: specialization(constants),
		}
	}
	if err := p.createLayout(); err != nil {
		return err
	}
	return link(p, stages)
}

func specialization(constants []uint32) *raw.SpecializationInfo {
	if len(constants) == 0 {
		return nil
	}
	entries := make([]raw.SpecializationMapEntry, len(constants))
	for i := range entries {
		entries[i] = raw.SpecializationMapEntry{ConstantID: uint32(i), Offset: uint32(wordBytes * i), Size: wordBytes}
	}
	return &raw.SpecializationInfo{
		MapEntryCount: uint32(len(entries)),
		MapEntries:    &entries[0],
		DataSize:      uintptr(wordBytes * len(constants)),
		Data:          pointerTo(Bytes(constants)),
	}
}

// addShader adds the stage and the bindings of s to p, and returns a module that the
// caller must destroy.
func (p *Pipeline) addShader(s shader) (raw.ShaderModule, error) {
	words, err := spirvWords(s.code)
	if err != nil {
		return 0, err
	}
	bindings, err := reflectBindings(words, s.stage)
	if err != nil {
		return 0, err
	}
	if err := p.addBindings(bindings); err != nil {
		return 0, err
	}
	p.stages |= s.stage

	d := p.device
	info := raw.ShaderModuleCreateInfo{CodeSize: uintptr(len(s.code)), Code: &words[0]}
	var module raw.ShaderModule
	err = create(d, d.api.CreateShaderModule, &info, &module)
	return module, err
}

// addBindings merges the bindings of one shader with those of the stages before it.
func (p *Pipeline) addBindings(bindings []binding) error {
	storageBuffers := 0
	for _, b := range bindings {
		if b.isStorageBuffer() {
			storageBuffers++
		}
		i := slices.IndexFunc(p.bindings, func(other binding) bool { return other.slot == b.slot })
		if i < 0 {
			p.bindings = append(p.bindings, b)
			continue
		}
		existing := &p.bindings[i]
		if existing.name != b.name {
			return fmt.Errorf("%s and %s share binding %d", existing.name, b.name, b.slot)
		}
		existing.stages |= b.stages
		existing.writes = existing.writes || b.writes
	}
	limit := p.device.physical.Limits.StorageBuffers
	if storageBuffers > limit {
		return fmt.Errorf("a shader uses %d storage buffers, and this device allows %d", storageBuffers, limit)
	}
	slices.SortFunc(p.bindings, func(a, b binding) int { return cmp.Compare(a.slot, b.slot) })
	return nil
}

func (p *Pipeline) createLayout() error {
	d := p.device
	slots := make([]raw.DescriptorSetLayoutBinding, len(p.bindings))
	for i, b := range p.bindings {
		slots[i] = raw.DescriptorSetLayoutBinding{
			Binding:         b.slot,
			DescriptorType:  b.descriptorType(),
			DescriptorCount: 1,
			StageFlags:      b.stages,
		}
	}
	setInfo := raw.DescriptorSetLayoutCreateInfo{BindingCount: uint32(len(slots)), Bindings: unsafe.SliceData(slots)}
	if err := create(d, d.api.CreateDescriptorSetLayout, &setInfo, &p.setLayout); err != nil {
		return err
	}
	layoutInfo := raw.PipelineLayoutCreateInfo{
		SetLayoutCount:         1,
		SetLayouts:             &p.setLayout,
		PushConstantRangeCount: 1,
		PushConstantRanges:     &raw.PushConstantRange{StageFlags: p.stages, Size: maxPushBytes},
	}
	return create(d, d.api.CreatePipelineLayout, &layoutInfo, &p.layout)
}

// Release frees the pipeline. No submitted work may be using it; see [Commands.Retire].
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
