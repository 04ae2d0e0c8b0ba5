package vox

import (
	"bytes"
	"errors"
	"fmt"
)

const rootID = 0

var errAnimated = errors.New("it holds an animation, which is not read: export a single frame")

// file is the chunks that say where voxels are.
type file struct {
	models []model
	nodes  map[int]node
	grid   string // the root's gridKey attribute
}

type model struct {
	size   cell
	voxels []byte
}

// node is a transform, a group or a shape.
type node struct {
	transform transform
	children  []int
	models    []int
}

func parse(data []byte) (*file, error) {
	if !bytes.HasPrefix(data, []byte(magic)) {
		return nil, fmt.Errorf("it is not a MagicaVoxel file, which starts with %q: check the file's type", magic)
	}
	d := decoder{data: data[len(magic):]}
	d.int() // versions differ only in the chunks that they add
	id, _, chunks := d.chunk()
	if d.short {
		return nil, errors.New("the file is cut off: download or copy it again")
	}
	if id != "MAIN" {
		return nil, damaged(fmt.Sprintf("the first chunk is %q, not MAIN", id))
	}

	f := &file{nodes: map[int]node{}}
	for len(chunks.data) > 0 {
		id, content, _ := chunks.chunk()
		err := f.add(id, &content)
		if chunks.short || content.short {
			return nil, damaged(fmt.Sprintf("a chunk %q is cut off", id))
		}
		if err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *file) add(id string, d *decoder) error {
	switch id {
	case "SIZE":
		size := cell{d.int(), d.int(), d.int()}
		if min(size[0], size[1], size[2]) < 0 {
			return damaged(fmt.Sprintf("model %d has the size %v", len(f.models), size))
		}
		f.models = append(f.models, model{size: size})
	case "XYZI":
		last := len(f.models) - 1
		if last < 0 || f.models[last].voxels != nil {
			return damaged("an XYZI chunk has no SIZE chunk before it")
		}
		f.models[last].voxels = d.bytes(voxelBytes * d.count(voxelBytes))
	case "nTRN", "nGRP", "nSHP":
		return f.addNode(id, d)
	}
	return nil
}

func (f *file) addNode(kind string, d *decoder) (err error) {
	id, attributes := d.int(), d.dict()
	if _, ok := f.nodes[id]; ok {
		return damaged(fmt.Sprintf("two nodes have the number %d", id))
	}
	if id == rootID {
		f.grid = attributes[gridKey]
	}
	n, frames := node{transform: identity}, 1
	switch kind {
	case "nTRN":
		n.children = []int{d.int()}
		d.bytes(8) // a reserved number and the layer
		if frames = d.count(4); frames > 0 {
			n.transform, err = parseTransform(d.dict())
		}
	case "nGRP":
		for range d.count(4) {
			n.children = append(n.children, d.int())
		}
	case "nSHP":
		if frames = d.count(8); frames > 0 {
			n.models = []int{d.int()}
		}
	}
	if frames > 1 {
		return errAnimated
	}
	f.nodes[id] = n
	return err
}
