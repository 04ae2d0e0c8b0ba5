package vox

import (
	"encoding/binary"
	"strconv"
)

// encoder appends the format's types to itself.
type encoder []byte

func (e *encoder) ints(values ...int) {
	for _, value := range values {
		*e = binary.LittleEndian.AppendUint32(*e, uint32(value))
	}
}

// dict takes keys and values in turn.
func (e *encoder) dict(entries ...string) {
	e.ints(len(entries) / 2)
	for _, text := range entries {
		e.ints(len(text))
		*e = append(*e, text...)
	}
}

func (e *encoder) header(id string, contentSize, childrenSize int) {
	*e = append(*e, id...)
	e.ints(contentSize, childrenSize)
}

// chunk appends a chunk that holds what content appends.
func (e *encoder) chunk(id string, content func()) {
	e.header(id, 0, 0)
	start := len(*e)
	content()
	contentSizeAt := start - 2*intSize
	binary.LittleEndian.PutUint32((*e)[contentSizeAt:], uint32(len(*e)-start))
}

// transform appends a transform node with one frame.
func (e *encoder) transform(id, child, layer int, attributes, frame []string) {
	const reserved = -1
	const frames = 1
	e.chunk("nTRN", func() {
		e.ints(id)
		e.dict(attributes...)
		e.ints(child, reserved, layer, frames)
		e.dict(frame...)
	})
}

func (e *encoder) group(id int, children ...int) {
	e.chunk("nGRP", func() {
		e.ints(id)
		e.dict()
		e.ints(len(children))
		e.ints(children...)
	})
}

// shape appends a shape node with a model for each frame.
func (e *encoder) shape(id int, models ...int) {
	e.chunk("nSHP", func() {
		e.ints(id)
		e.dict()
		e.ints(len(models))
		for frame, model := range models {
			e.ints(model)
			if len(models) == 1 {
				e.dict()
			} else {
				e.dict(frameKey, strconv.Itoa(frame))
			}
		}
	})
}

// modelHeaderSize is the size of what modelHeader appends.
const modelHeaderSize = 2*chunkHeaderSize + 4*intSize

// modelHeader appends all of a model up to its first voxel.
func (e *encoder) modelHeader(size cell, voxels int) {
	e.chunk("SIZE", func() { e.ints(size[:]...) })
	e.header("XYZI", intSize+voxelBytes*voxels, 0)
	e.ints(voxels)
}
