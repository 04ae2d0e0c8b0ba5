package vox

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
)

const rootID = 0

// file is the chunks that say where the first frame's voxels are, and their colours.
type file struct {
	models  []model
	nodes   map[int]node
	grid    string // the root's gridKey attribute
	palette []byte
	frames  int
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

	f := &file{nodes: map[int]node{}, palette: defaultPalette(), frames: 1}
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
	if len(f.nodes) == 0 {
		f.frames = len(f.models) // as in files from before the graph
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
	case "RGBA":
		f.palette = d.bytes(paletteBytes)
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
	n := node{transform: identity}
	switch kind {
	case "nTRN":
		n.children = []int{d.int()}
		d.bytes(8) // a reserved number and the layer
		var first map[string]string
		if _, first, err = f.firstKeyframe(d, false); err == nil {
			n.transform, err = parseTransform(first)
		}
	case "nGRP":
		for range d.count(4) {
			n.children = append(n.children, d.int())
		}
	case "nSHP":
		n.models, _, err = f.firstKeyframe(d, true)
	}
	f.nodes[id] = n
	return err
}

// firstKeyframe reads a node's keyframes, and returns the earliest, if it has any.
func (f *file) firstKeyframe(d *decoder, withModels bool) (models []int, first map[string]string, err error) {
	earliest := math.MaxInt
	for frame := range d.count(4) {
		var model []int
		if withModels {
			model = []int{d.int()}
		}
		attributes := d.dict()
		if text, ok := attributes[frameKey]; ok {
			number, err := strconv.ParseUint(text, 10, 30)
			if err != nil {
				return nil, nil, damaged(fmt.Sprintf("%.80q is no frame number", text))
			}
			frame = int(number)
		}
		if f.frames = max(f.frames, frame+1); frame < earliest {
			earliest, models, first = frame, model, attributes
		}
	}
	return models, first, nil
}
