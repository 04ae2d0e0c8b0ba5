// Package pass holds what every pass needs beside vk: pipelines compiled on first
// use, buffers that grow, and lists that shaders append to.
package pass

import (
	"sync"

	"github.com/voxkiln/voxkiln/engine/internal/spirv"
	"github.com/voxkiln/voxkiln/vk"
)

// GroupSize is the number of threads in a workgroup.
const GroupSize = 64

// Variant is the specialization of a shader. Set only what the shader reads, so
// that no pipeline is compiled twice.
type Variant struct {
	Sampling int // which voxels a triangle sets
	Mode     int // the shader's own ID_VARIANT
}

// Kit is a device and its pipelines. It is safe for concurrent use.
type Pipelines struct {
	Device *vk.Device

	// ForceOverflow is for tests. Unless it is nil, it is told the name and the
	// guessed size of each list and pool, and returns the size to start with.
	ForceOverflow func(name string, guess int) int

	mu        sync.Mutex
	pipelines map[pipelineKey]*vk.Pipeline
}

type pipelineKey struct {
	first, last spirv.Shader
	variant     Variant
}

// NewKit returns a kit without pipelines.
func NewPipelines(device *vk.Device) *Pipelines {
	return &Pipelines{Device: device, pipelines: map[pipelineKey]*vk.Pipeline{}}
}

// OnCPU reports whether the device is a driver that runs on the host's cores.
func (k *Pipelines) OnCPU() bool { return k.Device.Info().Kind == vk.CPU }

// ItemsAThread returns how many triangles or fragments one thread takes.
func (k *Pipelines) ItemsAThread() int {
	if k.OnCPU() {
		return spirv.MostItemsAThread
	}
	return 4
}

// Constants returns a variant's specialization constants.
func (k *Pipelines) Constants(v Variant) []uint32 {
	limits := k.Device.Info().Limits
	constants := make([]uint32, spirv.IdCount)
	constants[spirv.IdGroupSize] = GroupSize
	constants[spirv.IdFetchTexels] = Bit(k.OnCPU() && 4*int64(limits.Texels) >= limits.StorageBytes)
	constants[spirv.IdSampling] = uint32(v.Sampling)
	constants[spirv.IdVariant] = uint32(v.Mode)
	constants[spirv.IdItemsAThread] = uint32(k.ItemsAThread())
	return constants
}

func (k *Pipelines) pipeline(key pipelineKey, compile func() (*vk.Pipeline, error)) (*vk.Pipeline, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if p, found := k.pipelines[key]; found {
		return p, nil
	}
	p, err := compile()
	if err == nil {
		k.pipelines[key] = p
	}
	return p, err
}

// Release frees the pipelines.
func (k *Pipelines) Release() {
	for _, p := range k.pipelines {
		p.Release()
	}
	clear(k.pipelines)
}

// Bit returns a bool as a shader takes it.
func Bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

// Ints returns three ints as a shader takes them.
func Ints(v [3]int) [3]int32 { return [3]int32{int32(v[0]), int32(v[1]), int32(v[2])} }

// CeilDiv returns how many parts of the given size cover total.
func CeilDiv(total, size int) int { return (total + size - 1) / size }
