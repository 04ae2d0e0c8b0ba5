package vxk

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
	"github.com/voxkiln/voxkiln/engine/volume"
)

// The kinds of entry.
const (
	fullEntry = iota
	partEntry
)

// entry is a cube that is either full of one row, or stored as a part.
type entry struct {
	cube   volume.Cube
	voxels int64
	row    []byte // if the cube is full

	// These are zero if the cube is full.
	treeSize int64 // of the part's first frame
	size     int64 // of both of its frames
	checksum uint32
	offset   int64
	from     *store
	unpacked int64 // bytes in memory; 0 in a spool, whose parts are trusted
}

// store is where parts lie.
type store struct {
	io.ReaderAt
	explain func(error) error // names the store in an error
}

func newFullEntry(cube volume.Cube, row []byte) entry {
	side := int64(cube.Size)
	return entry{cube: cube, voxels: side * side * side, row: bytes.Clone(row)}
}

func (e *entry) isFull() bool { return e.size == 0 }

func (e *entry) appendTo(index []byte) []byte {
	for _, corner := range e.cube.Min {
		index = le.AppendUint16(index, uint16(corner))
	}
	index = append(index, byte(bits.TrailingZeros(uint(e.cube.Size))))
	if e.isFull() {
		index = append(index, fullEntry)
		return append(index, e.row...)
	}
	index = append(index, partEntry)
	index = le.AppendUint32(index, uint32(e.voxels))
	index = le.AppendUint32(index, uint32(e.treeSize))
	index = le.AppendUint64(index, uint64(e.size-e.treeSize))
	return le.AppendUint32(index, e.checksum)
}

// finishIndex appends the trailer to an index that starts at the given offset.
func finishIndex(index []byte, offset int64) []byte {
	index = le.AppendUint64(index, uint64(offset))
	return append(sealed(index), endMark...)
}

// readIndex returns the entries of a file whose parts start at the given offset.
func readIndex(from *store, h header, start, fileSize int64) ([]entry, error) {
	trailerStart := fileSize - int64(trailerSize)
	if trailerStart < start {
		return nil, errCutOff
	}
	trailer, err := readAt(from, trailerStart, int64(trailerSize))
	if err != nil {
		return nil, err
	}
	if !bytes.HasSuffix(trailer, []byte(endMark)) {
		return nil, errCutOff
	}
	end := int64(le.Uint64(trailer))
	if end < start || end > trailerStart {
		return nil, damaged("the index", errors.New("it lies outside the file"))
	}
	index, err := readAt(from, end, fileSize-int64(len(endMark))-end)
	if err != nil {
		return nil, err
	}
	index, err = unsealed(index)
	if err != nil {
		return nil, damaged("the index", err)
	}
	entries, err := decodeEntries(decoder{data: index[:len(index)-offsetSize]}, from, h, start, end)
	if err != nil {
		return nil, damaged("the index", err)
	}
	return entries, nil
}

// decodeEntries returns the entries that d holds. It checks that their parts fill
// the file from start to end.
func decodeEntries(d decoder, from *store, h header, start, end int64) ([]entry, error) {
	var entries []entry
	rowBytes := h.layout.RowBytes()
	offset := start
	for len(d.data) > 0 {
		var cube volume.Cube
		for axis := range cube.Min {
			cube.Min[axis] = d.uint16()
		}
		cube.Size = 1 << d.uint8()
		kind := d.uint8()
		switch {
		case kind == fullEntry && parts.Inside(cube, h.grid):
			entries = append(entries, newFullEntry(cube, d.bytes(rowBytes)))
		case kind == partEntry && cube.Size == volume.PartSize:
			e, err := decodePartEntry(&d, cube, end-offset)
			if err != nil {
				return nil, err
			}
			e.from = from
			e.offset = offset
			entries = append(entries, e)
			offset += e.size
		default:
			return nil, fmt.Errorf("the cube of side %d at %v cannot be of kind %d", cube.Size, cube.Min, kind)
		}
	}
	if d.short || offset != end {
		return nil, errLength
	}
	return entries, parts.CheckCubes(cubesOf(entries), h.grid)
}

// decodePartEntry reads what follows the kind in the entry of a part, which may
// take up to maxSize bytes of the file.
func decodePartEntry(d *decoder, cube volume.Cube, maxSize int64) (entry, error) {
	const partVoxels = volume.PartSize * volume.PartSize * volume.PartSize
	voxels := int64(d.uint32())
	treeSize := int64(d.uint32())
	rowsSize := int64(d.uint64())
	if voxels == 0 || voxels > partVoxels || treeSize == 0 || rowsSize < 0 || rowsSize > maxSize-treeSize {
		return entry{}, fmt.Errorf("the part at %v has impossible sizes", cube.Min)
	}
	return entry{
		cube:     cube,
		voxels:   voxels,
		treeSize: treeSize,
		size:     treeSize + rowsSize,
		checksum: d.uint32(),
	}, nil
}

func cubesOf(entries []entry) []volume.Cube {
	cubes := make([]volume.Cube, len(entries))
	for i := range entries {
		cubes[i] = entries[i].cube
	}
	return cubes
}
