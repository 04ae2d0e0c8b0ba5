package vxk

import (
	"fmt"
	"math"

	"github.com/klauspost/compress/zstd"

	"github.com/voxkiln/voxkiln/engine/format/internal/unpack"
	"github.com/voxkiln/voxkiln/engine/volume"
)

const (
	brickVoxels  = volume.BrickSize * volume.BrickSize * volume.BrickSize
	bricksInPart = volume.PartSize * volume.PartSize * volume.PartSize / brickVoxels
)

// measure notes what each part unpacks to, and refuses a file that passes the limit
// in one part or in all. It reads the headers of the frames, and inflates no rows.
func (s *Source) measure() error {
	var total int64
	for i := range s.entries {
		e := &s.entries[i]
		if e.isFull() {
			continue
		}
		rows := e.statedSize(e.treeSize, e.size-e.treeSize, e.voxels*int64(s.layout.RowBytes()))
		isRefused := total > s.limit.Total
		e.unpacked = rows + e.countBlocks(isRefused)*unpack.BlockBytes
		total += e.unpacked
	}
	err := s.limit.CheckTotal(total)
	if err != nil {
		return err
	}
	largest := s.largestPart()
	return s.limit.CheckHeld(fmt.Sprintf("the part at %v", largest.cube.Min), largest.unpacked)
}

// countBlocks returns at least the number of a part's blocks. Bricks follow from the
// tree's size. Full cells do not, so the tree of a part that could have many of them
// is inflated, unless a rough count will do.
func (e *entry) countBlocks(roughly bool) int64 {
	bricks := e.statedSize(0, e.treeSize, maxTreeSize) / brickSize
	fullCells := e.voxels / brickVoxels
	most := min(bricks+fullCells, bricksInPart)
	if roughly || most <= 2*bricks {
		return most
	}
	frame, err := readAt(e.from, e.offset, e.treeSize)
	if err != nil {
		return most // reading the part reports it
	}
	t, err := openTree(frame)
	if err != nil {
		return most
	}
	blocks, _ := t.measure()
	return max(int64(blocks), bricks) // a malformed tree costs time too
}

// statedSize returns the size of the content of the frame at an offset in the part. It
// is 0 for a frame that is damaged or states more than most, which is never inflated.
func (e *entry) statedSize(offset, frameSize, most int64) int64 {
	start, err := readAt(e.from, e.offset+offset, min(frameSize, zstd.HeaderMaxSize))
	if err != nil {
		return 0
	}
	var h zstd.Header
	err = h.Decode(start)
	if err != nil || h.FrameContentSize > uint64(min(most, maxExpansion*frameSize)) {
		return 0
	}
	return int64(h.FrameContentSize)
}

func (s *Source) largestPart() (largest entry) {
	for _, e := range s.entries {
		if e.unpacked > largest.unpacked {
			largest = e
		}
	}
	return largest
}

// PartsAtOnce returns how many parts fit within the limit together: one or more.
func (s *Source) PartsAtOnce() int {
	fit := s.limit.Held / max(s.largestPart().unpacked, 1)
	return int(min(max(fit, 1), math.MaxInt32))
}

// CheckWhole returns an error if all parts together are too much to hold.
func (s *Source) CheckWhole() error { return s.limit.CheckHeld("it", unpackedSize(s.entries)) }

func unpackedSize(entries []entry) (size int64) {
	for i := range entries {
		size += entries[i].unpacked
	}
	return size
}
