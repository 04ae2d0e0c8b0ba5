package pass

import (
	"context"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// Buffers are a shader's buffers, by the names of their blocks.
type Buffers = map[string]*vk.Buffer

// Recorder is a list of commands that also finds pipelines and memory. Its methods return
// no errors: the first failure stops the recording, and [Recorder.Submit] returns it.
type Recorder struct {
	*vk.Commands
	Pipelines *Pipelines
	Arena     *Arena

	// Idle says that no earlier recording on the arena is still running. Buffers can then
	// be freed and written at once. A caller with several frames in flight must maintain it.
	Idle bool

	expected  []expectation
	finishers []func()
	untimed   bool          // within Untimed
	spent     time.Duration // the cost of the commands in the current submission; see pace.go
}

// NewRecorder returns an idle recorder that allocates from arena. The caller must release
// it, and may do so even after an error.
func (p *Pipelines) NewRecorder(arena *Arena) (*Recorder, error) {
	commands, err := p.Device.NewCommands()
	return &Recorder{Commands: commands, Pipelines: p, Arena: arena, Idle: true}, err
}

// RunUntilComplete calls record, runs what it has recorded and waits for it. It repeats
// this, with larger buffers each time, until no [Capacity] overflows or ctx is done.
func (r *Recorder) RunUntilComplete(ctx context.Context, record func()) error {
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.Begin()
		record()
		if err := r.Submit(); err != nil {
			return err
		}
		complete, err := r.Finish()
		if err != nil {
			return err
		}
		if complete {
			return nil
		}
	}
}

// Compute returns the pipeline of a variant of a compute shader, or nil if the recording has failed.
func (r *Recorder) Compute(shader spirv.Shader, variant Variant) *vk.Pipeline {
	if r.Err() != nil {
		return nil
	}
	pipeline, err := r.Pipelines.compute(shader, variant)
	r.Fail(err)
	return pipeline
}

// Graphics returns the pipeline that draws with a vertex and a fragment shader, or nil if
// the recording has failed. The cache ignores state, so the same shaders and variant must
// always come with the same state.
func (r *Recorder) Graphics(vertex, fragment spirv.Shader, variant Variant, state vk.Graphics) *vk.Pipeline {
	if r.Err() != nil {
		return nil
	}
	key := pipelineKey{shader: vertex, fragment: fragment, variant: variant}
	pipeline, err := r.Pipelines.findOrCompile(key, func() (*vk.Pipeline, error) {
		state.Vertex = []byte(vertex)
		state.Fragment = []byte(fragment)
		state.Constants = r.Pipelines.Constants(variant)
		return r.Pipelines.Device.NewGraphics(state)
	})
	r.Fail(err)
	return pipeline
}

// DispatchThreads runs a compute shader in the given number of threads, rounded up to whole
// workgroups and rows of them. The rows are short enough for any device. For 0 threads it
// does nothing.
func (r *Recorder) DispatchThreads(shader spirv.Shader, variant Variant, args vk.Args, threads int) {
	r.Spend(CostOf(shader, threads))
	r.DispatchUncosted(shader, variant, args, threads)
}

// Mark ends a timed span under the given name, as [vk.Commands.Mark] does. Within
// [Recorder.Untimed] it does nothing.
func (r *Recorder) Mark(name string) {
	if !r.untimed {
		r.Commands.Mark(name)
	}
}

// Untimed calls record and ignores its marks, so that its time counts towards the next mark.
func (r *Recorder) Untimed(record func()) {
	r.untimed = true
	record()
	r.untimed = false
}
