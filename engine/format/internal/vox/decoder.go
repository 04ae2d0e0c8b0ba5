package vox

import (
	"encoding/binary"
	"errors"
)

// damaged returns the error for a file that breaks the format's rules.
func damaged(cause string) error { return errors.New(cause + ": save the file again") }

// decoder consumes the format's types. Once its data runs out, it returns zeros.
type decoder struct {
	data  []byte
	short bool // the data ran out
}

func (d *decoder) bytes(size int) []byte {
	if size < 0 || size > len(d.data) {
		*d = decoder{short: true}
		return nil
	}
	taken := d.data[:size]
	d.data = d.data[size:]
	return taken
}

func (d *decoder) int() int {
	data := d.bytes(intSize)
	if data == nil {
		return 0
	}
	return int(int32(binary.LittleEndian.Uint32(data)))
}

// count reads a number of items that follow, each of at least the given size.
func (d *decoder) count(itemSize int) int {
	count := d.int()
	if count < 0 || count > len(d.data)/itemSize {
		*d = decoder{short: true}
		return 0
	}
	return count
}

// dict reads pairs of texts, each of which follows its length.
func (d *decoder) dict() map[string]string {
	entries := map[string]string{}
	for range d.count(2 * intSize) {
		key := string(d.bytes(d.int()))
		value := string(d.bytes(d.int()))
		entries[key] = value
	}
	return entries
}

func (d *decoder) chunk() (id string, content, children decoder) {
	id = string(d.bytes(4))
	contentSize := d.int()
	childrenSize := d.int()
	content.data = d.bytes(contentSize)
	children.data = d.bytes(childrenSize)
	return id, content, children
}
