package format_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// These write small files that unpack to much, from the formats' specifications.

var littleEndian = binary.LittleEndian

func numbers[T uint16 | uint32 | uint64 | float64](values ...T) []byte {
	data, _ := binary.Append(nil, littleEndian, values) // their size is fixed
	return data
}

func npyStart(descr, fortran, shape string) []byte {
	dict := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }", descr, fortran, shape)
	return fmt.Appendf(nil, "\x93NUMPY\x01\x00\x76\x00%-117s\n", dict)
}

// npzArray is an entry of an archive. If statedSize is not 0, the archive says that
// the entry has so many bytes.
type npzArray struct {
	data       []byte
	statedSize uint64
}

func npzOf(t *testing.T, arrays map[string]npzArray) []byte {
	arrays["origin"] = npzArray{data: append(npyStart("<f8", "False", "(3,)"), numbers[float64](0, 0, 0)...)}
	arrays["voxel_size"] = npzArray{data: append(npyStart("<f8", "False", "()"), numbers[float64](1)...)}
	arrays["dims"] = npzArray{data: append(npyStart("<u4", "False", "(3,)"), numbers[uint32](64, 64, 64)...)}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for key, array := range arrays {
		size := uint64(len(array.data))
		entry, err := archive.CreateRaw(&zip.FileHeader{
			Name: key + ".npy", CRC32: crc32.ChecksumIEEE(array.data),
			CompressedSize64: size, UncompressedSize64: max(size, array.statedSize),
		})
		if err != nil {
			t.Fatal(err)
		}
		_, err = entry.Write(array.data)
		if err != nil {
			t.Fatal(err)
		}
	}
	err := archive.Close()
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// statedArray has only the header of an array.
func statedArray(descr, fortran string, rows, columns int) npzArray {
	return npzArray{npyStart(descr, fortran, fmt.Sprintf("(%d, %d)", rows, columns)), math.MaxInt64}
}

// vxkPart is the content of a part's frames.
type vxkPart struct {
	tree, rows []byte
	voxels     uint32
}

// densePart has 63 voxels in each brick, with rows of zeros.
func densePart(rowBytes int) vxkPart {
	const nodes, bricks = 1 + 64 + 64*64, 64 * 64 * 64
	tree := slices.Concat(
		numbers[uint32](nodes),
		bytes.Repeat(numbers[uint64](math.MaxUint64, 0), nodes),
		bytes.Repeat(numbers[uint64](math.MaxUint64-1), bricks),
	)
	return vxkPart{tree: tree, rows: make([]byte, 63*bricks*rowBytes), voxels: 63 * bricks}
}

// cellsPart has a small tree of many blocks: 63 full bricks in each node of side 16.
func cellsPart() vxkPart {
	inner := numbers[uint64](math.MaxUint64, 0)
	branch := slices.Concat(inner, bytes.Repeat(numbers[uint64](0, math.MaxUint64-1), 64))
	return vxkPart{tree: slices.Concat(numbers[uint32](1+64+64*64), inner, bytes.Repeat(branch, 64)), voxels: 64 * 64 * 63 * 64}
}

func crc32c(data []byte) []byte {
	return numbers(crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)))
}

// vxkOf repeats a part up to 4,096 times. Its rows are so many floats.
func vxkOf(t *testing.T, part vxkPart, count int, floats byte) []byte {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderCRC(false))
	if err != nil {
		t.Fatal(err)
	}
	tree := encoder.EncodeAll(part.tree, nil)
	channels := []byte{0}
	var rows []byte
	if floats > 0 {
		channels = append([]byte("\x01\x04heat\x07float32\x03max"), floats)
		rows = encoder.EncodeAll(part.rows, nil)
	}
	fields := slices.Concat(numbers[float64](0, 0, 0, 1), numbers[uint32](4096, 4096, 4096, 0, 0), []byte{0}, channels)
	file := slices.Concat([]byte("\x89VXK\r\n\x1a\n"), numbers(1, uint32(16+len(fields)+4)), fields)
	file = append(file, crc32c(file)...)
	frames := slices.Concat(tree, rows)
	sizes := slices.Concat(numbers(part.voxels, uint32(len(tree))), numbers(uint64(len(rows))), crc32c(frames))
	var index []byte
	for i := range uint16(count) {
		for axis := range 3 {
			cell := i >> (2 * axis)
			index = append(index, numbers(256*(cell&3)+1024*((cell>>6)&3))...)
		}
		index = append(append(index, 8, 1), sizes...)
		file = append(file, frames...)
	}
	index = append(index, numbers(uint64(len(file)))...)
	return slices.Concat(file, index, crc32c(index), []byte("VXK."))
}

func voxChunk(id string, content, children []byte) []byte {
	return slices.Concat([]byte(id), numbers(uint32(len(content)), uint32(len(children))), content, children)
}

// voxOf places a model of 1,024 voxels, each in a brick of its own, 2^doublings times.
func voxOf(doublings uint32) []byte {
	voxels := numbers[uint32](1024)
	for i := range 1024 {
		voxels = append(voxels, byte(i%32*4), byte(i/32*4), 0, 1)
	}
	chunks := slices.Concat(voxChunk("SIZE", numbers[uint32](128, 128, 1), nil), voxChunk("XYZI", voxels, nil))
	for id := range doublings {
		chunks = append(chunks, voxChunk("nGRP", numbers(id, 0, 2, id+1, id+1), nil)...)
	}
	chunks = append(chunks, voxChunk("nSHP", numbers(doublings, 0, 1, 0, 0), nil)...)
	return slices.Concat([]byte("VOX "), numbers[uint32](150), voxChunk("MAIN", nil, chunks))
}

// sheetBinvox is one voxel thick and full, so each run meets many bricks.
func sheetBinvox(side int) []byte {
	voxels := side * side
	header := fmt.Sprintf("#binvox 1\ndim 1 %d %d\ndata\n", side, side)
	return slices.Concat([]byte(header), bytes.Repeat([]byte{1, 255}, voxels/255), []byte{1, byte(voxels % 255)})
}
