// Package vdb writes a volume as an OpenVDB file: the float grid "density" and,
// if there is an albedo, the vector grid "color", in linear light.
//
// A grid is a tree. Its root holds upper nodes of 32³ cells, which hold lower nodes
// of 16³ cells, which hold leaves of 8³ voxels. A cell that is full of one value
// is a tile, and has no child. Cells are numbered with z changing fastest. A file
// has all of a tree's topology and then all of its leaves' values, in an order
// that scatters a part. So a survey measures the parts first, and then each is
// encoded once and written to its places.
package vdb

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"hash/crc32"
	"io"

	"github.com/voxkiln/voxkiln/engine/format/internal/parts"
)

const (
	magic       = 0x56444220
	fileVersion = 224
	// The version of OpenVDB that introduced fileVersion.
	libraryMajor = 4
	libraryMinor = 0

	// The width of each kind of node, in voxels.
	leafSide  = 8
	lowerSide = 128
	upperSide = 4096
)

var le = binary.LittleEndian

// writer puts pieces in their places, and keeps a digest of them.
type writer struct {
	file   io.WriterAt
	digest hash.Hash
}

// piece is bytes and their place in the file.
type piece struct {
	offset int64
	data   []byte
}

func (w *writer) put(pieces ...piece) error {
	for _, p := range pieces {
		w.digest.Write(le.AppendUint32(nil, crc32.ChecksumIEEE(p.data)))
		if _, err := w.file.WriteAt(p.data, p.offset); err != nil {
			return err
		}
	}
	return nil
}

// Write writes the voxels of r to file. The bytes depend on the voxels alone.
func Write(file io.WriterAt, r *parts.Reader) error {
	albedo := parts.FindAlbedo(r.Layout())
	s, err := newSurvey(r, albedo)
	if err != nil {
		return err
	}
	grids := []*grid{{name: "density", class: "fog volume", valueType: "float", components: 1}}
	if albedo != nil {
		grids = append(grids, &grid{name: "color", class: "unknown", valueType: "vec3s", components: 3})
	}

	w := &writer{file: file, digest: sha256.New()}
	end := int64(len(fileHeader(w.digest, len(grids))))
	for _, g := range grids {
		end, err = g.writeUpperLevels(w, s, end)
		if err != nil {
			return err
		}
	}
	encodeCube := func(i int) ([]piece, error) {
		if s.lowerNodes[i] == nil { // a full cube is only tiles of the upper levels
			return nil, nil
		}
		part, err := r.Part(r.Cubes()[i])
		if err != nil {
			return nil, err
		}
		return encodeLowerLevels(part, albedo, s.lowerNodes[i], grids), nil
	}
	err = parts.Run(r, len(s.lowerNodes), encodeCube, func(pieces []piece) error { return w.put(pieces...) })
	if err != nil {
		return err
	}
	return w.put(piece{0, fileHeader(w.digest, len(grids))})
}

// fileHeader returns the header of a file with the given number of grids. The file's
// identifier comes from digest, where the library would make a random one.
func fileHeader(digest hash.Hash, grids int) []byte {
	const hasOffsets = 1
	const metadataCount = 0
	id := digest.Sum(nil)
	id[6] = (id[6] & 0x0f) | 0x80 // a UUID of version 8
	id[8] = (id[8] & 0x3f) | 0x80 // and of the standard variant

	data := le.AppendUint64(nil, magic)
	data = appendInts(data, fileVersion, libraryMajor, libraryMinor)
	data = append(data, hasOffsets)
	data = fmt.Appendf(data, "%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:16])
	return appendInts(data, metadataCount, grids)
}

func appendInts(data []byte, values ...int) []byte {
	for _, value := range values {
		data = le.AppendUint32(data, uint32(value))
	}
	return data
}

func appendTexts(data []byte, texts ...string) []byte {
	for _, text := range texts {
		data = appendInts(data, len(text))
		data = append(data, text...)
	}
	return data
}
