package pass

import (
	"fmt"
	"sync"
	"time"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// GroupSize is the number of threads in a workgroup.
const GroupSize = 64

// gpuItemsPerThread is [Pipelines.ItemsPerThread] on a device that is not a CPU.
const gpuItemsPerThread = 4

// Variant is the specialization of a shader. Set only the fields that the shader reads:
// each distinct Variant compiles another pipeline.
type Variant struct {
	Sampling int // which voxels a triangle sets: one of the spirv.Sample constants
	Mode     int // the shader's own flags, which it reads as ID_VARIANT
}

// Pipelines is a device and a cache of its pipelines, each compiled on first use. It is
// safe for concurrent use.
type Pipelines struct {
	Device *vk.Device

	// ForceOverflow is for tests. Unless it is nil, it is told the name and the
	// guessed size of each list and pool, and returns the size to start with.
	ForceOverflow func(name string, guess int) int

	// ForceSplits is for tests. Unless it is 0, it is the most that a submission may cost.
	ForceSplits time.Duration

	// ForceAllShaders is for tests. It has a job of few triangles run the shaders of a job of many.
	ForceAllShaders bool

	mu    sync.Mutex
	cache map[pipelineKey]*cachedPipeline
	ahead sync.WaitGroup // of the goroutines of CompileAhead
}

// cachedPipeline has a lock of its own, so that several can be compiled at once.
type cachedPipeline struct {
	mu       sync.Mutex
	pipeline *vk.Pipeline // nil until it has been compiled
}

type pipelineKey struct {
	shader   spirv.Shader // the compute or vertex shader
	fragment spirv.Shader // empty for a compute pipeline
	variant  Variant
}

// String returns the pipeline's name in a debugger, such as "tree/survey.comp {0 1}".
func (k pipelineKey) String() string {
	name := k.shader.Name()
	if k.fragment != "" {
		name += " " + k.fragment.Name()
	}
	return fmt.Sprint(name, " ", k.variant)
}

// NewPipelines returns an empty cache for device. Release it before closing the device.
func NewPipelines(device *vk.Device) *Pipelines {
	return &Pipelines{Device: device, cache: map[pipelineKey]*cachedPipeline{}}
}

// Release frees the pipelines. No work on the device may be using them.
func (p *Pipelines) Release() {
	p.ahead.Wait()
	for _, cached := range p.cache {
		cached.pipeline.Release()
	}
	clear(p.cache)
}

// OnCPU reports whether the device is a driver that runs on the host's cores.
func (p *Pipelines) OnCPU() bool { return p.Device.Info().Kind == vk.CPU }

// ItemsPerThread returns how many triangles or fragments one thread takes.
func (p *Pipelines) ItemsPerThread() int {
	if p.OnCPU() {
		return spirv.MostItemsPerThread
	}
	return gpuItemsPerThread
}

// Constants returns the specialization constants of variant on this device, by their ids.
func (p *Pipelines) Constants(variant Variant) []uint32 {
	constants := make([]uint32, spirv.IdCount)
	constants[spirv.IdGroupSize] = GroupSize
	constants[spirv.IdFetchTexels] = Bit(p.fetchesTexels())
	constants[spirv.IdSampling] = uint32(variant.Sampling)
	constants[spirv.IdVariant] = uint32(variant.Mode)
	constants[spirv.IdItemsPerThread] = uint32(p.ItemsPerThread())
	return constants
}

// fetchesTexels reports whether shaders read their inputs as texel buffers. That is faster
// on a CPU driver, and possible if texels of one word can span the largest buffer.
func (p *Pipelines) fetchesTexels() bool {
	limits := p.Device.Info().Limits
	return p.OnCPU() && wordBytes*int64(limits.Texels) >= limits.StorageBytes
}

// CompileAhead starts to compile a compute pipeline that a recording will soon ask for, while that
// compiles those before it.
func (p *Pipelines) CompileAhead(shader spirv.Shader, variant Variant) {
	_, isNew := p.entryOf(pipelineKey{shader: shader, variant: variant})
	if isNew {
		p.ahead.Go(func() {
			_, _ = p.compute(shader, variant) // the recording tries again, and reports any error
		})
	}
}

// compute returns the pipeline of a variant of a compute shader.
func (p *Pipelines) compute(shader spirv.Shader, variant Variant) (*vk.Pipeline, error) {
	return p.findOrCompile(pipelineKey{shader: shader, variant: variant}, func() (*vk.Pipeline, error) {
		return p.Device.NewCompute([]byte(shader), p.Constants(variant)...)
	})
}

func (p *Pipelines) entryOf(key pipelineKey) (entry *cachedPipeline, isNew bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	entry, found := p.cache[key]
	if !found {
		entry = &cachedPipeline{}
		p.cache[key] = entry
	}
	return entry, !found
}

// findOrCompile returns the cached pipeline for key, and calls compile if there is none.
func (p *Pipelines) findOrCompile(key pipelineKey, compile func() (*vk.Pipeline, error)) (*vk.Pipeline, error) {
	entry, _ := p.entryOf(key)
	entry.mu.Lock()
	defer entry.mu.Unlock()
	if entry.pipeline != nil {
		return entry.pipeline, nil
	}
	pipeline, err := compile()
	if err != nil {
		return nil, err
	}
	pipeline.SetName(key.String())
	entry.pipeline = pipeline
	return pipeline, nil
}
