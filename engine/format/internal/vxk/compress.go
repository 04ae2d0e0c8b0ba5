package vxk

import (
	"fmt"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// maxExpansion is the most that Zstandard can do: a block of 128 KiB from 4 bytes.
const maxExpansion = 1 << 15

// The constructors fail only for bad options.
var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil,
			zstd.WithEncoderLevel(zstd.SpeedFastest),
			zstd.WithAllLitEntropyCompression(true),
			zstd.WithEncoderCRC(false),
			zstd.WithWindowSize(1<<20),
			zstd.WithSingleSegment(true),
			zstd.WithZeroFrames(false),
		)
		return e
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil,
			zstd.WithDecoderConcurrency(0),
			zstd.WithDecodeAllCapLimit(true),
			zstd.WithDecoderMaxWindow(1<<32),
		)
		return d
	})
)

// decompress returns the content of a frame, which may have up to limit bytes.
func decompress(frame []byte, limit int) ([]byte, error) {
	if len(frame) == 0 {
		return nil, nil
	}
	var h zstd.Header
	if err := h.Decode(frame); err != nil {
		return nil, err
	}
	if !h.HasFCS || h.FrameContentSize > uint64(min(limit, maxExpansion*len(frame))) {
		return nil, fmt.Errorf("a frame of %d bytes states an impossible size, %d", len(frame), h.FrameContentSize)
	}
	return decompressor().DecodeAll(frame, make([]byte, 0, h.FrameContentSize))
}

// toPlanes turns rows into one plane for each of their bytes, which holds the
// differences from row to row. Neighbouring voxels are alike, so those are small.
func toPlanes(rows []byte, rowBytes int) []byte {
	planes := make([]byte, len(rows))
	for column := 0; column < rowBytes; column += 4 {
		p0, p1, p2, p3 := fourPlanes(planes, rowBytes, column)
		var last [4]byte
		for i := range p0 {
			next := [4]byte(rows[i*rowBytes+column:])
			p0[i] = next[0] - last[0]
			p1[i] = next[1] - last[1]
			p2[i] = next[2] - last[2]
			p3[i] = next[3] - last[3]
			last = next
		}
	}
	return planes
}

// toRows is the reverse of toPlanes.
func toRows(planes []byte, rowBytes int) []byte {
	rows := make([]byte, len(planes))
	for column := 0; column < rowBytes; column += 4 {
		p0, p1, p2, p3 := fourPlanes(planes, rowBytes, column)
		var b0, b1, b2, b3 byte
		for i := range p0 {
			b0 += p0[i]
			b1 += p1[i]
			b2 += p2[i]
			b3 += p3[i]
			word := uint32(b0) | (uint32(b1) << 8) | (uint32(b2) << 16) | (uint32(b3) << 24)
			le.PutUint32(rows[i*rowBytes+column:], word)
		}
	}
	return rows
}

// fourPlanes returns the planes of a row's bytes first to first+3.
func fourPlanes(planes []byte, rowBytes, first int) (p0, p1, p2, p3 []byte) {
	size := len(planes) / rowBytes
	planes = planes[first*size:]
	return planes[:size], planes[size:][:size], planes[2*size:][:size], planes[3*size:][:size]
}
