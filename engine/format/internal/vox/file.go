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
		if chunks.short || content.short { // this explains any other error too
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

// addNode reads the content d of a chunk of the given kind: nTRN, nGRP or nSHP.
func (f *file) addNode(kind string, d *decoder) error {
	id := d.int()
	attributes := d.dict()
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
		d.bytes(2 * intSize) // a reserved number, and MagicaVoxel's layer
		first, err := f.firstKeyframe(d, false)
		if err != nil {
			return err
		}
		n.transform, err = parseTransform(first.attributes)
		if err != nil {
			return err
		}
	case "nGRP":
		for range d.count(intSize) {
			n.children = append(n.children, d.int())
		}
	case "nSHP":
		first, err := f.firstKeyframe(d, true)
		if err != nil {
			return err
		}
		n.models = first.models
	}
	f.nodes[id] = n
	return nil
}

// keyframe is a node's state from some frame on.
type keyframe struct {
	models     []int // one for a shape, and none for a transform
	attributes map[string]string
}

// firstKeyframe reads a node's keyframes, and returns the earliest, or the zero keyframe
// if there is none. withModels says that each starts with a model, as a shape's do.
func (f *file) firstKeyframe(d *decoder, withModels bool) (keyframe, error) {
	var first keyframe
	earliest := math.MaxInt
	for frame := range d.count(intSize) {
		var k keyframe
		if withModels {
			k.models = []int{d.int()}
		}
		k.attributes = d.dict()
		if text, ok := k.attributes[frameKey]; ok {
			number, err := strconv.ParseUint(text, 10, 30)
			if err != nil {
				return keyframe{}, damaged(fmt.Sprintf("%.80q is no frame number", text))
			}
			frame = int(number)
		}
		f.frames = max(f.frames, frame+1)
		if frame < earliest {
			earliest = frame
			first = k
		}
	}
	return first, nil
}
