package pass

import (
	"context"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// Buffers are a shader's buffers, by the names of their blocks.
type Buffers = map[string]*vk.Buffer

// Recorder is a list of commands that also finds pipelines and memory. Any failure
// stops the recording, and comes back when it is submitted.
type Recorder struct {
	*vk.Commands
	Pipelines *Pipelines
	Arena     *Arena

	// Idle says that no earlier recording on the arena is still running.
	Idle bool

	expected []expectation
	untimed  bool
}

// NewRecorder returns an idle recorder, which must be released.
func (k *Pipelines) NewRecorder(arena *Arena) (*Recorder, error) {
	commands, err := k.Device.NewCommands()
	return &Recorder{Commands: commands, Pipelines: k, Arena: arena, Idle: true}, err
}

// Complete records and runs work, again and again until everything has room.
func (r *Recorder) RunUntilComplete(ctx context.Context, record func()) error {
	for complete := false; !complete; {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.Begin()
		record()
		err := r.Submit()
		if err == nil {
			complete, err = r.Finish()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Compute returns the pipeline of a compute shader.
func (r *Recorder) Compute(shader spirv.Shader, variant Variant) *vk.Pipeline {
	return r.pipeline(pipelineKey{first: shader, variant: variant}, func() (*vk.Pipeline, error) {
		return r.Pipelines.Device.NewCompute([]byte(shader), r.Pipelines.Constants(variant)...)
	})
}

// Graphics is [Recorder.Compute] for drawing. A pair of shaders and a variant must
// always come with the same state.
func (r *Recorder) Graphics(vertex, fragment spirv.Shader, variant Variant, state vk.Graphics) *vk.Pipeline {
	return r.pipeline(pipelineKey{vertex, fragment, variant}, func() (*vk.Pipeline, error) {
		state.Vertex, state.Fragment, state.Constants = []byte(vertex), []byte(fragment), r.Pipelines.Constants(variant)
		return r.Pipelines.Device.NewGraphics(state)
	})
}

func (r *Recorder) pipeline(key pipelineKey, compile func() (*vk.Pipeline, error)) *vk.Pipeline {
	if r.Err() != nil {
		return nil
	}
	p, err := r.Pipelines.pipeline(key, compile)
	r.Fail(err)
	return p
}

// Threads runs a compute shader in at least so many threads, in rows of workgroups
// that any device takes.
func (r *Recorder) DispatchThreads(shader spirv.Shader, variant Variant, args vk.Args, threads int) {
	if groups := CeilDiv(threads, GroupSize); groups > 0 {
		r.Dispatch(r.Compute(shader, variant), args, min(groups, spirv.GroupsARow), CeilDiv(groups, spirv.GroupsARow))
	}
}

// Mark is that of [vk.Commands], except within [Recorder.Untimed].
func (r *Recorder) Mark(name string) {
	if !r.untimed {
		r.Commands.Mark(name)
	}
}

// Untimed records passes whose time is to count towards the next mark.
func (r *Recorder) Untimed(record func()) {
	r.untimed = true
	record()
	r.untimed = false
}

// Zero clears a whole buffer.
func (r *Recorder) Zero(b *vk.Buffer) { r.Fill(b, 0, b.Size(), 0) }
