package vxk

import (
	"slices"
	"testing"

	"github.com/voxkiln/voxkiln/engine/format/internal/fuzztest"
	"github.com/voxkiln/voxkiln/engine/format/internal/volumetest"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// draft is a file with one part, before its compression and checksums, which
// would stop any change to its bytes from reaching the decoder.
type draft struct {
	header      []byte // without its checksum
	tree, rows  []byte
	voxels      uint32
	moreEntries []byte
}

func (d draft) file() []byte {
	start := sealed(slices.Clone(d.header))
	part := compressor().EncodeAll(d.tree, nil)
	treeSize := len(part)
	part = compressor().EncodeAll(d.rows, part)
	e := entry{cube: volume.Cube{Size: volume.PartSize}, voxels: int64(d.voxels), treeSize: int64(treeSize), size: int64(len(part)), checksum: checksum(part)}
	return slices.Concat(start, part, finishIndex(append(e.appendTo(nil), d.moreEntries...), int64(len(start)+len(part))))
}

func treeOf(nodes []node, bricks ...uint64) []byte {
	t := treeEncoder{nodes: nodes}
	for _, mask := range bricks {
		t.bricks = le.AppendUint64(t.bricks, mask)
	}
	return t.bytes()
}

// drafted changes a valid draft: a brick of two voxels, beside a full one.
func drafted(change func(*draft)) draft {
	start := header{grid: volume.Grid{VoxelSize: 1, Dims: [3]int{512, 256, 256}}, layout: volumetest.Channels[1:2]}.encode()
	d := draft{header: start[:len(start)-checksumSize], tree: treeOf([]node{{1, 0}, {1, 0}, {1, 2}}, 5), rows: make([]byte, 3*4), voxels: 66}
	change(&d)
	return d
}

func fullEntryAt(x, side int) []byte {
	e := newFullEntry(volume.Cube{Min: volume.Coord{x, 0, 0}, Size: side}, make([]byte, 4))
	return e.appendTo(nil)
}

var badDrafts = []struct {
	want   string
	change func(*draft)
}{
	{"not a .vxk file", func(d *draft) { d.header[1] = 'W' }},
	{"use a newer Voxkiln", func(d *draft) { d.header[len(magic)] = 2 }},
	{"gives the version 0", func(d *draft) { d.header[len(magic)] = 0 }},
	{"the voxel size is 0", func(d *draft) { clear(d.header[40:48]) }},
	{"cannot have 9 components", func(d *draft) { d.header[len(d.header)-1] = 9 }},
	{"impossible sizes", func(d *draft) { d.voxels = 0 }},
	{"where the index says 67", func(d *draft) { d.voxels++ }},
	{"8 bytes for 3 rows", func(d *draft) { d.rows = d.rows[4:] }},
	{"states an impossible size", func(d *draft) { d.rows = make([]byte, 1<<20) }},
	{"tree is malformed", func(d *draft) { d.tree[3] = 0x7f }},
	{"tree is malformed", func(d *draft) { d.tree = treeOf([]node{{1, 0}, {1, 0}, {3, 2}}, 1, 1) }},
	{"tree is malformed", func(d *draft) { d.tree = treeOf([]node{{1, 0}, {1, 0}, {5, 2}}, 5, 0) }},
	{"tree is malformed", func(d *draft) { d.tree = treeOf([]node{{3, 0}, {1, 0}, {1, 2}}, 5) }},
	{"tree is malformed", func(d *draft) { d.tree = treeOf([]node{{1, 0}, {1, 0}, {1, 2}}, 1, 4) }},
	{"outside the 512x256x3 grid", func(d *draft) { le.PutUint32(d.header[56:], 3) }},
	{"repeated or out of order", func(d *draft) { d.moreEntries = fullEntryAt(0, 256) }},
	{"cannot be of kind 0", func(d *draft) { d.moreEntries = fullEntryAt(512, 256) }},
	{"is not a part of a volume", func(d *draft) { d.moreEntries = fullEntryAt(256, 64) }},
	{"length does not fit", func(d *draft) { d.moreEntries = fullEntryAt(256, 256)[:10] }},
}

func TestBadContentUnderRightChecksumsNamesTheCause(t *testing.T) {
	if v := codec.MustDecode(t, drafted(func(*draft) {}).file()); v.Count() != 66 || !v.At(2, 0, 0) || !v.At(7, 3, 3) {
		t.Fatalf("the valid draft has %d voxels, or has them elsewhere", v.Count())
	}
	for _, bad := range badDrafts {
		codec.Refuse(t, map[string][]byte{bad.want: drafted(bad.change).file()})
	}
}

func checkAnyFile(t *testing.T, data []byte) {
	fuzztest.LimitMemory(t, fuzztest.Plain, data)
	if v := codec.Try(t, data); v != nil {
		volumetest.Same(t, codec.Reload(t, v), v)
	}
}

// FuzzRead takes a file as it is, if there is no tree, and otherwise a draft.
func FuzzRead(f *testing.F) {
	add := func(d draft) { f.Add(d.header, d.tree, d.rows, d.voxels, d.moreEntries) }
	add(draft{header: version1File(f)})
	add(drafted(func(*draft) {}))
	add(drafted(func(d *draft) { d.moreEntries = fullEntryAt(256, 256) }))
	for _, bad := range badDrafts {
		if d := drafted(bad.change); len(d.rows) < 1000 {
			add(d)
		}
	}
	f.Fuzz(func(t *testing.T, start, tree, rows []byte, voxels uint32, moreEntries []byte) {
		if len(tree) == 0 {
			checkAnyFile(t, start)
		} else {
			checkAnyFile(t, draft{start, tree, rows, voxels, moreEntries}.file())
		}
	})
}
