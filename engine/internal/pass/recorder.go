package pass

import (
	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// Buffers are a shader's buffers, by the names of their blocks.
type Buffers = map[string]*vk.Buffer

// Recorder is a list of commands that takes shaders for pipelines.
type Recorder struct {
	*vk.Commands
	Kit *Kit
}

// NewRecorder returns a recorder, which must be released.
func (k *Kit) NewRecorder() (Recorder, error) {
	commands, err := k.Device.NewCommands()
	return Recorder{commands, k}, err
}

// Compute returns the pipeline of a compute shader. A failure stops the recording.
func (r Recorder) Compute(shader spirv.Shader, variant Variant) *vk.Pipeline {
	p, err := r.Kit.pipeline(pipelineKey{first: shader, variant: variant}, func() (*vk.Pipeline, error) {
		return r.Kit.Device.NewCompute([]byte(shader), r.Kit.constants(variant)...)
	})
	r.Fail(err)
	return p
}

// Graphics is [Recorder.Compute] for drawing. A pair of shaders must always come
// with the same state.
func (r Recorder) Graphics(vertex, fragment spirv.Shader, variant Variant, state vk.Graphics) *vk.Pipeline {
	p, err := r.Kit.pipeline(pipelineKey{vertex, fragment, variant}, func() (*vk.Pipeline, error) {
		state.Vertex, state.Fragment, state.Constants = []byte(vertex), []byte(fragment), r.Kit.constants(variant)
		return r.Kit.Device.NewGraphics(state)
	})
	r.Fail(err)
	return p
}

// Groups dispatches at least so many workgroups, in rows that any device takes.
func (r Recorder) Groups(p *vk.Pipeline, args vk.Args, groups int) {
	r.Dispatch(p, args, min(groups, spirv.GroupsARow), CeilDiv(groups, spirv.GroupsARow))
}

// Threads dispatches at least so many threads.
func (r Recorder) Threads(p *vk.Pipeline, args vk.Args, threads int) {
	r.Groups(p, args, CeilDiv(threads, GroupSize))
}
