package vk

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"unsafe"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// pipelineCache keeps compiled pipelines, in a file if it has a path. The file
// only saves time, so trouble with it is never an error.
type pipelineCache struct {
	handle raw.PipelineCache
	path   string
	loaded []byte
}

func (c *pipelineCache) open(d *Device, folder string) error {
	if folder != "" {
		p := &d.physical.properties
		c.path = filepath.Join(folder, fmt.Sprintf("pipelines-%x-%x-%x", p.VendorID, p.DeviceID, p.PipelineCacheUUID))
		// Drivers can crash on a damaged cache, so it starts with a checksum.
		if file, err := os.ReadFile(c.path); err == nil && len(file) > sha256.Size && bytes.Equal(file, withChecksum(file[sha256.Size:])) {
			c.loaded = file[sha256.Size:]
		}
	}
	info := raw.PipelineCacheCreateInfo{InitialDataSize: uintptr(len(c.loaded)), InitialData: pointerTo(c.loaded)}
	return create(d, d.api.CreatePipelineCache, &info, &c.handle)
}

func (c *pipelineCache) close(d *Device) {
	var size uintptr
	if c.handle != 0 && c.path != "" && d.api.GetPipelineCacheData(d.handle, c.handle, &size, nil) == nil {
		data := make([]byte, size)
		if d.api.GetPipelineCacheData(d.handle, c.handle, &size, pointerTo(data)) == nil && !bytes.Equal(data[:size], c.loaded) {
			c.save(data[:size])
		}
	}
	d.api.DestroyPipelineCache(d.handle, c.handle)
}

func (c *pipelineCache) save(data []byte) {
	if os.MkdirAll(filepath.Dir(c.path), 0o755) == nil {
		// Two runs may write at once: the checksum catches a mixture.
		_ = os.WriteFile(c.path, withChecksum(data), 0o644)
	}
}

func withChecksum(data []byte) []byte {
	sum := sha256.Sum256(data)
	return slices.Concat(sum[:], data)
}

func pointerTo(data []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(data)) }
