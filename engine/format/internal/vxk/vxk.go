// Package vxk writes and reads Voxkiln's own format, which docs/vxk.md specifies:
// a header, independently compressed parts, and an index of them.
package vxk

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

const (
	magic   = "\x89VXK\r\n\x1a\n"
	endMark = "VXK."
	version = 1

	checksumSize = 4
	offsetSize   = 8
	trailerSize  = offsetSize + checksumSize + len(endMark)
)

var (
	le         = binary.LittleEndian
	castagnoli = crc32.MakeTable(crc32.Castagnoli)

	errCutOff = errors.New("the file is cut off: download or copy it again")
)

func checksum(data []byte) uint32 { return crc32.Checksum(data, castagnoli) }

// sealed appends the checksum of data to it.
func sealed(data []byte) []byte { return le.AppendUint32(data, checksum(data)) }

// unsealed returns data without the checksum at its end, if that matches.
func unsealed(data []byte) ([]byte, error) {
	end := len(data) - checksumSize
	if checksum(data[:end]) != le.Uint32(data[end:]) {
		return nil, errChecksum
	}
	return data[:end], nil
}

var errChecksum = errors.New("its checksum is wrong")

func damaged(what string, cause error) error {
	return fmt.Errorf("%s is damaged: %w: copy or make the file again", what, cause)
}

func readAt(file io.ReaderAt, offset, size int64) ([]byte, error) {
	data := make([]byte, size)
	_, err := io.ReadFull(io.NewSectionReader(file, offset, size), data)
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		err = errCutOff
	}
	return data, err
}

// decoder consumes the format's types. Once its data runs out, it returns zeros.
type decoder struct {
	data  []byte
	short bool // the data ran out
}

var errLength = errors.New("its length does not fit its content")

func (d *decoder) bytes(size int) []byte {
	if size > len(d.data) {
		*d = decoder{short: true}
		return make([]byte, size)
	}
	taken := d.data[:size]
	d.data = d.data[size:]
	return taken
}

func (d *decoder) uint8() int     { return int(d.bytes(1)[0]) }
func (d *decoder) uint16() int    { return int(le.Uint16(d.bytes(2))) }
func (d *decoder) uint32() uint32 { return le.Uint32(d.bytes(4)) }
func (d *decoder) uint64() uint64 { return le.Uint64(d.bytes(8)) }
func (d *decoder) text() string   { return string(d.bytes(d.uint8())) }

func appendText(data []byte, text string) []byte {
	data = append(data, byte(len(text)))
	return append(data, text...)
}
