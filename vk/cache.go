package vk

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/voxkiln/voxkiln/vk/internal/raw"
)

// pipelineCache keeps compiled pipelines, in a file if it has a path. The file
// only saves time, so trouble with it is never an error.
type pipelineCache struct {
	handle raw.PipelineCache
	path   string
	loaded []byte // what the file held, so that an unchanged cache is not written again
}

// open creates the cache. With an empty folder it has no file.
func (c *pipelineCache) open(d *Device, folder string) error {
	if folder != "" {
		p := &d.physical.properties
		name := fmt.Sprintf("pipelines-%x-%x-%x", p.VendorID, p.DeviceID, p.PipelineCacheUUID)
		c.path = filepath.Join(folder, name)
		c.loaded = readCacheFile(c.path)
	}
	info := raw.PipelineCacheCreateInfo{
		InitialDataSize: uintptr(len(c.loaded)),
		InitialData:     pointerTo(c.loaded),
	}
	return create(d, d.api.CreatePipelineCache, &info, &c.handle)
}

func (c *pipelineCache) close(d *Device) {
	if c.handle != 0 && c.path != "" {
		c.save(d)
	}
	d.api.DestroyPipelineCache(d.handle, c.handle)
}

func (c *pipelineCache) save(d *Device) {
	var size uintptr
	if err := d.api.GetPipelineCacheData(d.handle, c.handle, &size, nil); err != nil {
		return
	}
	data := make([]byte, size)
	if err := d.api.GetPipelineCacheData(d.handle, c.handle, &size, pointerTo(data)); err != nil {
		return
	}
	data = data[:size]
	if bytes.Equal(data, c.loaded) {
		return
	}
	if err := os.MkdirAll(filepath.Dir(c.path), 0o755); err != nil {
		return
	}
	// Two runs may write at once: the checksum catches a mixture.
	_ = os.WriteFile(c.path, withChecksum(data), 0o644)
}

// readCacheFile returns the data in a cache file, or nil if it is missing or damaged.
func readCacheFile(path string) []byte {
	file, err := os.ReadFile(path)
	if err != nil || len(file) <= sha256.Size {
		return nil
	}
	data := file[sha256.Size:]
	if !bytes.Equal(file, withChecksum(data)) {
		return nil
	}
	return data
}

// withChecksum puts a checksum before data, because drivers can crash on a damaged cache.
func withChecksum(data []byte) []byte {
	sum := sha256.Sum256(data)
	return slices.Concat(sum[:], data)
}
