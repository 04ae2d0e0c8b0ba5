package meshopt

import (
	"errors"
	"fmt"
)

const (
	trianglesHeader = 0xe1
	pairTableSize   = 16
	historySize     = 16
)

// A triangle's code is two nibbles: the age of an edge that it shares, and the
// source of its third vertex. The sources not named here are ages of vertices.
const (
	noSharedEdge = 15

	freshVertex    = 0
	beforeLast     = 13
	afterLast      = 14
	explicitVertex = 15
)

// Without a shared edge, the low nibble picks a pair of sources from a table, or
// says that the pair follows.
const (
	pairAfterFresh    = 14
	pairAfterExplicit = 15
)

// history remembers the last few items.
type history[T uint32 | [2]uint32] struct {
	items  [historySize]T
	pushed uint
	missed bool // an item was asked for that was never pushed
}

func (h *history[T]) push(item T) {
	h.items[h.pushed%historySize] = item
	h.pushed++
}

func (h *history[T]) recall(age byte) T {
	h.missed = h.missed || uint(age) >= h.pushed
	return h.items[(h.pushed-1-uint(age))%historySize]
}

type triangleDecoder struct {
	extra    cursor
	pairs    []byte
	edges    history[[2]uint32]
	vertices history[uint32]
	unseen   uint32 // the next fresh vertex
	last     uint32 // the last explicit vertex
}

func decodeTriangles(data []byte, count, stride int) ([]byte, error) {
	codesEnd := 1 + count/3
	extraEnd := len(data) - pairTableSize
	switch {
	case data[0] != trianglesHeader:
		return nil, headerError(data[0])
	case count%3 != 0:
		return nil, fmt.Errorf("%d indices do not make whole triangles", count)
	case codesEnd > extraEnd:
		return nil, errCutOff
	}
	d := triangleDecoder{extra: cursor{data: data[codesEnd:extraEnd]}, pairs: data[extraEnd:]}
	indices := make([]byte, 0, count*stride)
	for _, code := range data[1:codesEnd] {
		edgeAge := code >> 4
		source := code & 15
		var t [3]uint32
		if edgeAge == noSharedEdge {
			t = d.detached(source)
			d.edges.push([2]uint32{t[1], t[0]})
		} else {
			edge := d.edges.recall(edgeAge)
			t = [3]uint32{edge[0], edge[1], d.apex(source)}
		}
		d.edges.push([2]uint32{t[2], t[1]})
		d.edges.push([2]uint32{t[0], t[2]})
		for _, index := range t {
			indices = appendIndex(indices, index, stride)
		}
	}
	if err := d.extra.finish(); err != nil {
		return nil, err
	}
	if d.edges.missed || d.vertices.missed {
		return nil, errors.New("a triangle refers to one before the first")
	}
	return indices, nil
}

// apex returns the vertex that faces a shared edge.
func (d *triangleDecoder) apex(source byte) (vertex uint32) {
	switch source {
	case freshVertex, explicitVertex:
		vertex = d.introduce(source)
	case beforeLast:
		d.last--
		vertex = d.last
	case afterLast:
		d.last++
		vertex = d.last
	default:
		return d.vertices.recall(source)
	}
	d.vertices.push(vertex)
	return vertex
}

// detached returns a triangle that shares no recent edge.
func (d *triangleDecoder) detached(code byte) (t [3]uint32) {
	first := byte(freshVertex)
	pair := d.pairs[code]
	if code >= pairAfterFresh {
		pair = d.extra.byte()
		if pair == 0 {
			d.unseen = 0 // another mesh starts here
		}
	}
	if code == pairAfterExplicit {
		first = explicitVertex
	}
	// Ages count from before this triangle, so its own vertices are pushed last.
	introduced := make([]uint32, 0, 3)
	for i, source := range [3]byte{first, pair >> 4, pair & 15} {
		if source == freshVertex || source == explicitVertex {
			t[i] = d.introduce(source)
			introduced = append(introduced, t[i])
		} else {
			t[i] = d.vertices.recall(source - 1)
		}
	}
	for _, vertex := range introduced {
		d.vertices.push(vertex)
	}
	return t
}

// introduce returns a fresh or an explicit vertex.
func (d *triangleDecoder) introduce(source byte) uint32 {
	if source == freshVertex {
		d.unseen++
		return d.unseen - 1
	}
	d.last += unzigzag(d.extra.varint())
	return d.last
}
